//! `.blocks`.

use layout_core::AspectRange;

use super::{after, content, declares, require_count, split};
use crate::blocks::draft::{self, BlockDraft, DraftShape};
use crate::text::Line;
use crate::{Cause, Decimal, Parsed, ReadError};

const BLOCK_COUNTS: [&str; 2] = ["NumSoftRectangularBlocks", "NumHardRectilinearBlocks"];

pub fn recognises(text: &str) -> bool {
    content(text).take(20).any(|line| {
        let (_, mut rest) = split(line.clone());
        BLOCK_COUNTS.iter().any(|keyword| after(&line, keyword).is_some())
            || rest.eat("hardrectilinear")
            || rest.eat("softrectangular")
    })
}

pub fn read(text: &str) -> Result<Parsed<BlockDraft>, ReadError> {
    // Real files declare soft blocks as hard, so only the sum of the two counts is held to.
    let (mut draft, mut blocks, mut terminals) = (BlockDraft::default(), None, None);
    for line in content(text) {
        if declares(&line, BLOCK_COUNTS[0], &mut blocks)?
            || declares(&line, BLOCK_COUNTS[1], &mut blocks)?
            || declares(&line, "NumTerminals", &mut terminals)?
        {
            continue;
        }
        let (name, mut rest) = split(line);
        if rest.eat("hardrectilinear") {
            draft.add_block(name, rest.number(), hard(&mut rest)?)?;
        } else if rest.eat("softrectangular") {
            draft.add_block(name, rest.number(), soft(&mut rest)?)?;
        } else if rest.eat("terminal") {
            draft.add_pad(name).map_err(|cause| rest.error(cause))?;
        } else {
            return Err(rest.expected("hardrectilinear, softrectangular or terminal"));
        }
        draft::end(&rest)?;
    }
    if blocks.is_none() && draft.block_count() == 0 {
        return Err(Cause::CutShort("its first block".into()).into());
    }
    let warnings = require_count(blocks, draft.block_count(), "blocks")?.into_iter().collect();
    Ok(Parsed::new(draft, warnings))
}

fn hard(line: &mut Line<'_>) -> Result<DraftShape, ReadError> {
    let declared: usize = line.integer("the number of corners")?;
    let corners = draft::corners(line)?;
    // Some tools close the outline with its first corner again, and do not count that.
    let closed = usize::from(corners.first() == corners.last());
    if declared != corners.len() && declared != corners.len() - closed {
        let message =
            format!("{declared} corners are declared, and the line has {}", corners.len());
        return Err(line.error(Cause::Invalid(message)));
    }
    Ok(DraftShape::Hard(corners))
}

fn soft(line: &mut Line<'_>) -> Result<DraftShape, ReadError> {
    let area: Decimal = line.parse("an area", |word| word.parse().ok())?;
    let mut ratio = || line.parse("an aspect ratio", |word| word.parse::<f64>().ok());
    let aspect = AspectRange::new(ratio()?, ratio()?);
    Ok(DraftShape::Soft(area, aspect.map_err(|cause| line.error(cause))?))
}
