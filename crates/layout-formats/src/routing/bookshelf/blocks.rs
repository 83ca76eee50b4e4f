//! A mixed-size Bookshelf design as blocks to pack, and its macros' places written back.

use layout_core::{Orientation, Placement, Point, Rect};

use super::{Mobility, Node, PlacedBookshelf, corner};
use crate::blocks::chip::Chip;
use crate::blocks::chip::areas::shared;
use crate::blocks::chip::core::{Core, MacroBox};
use crate::blocks::draft::{DraftNet, DraftPad, DraftShape, Fixed, Offset, Owner};
use crate::{BlockDraft, Cause, Parsed, ReadError, ScaledDesign, Warning, WriteError};

impl PlacedBookshelf {
    /// The macros, with their nets, in the rows' core and on their sites.
    ///
    /// A macro is a node that is taller than a row. It may be mirrored, but not turned on its side.
    /// Terminals and nodes marked `/FIXED` stay, and those of them that are no macros are keep-outs
    /// whose pins are pads. The other nodes are standard cells, and are left out.
    ///
    /// ```
    /// use layout_formats::layout_core::PlacedBlock;
    /// use layout_formats::{PlacedBookshelf, Placement};
    ///
    /// let mut design = PlacedBookshelf::from_nodes("gate 2 4\nram 10 8\n")?.value;
    /// let row = |y| format!("Coordinate : {y}\nHeight : 4\nSitewidth : 1\nSubrowOrigin : 0 NumSites : 30\n");
    /// design.read_rows(&[0, 4, 8].map(row).concat())?;
    /// let scaled = design.blocks()?.value.scale([])?.value;
    /// let written = design.write_placement(&scaled, &Placement::new([PlacedBlock::at((5, 4))]))?;
    /// assert!(written.ends_with("gate 0 0 : N\nram 5 4 : N\n"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// There is no macro, or there are too many.
    pub fn blocks(&self) -> Result<Parsed<BlockDraft>, ReadError> {
        self.chip(false)
    }

    /// As [`blocks`](Self::blocks), with the standard cells as further blocks, and every net. Cluster
    /// the [`cells`](ScaledDesign::cells) before you pack it.
    ///
    /// # Errors
    /// As [`blocks`](Self::blocks). The cells count towards the limit on blocks.
    pub fn blocks_and_cells(&self) -> Result<Parsed<BlockDraft>, ReadError> {
        self.chip(true)
    }

    fn is_macro(&self, node: &Node) -> bool {
        let is_solid = match node.mobility {
            Mobility::Movable => true,
            Mobility::Fixed => node.place.is_some(),
            Mobility::Coverable => false,
        };
        is_solid && node.size.x > self.row_thickness.x && node.size.y > self.row_thickness.y
    }

