//! Standard output and error, which a reader may close at any time.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};

use crate::failure::Failure;
use crate::progress;

/// Writes what a file is to hold.
pub type Contents<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

/// Writes the result as text.
pub fn print(result: &dyn Display) -> Result<(), Failure> {
    write(&|out| write!(out, "{result}"))
}

/// Writes the result. A reader that leaves early, such as `head`, has what it wanted.
pub fn write(contents: Contents<'_>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match contents(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Unwritten(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error.
pub fn note(message: impl Display) {
    // There is nowhere left to report a failure.
    let _ = progress::hidden(|| writeln!(io::stderr(), "{message}"));
}
