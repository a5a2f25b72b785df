//! The file that `--problem` writes. `checker/test_check.py` tests what it means.

use crate::place::Place;

#[test]
fn version_1_stays_as_it_is() {
    let place = Place::new();
    place.put("list.txt", "0.1 0 -2/3 1e-400");
    let mut written = Vec::new();
    for command in [
        "solve list.txt --descending --real --range -0.5,inf",
        "solve --expr (x^2-pi)/(x-sqrt(2)) --center 0,0.5 --radius 2",
        "mandelbrot 3 --exact --re -2,0 --im -1,1",
    ] {
        place.succeed(&format!("{command} --problem p.json"));
        written.extend(place.get("p.json"));
    }
    let fixture = include_str!("../fixtures/problems-v1.json");
    assert_eq!(String::from_utf8(written).unwrap(), fixture);
}

#[test]
fn a_command_without_one_problem_is_refused() {
    let place = Place::new();
    place.put("rows.csv", "1,0,-1\n1,0,-4\n");
    place.fail("solve rows.csv --rows --descending --problem p.json", 2, "--problem");
    place.fail("export store --problem p.json", 2, "--problem does not go with `export`");
    assert_eq!(place.files(), 1);
}
