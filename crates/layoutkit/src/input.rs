use std::fmt::Display;
use std::fs::File;
use std::path::{Path, PathBuf};

use layout_formats::{Format, Parsed, ReadError, Record, Saved, read_text};

use crate::failure::Failure;
use crate::terminal;

/// The text of one file, and its name for messages.
#[derive(Debug)]
pub struct Input {
    path: PathBuf,
    pub text: String,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self, Failure> {
        let mut input = Self { path: path.into(), text: String::new() };
        let text = match path == Path::new("-") {
            true => read_text(std::io::stdin().lock()),
            false => read_text(File::open(path).map_err(|error| input.refuse(error))?),
        };
        input.text = input.or_refuse(text)?;
        Ok(input)
    }

    /// One of the designs inside the command.
    pub fn built_in(name: &str, text: &str) -> Self {
        Self { path: name.into(), text: text.into() }
    }

    pub fn name(&self) -> String {
        match self.path == Path::new("-") {
            true => "standard input".into(),
            false => self.path.display().to_string(),
        }
    }

    /// The format that `--format` names, or else the one that the file's name or content tells.
    pub fn format<F: Format>(&self, flag: Option<&str>) -> Result<F, Failure> {
        let names = || F::ALL.iter().map(|format| format.name()).collect::<Vec<_>>().join(", ");
        match flag {
            Some(name) => F::from_name(name).ok_or_else(|| {
                Failure::refused(format_args!("--format {name} is none of: {}", names()))
            }),
            None if self.text.trim().is_empty() => Err(self.refuse("the file is empty")),
            None => F::detect(&self.name(), &self.text).ok_or_else(|| {
                self.refuse(format_args!(
                    "cannot tell the format; give --format, one of: {}",
                    names()
                ))
            }),
        }
    }

    /// What a reader made of this file, after printing its warnings.
    pub fn accept<T>(&self, read: Result<Parsed<T>, ReadError>) -> Result<T, Failure> {
        let parsed = self.or_refuse(read)?;
        for warning in &parsed.warnings {
            let place = self.place(warning.line);
            terminal::note(format_args!("warning: {place}: {}", warning.message));
        }
        Ok(parsed.value)
    }

    /// The stored result in this file.
    pub fn saved<R: Record>(&self) -> Result<Saved<R>, Failure> {
        self.or_refuse(Saved::from_json(&self.text))
    }

    /// Blames this file for a reader's error, with the line at fault.
    pub fn or_refuse<T>(&self, read: Result<T, ReadError>) -> Result<T, Failure> {
        read.map_err(|error| Failure::Refused {
            message: format!("{}: {}", self.place(error.line()), error.cause()),
            excerpt: error.line().and_then(|line| self.excerpt(line)),
        })
    }

    /// Blames this file as a whole.
    pub fn refuse(&self, cause: impl Display) -> Failure {
        Failure::refused(format_args!("{}: {cause}", self.name()))
    }

    fn place(&self, line: Option<usize>) -> String {
        line.map_or_else(|| self.name(), |line| format!("{}:{line}", self.name()))
    }

    fn excerpt(&self, line: usize) -> Option<String> {
        let mut lines = self.text.lines().flat_map(|line| line.split('\r'));
        let text = lines.nth(line.checked_sub(1)?)?.trim();
        let shown: String = text.chars().take(100).collect();
        (!text.is_empty()).then(|| shown.replace('\t', " "))
    }
}