    fn chip(&self, with_cells: bool) -> Result<Parsed<BlockDraft>, ReadError> {
        let (mut draft, mut warnings) = (BlockDraft::default(), Vec::new());
        let all = || self.ids.names().iter().zip(&self.nodes).enumerate();
        let (mut block_of, mut movable) = (vec![None; self.nodes.len()], Vec::new());
        for (index, (name, node)) in all().filter(|(_, (_, node))| self.is_macro(node)) {
            block_of[index] = Some(draft.block_count());
            let block =
                draft.add_block(name, node.line, DraftShape::Rectangle(corner(node.size)))?;
            block.orientations =
                Orientation::ALL.into_iter().filter(|it| !it.swaps_axes()).collect();
            if let Some((at, orientation)) = node.place.filter(|_| node.mobility == Mobility::Fixed)
            {
                block.fixed =
                    Some(Box::new(Fixed { position: corner(at), orientation, soft_size: None }));
                block.orientations = [orientation].into_iter().collect();
            } else {
                movable.push(MacroBox {
                    sizes: vec![[node.size.x, node.size.y]],
                    placed: node.outline(),
                });
            }
        }
        if draft.block_count() == 0 {
            return Err(Cause::Invalid(
                "no node is taller than a row, so there is no macro".into(),
            )
            .into());
        }
        let (mut chip, mut left_out) = (Chip::default(), 0);
        let is_cell = |node: &Node| node.mobility == Mobility::Movable && !self.is_macro(node);
        for (index, (name, node)) in all().filter(|(_, (_, node))| is_cell(node)) {
            if with_cells && node.size.x.min(node.size.y) > 0 {
                block_of[index] = Some(draft.block_count());
                draft.add_block(name, node.line, DraftShape::Rectangle(corner(node.size)))?;
                chip.cell_count += 1;
            } else {
                left_out += 1;
            }
        }
        let core = Core::new(&self.sites, &[], &movable, &mut warnings);
        if let Some(core) = &core {
            let [across, up] = core.grid;
            chip.grid = Some(
                [(across.step, up.step), (across.first, up.first)].map(|it| corner(it.into())),
            );
            core.add_to(&mut draft, corner);
        }
        let obstacles =
            self.nodes.iter().filter(|it| it.mobility == Mobility::Fixed && !self.is_macro(it));
        let in_core = |own: Rect| shared(own, core.as_ref().map_or(own, |core| core.frame));
        for rect in obstacles.filter_map(Node::outline).filter_map(in_core) {
            draft
                .keep_outs
                .push([(rect.x0(), rect.y0()), (rect.x1(), rect.y1())].map(|it| corner(it.into())));
        }
        let which = if with_cells { "cells without an area" } else { "cells" };
        let notes = [
            self.sites.is_empty().then(|| "there are no rows, so every node is a macro".into()),
            (left_out > 0).then(|| format!("{left_out} movable {which} are left out")),
        ];
        warnings.extend(notes.into_iter().flatten().map(|text: String| Warning::new(None, text)));
        self.add_nets(&mut draft, &block_of, &mut warnings);
        draft.chip = Some(Box::new(chip));
        Ok(Parsed::new(draft, warnings))
    }

    /// Adds the nets that join a block to anything else that is kept.
    fn add_nets(
        &self,
        draft: &mut BlockDraft,
        block_of: &[Option<usize>],
        warnings: &mut Vec<Warning>,
    ) {
        let in_box = self.pins_in_boxes(warnings);
        for (index, (name, net)) in self.names.iter().zip(self.pins.iter()).enumerate() {
            if net.iter().all(|&(node, _)| block_of[node as usize].is_none()) {
                continue;
            }
            let pin = |&(index, offset): &(u32, Point)| {
                let node = &self.nodes[index as usize];
                let inside = in_box(node, offset);
                match block_of[index as usize] {
                    // Half an odd side would ask for finer units.
                    Some(block)
                        if !self.is_macro(node)
                            || inside == node.beside_centre(Point::default()) =>
                    {
                        Some((Owner::Block(block), Offset::Centre))
                    }
                    Some(block) => Some((Owner::Block(block), Offset::At(corner(inside)))),
                    None if node.mobility == Mobility::Movable => None,
                    None => {
                        let name = self.ids.names().get(index as usize)?.into();
                        draft
                            .pads
                            .push(DraftPad { name, position: node.on_die(inside).map(corner) });
                        Some((Owner::Pad(draft.pads.len() - 1), Offset::Centre))
                    }
                }
            };
            let pins: Vec<_> = net.iter().filter_map(pin).collect();
            let weight = self.weights.get(index).copied().unwrap_or(1.into());
            draft.nets.extend((pins.len() > 1).then(|| DraftNet {
                name: Some(name.into()),
                pins,
                weight,
            }));
        }
    }

    /// A `.pl` file with each movable macro as `placement` has it, and every other node as it was
    /// read. A movable node that had no position is at (0, 0).
    ///
    /// # Errors
    /// The placement is not one of these [`blocks`](Self::blocks), or moves a fixed macro.
    pub fn write_placement(
        &self,
        scaled: &ScaledDesign,
        placement: &Placement,
    ) -> Result<String, WriteError> {
        let macros = self.nodes.iter().filter(|node| self.is_macro(node)).count();
        if placement.blocks().len() != scaled.design.blocks().len()
            || scaled.macro_count() != macros
        {
            return Err(WriteError::Unsupported(
                "the placement is not one of this design's macros".into(),
            ));
        }
        let mut placed = placement.blocks().iter();
        self.write_positions(self.nodes.iter().map(|node| {
            let own = self.is_macro(node).then(|| placed.next())??;
            let Point { x, y } = own.position;
            Some(([x, y].map(|length| scaled.units.length(length)), own.orientation))
        }))
    }
}
