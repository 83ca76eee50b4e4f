//! Reads a design from its files.

use layout_formats::{
    BlockDraft, BlockFormat, Companion, Decimal, Format, Lef, PackHint, PackRecord, read_blocks,
    read_def,
};

use crate::commands::companions::{CompanionFlags, beside};
use crate::failure::Failure;
use crate::flags::InputFlags;
use crate::input::Input;
use crate::session::Session;

/// A design as its files give it.
pub struct Loaded {
    pub draft: BlockDraft,
    /// The library of a DEF.
    pub library: Option<Lef>,
    /// The `.pl` file, which is at fault if its fixed blocks clash.
    pub positions: Option<Input>,
}

/// Reads the blocks in `input`, and the files that go with them. A chip's standard cells are read only
/// `with_cells`.
pub fn read(
    input: &Input,
    flags: &InputFlags,
    named: &CompanionFlags,
    with_cells: bool,
    session: &mut Session,
) -> Result<Loaded, Failure> {
    let format: BlockFormat = input.format(flags.format.as_deref())?;
    if format == BlockFormat::Def {
        let library = named.library(input, session)?;
        let def = input.accept(read_def(&input.text, &library))?;
        let draft = input.accept(if with_cells { def.blocks_and_cells() } else { def.blocks() })?;
        return Ok(Loaded { draft, library: Some(library), positions: None });
    }
    named.allow_only(&["nets", "pl", "wts"], input)?;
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
    Ok(Loaded { draft, library: None, positions })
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
