use std::fmt::Display;

use crate::terminal;

/// Why the command does not exit with 0.
#[derive(Debug)]
pub enum Failure {
    /// Bad usage or bad input, perhaps with the line at fault.
    Refused { message: String, excerpt: Option<String> },
    /// The answer is no: a check fails, or nothing fits.
    No(String),
}

impl Failure {
    pub fn refused(message: impl Display) -> Self {
        Self::Refused { message: message.to_string(), excerpt: None }
    }

    pub fn no(message: impl Display) -> Self {
        Self::No(message.to_string())
    }

    pub fn exit_code(&self) -> u8 {
        match self {
            Self::No(_) => 1,
            Self::Refused { .. } => 2,
        }
    }

    pub fn report(&self) {
        match self {
            Self::No(message) => terminal::note(message),
            Self::Refused { message, excerpt } => {
                terminal::note(format_args!("error: {message}"));
                excerpt.iter().for_each(|line| terminal::note(format_args!("  | {line}")));
            }
        }
    }
}
