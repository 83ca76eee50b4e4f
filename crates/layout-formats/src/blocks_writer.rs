//! A design's blocks and pads as a Bookshelf `.blocks` file.

use std::collections::HashSet;

use layout_core::{BlockDesign, Shape};

use crate::{Scale, WriteError, printable};

/// The text of a Bookshelf `.blocks` file, in the file units of `scale`.
///
/// A block without a name is `b` and its index, and such a pad is `p` and its index. The format has
/// no place for allowed orientations; nets and the pads' positions belong to other files.
///
/// ```
/// use layout_core::{Block, BlockDesign};
/// use layout_formats::{Scale, write_blocks};
///
/// let text = write_blocks(&BlockDesign::new([Block::rectangle(4, 3)?])?, Scale::ONE)?;
/// assert!(text.ends_with("b0 hardrectilinear 4 (0, 0) (0, 3) (4, 3) (4, 0)\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// A name would not be read back as it is, or an area cannot be written exactly.
pub fn write_blocks(design: &BlockDesign, scale: Scale) -> Result<String, WriteError> {
    let (blocks, pads) = (design.blocks(), design.pads());
    let soft = blocks.iter().filter(|block| matches!(block.shape(), Shape::Soft(_))).count();
    let mut text = format!(
        "UCSC blocks 1.0\n\nNumSoftRectangularBlocks : {soft}\n\
         NumHardRectilinearBlocks : {}\nNumTerminals : {}\n\n",
        blocks.len() - soft,
        pads.len()
    );
    let mut taken = HashSet::new();
    let mut claim = |given: Option<&str>, prefix: char, index: usize| {
        let name = given.map_or_else(|| format!("{prefix}{index}"), String::from);
        let splits = |character: char| character.is_whitespace() || "#(),:".contains(character);
        if name.is_empty() || name.contains(splits) || printable(&name) != name {
            return Err(WriteError::BadName(name));
        }
        if taken.insert(name.clone()) { Ok(name) } else { Err(WriteError::RepeatedName(name)) }
    };
    for (index, block) in blocks.iter().enumerate() {
        let name = claim(block.name(), 'b', index)?;
        match block.shape() {
            Shape::Hard(polygon) => {
                let corners = polygon.corners();
                text += &format!("{name} hardrectilinear {}", corners.len());
                // The format goes clockwise.
                for corner in corners[..1].iter().chain(corners[1..].iter().rev()) {
                    text += &format!(" ({}, {})", scale.to_file(corner.x), scale.to_file(corner.y));
                }
            }
            Shape::Soft(shape) => {
                let area = i128::try_from(shape.area()).ok().and_then(|area| scale.divide(area, 2));
                let area = area.ok_or_else(|| WriteError::InexactArea(name.clone()))?;
                let (least, most) = (shape.aspect().min(), shape.aspect().max());
                text += &format!("{name} softrectangular {area} {least} {most}");
            }
        }
        text.push('\n');
    }
    for (index, pad) in pads.iter().enumerate() {
        text += &format!("{} terminal\n", claim(pad.name(), 'p', index)?);
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use layout_core::{Block, Pad};

    use super::*;

    #[test]
    fn every_kind_of_block_is_written_in_the_files_units() {
        let l = Block::polygon([(0, 0), (3, 0), (3, 1), (1, 1), (1, 2), (0, 2)]).unwrap();
        let design = BlockDesign::new([l.with_name("é"), Block::soft(50, 0.5, 2.0).unwrap()]);
        let design = design.unwrap().with_nets([Pad::new((0, 0))], []).unwrap();
        assert_eq!(
            write_blocks(&design, Scale::new(2).unwrap()).unwrap(),
            "UCSC blocks 1.0\n\nNumSoftRectangularBlocks : 1\nNumHardRectilinearBlocks : 1\n\
             NumTerminals : 1\n\n\
             é hardrectilinear 6 (0, 0) (0, 1) (0.5, 1) (0.5, 0.5) (1.5, 0.5) (1.5, 0)\n\
             b1 softrectangular 12.5 0.5 2\np0 terminal\n"
        );
    }

    #[test]
    fn names_that_would_not_read_back_are_refused() {
        let write = |name: &str| {
            let square = Block::rectangle(1, 1).unwrap();
            write_blocks(
                &BlockDesign::new([square.clone().with_name(name), square]).unwrap(),
                Scale::ONE,
            )
        };
        for name in ["", "a b", "a\nb", "#a", "a\u{1b}"] {
            assert_eq!(write(name), Err(WriteError::BadName(name.into())));
        }
        assert_eq!(write("b1"), Err(WriteError::RepeatedName("b1".into())));
    }
}
