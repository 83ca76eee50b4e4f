use layout_core::{Placement, Shape};

use crate::blocks::ScaledDesign;
use crate::{WriteError, printable};

/// A name as one word that starts no comment.
fn word(name: &str) -> String {
    let word = printable(name)
        .replace(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'), "_");
    if word.is_empty() || word.starts_with('#') { format!("_{word}") } else { word }
}

/// A placement as a Bookshelf `.pl` file: each block's lower left corner and orientation, a soft
/// block's size after its turn, and the pads. Clusters of standard cells are left out.
///
/// White space in a name becomes `_`. Missing names are made as [`write_blocks`](crate::write_blocks) makes them.
///
/// ```
/// use layout_formats::layout_core::{Block, PlacedBlock};
/// use layout_formats::{BlockDesign, PackingConstraints, Placement, ScaledDesign, write_pl};
///
/// let design = BlockDesign::new([Block::rectangle(4, 3)?.with_name("ram")])?;
/// let scaled = ScaledDesign::new(&design, &PackingConstraints::default());
/// assert!(write_pl(&scaled, &Placement::new([PlacedBlock::at((5, 0))]))?.ends_with("ram 5 0 : N\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The placement is not one of this design.
pub fn write_pl(scaled: &ScaledDesign, placement: &Placement) -> Result<String, WriteError> {
    scaled.design.outlines(placement)?;
    let length = |length| scaled.units.length(length);
    let mut text = String::from("UCLA pl 1.0\n\n");
    let blocks = &scaled.design.blocks()[..scaled.first_cluster()];
    for (index, (block, placed)) in blocks.iter().zip(placement.blocks()).enumerate() {
        let (name, at) = (block.name().map_or_else(|| format!("b{index}"), word), placed.position);
        text += &format!("{name} {} {}", length(at.x), length(at.y));
        if let Shape::Soft(_) = block.shape() {
            let (width, height) = block.placed_size(placed)?;
            let (width, height) =
                if placed.orientation.swaps_axes() { (height, width) } else { (width, height) };
            text += &format!(" DIMS = ({}, {})", length(width), length(height));
        }
        let fixed = scaled.constraints.fixed.contains_key(&index.into());
        text += &format!(" : {}{}\n", placed.orientation, if fixed { " /FIXED" } else { "" });
    }
    for (index, pad) in scaled.design.pads().iter().enumerate().skip(scaled.cells.stand_ins) {
        let name = pad.name().map_or_else(|| format!("p{index}"), word);
        text += &format!("{name} {} {} : N\n", length(pad.position().x), length(pad.position().y));
    }
    Ok(text)
}
