use std::fmt;

use layout_core::{NetlistError, PackingError, PolygonError, RoutingError};

/// Why input could not be read, and where.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub struct ReadError {
    line: Option<usize>,
    cause: Box<Cause>,
}

impl ReadError {
    /// The line at fault, counted from 1, unless the fault is the whole file's.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// What is wrong.
    pub fn cause(&self) -> &Cause {
        &self.cause
    }

    pub(crate) fn at(line: usize, cause: impl Into<Cause>) -> Self {
        Self::near(Some(line), cause)
    }

    pub(crate) fn near(line: Option<usize>, cause: impl Into<Cause>) -> Self {
        Self { line, cause: Box::new(cause.into()) }
    }
}

impl<C: Into<Cause>> From<C> for ReadError {
    fn from(cause: C) -> Self {
        Self { line: None, cause: Box::new(cause.into()) }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.cause),
            None => self.cause.fmt(f),
        }
    }
}

/// What is wrong with input.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The source failed, or its gzip stream is damaged.
    #[error("{0}")]
    Io(String),
    /// The bytes are no text in UTF-8, UTF-16 or Latin-1.
    #[error("this is not a text file")]
    NotText,
    /// Something else stands where this is needed.
    #[error("expected {what}, found {found}")]
    Expected {
        /// What the format needs.
        what: String,
        /// What the file has.
        found: String,
    },
    /// The file ends before this.
    #[error("the file ends before {0}")]
    CutShort(String),
    /// A size or a number is past a stated limit.
    #[error("{what} may be at most {limit}")]
    Limit {
        /// What is too large.
        what: &'static str,
        /// The most that it may be.
        limit: u64,
    },
    /// A name or number refers to nothing.
    #[error("there is no {kind} {name}")]
    Unknown {
        /// The kind of item.
        kind: &'static str,
        /// The name, quoted.
        name: String,
    },
    /// An item is defined twice.
    #[error("the {kind} {name} is defined twice")]
    Repeated {
        /// The kind of item.
        kind: &'static str,
        /// The name, quoted.
        name: String,
    },
    /// The format allows this, but it would change the answer and is not read.
    #[error("{0}")]
    Unsupported(String),
    /// The file is well formed, but contradicts itself or is ambiguous.
    #[error("{0}")]
    Invalid(String),
    /// The data is no valid netlist.
    #[error(transparent)]
    Netlist(#[from] NetlistError),
    /// The data is no valid packing problem.
    #[error(transparent)]
    Packing(#[from] PackingError),
    /// The corners are no simple rectilinear polygon.
    #[error(transparent)]
    Polygon(#[from] PolygonError),
    /// The data is no valid routing design.
    #[error(transparent)]
    Routing(#[from] RoutingError),
}

impl Cause {
    pub(crate) fn unknown(kind: &'static str, name: &str) -> Self {
        Self::Unknown { kind, name: quoted(name) }
    }

    pub(crate) fn repeated(kind: &'static str, name: &str) -> Self {
        Self::Repeated { kind, name: quoted(name) }
    }
}

/// The user's text for a message: in quotes, shortened, and with control characters escaped.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// What a reader found, and what the user should know about how it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parsed<T> {
    /// The data.
    pub value: T,
    /// What was odd, ignored or guessed.
    pub warnings: Vec<Warning>,
}

impl<T> Parsed<T> {
    pub(crate) fn new(value: T, warnings: Vec<Warning>) -> Self {
        Self { value, warnings }
    }
}

/// Something odd in input that could still be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The line, counted from 1, unless it concerns the whole file.
    pub line: Option<usize>,
    /// What was found, and what was done about it.
    pub message: String,
}

impl Warning {
    pub(crate) fn new(line: impl Into<Option<usize>>, message: impl Into<String>) -> Self {
        Self { line: line.into(), message: message.into() }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line.map_or(Ok(()), |line| write!(f, "line {line}: "))?;
        f.write_str(&self.message)
    }
}
