//! From a DEF's components and nets to blocks, keep-outs and pads.

use layout_core::{Orientation, Point, Rect};

use super::def::{Component, Def, End, Net};
use super::groups::Membership;
use super::lef_macro::Class;
use super::macros::Macros;
use super::shapes::{centre, corner, ends};
use crate::blocks::draft::{DraftNet, DraftPad, DraftShape, Fixed, Offset, Owner};
use crate::{BlockDraft, Cause, Parsed, ReadError, Warning};

/// What becomes of a component.
#[derive(Clone, Copy)]
pub(super) enum Role {
    /// The block with this index.
    Macro(usize),
    Cell(usize),
    /// A cell in a fence that is a keep-out. The pad with this index stands for it.
    Fenced(usize),
    /// It stays there, and its pins are pads.
    Stays((Point, Orientation)),
    LeftOut,
}

/// A draft while it is made.
pub(super) struct Drafting<'a, 'b> {
    pub def: &'b Def<'a>,
    pub macros: Macros,
    pub draft: BlockDraft,
    pub roles: Vec<Role>,
    pub keep_outs: Vec<Rect>,
    /// The margins of each component.
    pub halos: Vec<Option<[i64; 4]>>,
    pub warnings: Vec<Warning>,
}

impl<'a, 'b> Drafting<'a, 'b> {
    /// Starts with the macros.
    pub fn new(
        def: &'b Def<'a>,
        macros: Macros,
        warnings: Vec<Warning>,
    ) -> Result<Self, ReadError> {
        if macros.components.is_empty() {
            return Err(Cause::Invalid("no component is a macro of class BLOCK".into()).into());
        }
        let (mut draft, mut roles) =
            (BlockDraft::default(), vec![Role::LeftOut; def.components.len()]);
        for &index in &macros.components {
            let component = &def.components[index];
            let outline = macros.outline(component);
            roles[index] = Role::Macro(draft.block_count());
            let shape = DraftShape::Hard(outline.iter().copied().map(corner).collect());
            let block = draft.add_block(component.name, component.line, shape)?;
            block.orientations = def.master(component).orientations;
            if let Some(place @ (_, orientation)) = component.place.filter(|_| component.is_fixed) {
                let position = corner(ends(def.covered(component, outline, place))[0]);
                block.fixed = Some(Box::new(Fixed { position, orientation, soft_size: None }));
                block.orientations = [orientation].into_iter().collect();
            }
        }
        draft.die = (!def.die.is_empty()).then(|| def.die.iter().copied().map(corner).collect());
        let halos = vec![None; roles.len()];
        Ok(Self { def, macros, draft, roles, keep_outs: Vec::new(), halos, warnings })
    }

    /// The corners of a component's box with its halo, before it is placed.
    pub fn grown_box(&self, index: usize) -> [Point; 2] {
        let [left, bottom, right, top] = self.halos[index].unwrap_or_default();
        let size = self.def.size(&self.def.components[index]);
        [Point::new(-left, -bottom), Point::new(size.x + right, size.y + top)]
    }

    /// The components other than macros that stay, and the blockages.
    pub fn add_obstacles(&mut self, placed_pads_stay: bool) {
        let def = self.def;
        for (index, component) in def.components.iter().enumerate() {
            let class = def.master(component).class;
            let stays = component.is_fixed || (placed_pads_stay && class == Class::Pad);
            if let (Role::LeftOut, Some(place), true) = (self.roles[index], component.place, stays)
            {
                self.roles[index] = Role::Stays(place);
                if matches!(class, Class::Cell | Class::Pad) {
                    self.keep_outs.push(def.covered(component, &self.grown_box(index), place));
                }
            }
        }
        let moves = |name| {
            let index = def.component_ids.find(name);
            index.is_some_and(|it| {
                !def.components[it].is_fixed && !matches!(self.roles[it], Role::Stays(_))
            })
        };
        let (moving, staying): (Vec<_>, Vec<_>) =
            def.keep_outs.iter().partition(|(_, owner)| owner.is_some_and(moves));
        self.keep_outs.extend(staying.into_iter().map(|(rect, _): &(Rect, _)| rect));
        if !moving.is_empty() {
            self.warn("blockages that belong to movable components are ignored".into());
        }
    }

