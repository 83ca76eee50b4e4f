//! The files that go with an input.

use std::path::{Path, PathBuf};

use clap::Args;
use layout_formats::{Lef, PlacedBookshelf, aux_files};

use crate::failure::Failure;
use crate::input::Input;
use crate::session::Session;
use crate::terminal;

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Companion files")]
pub struct CompanionFlags {
    /// The Bookshelf nets [default: the .nets file beside FILE]
    #[arg(long, value_name = "FILE")]
    pub nets: Option<PathBuf>,
    /// The Bookshelf positions [default: the .pl file beside FILE]
    #[arg(long, value_name = "FILE")]
    pub pl: Option<PathBuf>,
    /// The nets' weights, for packing [default: the .wts file beside FILE]
    #[arg(long, value_name = "FILE")]
    pub wts: Option<PathBuf>,
    /// A library of a DEF file; repeat it for each
    #[arg(long, value_name = "FILE")]
    pub lef: Vec<PathBuf>,
}

impl CompanionFlags {
    /// Refuses a flag that the input's format has no use for, other than those `used`.
    pub fn allow_only(&self, used: &[&str], input: &Input) -> Result<(), Failure> {
        let given = [
            ("nets", self.nets.is_some()),
            ("pl", self.pl.is_some()),
            ("wts", self.wts.is_some()),
            ("lef", !self.lef.is_empty()),
        ];
        match given.into_iter().find(|(flag, is_given)| *is_given && !used.contains(flag)) {
            Some((flag, _)) => Err(input.refuse(format_args!("its format takes no --{flag}"))),
            None => Ok(()),
        }
    }

    /// The library of the DEF file in `input`.
    pub fn library(&self, input: &Input, session: &mut Session) -> Result<Lef, Failure> {
        self.allow_only(&["lef"], input)?;
        if self.lef.is_empty() {
            return Err(input.refuse("a DEF file needs its library; name it with --lef"));
        }
        let mut library = Lef::default();
        for path in &self.lef {
            let file = session.open(path)?;
            if file.text.trim().is_empty() {
                terminal::note(format_args!("warning: {}: the file is empty", file.name()));
            }
            file.or_refuse(library.read(&file.text))?;
        }
        Ok(library)
    }
}

/// The files of a Bookshelf design of nodes and rows.
pub struct BookshelfFiles<'a> {
    /// The `.aux` or the `.nodes` file, and its path.
    input: &'a Input,
    path: &'a Path,
    listed: Option<Vec<&'a str>>,
}

impl<'a> BookshelfFiles<'a> {
    pub fn new(input: &'a Input, path: &'a Path) -> Self {
        Self { input, path, listed: aux_files(&input.text) }
    }

    /// The file with this ending that the `.aux` file lists, or that lies beside the `.nodes` file.
    pub fn find(&self, ending: &str) -> Option<PathBuf> {
        let Some(names) = &self.listed else { return beside(self.path, ending) };
        let has_ending = |name: &&&str| {
            name.to_lowercase().trim_end_matches(".gz").ends_with(&format!(".{ending}"))
        };
        let listed = self.path.with_file_name(names.iter().find(has_ending)?);
        Some(beside(&listed, ending).unwrap_or(listed))
    }

    /// Opens the file that a flag has `named`, or else the one that goes with the design, if any does.
    pub fn open(
        &self,
        named: &Option<PathBuf>,
        ending: &str,
        session: &mut Session,
    ) -> Result<Option<Input>, Failure> {
        named.clone().or_else(|| self.find(ending)).map(|path| session.open(&path)).transpose()
    }

    pub fn require(
        &self,
        named: &Option<PathBuf>,
        ending: &str,
        session: &mut Session,
    ) -> Result<Input, Failure> {
        let missing = || self.input.refuse(format_args!("no .{ending} file goes with it"));
        self.open(named, ending, session)?.ok_or_else(missing)
    }

    /// The design's nodes, and their file unless that is the input.
    pub fn nodes(
        &self,
        session: &mut Session,
    ) -> Result<(PlacedBookshelf, Option<Input>), Failure> {
        let listed =
            self.listed.as_ref().map(|_| self.require(&None, "nodes", session)).transpose()?;
        let file = listed.as_ref().unwrap_or(self.input);
        Ok((file.accept(PlacedBookshelf::from_nodes(&file.text))?, listed))
    }
}

/// The file with the stem of `path` and this ending, in either case, perhaps gzipped.
pub fn beside(path: &Path, extension: &str) -> Option<PathBuf> {
    let zipped = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz"));
    let plain = if zipped { path.with_extension("") } else { path.into() };
    let endings = [extension.into(), format!("{extension}.gz")];
    let endings =
        endings.into_iter().flat_map(|ending: String| [ending.clone(), ending.to_uppercase()]);
    let mut paths = endings.map(|ending| plain.with_extension(ending));
    paths.find(|found| path != Path::new("-") && found.is_file())
}
