//! A library's macros as blocks to pack.

use layout_core::Point;

use super::lef::Lef;
use super::lef_macro::Class;
use super::lef_words::STEPS_PER_MICRON;
use crate::blocks::draft::DraftShape;
use crate::{BlockDraft, Cause, Parsed, ReadError, Scale, Warning};

impl Lef {
    /// Each macro of class `BLOCK` once, in microns; or each macro, if none is of that class.
    ///
    /// # Errors
    /// There is no macro, there are too many, or one of those that count has a fault.
    pub fn blocks(&self) -> Result<Parsed<BlockDraft>, ReadError> {
        let has_blocks = self.macros.iter().any(|master| master.class == Class::Block);
        let scale = Scale::new(STEPS_PER_MICRON as u64).unwrap_or(Scale::ONE);
        let (mut draft, mut warnings) = (BlockDraft::default(), Vec::new());
        for master in
            self.macros.iter().filter(|master| master.class == Class::Block || !has_blocks)
        {
            master.fault.clone().map_or(Ok(()), Err)?;
            let microns = |point: Point| [scale.to_file(point.x), scale.to_file(point.y)];
            let shape = match master.overlap(&self.layers, &mut warnings) {
                Some(corners) => DraftShape::Hard(corners.into_iter().map(microns).collect()),
                None => DraftShape::Rectangle(microns(master.size)),
            };
            draft.add_block(&master.name, master.line, shape)?.orientations = master.orientations;
        }
        match self.macros.len() - draft.block_count() {
            _ if self.macros.is_empty() => {
                return Err(Cause::CutShort("its first MACRO".into()).into());
            }
            0 => {}
            others => warnings.push(Warning::new(
                None,
                format!("{others} macros are not of class BLOCK, and are left out"),
            )),
        }
        Ok(Parsed::new(draft, warnings))
    }
}
