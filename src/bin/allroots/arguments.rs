//! The command line.

use crate::values::{complex_number, duration, exact_ends, fraction, range, size};
use allroots::io::{Format, Layout, ListReader, escape_controls};
use allroots::{Basis, CircleMethod, Complex64, Method, Region};
use clap::error::{ContextKind, ContextValue};
use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

pub const DEFAULT_DIGITS: u32 = 12;

const EXAMPLES: &str = "\
Examples:
  allroots solve --expr \"(x^2 + 1)^3 - 2x/3\"
  echo 1 0 -2 | allroots solve - --descending --digits 50
  allroots mandelbrot 21 -o roots.csv --plot roots.png
  allroots mandelbrot 50 --center -0.745,0.113 --radius 1e-5 --exact
  allroots periodic 20 --c -2,0 -o roots.npy
  allroots compose --random 20 --seed 7 -o roots.json
  allroots verify their-roots.csv solve coefficients.txt --ascending
  allroots mandelbrot 31 --store p31 --memory 4GiB
  allroots export p31 --re -2,-1.9999 -o tip.csv

Exit codes:
  0 all roots are proved       2 bad input           4 the output or the store could not be written
  1 `verify` found a mismatch  3 the run fell short  130 interrupted";

const SOLVE_EXAMPLES: &str = "\
Examples:
  allroots solve wilkinson.pol --digits 100
  allroots solve coefficients.csv --ascending --real
  echo '[1, -2.5, 1+2j, 1/3]' | allroots solve - --descending
  allroots solve --expr '(1 + r)^3650 - 2' --real
  allroots solve --expr 'z**1000000 - z - 1' -o roots.npy";

const VERIFY_EXAMPLES: &str = "\
Examples:
  allroots verify roots.npy solve coefficients.txt --descending --digits 10
  allroots verify roots.csv mandelbrot 15";

const EXPORT_EXAMPLES: &str = "\
An export finds no roots, so of the shared options it needs only -o, --format, --real, --plot, --re and --im.
The last two may be given alone, and choose the disks whose centers are in that closed range.

Examples:
  allroots export p31 -o roots.csv
  allroots export p31 --real -o real.npy
  allroots export p31 --re -0.75,-0.74 --im 0.1,0.11 --plot valley.png -o valley.csv";

/// Finds all complex roots of a polynomial, and proves that none is missing.
/// Each row of the answer is a disk: exactly `multiplicity` roots lie within `radius` of re + i·im.
#[derive(Parser)]
#[command(name = "allroots", bin_name = "allroots", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten, next_help_heading = "Accuracy and limits")]
    pub solving: Solving,
    #[command(flatten, next_help_heading = "Window")]
    pub window: Window,
    #[command(flatten, next_help_heading = "Output")]
    pub output: Output,
}

/// The same error, with the words that it quotes from the command line made harmless.
pub fn with_escaped_words(mut error: clap::Error) -> clap::Error {
    for kind in [ContextKind::InvalidArg, ContextKind::InvalidValue, ContextKind::InvalidSubcommand]
    {
        if let Some(ContextValue::String(word)) = error.get(kind)
            && escape_controls(word) != *word
        {
            error.insert(kind, ContextValue::String(escape_controls(word)));
            // A tip repeats the word.
            error.remove(ContextKind::Suggested);
        }
    }
    error
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Problem(Problem),
    /// Prove that a list from any program has all the roots, or say what is wrong with it
    #[command(after_help = VERIFY_EXAMPLES, subcommand_value_name = "PROBLEM", subcommand_help_heading = "Problems")]
    Verify {
        /// A list of complex numbers as text, JSON or .npy, or - for standard input
        approximations: PathBuf,
        #[command(flatten)]
        list: ListOptions,
        #[command(subcommand)]
        problem: Problem,
    },
    /// Write the roots in a store, or those in a rectangle
    #[command(after_help = EXPORT_EXAMPLES)]
    Export {
        /// The directory that was given to --store
        #[arg(value_name = "DIR")]
        directory: PathBuf,
    },
}

