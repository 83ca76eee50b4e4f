//! Everything that is written to the terminal goes through here.

use std::fmt::Display;
use std::io::{ErrorKind, Write, stderr, stdout};

use layout_formats::printable;

use crate::failure::Failure;

/// Writes one line to standard error, with any control characters escaped.
pub fn note(line: impl Display) {
    // With standard error gone there is nowhere left to complain.
    let _ = writeln!(stderr(), "{}", printable(&line.to_string()));
}

/// Writes text to standard output, and says whether anyone is still reading.
pub fn print(text: &str) -> Result<bool, Failure> {
    let mut out = stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Failure::refused(format_args!("standard output: {error}"))),
    }
}

/// Says why the command failed.
pub fn report(failure: &Failure) {
    match failure {
        Failure::No(message) | Failure::Unconfirmed(message) => note(message),
        Failure::Refused { message, excerpt } => {
            note(format_args!("error: {message}"));
            excerpt.iter().for_each(|line| note(format_args!("  | {line}")));
        }
    }
}
