//! Corner lists: a line of corners for each block, each perhaps under a title.

use super::draft::{self, BlockDraft, DraftShape};
use crate::text::{Line, Lines, Syntax};
use crate::{Parsed, ReadError, Warning};

static SYNTAX: Syntax = Syntax::WORDS.punctuation(b"()").separators(b",;:");

/// The line from its first corner on, if it has one.
fn at_corners(mut line: Line<'_>) -> Option<Line<'_>> {
    loop {
        let mut ahead = line.clone();
        if ahead.next()? == "(" && ahead.is_at_number() && ahead.clone().nth(1) != Some(")") {
            return Some(line);
        }
        line = ahead;
    }
}

fn content(text: &str) -> impl Iterator<Item = Line<'_>> {
    Lines::new(text, &SYNTAX).filter(|line| !draft::is_over(line))
}

pub fn recognises(text: &str) -> bool {
    content(text).take(20).any(|line| at_corners(line).is_some())
}

pub fn read(text: &str) -> Result<Parsed<BlockDraft>, ReadError> {
    let (mut draft, mut are_named, mut warnings) = (BlockDraft::default(), true, Vec::new());
    let mut title: Option<Line<'_>> = None;
    for line in content(text) {
        let own = line.peek().filter(|&word| word != "(");
        let Some(mut rest) = at_corners(line.clone()) else {
            if own.is_none() || (line.is_at_number() && line.clone().count() > 2) {
                return Err(line.expected("a title, or corners such as (0,0)"));
            }
            if let Some(lone) = title.replace(line).filter(|_| draft.block_count() > 0) {
                warnings
                    .push(Warning::new(lone.number(), "this title has no corners, and is skipped"));
            }
            continue;
        };
        if own.is_none() || line.is_at_number() && line.clone().nth(2) == Some(")") {
            rest = line;
        }
        let corners = draft::corners(&mut rest)?;
        draft::end(&rest)?;
        // Titles are names only if they tell the blocks apart.
        let name = own.or(title.take().and_then(|title| title.peek()));
        if let Some(name) = name.filter(|name| are_named && draft.find(name).is_none()) {
            draft.add_block(name, rest.number(), DraftShape::Hard(corners))?;
            continue;
        }
        if std::mem::take(&mut are_named) {
            for block in std::mem::take(&mut draft).blocks {
                add_numbered(&mut draft, block.line, block.shape)?;
            }
        }
        add_numbered(&mut draft, rest.number(), DraftShape::Hard(corners))?;
    }
    if let Some(lone) = title {
        return Err(lone.error(crate::Cause::CutShort("the corners of this block".into())));
    }
    Ok(Parsed::new(draft, warnings))
}

fn add_numbered(draft: &mut BlockDraft, line: usize, shape: DraftShape) -> Result<(), ReadError> {
    draft.add_block(&(draft.block_count() + 1).to_string(), line, shape).map(drop)
}
