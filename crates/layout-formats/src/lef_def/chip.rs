//! A DEF as blocks to pack.

use super::def::Def;
use super::drafting::Drafting;
use super::groups::Membership;
use super::shapes::{corner, ends};
use crate::blocks::chip::Chip;
use crate::{BlockDraft, Parsed, ReadError, Warning};

impl Def<'_> {
    /// The macros, with their nets and all that the design asks of their places.
    ///
    /// Macros are the components of class `BLOCK`, and the movable ones of class `RING`. They lie in
    /// the rows' core and on their sites, or else in the die and on the manufacturing grid, and keep
    /// to their halos and regions. Fixed macros stay. Other fixed components and hard placement
    /// blockages are keep-outs. Pins, and the pins of other fixed components, are pads. Movable
    /// standard cells are left out.
    ///
    /// # Errors
    /// There is no macro, or there are too many.
    pub fn blocks(&self) -> Result<Parsed<BlockDraft>, ReadError> {
        self.chip(false)
    }

    /// As [`blocks`](Self::blocks), with the movable standard cells as further blocks, and every
    /// net. Cluster the [`cells`](crate::ScaledDesign::cells) before you pack it.
    ///
    /// ```
    /// use layout_formats::layout_core::{AspectRange, Cluster, Clustering, SoftShape};
    /// use layout_formats::{Lef, read_def};
    ///
    /// let mut lef = Lef::default();
    /// lef.read("MACRO ram CLASS BLOCK ; SIZE 4 BY 3 ; END ram MACRO inv SIZE 1 BY 1 ; END inv")?;
    /// let text = "DESIGN chip ; COMPONENTS 3 ; - a inv ; - m ram ; - b inv ; END COMPONENTS END DESIGN";
    /// let flat = read_def(text, &lef)?.value.blocks_and_cells()?.value.scale([])?.value;
    ///
    /// // `multibsg::cluster::cluster` finds clusters, and their shapes.
    /// let all = Cluster::new(flat.cells(), SoftShape::new(30_000, AspectRange::at_most(3.0)?)?);
    /// let scaled = flat.clustered(&Clustering::new(&flat.design, &flat.constraints, [all])?)?;
    /// assert_eq!((flat.design.blocks().len(), scaled.design.blocks().len()), (3, 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`blocks`](Self::blocks). The cells count towards the limit on blocks.
    pub fn blocks_and_cells(&self) -> Result<Parsed<BlockDraft>, ReadError> {
        self.chip(true)
    }

    fn chip(&self, with_cells: bool) -> Result<Parsed<BlockDraft>, ReadError> {
        let mut warnings = self.floorplan.faults.clone();
        let (macros, core, [across, up]) = self.macros_on_grid(&mut warnings);
        let membership = self.membership(&mut warnings).unwrap_or_else(|limit| {
            let text = format!("all regions are ignored: {}", limit.cause());
            warnings.push(Warning::new(limit.line(), text));
            Membership { regions: Vec::new(), region_of: vec![None; self.components.len()] }
        });
        let mut drafting = Drafting::new(self, macros, warnings)?;
        self.floorplan.halos.iter().for_each(|&(index, halo)| drafting.halos[index] = Some(halo));
        drafting.add_obstacles(true);
        let grid = [(across.step, up.step), (across.first, up.first)].map(|it| corner(it.into()));
        let mut chip = Chip { grid: Some(grid), plain: self.plain_draft(), ..Chip::default() };
        for (block, &index) in drafting.macros.components.iter().enumerate() {
            chip.halos.extend(drafting.halos[index].map(|halo| (block, halo.map(Into::into))));
        }
        let closed = drafting.close_fences(&membership);
        if with_cells {
            drafting.add_cells(&membership, &closed)?;
            chip.cell_count = drafting.draft.block_count() - drafting.macros.components.len();
            chip.stand_ins = drafting.draft.pads.len();
        }
        let confined = drafting.confine((core.as_ref(), [across, up]), &membership, &closed);
        chip.regions =
            confined.into_iter().map(|(it, rect)| (it, ends(rect).map(corner))).collect();
        drafting.warn_of_the_rest(with_cells);
        let Parsed { value: mut draft, warnings } = drafting.finish();
        core.iter().for_each(|core| core.add_to(&mut draft, corner));
        draft.chip = Some(Box::new(chip));
        Ok(Parsed::new(draft, warnings))
    }

    /// The macros of class `BLOCK` anywhere in the die, without halos or regions.
    fn plain_draft(&self) -> Option<BlockDraft> {
        let mut drafting =
            Drafting::new(self, self.macros(true, &mut Vec::new()), Vec::new()).ok()?;
        drafting.add_obstacles(false);
        Some(drafting.finish().value)
    }
}
