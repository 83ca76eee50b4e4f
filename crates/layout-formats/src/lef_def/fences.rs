//! What regions and fences add to a draft.

use layout_core::{MAX_COORDINATE, Rect};

use super::def_floorplan::RegionKind;
use super::drafting::{Drafting, Role};
use super::groups::Membership;
use super::regions::{Member, confine};
use crate::Warning;
use crate::blocks::chip::Lines;
use crate::blocks::chip::areas::uncovered;
use crate::blocks::chip::core::Core;
use crate::error::quoted;

impl Drafting<'_, '_> {
    /// Makes a keep-out of each fence that has no movable macro, and says which those are.
    pub fn close_fences(
        &mut self,
        Membership { regions, region_of }: &Membership<'_>,
    ) -> Vec<bool> {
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

    /// The rectangle of each movable block that regions and fences bear on.
    pub fn confine(
        &mut self,
        (core, grid): (Option<&Core>, [Lines; 2]),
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
        confine(
            (frame, grid),
            obstacles,
            (&membership.regions, closed),
            &members,
            &mut self.warnings,
        )
    }
}