#[derive(Subcommand)]
pub enum Problem {
    /// A polynomial from a file or an expression
    #[command(after_help = SOLVE_EXAMPLES, group = ArgGroup::new("source").required(true))]
    Solve {
        /// A list of coefficients (text, .npy, .coe or WAV), an expression, an MPSolve .pol file, or - for standard input
        #[arg(group = "source")]
        file: Option<PathBuf>,
        /// An expression in one variable, such as "x^3 - 0.1x + 2i/3"
        #[arg(long, group = "source", allow_hyphen_values = true, value_name = "TEXT")]
        #[arg(conflicts_with_all = ["ascending", "descending", "pairs", "flat", "column", "decimal_comma"])]
        #[arg(conflicts_with_all = ["thousands", "no_thousands", "powers", "consecutive", "skip", "bits"])]
        expr: Option<String>,
        /// The name of an expression's variable, if it is i, or e as in "e^2+2e+1"
        #[arg(long, value_name = "NAME")]
        variable: Option<String>,
        /// The list starts with the constant term
        #[arg(long, conflicts_with = "descending")]
        ascending: bool,
        /// The list starts with the leading coefficient, as for roots() in NumPy and MATLAB
        #[arg(long)]
        descending: bool,
        /// The list has the coefficients of a series in this basis
        #[arg(long, value_enum, conflicts_with_all = ["expr", "variable"])]
        basis: Option<BasisName>,
        /// The interval of that basis [default: -1,1, and 0,1 for Bernstein's]
        #[arg(long, requires = "basis", allow_hyphen_values = true, value_parser = exact_ends, value_name = "A,B")]
        interval: Option<[String; 2]>,
        /// Each coefficient may be off by this fraction of its size. The disks then hold for all such polynomials
        #[arg(long, allow_hyphen_values = true, value_parser = fraction, value_name = "FRACTION", conflicts_with = "basis")]
        uncertainty: Option<f64>,
        /// Each row of the file is a polynomial of its own. The CSV then starts with the number of the row
        #[arg(long, conflicts_with_all = ["expr", "variable", "basis", "pairs", "flat", "column", "powers"])]
        rows: bool,
        #[command(flatten)]
        list: ListOptions,
    },
    /// The centers of the Mandelbrot set whose period divides PERIOD: degree 2^(PERIOD-1)
    #[command(after_help = "Example:\n  allroots mandelbrot 21 -o roots.csv --plot roots.png")]
    Mandelbrot {
        /// From 1 up. 21 gives a million roots
        #[arg(allow_negative_numbers = true)]
        period: u32,
        /// Only the centers whose period is exactly PERIOD
        #[arg(long)]
        exact: bool,
    },
    /// The parameters c at which 0 has exactly this preperiod and this period under z^2 + c
    #[command(after_help = "Example:\n  allroots misiurewicz 2 2")]
    Misiurewicz {
        /// The steps from 0 to the cycle, from 2 up
        #[arg(allow_negative_numbers = true)]
        preperiod: u32,
        /// The length of the cycle, from 1 up
        #[arg(allow_negative_numbers = true)]
        period: u32,
    },
    /// The points whose period under z^2 + c divides PERIOD: degree 2^PERIOD
    #[command(after_help = "Example:\n  allroots periodic 20 --c 0,1 -o roots.csv")]
    Periodic {
        /// From 1 up. 20 gives a million roots
        #[arg(allow_negative_numbers = true)]
        period: u32,
        /// The constant, as RE,IM or as one number such as -0.12+0.74i. It is rounded to a 64-bit float
        #[arg(long, allow_hyphen_values = true, value_parser = complex_number, value_name = "RE,IM")]
        c: Complex64,
        /// Only the points whose period is exactly PERIOD
        #[arg(long)]
        exact: bool,
        /// Add the derivative of the PERIOD-th iterate at each point, with a bound on its error, as columns of CSV
        #[arg(long)]
        multiplier: bool,
    },
    /// The composition of N maps z^2 + c, the first applied first: degree 2^N
    #[command(group = ArgGroup::new("source").required(true))]
    #[command(
        after_help = "Examples:\n  allroots compose --random 20 --seed 7 -o roots.csv\n  echo -5 -16 0 | allroots compose -"
    )]
    Compose {
        /// A list of the constants, or - for standard input. They are rounded to 64-bit floats
        #[arg(group = "source")]
        file: Option<PathBuf>,
        /// N random constants, with uniform modulus below 2 and uniform angle
        #[arg(long, group = "source", value_name = "N")]
        random: Option<u32>,
        /// The seed for --random
        #[arg(long, default_value_t = 0, conflicts_with = "file")]
        seed: u64,
        #[command(flatten)]
        list: ListOptions,
    },
}

