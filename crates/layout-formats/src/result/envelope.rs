use layout_core::{DEFAULT_LANES, Options, Outcome, Status, Stop};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{Cause, ReadError, WriteError};

/// The latest version of the JSON results. Every later release reads it, and all before it.
///
/// A result is written in the [lowest version that suits it](Record::format_version).
pub const FORMAT_VERSION: u32 = 2;

/// The keys that one kind of result adds to those that all have.
///
/// You may implement it to store a result of your own in the same envelope.
pub trait Record: Serialize + DeserializeOwned {
    /// The value of the key `kind`, which is the command's name.
    const KIND: &'static str;

    /// The lowest format version whose readers understand this result. Readers skip keys that they
    /// do not know, so a result whose meaning depends on a later key needs that key's version.
    fn format_version(&self) -> u32 {
        1
    }
}

/// How a solver's run went. Nothing here depends on the clock, apart from `stop`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    /// `auto` for the crate's `solve`, or the name of one of the paper's algorithms.
    pub algorithm: String,
    /// The seed.
    pub seed: u64,
    /// What the run established.
    pub status: Status,
    /// Why it ended.
    pub stop: Stop,
    /// The work that replays it.
    pub work: u64,
    /// The lanes, which are saved unless they are the default.
    #[serde(default = "default_lanes", skip_serializing_if = "is_default_lanes")]
    pub lanes: usize,
}

fn default_lanes() -> usize {
    DEFAULT_LANES
}

fn is_default_lanes(lanes: &usize) -> bool {
    *lanes == DEFAULT_LANES
}

impl Run {
    /// The run of a crate's `solve` that gave `outcome`.
    pub fn new<S, C, T, V: Copy + Ord>(
        options: &Options<S, V>,
        outcome: &Outcome<S, C, T, V>,
    ) -> Self {
        let (status, stop, work) = (outcome.status(), outcome.stop(), outcome.work());
        Self {
            algorithm: "auto".into(),
            seed: options.seed(),
            status,
            stop,
            work,
            lanes: options.lanes(),
        }
    }

    /// The same run, by another algorithm than `solve`.
    #[must_use]
    pub fn with_algorithm(self, name: impl Into<String>) -> Self {
        Self { algorithm: name.into(), ..self }
    }
}

/// A result as it is stored: one JSON object with `format_version`, `kind`, the keys of the run
/// and those of the record.
///
/// Each solver's record is made from the parts of its problem and from its outcome, and gives the
/// solution back for `Options::with_start`:
///
/// ```text
/// let record = CutwidthRecord::new(problem.netlist(), problem.fixed(), &outcome)?;
/// let json = Saved::new(Run::new(&options, &outcome), record).to_json()?;
///
/// let start = Saved::<CutwidthRecord>::from_json(&json)?.record.layout(problem.netlist())?;
/// ```
///
/// | Solver | Save with | Resume from |
/// |---|---|---|
/// | cutwidth-gs | [`CutwidthRecord::new`](crate::CutwidthRecord::new) | [`layout`](crate::CutwidthRecord::layout) |
/// | cga-lgap | [`GatesRecord::new`](crate::GatesRecord::new) | [`layout`](crate::GatesRecord::layout) |
/// | multibsg | [`PackRecord::new`](crate::PackRecord::new) | [`placement`](crate::PackRecord::placement) |
/// | quadroute-bound | [`RouteRecord::new`](crate::RouteRecord::new) | [`witness`](crate::RouteRecord::witness) |
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Saved<R> {
    /// The run, if a solver made the result.
    pub run: Option<Run>,
    /// The result itself.
    pub record: R,
}

#[derive(Serialize)]
struct Whole<'a, R> {
    format_version: u32,
    kind: &'a str,
    #[serde(flatten)]
    run: Option<&'a Run>,
    #[serde(flatten)]
    record: &'a R,
}

#[derive(Deserialize)]
struct Header {
    format_version: u32,
    kind: String,
    status: Option<serde::de::IgnoredAny>,
}

impl<R: Record> Saved<R> {
    /// A result, with the run that made it if there was one.
    pub fn new(run: impl Into<Option<Run>>, record: R) -> Self {
        Self { run: run.into(), record }
    }

    /// The result as one line of JSON, with its line end.
    ///
    /// # Errors
    /// Only a record of your own that JSON cannot hold fails.
    pub fn to_json(&self) -> Result<String, WriteError> {
        let (run, record) = (self.run.as_ref(), &self.record);
        let whole = Whole { format_version: record.format_version(), kind: R::KIND, run, record };
        let json = serde_json::to_string(&whole);
        Ok(json.map_err(|error| WriteError::Unsupported(error.to_string()))? + "\n")
    }

    /// Reads a result. Keys that it does not know are skipped.
    ///
    /// # Errors
    /// The text is no such result, is of another kind, or has a later format version.
    pub fn from_json(text: &str) -> Result<Self, ReadError> {
        let header = header(text)?;
        if header.kind != R::KIND {
            let (what, found) =
                (format!("a {} result", R::KIND), crate::error::quoted(&header.kind));
            return Err(Cause::Expected { what, found: format!("one of kind {found}") }.into());
        }
        // The parts are read one by one, since flattening would turn exact decimals into floats.
        let run = header.status.map(|_| read_json(text)).transpose()?;
        Ok(Self { run, record: read_json(text)? })
    }
}

/// The `kind` of a stored result, which says what [`Record`] it holds.
///
/// # Errors
/// The text is no result, or has a later format version.
pub fn result_kind(text: &str) -> Result<String, ReadError> {
    Ok(header(text)?.kind)
}

fn header(text: &str) -> Result<Header, ReadError> {
    let header: Header = read_json(text)?;
    if !(1..=FORMAT_VERSION).contains(&header.format_version) {
        return Err(Cause::Unsupported(format!(
            "the result has format version {}, and this release reads up to {FORMAT_VERSION}",
            header.format_version
        ))
        .into());
    }
    Ok(header)
}

/// Reads strict JSON, which may nest 128 deep. For files that people and scripts write, see
/// [`read_constraints`](crate::read_constraints).
///
/// # Errors
/// The text is no JSON, or not of this shape.
pub fn read_json<T: DeserializeOwned>(text: &str) -> Result<T, ReadError> {
    serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| {
        let message = error.to_string();
        let message = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let cause = match error.is_eof() {
            true => Cause::CutShort("its JSON is complete".into()),
            false => Cause::Invalid(format!("{message} (column {})", error.column())),
        };
        ReadError::at(error.line().max(1), cause)
    })
}
