//! Reads a design from its files.

use layout_formats::{
    BlockDraft, BlockFormat, Companion, Decimal, Format, Lef, PackHint, PackRecord, Parsed,
    PlacedBookshelf, ReadError, read_blocks, read_def,
};

use crate::commands::companions::{BookshelfFiles, CompanionFlags, beside};
use crate::failure::Failure;
use crate::flags::InputFlags;
use crate::input::Input;
use crate::session::Session;
use crate::terminal;

/// A design as its files give it.
pub struct Loaded {
    pub draft: BlockDraft,
    /// The library of a DEF.
    pub library: Option<Lef>,
    /// A mixed-size Bookshelf design, with all its nodes.
    pub nodes: Option<PlacedBookshelf>,
    /// The `.pl` file, which is at fault if a fixed block cannot lie as it says.
    pub positions: Option<Input>,
}

/// Where a design is to be read from.
pub struct Source<'a> {
    pub input: &'a Input,
    pub flags: &'a InputFlags,
    pub named: &'a CompanionFlags,
    /// Whether a chip's standard cells are read.
    pub with_cells: bool,
}

/// Reads the blocks, and the files that go with them.
pub fn read(source: Source<'_>, session: &mut Session) -> Result<Loaded, Failure> {
    let Source { input, flags, named, with_cells } = source;
    let format: BlockFormat = input.format(flags.format.as_deref())?;
    if format == BlockFormat::Def {
        let library = named.library(input, session)?;
        let def = input.accept(read_def(&input.text, &library))?;
        let draft = chip(input, with_cells.then(|| def.blocks_and_cells()), || def.blocks())?;
        return Ok(Loaded { draft, library: Some(library), nodes: None, positions: None });
    }
    named.allow_only(&["nets", "pl", "wts"], input)?;
    if format == BlockFormat::Nodes {
        return mixed_size(source, session);
    }
    let mut draft = input.accept(read_blocks(&input.text, format))?;
    let companions = [
        (Companion::Positions, &named.pl),
        (Companion::Nets, &named.nets),
        (Companion::Weights, &named.wts),
    ];
    let mut positions = None;
    for (companion, named) in companions {
        let is_usual = format.companions().contains(&companion);
        let found = || beside(&flags.file, companion.extension()).filter(|_| is_usual);
        if let Some(path) = named.clone().or_else(found) {
            let file = session.open(&path)?;
            file.accept(draft.read(companion, &file.text))?;
            if companion == Companion::Positions {
                positions = Some(file);
            }
        }
    }
    Ok(Loaded { draft, library: None, nodes: None, positions })
}

type Draft = Result<Parsed<BlockDraft>, ReadError>;

/// The `whole` chip if that was read and its cells are not too many, or else its macros.
fn chip(
    file: &Input,
    whole: Option<Draft>,
    macros: impl Fn() -> Draft,
) -> Result<BlockDraft, Failure> {
    match whole {
        Some(Err(limit)) => {
            let (draft, name) = (file.accept(macros())?, file.name());
            terminal::note(format_args!(
                "warning: {name}: its cells are not clustered: {}",
                limit.cause()
            ));
            Ok(draft)
        }
        _ => file.accept(whole.unwrap_or_else(macros)),
    }
}

/// Only the nodes are needed, and the files that an `.aux` file lists.
fn mixed_size(source: Source<'_>, session: &mut Session) -> Result<Loaded, Failure> {
    let Source { input, flags, named, with_cells } = source;
    type Reader = fn(&mut PlacedBookshelf, &str) -> Result<Parsed<()>, ReadError>;
    let files = BookshelfFiles::new(input, &flags.file);
    let (mut design, nodes) = files.nodes(session)?;
    let companions: [(_, _, Reader); 4] = [
        (&named.pl, "pl", PlacedBookshelf::read_positions),
        (&named.nets, "nets", PlacedBookshelf::read_nets),
        (&named.wts, "wts", PlacedBookshelf::read_weights),
        (&None, "scl", PlacedBookshelf::read_rows),
    ];
    for (named, ending, read) in companions {
        if let Some(file) = files.open(named, ending, session)? {
            file.accept(read(&mut design, &file.text))?;
        }
    }
    if files.find("shapes").is_some() {
        let name = input.name();
        terminal::note(format_args!(
            "warning: {name}: its .shapes file is not read, so nodes are boxes"
        ));
    }
    let whole = with_cells.then(|| design.blocks_and_cells());
    let draft = chip(nodes.as_ref().unwrap_or(input), whole, || design.blocks())?;
    Ok(Loaded { draft, library: None, nodes: Some(design), positions: None })
}

/// A hint, and the database unit that it was made in, if it says. A DEF needs the design's library.
pub fn hint(file: &Input, library: Option<&Lef>) -> Result<(PackHint, Option<Decimal>), Failure> {
    if file.text.trim_start_matches(['\u{feff}', ' ', '\t', '\r', '\n']).starts_with('{') {
        let record = file.saved::<PackRecord>()?.record;
        return Ok((record.to_hint(), record.resolution));
    }
    if BlockFormat::detect(&file.name(), &file.text) != Some(BlockFormat::Def) {
        return Ok((file.or_refuse(PackHint::from_pl(&file.text))?, None));
    }
    let library = library.ok_or_else(|| file.refuse("a DEF can be a hint only for a DEF input"))?;
    Ok((file.accept(read_def(&file.text, library))?.to_hint(), None))
}
