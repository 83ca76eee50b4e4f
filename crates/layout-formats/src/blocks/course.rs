//! The `.block` form of university courses: an outline, then `name width height` and
//! `name terminal x y`.

use super::bookshelf::{after, content, declares, require_count, split};
use super::draft::{self, BlockDraft, DraftShape};
use crate::text::Line;
use crate::{Cause, Parsed, ReadError, Warning};

fn is_header(line: &Line<'_>) -> bool {
    let keywords = ["Outline", "NumBlocks"].into_iter();
    keywords.filter_map(|keyword| after(line, keyword)).any(|rest| rest.is_at_number())
}

pub fn recognises(text: &str) -> bool {
    content(text).take(20).any(|line| is_header(&line))
}

pub fn read(text: &str) -> Result<Parsed<BlockDraft>, ReadError> {
    let (mut draft, mut blocks, mut terminals) = (BlockDraft::default(), None, None);
    let (mut warnings, mut terminal_lines) = (Vec::new(), 0);
    for line in content(text).skip_while(|line| !is_header(line)) {
        if declares(&line, "NumBlocks", &mut blocks)?
            || declares(&line, "NumTerminals", &mut terminals)?
        {
            continue;
        }
        let outline =
            after(&line, "Outline").filter(|_| !draft.has_die() && draft.block_count() == 0);
        let is_outline = outline.is_some();
        let (name, mut rest) = outline.map_or_else(|| split(line), |rest| ("", rest));
        let is_terminal = rest.eat("terminal");
        let [x, y] = if is_terminal { ["x", "y"] } else { ["a width", "a height"] };
        let corner = [draft::length(&mut rest, x)?, draft::length(&mut rest, y)?];
        draft::end(&rest)?;
        if is_terminal {
            let pad = draft.add_pad(name).map_err(|cause| rest.error(cause))?;
            warnings
                .extend(draft.place_pad(pad, corner).map(|text| Warning::new(rest.number(), text)));
            warnings.truncate(20);
            terminal_lines += 1;
        } else if corner.iter().any(|side| side.digits() <= 0) {
            return Err(rest.error(Cause::Invalid("a width and a height must be positive".into())));
        } else if is_outline {
            draft.die = Some(draft::rectangle(corner));
        } else {
            draft.add_block(name, rest.number(), DraftShape::Rectangle(corner))?;
        }
    }
    if blocks.is_none() && draft.block_count() == 0 {
        return Err(Cause::CutShort("its first block".into()).into());
    }
    warnings.extend(require_count(blocks, draft.block_count(), "blocks")?);
    warnings.extend(require_count(terminals, terminal_lines, "terminals")?);
    Ok(Parsed::new(draft, warnings))
}