impl Problem {
    /// Whether only the roots of exactly one type are meant.
    pub fn is_exact(&self) -> bool {
        matches!(
            self,
            Self::Mandelbrot { exact: true, .. }
                | Self::Periodic { exact: true, .. }
                | Self::Misiurewicz { .. }
        )
    }

    pub fn has_rows(&self) -> bool {
        matches!(self, Self::Solve { rows: true, .. })
    }

    pub fn has_multipliers(&self) -> bool {
        matches!(self, Self::Periodic { multiplier: true, .. })
    }

    pub fn uncertainty(&self) -> Option<f64> {
        if let Self::Solve { uncertainty, .. } = self { *uncertainty } else { None }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Lists that are ambiguous")]
pub struct ListOptions {
    /// Every two numbers are a real and an imaginary part
    #[arg(long, conflicts_with_all = ["flat", "column"])]
    pairs: bool,
    /// Every field is one number, row after row
    #[arg(long, conflicts_with = "column")]
    flat: bool,
    /// Read only column N, counted from 1
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    column: Option<u32>,
    /// A comma between digits is a decimal mark
    #[arg(long)]
    decimal_comma: bool,
    /// A comma, point or space before a group of three digits separates thousands
    #[arg(long, conflicts_with = "no_thousands")]
    thousands: bool,
    /// Nothing separates thousands
    #[arg(long)]
    no_thousands: bool,
    /// Column N has the power of each row, so rows may be left out
    #[arg(long, value_name = "N", conflicts_with_all = ["flat", "consecutive"], value_parser = clap::value_parser!(u32).range(1..))]
    powers: Option<u32>,
    /// The rows are the coefficients in turn, whatever their labels or other columns say
    #[arg(long)]
    consecutive: bool,
    /// Exactly N lines come before the first row
    #[arg(long, value_name = "N")]
    skip: Option<usize>,
    /// The words of a binary or hexadecimal .coe file are two's complement of N bits. For long doubles in a .npy file, 80 or 128
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=128))]
    bits: Option<u32>,
}

impl ListOptions {
    /// The first option that would pick out numbers or change them, which only a list can obey.
    pub fn first_selective(&self) -> Option<&'static str> {
        let options = [
            self.pairs.then_some("--pairs"),
            self.column.map(|_| "--column"),
            self.decimal_comma.then_some("--decimal-comma"),
            self.thousands.then_some("--thousands"),
            self.powers.map(|_| "--powers"),
            self.skip.filter(|&lines| lines > 0).map(|_| "--skip"),
            self.bits.map(|_| "--bits"),
        ];
        options.into_iter().flatten().next()
    }

    pub fn reader(&self) -> ListReader {
        let layout = match self.column {
            Some(column) => Layout::Column(column as usize),
            None if self.pairs => Layout::Pairs,
            None if self.flat => Layout::Flat,
            None => Layout::Auto,
        };
        let mut reader = ListReader::new()
            .layout(layout)
            .decimal_comma(self.decimal_comma)
            .consecutive(self.consecutive);
        if self.thousands || self.no_thousands {
            reader = reader.thousands(self.thousands);
        }
        if let Some(column) = self.powers {
            reader = reader.powers(column as usize);
        }
        if let Some(lines) = self.skip {
            reader = reader.skip(lines);
        }
        if let Some(bits) = self.bits {
            reader = reader.bits(bits);
        }
        reader
    }
}

#[derive(Args)]
pub struct Solving {
    /// Each radius is at most 10^-N of its root's modulus
    #[arg(long, global = true, value_name = "N", default_value_t = DEFAULT_DIGITS, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub digits: u32,
    /// Give each distinct root a disk of its own, with as many digits as that takes
    #[arg(long, global = true)]
    pub isolate: bool,
    /// How to search. The answer is proved with any method
    #[arg(long, global = true, value_enum, default_value_t = MethodName::Auto)]
    pub method: MethodName,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub threads: Option<u16>,
    /// Give up after this long: seconds, or a time such as 500ms, 10m or 2h
    #[arg(long, global = true, value_name = "TIME", value_parser = duration, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// Use no more bits than this
    #[arg(long, global = true, value_name = "BITS")]
    pub precision_limit: Option<u32>,
    /// Keep the roots in this directory, not in memory. After a crash, the same command goes on
    #[arg(long, global = true, value_name = "DIR", conflicts_with = "partial")]
    pub store: Option<PathBuf>,
    /// The most memory for one process, such as 256MiB or 4GB [default: all; with --store 1GiB, and more for over 8 threads]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size, allow_negative_numbers = true)]
    pub memory: Option<u64>,
}

