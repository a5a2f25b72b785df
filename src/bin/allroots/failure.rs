//! How the program ends when it has no full answer.

use allroots::io::escape_controls;
use allroots::store::StoreError;
use allroots::{Error, StepReport, StopReason};
use std::fmt::Display;
use std::io::Write;
use std::sync::Mutex;

/// The library's remedies, as options of the command line.
const REMEDIES: &[(&str, &str)] = &[
    ("set `ListReader::skip` to", "set --skip to"),
    ("set `ListReader::bits` to", "set --bits to"),
    ("set `ListReader::powers` to", "set --powers to"),
    ("set `ExpressionReader::variable` to", "set --variable to"),
    ("set `", "use `"),
    ("`ListReader::decimal_comma`", "--decimal-comma"),
    ("`ListReader::thousands(true)`", "--thousands"),
    ("`ListReader::thousands(false)`", "--no-thousands"),
    ("`ListReader::powers`", "--powers N"),
    ("`ListReader::skip`", "--skip N"),
    ("`ListReader::bits`", "--bits N"),
    ("`ListReader::consecutive`", "--consecutive"),
    ("`Order::Ascending`", "--ascending"),
    ("`Order::Descending`", "--descending"),
    ("`Layout::Flat`", "--flat"),
    ("`Layout::Rows`", "--rows"),
    ("`Layout::Pairs`", "--pairs"),
    ("`Layout::Column`", "--column N"),
    ("an uncertainty is about", "--uncertainty is about"),
    ("a `Formula` and ", ""),
    ("`Solver::precision_limit`", "--precision-limit"),
    (
        "use `Root::is_real` to list the disks that may hold real roots",
        "leave out --real: the rows with im = 0 hold all real roots",
    ),
    ("the time limit was reached; raise it", "the time limit was reached; raise --time-limit"),
    ("raise the precision limit", "raise --precision-limit"),
    (
        "lower the degree, or allow more memory",
        "lower the degree or the digits, or raise --memory; a run with --store needs the least",
    ),
    ("do not fit in memory; allow more", "do not fit in memory; raise --memory"),
    (", in `DoubleDouble`; ask for no more", "; lower --digits"),
    ("leave the method at its default", "leave out --method"),
    ("select the disks with im = 0", "use --im 0,0 instead of --real"),
];

/// The step that has taken longest. An error without disks has no report to tell it.
static LONGEST_STEP: Mutex<Option<StepReport>> = Mutex::new(None);

pub fn note_step(step: &StepReport) {
    if let Ok(mut longest) = LONGEST_STEP.lock() {
        *longest = longest.filter(|longest| longest.time() > step.time()).or(Some(*step));
    }
}

/// The exit codes other than 0.
#[derive(Clone, Copy)]
pub enum Code {
    Mismatch = 1,
    BadInput = 2,
    Incomplete = 3,
    Unwritable = 4,
    Interrupted = 130,
}

pub enum Failure {
    Error(Code, String),
    /// The reader of standard output has seen enough of a full answer.
    ClosedPipe,
}

impl Failure {
    pub fn bad_input(message: impl Display) -> Self {
        Self::Error(Code::BadInput, escape_controls(message))
    }

    /// Writes the message of a failure, and returns the exit code.
    pub fn report(outcome: Result<(), Self>) -> u8 {
        let Err(Self::Error(code, message)) = outcome else { return 0 };
        say(format_args!("error: {message}"));
        code as u8
    }

    /// The same failure, said of a file.
    pub fn in_file(self, name: impl Display) -> Self {
        match self {
            Self::Error(code, message) => {
                Self::Error(code, format!("{}: {message}", escape_controls(name)))
            }
            other => other,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let error = crate::memory::for_process(error);
        let has_run = error.stop_reason().is_some() || matches!(error, Error::NotProvedReal(_));
        let mut message = REMEDIES
            .iter()
            .fold(error.to_string(), |message, (library, option)| message.replace(library, option));
        if let Error::Interrupted(StopReason::TimeLimit) = error
            && let Some(step) = LONGEST_STEP.lock().ok().and_then(|longest| *longest)
        {
            message += &format!(" (the step \"{}\" took {:.2?})", step.name(), step.time());
        }
        let code = match error {
            Error::Store(StoreError::Io { .. } | StoreError::NoSpace { .. }) => Code::Unwritable,
            Error::Store(
                StoreError::Rank { .. }
                | StoreError::Unfinished { .. }
                | StoreError::Damaged { .. },
            ) => Code::Incomplete,
            _ if has_run => Code::Incomplete,
            _ => Code::BadInput,
        };
        Self::Error(code, escape_controls(message))
    }
}

/// Writes a line to standard error, and does not mind if that is closed.
pub fn say(message: impl Display) {
    let _ = writeln!(std::io::stderr(), "{message}");
}
