//! A DEF as blocks to pack.

use layout_core::{MAX_COORDINATE, Orientation, Point, Rect};

use super::def::{Component, Def, End, Net};
use super::def_floorplan::RegionKind;
use super::groups::Membership;
use super::lef_macro::Class;
use super::macros::Macros;
use super::regions::{Member, confine};
use super::shapes::{centre, corner, ends};
use crate::blocks::chip::Chip;
use crate::blocks::chip::areas::uncovered;
use crate::blocks::chip::core::Core;
use crate::blocks::draft::{DraftNet, DraftPad, DraftShape, Fixed, Offset, Owner};
use crate::error::quoted;
use crate::{BlockDraft, Cause, Parsed, ReadError, Warning};

/// What becomes of a component.
#[derive(Clone, Copy)]
enum Role {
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
struct Drafting<'a, 'b> {
    def: &'b Def<'a>,
    macros: Macros,
    draft: BlockDraft,
    roles: Vec<Role>,
    keep_outs: Vec<Rect>,
    /// The margins of each component.
    halos: Vec<Option<[i64; 4]>>,
    warnings: Vec<Warning>,
}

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
    /// There is no macro, or the macros or regions are past a limit.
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
        let membership = self.membership(&mut warnings)?;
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
        let confined = drafting.confine(core.as_ref(), &membership, &closed);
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

impl<'a, 'b> Drafting<'a, 'b> {
    /// Starts with the macros.
    fn new(def: &'b Def<'a>, macros: Macros, warnings: Vec<Warning>) -> Result<Self, ReadError> {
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
    fn grown_box(&self, index: usize) -> [Point; 2] {
        let [left, bottom, right, top] = self.halos[index].unwrap_or_default();
        let size = self.def.size(&self.def.components[index]);
        [Point::new(-left, -bottom), Point::new(size.x + right, size.y + top)]
    }

    /// The components other than macros that stay, and the blockages.
    fn add_obstacles(&mut self, placed_pads_stay: bool) {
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

    /// Makes a keep-out of each fence that has no movable macro, and says which those are.
    fn close_fences(&mut self, Membership { regions, region_of }: &Membership<'_>) -> Vec<bool> {
        let mut closed: Vec<bool> = regions.iter().map(|it| it.kind == RegionKind::Fence).collect();
        for &index in &self.macros.components {
            let (component, Some(region)) = (&self.def.components[index], region_of[index]) else {
                continue;
            };
            closed[region] &= component.is_fixed;
            let bounds = self.def.macro_box(&self.macros, component).placed;
            let outside = |own| uncovered(own, regions[region].rects.iter().copied());
            if component.is_fixed && bounds.and_then(outside).is_some_and(|it| !it.is_empty()) {
                let text = format!("{} is fixed outside its region", quoted(component.name));
                self.warnings.push(Warning::new(component.line, text));
            }
        }
        let fences = regions.iter().zip(&closed).filter(|(_, is_closed)| **is_closed);
        self.keep_outs.extend(fences.flat_map(|(fence, _)| &fence.rects));
        closed
    }

    fn is_loose_cell(&self, index: usize) -> bool {
        matches!(self.roles[index], Role::LeftOut)
            && self.def.master(&self.def.components[index]).class == Class::Cell
    }

    fn add_cells(&mut self, membership: &Membership<'_>, closed: &[bool]) -> Result<(), ReadError> {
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

    /// The rectangle of each movable block that regions and fences bear on.
    fn confine(
        &mut self,
        core: Option<&Core>,
        membership: &Membership<'_>,
        closed: &[bool],
    ) -> Vec<(usize, Rect)> {
        if membership.regions.is_empty() {
            return Vec::new();
        }
        let (def, die) = (self.def, self.def.die_pieces());
        let open_die = Rect::new(0, 0, MAX_COORDINATE / 4, MAX_COORDINATE / 4);
        let (frame, mut obstacles) = match (core, die.iter().copied().reduce(Rect::hull)) {
            (Some(core), _) => (core.frame, core.blocked.clone()),
            (None, Some(frame)) => (frame, uncovered(frame, die).unwrap_or_default()),
            (None, None) => (open_die, Vec::new()),
        };
        obstacles.extend(&self.keep_outs);
        let mut members = Vec::new();
        for (index, component) in def.components.iter().enumerate() {
            let (block, bounds) = match self.roles[index] {
                Role::Macro(block) => (block, Some(def.macro_box(&self.macros, component))),
                Role::Cell(block) => (block, None),
                Role::Fenced(_) | Role::Stays(_) | Role::LeftOut => continue,
            };
            let [low, high] = self.grown_box(index);
            let area = (high.x - low.x) as f64 * (high.y - low.y) as f64;
            if component.is_fixed {
                obstacles.extend(bounds.and_then(|bounds| bounds.placed));
            } else {
                members.push(Member { block, region: membership.region_of[index], area, bounds });
            }
        }
        confine(frame, obstacles, (&membership.regions, closed), &members, &mut self.warnings)
    }

    fn warn(&mut self, text: String) {
        self.warnings.push(Warning::new(None, text));
    }

    fn warn_of_the_rest(&mut self, with_cells: bool) {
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
    fn finish(self) -> Parsed<BlockDraft> {
        let Self { def, mut draft, roles, keep_outs, warnings, .. } = self;
        draft.keep_outs = keep_outs.into_iter().map(|rect| ends(rect).map(corner)).collect();
        let on_block = |end: &End<'_>| matches!(*end, End::Component(index, _) if matches!(roles[index], Role::Macro(_) | Role::Cell(_)));
        let nets = def.nets.iter().zip(def.ends.iter()).filter(|net| net.1.iter().any(on_block));
        for (&Net { name, weight, .. }, ends) in nets {
            let mut pad =
                |name: &str, at| (Owner::Pad(add_pad(&mut draft, name, at)), Offset::Centre);
            let pin = |end: &End<'_>| match *end {
                End::Pin(name) => Some(pad(name, def.pins[name])),
                End::Component(index, steps) => {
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
