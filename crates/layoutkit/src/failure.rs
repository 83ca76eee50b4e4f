use std::fmt::Display;

/// Why the command does not exit with 0.
#[derive(Debug)]
pub enum Failure {
    /// Bad usage or bad input, perhaps with the line at fault.
    Refused { message: String, excerpt: Option<String> },
    /// The answer is no: a check fails, or nothing fits.
    No(String),
    /// A strict check ran out of budget before it had confirmed the bound.
    Unconfirmed(String),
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
            Self::Unconfirmed(_) => 3,
        }
    }
}
