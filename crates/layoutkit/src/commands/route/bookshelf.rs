//! Finds and reads the files of a placed Bookshelf design.

use std::path::Path;

use layout_formats::{GridSettings, PlacedBookshelf};

use crate::commands::companions::{BookshelfFiles, CompanionFlags};
use crate::failure::Failure;
use crate::input::Input;
use crate::session::Session;
use crate::terminal;

/// `input`, which is at `path`, is the `.aux` or the `.nodes` file. Returns the design, and the
/// file of its positions.
pub fn read(
    (input, path): (&Input, &Path),
    named: &CompanionFlags,
    settings: &GridSettings,
    session: &mut Session,
) -> Result<(PlacedBookshelf, Input), Failure> {
    named.allow_only(&["nets", "pl"], input)?;
    let files = BookshelfFiles::new(input, path);
    let mut design = files.nodes(session)?.0;
    let positions = files.require(&named.pl, "pl", session)?;
    let nets = files.require(&named.nets, "nets", session)?;
    positions.accept(design.read_positions(&positions.text))?;
    nets.accept(design.read_nets(&nets.text))?;
    if let Some(rows) = files.open(&None, "scl", session)? {
        rows.accept(design.read_rows(&rows.text))?;
    }
    if files.find("route").is_some() && settings.capacity.is_none() {
        let name = input.name();
        terminal::note(format_args!(
            "warning: {name}: its .route file is not read; give --capacity"
        ));
    }
    Ok((design, positions))
}
