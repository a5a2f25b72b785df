//! Where the roots go. Everything is checked and opened before the work starts.

use crate::arguments::Output;
use crate::failure::{Code, Failure};
use crate::signals::clean_up_on_signal;
use crate::source::is_standard_stream;
use crate::staging::Staged;
use allroots::families::PeriodicPoints;
use allroots::io::{Format, Listing, escape_controls};
use allroots::store::Selection;
use allroots::{BigCount, Question, Scalar};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

pub struct Destination {
    /// `None` for standard output.
    data: Option<(PathBuf, Staged)>,
    plot: Option<(PathBuf, Staged)>,
    problem: Option<(PathBuf, Staged)>,
    plot_size: Option<u32>,
    format: Format,
}

/// Roots in memory or in a store.
pub trait Printable {
    fn write(&self, format: Format, writer: &mut dyn Write) -> io::Result<()>;

    fn plot(&self, _: Option<u32>, _: &mut dyn Write) -> io::Result<()> {
        Err(io::Error::new(io::ErrorKind::InvalidInput, "this has no picture; leave out --plot"))
    }
}

macro_rules! printable {
    ($($header:tt)+) => {
        impl $($header)+ {
            fn write(&self, format: Format, writer: &mut dyn Write) -> io::Result<()> {
                self.write(format, writer)
            }
            fn plot(&self, size: Option<u32>, writer: &mut dyn Write) -> io::Result<()> {
                match size {
                    Some(pixels) => Self::clone(self).plot_size(pixels).plot(writer),
                    None => self.plot(writer),
                }
            }
        }
    };
}
printable!(<T: Scalar> Printable for Listing<'_, T>);
printable!(Printable for Selection<'_>);

impl Printable for BigCount {
    fn write(&self, _: Format, writer: &mut dyn Write) -> io::Result<()> {
        writeln!(writer, "inside,on,outside\n{},{},{}", self.inside, self.on, self.outside)?;
        writer.flush()
    }
}

/// Periodic points, which are written as CSV with their multipliers.
pub struct WithMultipliers<'a, T: Scalar>(pub &'a Listing<'a, T>, pub &'a PeriodicPoints);

impl<T: Scalar> Printable for WithMultipliers<'_, T> {
    fn write(&self, _: Format, writer: &mut dyn Write) -> io::Result<()> {
        self.0.write_csv_with_multipliers(self.1, writer)
    }

    fn plot(&self, size: Option<u32>, writer: &mut dyn Write) -> io::Result<()> {
        Printable::plot(self.0, size, writer)
    }
}

fn unwritable(path: &Path, error: io::Error) -> Failure {
    let error = match error.downcast::<allroots::Error>() {
        Ok(unreadable) => return unreadable.into(),
        Err(error) => error,
    };
    let remedy = match error.kind() {
        ErrorKind::FileTooLarge => "raise `ulimit -f`, or choose another place",
        _ => "choose another place",
    };
    match error.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        ErrorKind::InvalidInput => Failure::bad_input(error).in_file(path.display()),
        _ => Failure::Error(
            Code::Unwritable,
            escape_controls(format_args!("cannot write {}: {error}; {remedy}", path.display())),
        ),
    }
}

/// The path with links resolved, whether or not the file exists.
fn resolved(path: &Path) -> Option<PathBuf> {
    let folder = || std::path::absolute(path).ok()?.parent()?.canonicalize().ok();
    path.canonicalize().ok().or_else(|| Some(folder()?.join(path.file_name()?)))
}

impl Destination {
    /// `inputs` are the files that must not be overwritten, and the stores that must not be written into.
    pub fn open(options: &Output, digits: u32, inputs: &[&Path]) -> Result<Self, Failure> {
        let path = options
            .output
            .as_deref()
            .filter(|path| !is_standard_stream(path) && *path != Path::new("/dev/stdout"));
        let format = choose_format(options, path)?;
        if format == Format::Npy && digits > 15 {
            return Err(Failure::bad_input(
                "a .npy file holds only 15 digits; write CSV or JSON, or lower --digits",
            ));
        }
        if options.plot.as_ref().is_some_and(|plot| {
            !plot.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png"))
        }) {
            return Err(Failure::bad_input(
                "--plot draws a PNG picture; give a name that ends in .png",
            ));
        }
        if options.problem_file.as_deref().is_some_and(is_standard_stream) {
            return Err(Failure::bad_input("--problem writes a file; give a name such as p.json"));
        }
        let mut taken: Vec<_> =
            inputs.iter().filter_map(|path| resolved(path)).filter(|path| path.is_file()).collect();
        let stores: Vec<_> =
            inputs.iter().filter_map(|path| resolved(path)).filter(|path| path.is_dir()).collect();
        let mut stage = |path: &Path| {
            if resolved(path).is_some_and(|path| stores.iter().any(|store| path.starts_with(store)))
            {
                return Err(Failure::bad_input("this is inside the store; choose a place outside")
                    .in_file(path.display()));
            }
            if resolved(path).is_some_and(|path| taken.contains(&path)) {
                return Err(Failure::bad_input(
                    "this file is already an input or an output; choose another name",
                )
                .in_file(path.display()));
            }
            taken.extend(resolved(path));
            clean_up_on_signal();
            Ok((path.to_owned(), Staged::create(path).map_err(|error| unwritable(path, error))?))
        };
        Ok(Self {
            data: path.map(&mut stage).transpose()?,
            plot: options.plot.as_deref().map(&mut stage).transpose()?,
            problem: options.problem_file.as_deref().map(stage).transpose()?,
            plot_size: options.plot_size,
            format,
        })
    }

    /// Writes the problem, if a file for it was named.
    pub fn write_problem(&mut self, question: &Question) -> Result<(), Failure> {
        let Some((path, staged)) = self.problem.take() else { return Ok(()) };
        let written = question.write_problem(&staged.file).and_then(|()| staged.commit());
        written.map_err(|error| unwritable(&path, error))
    }

    /// Writes the files and, if there is none for the data and `may_print` allows it, standard output.
    pub fn write(self, listing: &dyn Printable, may_print: bool) -> Result<(), Failure> {
        // A picture that fails must not cost the roots, nor a closed pipe the picture.
        let drawn = self.plot.map_or(Ok(()), |(path, staged)| {
            listing
                .plot(self.plot_size, &mut &staged.file)
                .and_then(|()| staged.commit())
                .map_err(|error| unwritable(&path, error))
        });
        let written = match self.data {
            Some((path, staged)) => listing
                .write(self.format, &mut &staged.file)
                .and_then(|()| staged.commit())
                .map_err(|error| unwritable(&path, error)),
            None if may_print => listing
                .write(self.format, &mut io::stdout().lock())
                .map_err(|error| unwritable(Path::new("standard output"), error)),
            None => Ok(()),
        };
        drawn.and(written)
    }
}

fn choose_format(options: &Output, path: Option<&Path>) -> Result<Format, Failure> {
    let is_terminal = path.is_none() && io::stdout().is_terminal();
    match (options.format.map(Format::from), path) {
        (Some(Format::Npy), _) if is_terminal => Err(Failure::bad_input(".npy is not for a terminal; use -o FILE.npy")),
        (Some(format), _) => Ok(format),
        (None, Some(path)) if path.extension().is_some() => Format::of_path(path).ok_or_else(|| {
            Failure::bad_input("the extension names no format; use .csv, .json, .npy or .txt, or give --format").in_file(path.display())
        }),
        (None, _) => Ok(if is_terminal { Format::Table } else { Format::Csv }),
    }
}