#[derive(Args)]
pub struct Window {
    /// Only the roots whose real part is in this range. The ends are exact decimals of any length
    #[arg(long, global = true, allow_hyphen_values = true, value_parser = exact_ends, value_name = "LOW,HIGH")]
    pub re: Option<[String; 2]>,
    /// The same for the imaginary part. A window needs both
    #[arg(long, global = true, allow_hyphen_values = true, value_parser = exact_ends, value_name = "LOW,HIGH")]
    pub im: Option<[String; 2]>,
    /// Only the roots in the disk about this point, given as RE,IM or as one number such as -0.1+0.95i
    #[arg(long, global = true, allow_hyphen_values = true, value_name = "RE,IM")]
    pub center: Option<String>,
    /// The radius of that disk
    #[arg(long, global = true, allow_hyphen_values = true, value_name = "R")]
    pub radius: Option<String>,
}

#[derive(Args)]
pub struct Output {
    /// Write to a .csv, .json, .npy or .txt file. The default, or -, is standard output
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// [default: by the file's extension; a table on a terminal, and CSV in a pipe]
    #[arg(long, global = true, value_enum)]
    pub format: Option<FormatName>,
    /// List only the real roots, of a polynomial with real coefficients
    #[arg(long, global = true)]
    pub real: bool,
    /// With --real, only those in this closed range
    #[arg(long, global = true, allow_hyphen_values = true, value_parser = range, value_name = "LOW,HIGH")]
    pub range: Option<RangeInclusive<f64>>,
    /// Count the roots inside a region, on its boundary and outside it, and do not list them
    #[arg(long, global = true, value_enum, value_name = "REGION")]
    pub count: Option<RegionName>,
    /// Write the exact problem too, from which checker/check.py proves the answer again
    #[arg(long = "problem", global = true, value_name = "FILE.json")]
    pub problem_file: Option<PathBuf>,
    /// Draw the roots
    #[arg(long, global = true, value_name = "FILE.png")]
    pub plot: Option<PathBuf>,
    /// The pixels along the longer side of the plane in that picture, from 100 to 10000 [default: 1200]
    #[arg(long, global = true, value_name = "PIXELS", value_parser = clap::value_parser!(u32).range(100..=10_000))]
    pub plot_size: Option<u32>,
    /// If the run falls short, still write the disks that hold. The exit code stays 3
    #[arg(long, global = true, conflicts_with = "real")]
    pub partial: bool,
    /// Print each step of the run to standard error, with its reason, bits, work, time and the roots that it gained
    #[arg(long, global = true)]
    pub explain: bool,
    /// Show no summary and no progress bar
    #[arg(short, long, global = true)]
    pub quiet: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum MethodName {
    Auto,
    Flow,
    Aberth,
    Circle,
    Charts,
}

impl From<MethodName> for Method {
    fn from(name: MethodName) -> Self {
        match name {
            MethodName::Auto => Self::Auto,
            MethodName::Flow => Self::Flow,
            MethodName::Aberth => Self::Aberth,
            MethodName::Charts => Self::Charts,
            MethodName::Circle => CircleMethod::new().into(),
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum FormatName {
    Csv,
    Json,
    Npy,
    Table,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Csv => Self::Csv,
            FormatName::Json => Self::Json,
            FormatName::Npy => Self::Npy,
            FormatName::Table => Self::Table,
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum BasisName {
    Chebyshev,
    Legendre,
    Bernstein,
}

impl From<BasisName> for Basis {
    fn from(name: BasisName) -> Self {
        match name {
            BasisName::Chebyshev => Self::Chebyshev,
            BasisName::Legendre => Self::Legendre,
            BasisName::Bernstein => Self::Bernstein,
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum RegionName {
    UnitDisk,
    LeftHalfPlane,
    Window,
}

impl RegionName {
    /// The region of that name, unless it is the window.
    pub fn region(self) -> Option<Region> {
        match self {
            Self::UnitDisk => Some(Region::unit_disk()),
            Self::LeftHalfPlane => Some(Region::left_half_plane()),
            Self::Window => None,
        }
    }
}
