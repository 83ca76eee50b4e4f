use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use layout_formats::printable;

use crate::destination::Destination;
use crate::failure::Failure;
use crate::flags::OutputFlags;
use crate::session::Session;
use crate::summary::Summary;
use crate::terminal;

/// A result, in each form that the command gives.
pub trait Answer {
    fn summary(&self) -> Summary;
    fn json(&self) -> Result<String, Failure>;
    fn svg(&self) -> Result<String, Failure>;
    /// The form for the user's next tool, which may depend on the file's ending (in lower case).
    fn native(&self, extension: &str) -> Result<String, Failure>;
    /// Whether the form with this ending only says that there is no solution. It then replaces an
    /// earlier file, but makes no new one.
    fn is_empty(&self, _extension: &str) -> bool {
        false
    }
}

/// What replaces the form for the next tool when a run has no solution, so that no tool goes on with
/// an earlier run's file.
pub fn no_solution_text(why: &str) -> String {
    format!("# {}\n", printable(why))
}

/// The same for a picture.
pub fn no_solution_picture() -> String {
    "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"160\" height=\"40\" font-family=\"sans-serif\">\
     <text x=\"16\" y=\"25\">No solution</text></svg>\n"
        .into()
}

/// Where a result goes. It is made before the search, so that a bad path costs no time.
#[derive(Debug)]
pub struct Output {
    json: bool,
    files: Vec<OutputFile>,
}

#[derive(Debug)]
struct OutputFile {
    /// As the user gave it.
    name: PathBuf,
    destination: Destination,
    /// The ending that decides its form, in lower case.
    ending: String,
    is_gzipped: bool,
}

impl Output {
    /// Call it once the inputs are read.
    pub fn new(flags: &OutputFlags, session: &Session) -> Result<Self, Failure> {
        let saved = flags.output.iter().map(|name| OutputFile::new(name));
        let picture = |name| Ok(OutputFile { ending: "svg".into(), ..OutputFile::new(name)? });
        let mut files: Vec<OutputFile> = Vec::new();
        for file in saved.chain(flags.svg.as_deref().map(picture)) {
            let mut file = file?;
            if file.destination.existing_file().is_some_and(|path| session.has_read(&path)) {
                return Err(blame(&file.name, "this is an input, so it is not written over"));
            }
            if files.iter().any(|other| other.destination == file.destination) {
                return Err(blame(&file.name, "two outputs have this name"));
            }
            if flags.json && file.destination == Destination::StandardOutput {
                if !matches!(file.ending.as_str(), "" | "json" | "jsonl") {
                    return Err(blame(&file.name, "--json needs standard output for itself"));
                }
                file.ending = "json".into();
            }
            files.push(file);
        }
        Ok(Self { json: flags.json, files })
    }

    /// The ending that decides each file's form.
    pub fn endings(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|file| file.ending.as_str())
    }

    /// Writes the files and prints the report. One that fails does not keep the others back.
    pub fn deliver(&self, answer: &impl Answer) -> Result<(), Failure> {
        let saved: Vec<_> = self.files.iter().map(|file| file.save(answer)).collect();
        // An output on standard output has it to itself, so that the next tool can read it.
        let is_taken =
            self.files.iter().any(|file| file.destination == Destination::StandardOutput);
        match (self.json, is_taken) {
            (true, true) => {}
            (true, false) => _ = terminal::print(&answer.json()?)?,
            (false, true) => answer.summary().to_string().lines().for_each(terminal::note),
            (false, false) => _ = terminal::print(&answer.summary().to_string())?,
        }
        saved.into_iter().collect()
    }
}

impl OutputFile {
    fn new(name: &Path) -> Result<Self, Failure> {
        let (ending, is_gzipped) = ending_of(name);
        let destination = Destination::new(name).map_err(|error| blame(name, error))?;
        Ok(Self { name: name.into(), destination, ending, is_gzipped })
    }

    fn save(&self, answer: &impl Answer) -> Result<(), Failure> {
        if answer.is_empty(&self.ending) && !self.destination.has_old_content() {
            return Ok(());
        }
        self.write(&match self.ending.as_str() {
            "json" | "jsonl" => answer.json(),
            "svg" => answer.svg(),
            other => answer.native(other),
        }?)
    }

    fn write(&self, text: &str) -> Result<(), Failure> {
        let written = match self.is_gzipped {
            true => gzip(text).and_then(|bytes| self.destination.write(&bytes)),
            false => self.destination.write(text.as_bytes()),
        };
        written.map_err(|error| blame(&self.name, error))
    }
}

/// The ending that decides an output's form, in lower case, and whether it is gzipped.
pub fn ending_of(name: &Path) -> (String, bool) {
    let last = |path: &Path| path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    match last(name).as_str() {
        "gz" => (last(&name.with_extension("")), true),
        "svgz" => ("svg".into(), true),
        other => (other.into(), false),
    }
}

/// Writes one file as an output of this name would be written.
pub fn write_whole(name: &Path, text: &str) -> Result<(), Failure> {
    OutputFile::new(name)?.write(text)
}

/// The header has no time in it, so the same text gives the same bytes.
fn gzip(text: &str) -> io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(text.as_bytes())?;
    encoder.finish()
}

fn blame(name: &Path, cause: impl Display) -> Failure {
    let shown = if name == Path::new("-") { Path::new("standard output") } else { name };
    Failure::refused(format_args!("{}: {cause}", shown.display()))
}
