//! The options for a window.

use crate::place::Place;

const WINDOW: &str = "--re -0.7455,-0.7445 --im 0.1125,0.1135";

#[test]
fn a_window_is_listed_counted_drawn_and_stored() {
    let place = Place::new();
    let listed =
        place.succeed(&format!("mandelbrot 50 {WINDOW} --exact --plot a.png --plot-size 300"));
    assert!(
        listed.out.lines().count() == 21
            && listed.err.contains("20 roots (0 real), in or next to the window")
    );
    let picture = png::Decoder::new(std::io::Cursor::new(place.get("a.png"))).read_info().unwrap();
    assert_eq!(picture.info().height, 425);
    assert_eq!(
        place.succeed(&format!("mandelbrot 50 {WINDOW} --count window")).out,
        "inside,on,outside\n20,0,562949953421292\n"
    );
    assert!(
        place
            .succeed(&format!("mandelbrot 50 {WINDOW} --format json"))
            .out
            .contains(r#""degree":20,"proved":true,"only_real":false,"only_window":true"#)
    );
    place.succeed(&format!("mandelbrot 50 {WINDOW} --store s"));
    assert_eq!(place.succeed("export s").out.lines().count(), 21);
    for center in ["-1,0", "-1,-1e-3", "-1+0.001i"] {
        assert_eq!(
            place
                .succeed(&format!("mandelbrot 500 --center {center} --radius 0.1"))
                .out
                .lines()
                .count(),
            2
        );
    }
}

#[test]
fn a_bad_window_is_refused() {
    let place = Place::new();
    for (options, words) in [
        ("--re 1,0 --im 0,1", "empty or reversed"),
        ("--re 0,1 --im 1,1", "empty or reversed"),
        ("--re 0,inf --im 0,1", "not finite"),
        ("--re 0,1", "give --re and --im"),
        ("--center 0 --radius 0", "positive radius"),
        ("--center 0 --radius 1 --re 0,1 --im 0,1", "or --center and --radius"),
        ("--count window", "needs a window"),
        ("--center 0 --radius 1 --count unit-disk", "--count window"),
        ("--center 0 --radius 3", "549755813888 roots"),
        ("--plot-size 500", "add --plot"),
    ] {
        place.fail(&format!("mandelbrot 40 {options}"), 2, words);
    }
    place.fail("mandelbrot 60", 2, "in a window");
}
