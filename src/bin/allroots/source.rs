//! The bytes of an input file, or of standard input.

use crate::failure::{Failure, say};
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::path::Path;

/// The largest input file.
const MAX_BYTES: u64 = 1 << 30;

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let outcome = if is_standard_stream(path) {
        read_standard_input()
    } else {
        File::open(path).and_then(read_file)
    };
    outcome.map_err(|error| match error.kind() {
        ErrorKind::FileTooLarge => {
            Failure::bad_input("this is larger than 1 GiB; give a smaller file")
        }
        _ => Failure::bad_input(format_args!(
            "{error}; give a file that can be read, or an expression after --expr"
        )),
    })
}

fn read_standard_input() -> io::Result<Vec<u8>> {
    if io::stdin().is_terminal() {
        say("Type the numbers or the expression, and end with Ctrl-D.");
    }
    // After `< FILE` it is a file, whose size is known.
    #[cfg(unix)]
    return read_file(std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned()?.into());
    #[cfg(not(unix))]
    read_stream(io::stdin())
}

fn read_file(file: File) -> io::Result<Vec<u8>> {
    if file.metadata()?.len() > MAX_BYTES {
        return Err(ErrorKind::FileTooLarge.into());
    }
    read_stream(file)
}

/// A pipe shows its size only as it is read.
fn read_stream(stream: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if stream.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES {
        return Err(ErrorKind::FileTooLarge.into());
    }
    Ok(bytes)
}
