//! Lists as programs print them and people save them: each is read rightly, or refused with the option that settles it.

use crate::common::seeded;
use allroots::io::{Definition, Layout, ListReader, Order};
use allroots::{Complex64, Error, Polynomial, find_all_roots};
use rand::Rng;

fn new() -> ListReader {
    ListReader::new()
}

fn column(index: usize) -> ListReader {
    new().layout(Layout::Column(index))
}

/// Asserts that each source has these numbers, and reports all that do not.
#[track_caller]
fn assert_read(reader: &ListReader, sources: &[&str], expected: &[impl Into<Complex64> + Copy]) {
    let expected: Vec<Complex64> = expected.iter().map(|&z| z.into()).collect();
    let fault = |source: &&str| match reader.read(source).and_then(|list| list.points(53)) {
        Ok(numbers) if numbers == expected => None,
        Ok(numbers) => Some(format!(
            "{source:?}: {:?}",
            numbers.iter().map(|z| z.to_string()).collect::<Vec<_>>()
        )),
        Err(error) => Some(format!("{source:?}: {error}")),
    };
    let faults: Vec<_> = sources.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[track_caller]
fn assert_refused(reader: &ListReader, sources: &[&str], words: &str) {
    let fault = |source: &&str| match reader.read(source) {
        Err(error) if error.to_string().contains(words) => None,
        Err(error) => Some(format!("{source:?}: {error}")),
        Ok(list) => Some(format!("{source:?}: {} from {}", list.len(), list.description())),
    };
    let faults: Vec<_> = sources.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn real_lists_of_programs() {
    let sources = [
        ">>> p = [1, -3, 2.5]",
        ">>> import numpy as np\n>>> p = np.poly([1, 2])\n>>> p\narray([ 1. , -3. ,  2.5])\n>>>",
        ">>> p = [1,\n... -3,\n... 2.5]\n>>> np.roots(p)",
        "In [3]: p\nOut[3]: array([ 1. , -3. ,  2.5])",
        "import numpy as np\np = np.array([1, -3, 2.5])\nprint(np.roots(p))",
        "poly1d([ 1. , -3. ,  2.5])",
        "Polynomial([ 1. , -3. ,  2.5], domain=[-1.,  1.], window=[-1.,  1.], symbol='x')",
        "coeffs: list[float] = [1, -3, 2.5]",
        "Matrix([[1], [-3], [5/2]])",
        "[1, -3, S(5)/2]",
        "[1, -3, 10**1/4]",
        "(1, -3, 5*0.5)",
        "```python\n[1, -3, 2.5]\n```",
        "``1 -3 2.5``",
        ">> p = [1 -3 2.5]\n\np =\n\n    1.0000   -3.0000    2.5000\n\n>> ",
        "p =\n\n   1.0e+03 *\n\n    0.0010   -0.0030    0.0025\n",
        "ans =\n\n   1.0e-02 *\n\n  Columns 1 through 2\n\n  100 -300\n\n  Column 3\n\n  250\n",
        "octave:1> p\np =\n\n Columns 1 and 2:\n\n   1.0000  -3.0000\n\n Column 3:\n\n   2.5000\n",
        "p = 0.5 * [2 -6 5];",
        "p = [2, -6, 5] / 2",
        "-[-1 3 -2.5]",
        "[1 1 - 4 10/4]",
        "# name: p\n# type: matrix\n# rows: 1\n# columns: 3\n 1 -3 2.5\n",
        "julia> p\n3-element Vector{Float64}:\n  1.0\n -3.0\n  2.5",
        "1×3 Matrix{Float64}:\n 1.0  -3.0  2.5",
        "Float32[1.0, -3.0f0, 2.5]",
        "Rational{Int64}[1//1, -3//1, 5//2]",
        "Out[2]= {1.`, -3, 2.5`20.}",
        "In[1]:= p = {1, -3, 25*10^-1}; (* a comment *)",
        "? Vec(p)\n%2 = [1, -3, 250.00000 E-2]",
        "Pol([1, -3, 5/2])",
        "[1, -3, 5/2]~",
        "(%i1) p;\n(%o1) [1, - 3, 2.5b0]",
        "p: [1, -3, 2.5]$",
        "real(kind=8), dimension(0:2), parameter :: p = (/ 1.0d0, -3.0_dp, &\n  & 2.5D0 /)",
        "real(8) :: p(3) = [1d0, -3.d0, 2.5_8] ! taps",
        "      DATA P / 1.0D0, -3.0D0, 0.25D+01 /",
        "static const float h[3] = { 1.0f, -3.0f, /* last */ 2.5f };",
        "#include <math.h>\nconst double h[] =\n{\n  1.0, // first\n  -3.0L,\n  2.5,\n};",
        "std::vector<double> p = {1, -3, 2.5};",
        "var p = new double[] { 1d, -3d, 2.5d };",
        "decimal[] p = new[] { 1m, -3M, 2.5m };",
        "List<double> p = new List<double>() { 1, -3, 2.5 };",
        "let p: [f64; 3] = [1.0_f64, -3.0, 2.5f64];",
        "\\begin{bmatrix} 1 & -3 & 2.5 \\end{bmatrix}",
        "$\\left[ 1, \\  -3, \\  \\frac{5}{2}\\right]$",
        "\\begin{pmatrix} 1 \\\\ -3 \\\\ 2.5 \\end{pmatrix}",
        "| coefficient |\n|---:|\n| 1 |\n| -3 |\n| 2.5 |",
        "a0 = 1\na1 = -3\na2 = 2.5",
        "degree = 2\nh[0] = 1;\nh[1] = -3;\nh[2] = 2.5;",
        "a: 1\nb: -3\nc: 2.5",
        "name,value\nfirst,1\nsecond,-3\nthird,2.5",
        "2024-01-01,1\n2024-02-01,-3\n2024-03-01,2.5",
        "Report,,\n,,\n,value,\n,1,\n,-3,\n,2.5,\n,,",
        "Table 1\n1\n(3)\n2.5",
        "1,-3,2.5",
        "x^2,x,1\n1,-3,2.5",
        "Gain 0.5\n1\n3-\n2.5",
        "Cash flow,1,-3,2.5",
        "1 USD\n-3 USD\n2.5 USD",
        "np.array([1, -3, 2.5], float)",
        "**Taps:** `[1, -3, 2.5]`",
        "0.1000+001 -3 0.2500E+01",
    ];
    assert_read(&new(), &sources, &[1.0, -3.0, 2.5]);
    let repeats = [
        "[2] + [0] * 3 + [-1]",
        "[2]+3*[0]+[-1]",
        "[2, *[0]*3, -1]",
        "[2, zeros(1, 3), -1]",
        "[2 zeros(1,3) -1]",
        "np.r_[2, np.zeros(3), -1]",
        "np.array([2] + [0]*3 + [-1])",
        "np.concatenate(([2], np.zeros(3), [-1]))",
        "[2, 0] + [0, 0, -1]",
    ];
    assert_read(&new(), &repeats, &[2.0, 0.0, 0.0, 0.0, -1.0]);
    assert_refused(&new(), &["[1, 2] * 2", "[1, 2] + [3, 4]", "np.array([1]) + [3, 4]"], "Python");
    assert_refused(&new(), &[">> roots([1 -3 2])\nans =\n 2\n 1"], "roots");
    assert_refused(&new(), &[">>> p\n[1, 2]\n>>> q\n[3, 4]"], "second");
    assert_refused(
        &new(),
        &["double p[5] = {1, 2, 3};", "4-element Vector{Int64}:\n 1\n 2\n 3"],
        "states",
    );
    assert_refused(&new(), &["Polynomial([1., 2.], domain=[0., 9.], window=[-1.,  1.])"], "scaled");
    assert_refused(&new(), &["Columns 1 through 2\n1 2\n3 4\nColumn 3\n5\n6"], "matrix");
    assert_refused(
        &new(),
        &[
            "1.5M\n-2M",
            "data p / 1, 3*0, 2 /",
            "Chebyshev([1, 2])",
            "poly([1 2])",
            "[1 2]**2",
            "1 ./ [1 2]",
            "2024-01-05\n1-2",
        ],
        "not a number",
    );
}

#[test]
fn complex_lists_of_programs() {
    let sources = [
        "ComplexF64[1.0 + 2.0im, 0.0 - 3.0im]",
        "Complex{Int64}[1 + 2im, -3im]",
        "2-element Vector{ComplexF64}:\n 1.0 + 2.0im\n 0.0 - 3.0im",
        "[2*%i + 1, -3*%i]",
        "[2*I + 1, -3*I]",
        "{1.` + 2.` I, 0.` - 3.` I}",
        "new Complex[] { new Complex(1, 2), new Complex(0, -3) }",
        "[cmplx(1.0, 2.0), cmplx(0.0, -3.0)]",
        "1.0e+02 *\n 0.0100 + 0.0200i\n 0.0000 - 0.0300i",
        "z\n\"(1+2j)\"\n-3j",
    ];
    assert_read(&new(), &sources, &[Complex64::new(1.0, 2.0), Complex64::new(0.0, -3.0)]);
}

#[test]
fn amounts_of_money() {
    let expected = [-1000.0, 2300.5, -600.0];
    let proved = [
        "-$1,000\n$2,300.50\n-$600",
        "$-1,000.00, $2,300.50, $-600.00",
        "($1,000.00)\n$2,300.50\n($600.00)",
        "(1,000.00)\n2,300.50\n(600.00)",
        "\" $ (1,000.00)\"\n\" $ 2,300.50 \"\n\" $ (600.00)\"",
        "\"-1,000\"\n\"2,300.5\"\n-600",
        "-1,000.00\t2,300.50\t-600.00",
        "-1.000,00 €\n2.300,50 €\n-600,00 €",
        "-1.000,00;2.300,50;-600,00",
        "-£1000\n£2300.5\n-£600",
        "-1'000\n2'300.5\n-600",
        "[-1_000, 2_300.5, -600]",
        "-1\u{a0}000\n2\u{202f}300.5\n-600",
        "\"-1 000\"\n\"2 300.5\"\n-600",
        "Outlay\t-1,000.00\nYear 1\t2,300.50\nYear 2\t(600.00)",
    ];
    assert_read(&new(), &proved, &expected);
    let open = [
        "-1,000\n2,300.5\n-600",
        "[-1,000, 2,300.5, -600]",
        "-1,000,2,300.5,-600",
        "-1 000\n2 300.5\n-600",
        "-1 000; 2 300,5; -600",
    ];
    assert_refused(&new(), &open, "thousands(true)");
    assert_read(&new().thousands(true), &open, &expected);
    let tables = [
        "0 -1,000\n1 2,300.5\n2 -600",
        "0,-1,000\n1,2,300.5\n2,-600",
        "0;-1 000\n1;2 300.5\n2;-600",
        "Year Cash\n0  -1 000\n1  2 300.5\n2  -600",
    ];
    assert_refused(&column(2), &tables, "thousands(true)");
    assert_read(&column(2).thousands(true), &tables, &expected);
    let full = ["Year,Cash\n0,-1,200\n1,2,300", "0,-1,200\n1,2,300", "0 -1 200\n1 2 300"];
    assert_refused(&column(2), &full, "thousands(false)");
    assert_read(&column(2).thousands(false), &full, &[-1.0, 2.0]);
    assert_refused(
        &new(),
        &["[-1,200, 2,300]", "[\n-1,200,\n2,300\n]", "-1.200 €\n2.300 €"],
        "thousands(true)",
    );
    assert_read(
        &new().thousands(true),
        &["[-1,200, 2,300]", "-1.200 €\n2.300 €"],
        &[-1200.0, 2300.0],
    );
    assert_read(
        &column(2),
        &["0,\"-1,000.00\"\n1,\"2,300.50\"\n2,-600\n", "0,-1000\n1,\"2.300,5\"\n2,-600"],
        &expected,
    );
    assert_refused(&new(), &["-900\n1.500\n-600"], "thousands(true)");
    assert_read(&new(), &["$ (5)\n$ -\n$ 7"], &[-5.0, 0.0, 7.0]);
    assert_refused(
        &column(2),
        &["Year 0 -10\nYear 1 23\nYear 2 -13", "cash,year\n-10,0\n23,1\n-13,2"],
        "count the rows",
    );
    assert_read(&new(), &["₹12,34,567\n-₹5"], &[1_234_567.0, -5.0]);
    assert_refused(&column(2), &["0 1,5\n1 2,25"], "decimal_comma");
    assert_read(&new(), &["1,-3,2"], &[1.0, -3.0, 2.0]);
    assert_read(&new(), &["[1,200,300]", "1,200,300", "[  1 200\n 300]"], &[1.0, 200.0, 300.0]);
}

#[test]
fn a_first_row_is_not_taken_for_a_title() {
    let rows = [
        "Outlay\t-10\n1\t23\n2\t-13",
        "Initial outlay -10\n1 23\n2 -13",
        "Year,Cash\nNow,-10\n1,23\n2,-13",
        "Outlay (10)\n1 23\n2 (13)",
        "Plan\n,-10\n1,23\n2,-13",
        "Run 7\nYear;Cash\nYear 0;-10\nYear 1;23\nYear 2;-13",
    ];
    assert_read(&column(2), &rows, &[-10.0, 23.0, -13.0]);
    assert_read(&column(3), &["a,,-10\nb,note,23\nc,,-13"], &[-10.0, 23.0, -13.0]);
    assert_refused(&new(), &rows[..2], "Layout::Column");
    assert_refused(&column(2), &["Loan 10\n1 -23\n2 13"], "skip");
    assert_read(&column(2).skip(0), &["Loan 10\n1 -23\n2 13"], &[10.0, -23.0, 13.0]);
    assert_read(&column(2).skip(1), &["Loan 10\n1 -23\n2 13"], &[-23.0, 13.0]);
    assert_refused(
        &new(),
        &[
            "Outlay -10\n23\n-13",
            "Investment 100\n-230",
            "Loan $5\n-$6",
            "Outlay: -10\n23\n-13",
            "a0 = 1\n2\n3",
            "Title\n\"\"\n1\n2",
        ],
        "skip",
    );
    let odd = ["a,-10\nb,23\nTotal,13", "a0 -10\na1 23\na3 13", "gain = -10\nh0 = 23\nh1 = 13"];
    assert_refused(&new(), &odd, "consecutive");
    assert_read(&new().consecutive(true), &odd, &[-10.0, 23.0, 13.0]);
}

#[test]
fn two_columns_that_are_not_re_and_im() {
    let tables = [
        "2020 -100\n2021 110",
        "-8 2\n-4 0\n0 12",
        "-32 2\n-24 32\n-20 64\n-16 424",
        "0.0 1.5\n0.1 -2\n0.2 7",
        "1.5 0\n-2 1\n7 2",
        "1 4\n-5 2\n4 0",
        "0 -2\n5 1",
        "0.0e+00 1.5\n1.0e+00 -2\n2.0e+00 7",
        "Year Cash\n7 1.5\n3 -2",
    ];
    assert_refused(&new(), &tables, "Layout::Column");
    assert_refused(&column(2), &["0 4\n2 -5\n4 1", "year,cash\n0,4\n1,-5\n3,1"], "powers");
    assert_read(&column(2).consecutive(true), &["0 4\n2 -5\n4 1"], &[4.0, -5.0, 1.0]);
    assert_read(
        &column(2),
        &["time,h\n0,4\n10,-5\n20,1", "2020 4\n2021 -5\n2022 1"],
        &[4.0, -5.0, 1.0],
    );
    for (reader, source) in [
        (new().powers(1), "0 4\n2 -5\n4 1"),
        (new().powers(2), "-5 0\n1 2\n4 -2"),
        (new(), "coefficient,exponent\n1,4\n-5,2\n4,0"),
        (new(), "power,coefficient,remark\n4,1,checked\n0,4,new\n2,-5,checked"),
        (new(), "power,im,re\n4,0,1\n0,0,4\n2,0,-5"),
        (new(), "x^4\t1\nx^2\t-5\nconstant\t4"),
        (column(3), "power note c\n0 a 4\n2 b -5\n4 c 1"),
    ] {
        let definition = reader.read(source).and_then(|list| list.into_definition(None));
        assert!(
            matches!(&definition, Ok(Definition::Coefficients(p)) if p.to_string() == "x^4 - 5*x^2 + 4"),
            "{source}: {definition:?}"
        );
    }
    assert_refused(&new(), &["power,coefficient,weight\n0,a,4\n1,b,-5"], "is not a number");
    assert_refused(&new().powers(1), &["2 1\n2 3"], "came before");
    for source in ["power,coefficient\n0,1\n1,2", "Polynomial([1, 2])"] {
        assert!(
            matches!(new().read(source).unwrap().descending(), Err(Error::InvalidOption(_))),
            "{source}"
        );
    }
}

#[test]
fn coe_files() {
    let sources = [
        "; taps\nradix=10;\ncoefdata=1,-3,\n2;\n; end",
        "Radix = 10; Coefficient_Width = 8; CoefData = 1 -3 2;",
        "radix = 16; signed\ncoefficient_width = 18;\ncoefdata = 00001, 3FFFD, 00002;",
        "radix = 16;\ncoefficient_width = 10;\ncoefdata = 1, ffd, 2;",
        "radix=16;\ncoefdata=\n0001,\nFFFD,\n0002;",
        "radix=2;\ncoefdata=0001,1101,0010;",
    ];
    assert_read(&new(), &sources, &[1.0, -3.0, 2.0]);
    let open = [
        "radix=16;\ncoefdata=01,3D,02;",
        "memory_initialization_radix=2;\nmemory_initialization_vector=000001 111101 000010;",
    ];
    assert_refused(&new(), &open, "bits");
    assert_read(&new().bits(6), &open, &[1.0, -3.0, 2.0]);
    assert_read(&new().bits(7), &open, &[1.0, 61.0, 2.0]);
    assert_refused(&new().bits(4), &open[..1], "more than 4 bits");
    assert_refused(&new(), &["radix=10;\ncoefdata=1,2;\n3,4;"], "no statement");
    assert_refused(&new(), &["radix=10;\ncoefdata=1,,2;"], "missing");
}

#[test]
fn coe_files_are_read_in_the_syntax_of_xilinx() {
    let sources = [
        "radix=16; memdata=01,10,02;",
        "RADIX=16;\nMEMDATA=01,10,02;",
        "radix=16;\ncoefdata=01,10,02; (taps)",
        "-- taps\n*****\nradix=16;\ncoefdata=01,10,02;",
        "radix=16; radix=10;\ncoefdata=01,10,02;",
        "radix=16; coefdata=03,04;\ncoefdata=01,10,02;",
        "radix=16; coefficient_width=5 in the old design\ncoefdata=01,10,02;",
        "radix=16;\ncoefdata=01,10,02; radix=10;",
        "radix=16;\ncoefdata=01,10,02; coefdata=03,04;",
        "radix=16;\ncoefdata=01,10,02;\nradix=10;",
        "radix=16;\ncoefdata=01,10,02;\ncoefficient_width=5;",
        "coefdata=1,16,2;\nradix=16;",
    ];
    assert_read(&new().bits(8), &sources, &[1.0, 16.0, 2.0]);
    assert_read(
        &new(),
        &["radix=16;\ncoefdata=001,010,002;\ncoefficient_width=5;"],
        &[1.0, 16.0, 2.0],
    );
    assert_eq!(new().read(sources[11]).unwrap().skipped_lines(), [2]);
    assert!(new().bits(8).read(sources[0]).unwrap().description().contains("Xilinx"));
    for (source, words) in [
        ("radix=16;\npattern=01,10,02;", "needs `coefdata"),
        ("radix=2;\n01\n10", "no statement"),
        ("2 taps\nradix=16;\ncoefdata=01,10;", "no statement"),
        ("depth=3\nradix=16;\ncoefdata=01,10;", "end it with `;`"),
        ("depth=3; radix=16;\ncoefdata=001,010;", "line of its own"),
        ("radix=16;\nmemory_initialization_radix=10;\ncoefdata=01,10;", "second radix"),
    ] {
        assert_refused(&new(), &[source], words);
    }
}

#[test]
fn a_domain_is_compared_with_its_window_by_value() {
    assert_read(&new(), &["Polynomial([1., 2.], domain=[0., 1.5], window=[0, 1.50])"], &[1.0, 2.0]);
    let scaled = [
        "Polynomial([1., 2.], domain=[0., 1.5], window=[0., 15.])",
        "Polynomial([1., 2.], domain=[-1, 1], window=(0, 5))",
    ];
    assert_refused(&new(), &scaled, "scaled variable");
}

#[test]
fn entries_with_square_roots_and_pi() {
    for source in [
        "[1, 0, -sqrt(2)]",
        "1\n0\n-√2",
        "[pi 0 -pi*2^0.5]",
        "{1, 0, -Sqrt[2]}",
        "p = [1, 0, -np.sqrt(2)]  # x",
    ] {
        let list = new().read(source).unwrap_or_else(|error| panic!("{source}: {error}"));
        assert!(list.descending().is_err() && list.points::<f64>(53).is_err());
        let Ok(Definition::Formula(family)) = list.into_definition(Some(Order::Descending)) else {
            panic!("{source}")
        };
        let roots = find_all_roots(&family).unwrap().real_roots().unwrap();
        assert!(
            roots.len() == 2 && (roots[1].value().re - 2f64.powf(0.25)).abs() < 1e-12,
            "{source}"
        );
    }
}

#[test]
fn a_long_column_reads_as_a_short_one_does() {
    let body: String = (0..20_000).map(|k| format!("{k}.25\n")).collect();
    let list = new().read(format!("Title\n\n{body}\n7/2")).unwrap();
    assert_eq!(
        (list.len(), list.lines()[20_000], list.skipped_lines()),
        (20_001, 20_004, &[1][..])
    );
    let expected = (0..20_000).map(|k| f64::from(k) + 0.25).chain([3.5]).map(Complex64::from);
    assert!(list.points::<f64>(53).unwrap().into_iter().eq(expected));
    assert!(matches!(new().read(format!("{body}1..5")), Err(Error::Parse { line: 20_001, .. })));
}

/// What stands before the list, between its numbers and after it, and how an amount of cents is written.
type Dialect = (&'static str, &'static str, &'static str, fn(i64) -> String);

fn decimal(cents: i64) -> String {
    format!("{:.2}", cents as f64 / 100.0)
}

fn grouped(cents: i64, group: &str, point: &str) -> String {
    let (whole, rest) = (cents.abs() / 100, cents.abs() % 100);
    let whole = if whole < 1000 {
        whole.to_string()
    } else {
        format!("{}{group}{:03}", whole / 1000, whole % 1000)
    };
    format!("{}{whole}{point}{rest:02}", if cents < 0 { "-" } else { "" })
}

#[test]
fn random_lists_in_each_dialect() {
    let dialects: [Dialect; 14] = [
        (">>> p\narray([", ", ", "])\n>>>", decimal),
        ("[", ", ", "]", |n| format!("Rational({n}, 100)")),
        ("p =\n\n   1.0e-02 *\n\n  ", "   ", "\n", |n| n.to_string()),
        ("p = [", " ...\n ", "] / 100;", |n| n.to_string()),
        ("Rational{Int64}[", ", ", "]", |n| format!("{n}//100")),
        ("Out[1]= {", ", ", "}", |n| format!("{n}.`*^-2")),
        ("%1 = [", ", ", "]", |n| format!("{n}.000 E-2")),
        ("(%o1) [", ",", "]", |n| format!("{n}.0b-2")),
        ("real(8) :: p(:) = (/ ", ", &\n ", " /)", |n| format!("{n}d-2")),
        ("float p[] = {", ", ", "};", |n| decimal(n) + "f"),
        ("var p = new decimal[] {", ", ", "};", |n| decimal(n) + "m"),
        ("\\begin{bmatrix}", " & ", "\\end{bmatrix}", |n| format!("\\frac{{{n}}}{{100}}")),
        ("Cash flow\r\n", "\r\n", "", |n| {
            if n < 0 {
                format!("\"(${})\"", grouped(-n, ",", "."))
            } else {
                format!("\"${}\"", grouped(n, ",", "."))
            }
        }),
        ("Betrag\n", "\n", "", |n| grouped(n, ".", ",") + " €"),
    ];
    let mut rng = seeded(15);
    for _ in 0..40 {
        let cents: Vec<i64> = (0..rng.random_range(2..9))
            .map(|_| rng.random_range(-9_999_999..9_999_999) / 10i64.pow(rng.random_range(0..6)))
            .collect();
        let expected = Polynomial::from_descending(cents.iter().map(|&n| decimal(n))).unwrap();
        for (before, between, after, spell) in dialects {
            let source =
                [before, &cents.iter().map(|&n| spell(n)).collect::<Vec<_>>().join(between), after]
                    .concat();
            let read = new()
                .read(&source)
                .and_then(|list| list.descending())
                .unwrap_or_else(|error| panic!("{source}: {error}"));
            let difference = format!("({read}) - ({expected})").parse::<Polynomial>();
            assert!(matches!(difference, Err(Error::ZeroPolynomial)), "{source}: {read}");
        }
    }
}