    fn is_loose_cell(&self, index: usize) -> bool {
        matches!(self.roles[index], Role::LeftOut)
            && self.def.master(&self.def.components[index]).class == Class::Cell
    }

    pub fn add_cells(
        &mut self,
        membership: &Membership<'_>,
        closed: &[bool],
    ) -> Result<(), ReadError> {
        let mut stand_ins = vec![None; closed.len()];
        for (index, component) in self.def.components.iter().enumerate() {
            if !self.is_loose_cell(index) {
                continue;
            }
            if let Some(fence) = membership.region_of[index].filter(|&region| closed[region]) {
                self.roles[index] = Role::Fenced(*stand_ins[fence].get_or_insert_with(|| {
                    let fence = &membership.regions[fence];
                    let largest = fence.rects.iter().copied().max_by_key(Rect::area);
                    add_pad(&mut self.draft, fence.name, largest.map(centre))
                }));
            } else {
                let [low, high] = self.grown_box(index);
                let size = corner(Point::new((high.x - low.x).max(1), (high.y - low.y).max(1)));
                self.roles[index] = Role::Cell(self.draft.block_count());
                self.draft.add_block(
                    component.name,
                    component.line,
                    DraftShape::Rectangle(size),
                )?;
            }
        }
        Ok(())
    }

    fn warn(&mut self, text: String) {
        self.warnings.push(Warning::new(None, text));
    }

    pub fn warn_of_the_rest(&mut self, with_cells: bool) {
        let left_out = (0..self.roles.len()).filter(|&it| matches!(self.roles[it], Role::LeftOut));
        let (cells, others): (Vec<_>, Vec<_>) = left_out.partition(|&it| self.is_loose_cell(it));
        if !cells.is_empty() {
            self.warn(format!(
                "{} movable cells are left out, and macros may cover them",
                cells.len()
            ));
        }
        if !others.is_empty() {
            self.warn(format!("{} unplaced pads or movable covers are left out", others.len()));
        }
        if let Some(line) = self.def.unread.soft_blockage.filter(|_| with_cells) {
            self.warnings.push(Warning::new(line, "SOFT and PARTIAL blockages are ignored"));
        }
    }

    /// Adds the keep-outs, and the nets that join a block to anything else that is kept.
    pub fn finish(self) -> Parsed<BlockDraft> {
        let Self { def, mut draft, roles, keep_outs, warnings, .. } = self;
        draft.keep_outs = keep_outs.into_iter().map(|rect| ends(rect).map(corner)).collect();
        let on_block = |end: &End<'_>| matches!(*end, End::Component(index, ..) if matches!(roles[index], Role::Macro(_) | Role::Cell(_)));
        let nets = def.nets.iter().zip(def.ends.iter()).filter(|net| net.1.iter().any(on_block));
        for (&Net { name, weight, .. }, ends) in nets {
            let mut pad =
                |name: &str, at| (Owner::Pad(add_pad(&mut draft, name, at)), Offset::Centre);
            let pin = |end: &End<'_>| match *end {
                End::Pin(name) => Some(pad(name, def.pins[name])),
                End::Component(index, steps, _) => {
                    let component: &Component<'_> = &def.components[index];
                    match roles[index] {
                        Role::Macro(block) => Some((
                            Owner::Block(block),
                            Offset::At(corner(def.point_in_units(steps))),
                        )),
                        Role::Cell(block) => Some((Owner::Block(block), Offset::Centre)),
                        Role::Fenced(pad) => Some((Owner::Pad(pad), Offset::Centre)),
                        Role::Stays(at) => {
                            Some(pad(component.name, Some(def.on_die(component, steps, at))))
                        }
                        Role::LeftOut => None,
                    }
                }
            };
            let pins: Vec<_> = ends.iter().filter_map(pin).collect();
            let name = Some(name.into());
            draft.nets.extend((pins.len() > 1).then_some(DraftNet { name, pins, weight }));
        }
        Parsed::new(draft, warnings)
    }
}

fn add_pad(draft: &mut BlockDraft, name: &str, at: Option<Point>) -> usize {
    draft.pads.push(DraftPad { name: name.into(), position: at.map(corner) });
    draft.pads.len() - 1
}
