//! The rules, arranged by the item that they bear on.

use std::borrow::Cow;
use std::collections::BTreeMap;

use layout_core::collections::Lists;
use layout_core::{BlockId, Die};

use super::rect::{AxisRect, Pair};
use super::{Model, Pose};
use crate::constraint::{Constraint, Relation};
use crate::statement::Statement;

/// The lines on which the lower left corners of bodies lie.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub step: Pair,
    /// The first line at or after the origin.
    pub first: Pair,
}

impl Grid {
    #[inline]
    pub fn down(&self, axis: usize, at: i64) -> i64 {
        at - (at - self.first[axis]).rem_euclid(self.step[axis])
    }

    #[inline]
    pub fn up(&self, axis: usize, at: i64) -> i64 {
        self.down(axis, at + self.step[axis] - 1)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub grid: Option<Grid>,
    halos: BTreeMap<usize, [i64; 4]>,
    pub relations: Vec<Relation>,
    /// Each block's item, unless it is fixed.
    pub item_of: Vec<Option<usize>>,
    /// For each item, the indices of its relations.
    pub relations_of: Lists<usize>,
    /// For each item, the rectangle that its body must lie in: the die's, within any regions.
    pub windows: Vec<AxisRect>,
    /// For each item and axis, whether it should touch the low side and the high side.
    pub sides: Vec<[[bool; 2]; 2]>,
    /// For each item, the hint's lower left corner of its body.
    pub anchors: Vec<Option<Pair>>,
    /// Where the boundary's high sides are, if the die is an outline. If not, they move with the box.
    pub outline: Option<Pair>,
}

impl Rules {
    /// What is needed to make the items, or `None` for a plain problem.
    pub fn new(statement: &Statement) -> Option<Self> {
        let (mut rules, mut is_plain, at) = (Self::default(), true, statement.constraints.origin());
        for constraint in &statement.list {
            match *constraint {
                Constraint::Grid { step, origin } => {
                    let first = [
                        (origin[0] - at.x).rem_euclid(step[0]),
                        (origin[1] - at.y).rem_euclid(step[1]),
                    ];
                    rules.grid = Some(Grid { step, first });
                }
                Constraint::Halo { block, margins } => drop(rules.halos.insert(block, margins)),
                Constraint::Relation(ref relation) => rules.relations.push(relation.clone()),
                // `attach` takes the first two, and the checker prices the others.
                Constraint::Region { .. }
                | Constraint::Hint
                | Constraint::Penalty
                | Constraint::OwnCost => {}
                Constraint::PlainDie
                | Constraint::Obstacles
                | Constraint::FixedBlocks
                | Constraint::Spacing
                | Constraint::Aspect => continue,
            }
            is_plain = false;
        }
        (!is_plain).then_some(rules)
    }

    /// The model's rules, or empty ones for a plain problem.
    pub fn of(model: &Model) -> Cow<'_, Self> {
        let none = || {
            let mut rules = Self::default();
            rules.attach(model);
            Cow::Owned(rules)
        };
        model.rules.as_deref().map_or_else(none, Cow::Borrowed)
    }

    /// Fills in what is kept for each item.
    pub fn attach(&mut self, model: &Model) {
        let items = model.items.len();
        self.item_of = vec![None; model.design.blocks().len()];
        model
            .items
            .iter()
            .enumerate()
            .for_each(|(index, item)| self.item_of[item.block] = Some(index));
        let die = AxisRect::sized(model.database_limit).in_units(model.unit);
        self.outline = matches!(model.constraints.die, Die::Outline(_)).then_some(die.high);
        self.windows = vec![die; items];
        for constraint in &model.list {
            if let Constraint::Region { block, region } = *constraint
                && let Some(window) = self.item_of[block].map(|item| &mut self.windows[item])
            {
                let region = AxisRect::of(region, model.origin);
                window.low = [0, 1].map(|axis| window.low[axis].max(region.low[axis]));
                window.high = [0, 1].map(|axis| window.high[axis].min(region.high[axis]));
            }
        }
        self.sides = vec![[[false; 2]; 2]; items];
        let mut members = Vec::new();
        for (index, relation) in self.relations.iter().enumerate() {
            members.extend(
                relation.blocks().iter().filter_map(|&block| Some((self.item_of[block]?, index))),
            );
            if let Relation::Boundary { block, sides } = *relation
                && let Some(own) = self.item_of[block].map(|item| &mut self.sides[item])
            {
                *own = [0, 1].map(|axis| [0, 1].map(|end| own[axis][end] || sides[axis][end]));
            }
        }
        members.dedup();
        self.relations_of = Lists::grouped(items, members.into_iter());
        let anchor = |block: usize| {
            let at = model.hint.get(&BlockId::new(block))?.position;
            Some([at.x - model.origin.x, at.y - model.origin.y])
        };
        self.anchors = model.items.iter().map(|item| anchor(item.block)).collect();
    }

    pub fn halo(&self, block: usize) -> [i64; 4] {
        self.halos.get(&block).copied().unwrap_or_default()
    }

    /// Whether some block takes more room than its body and the spacing.
    pub fn pads_blocks(&self) -> bool {
        self.grid.is_some() || !self.halos.is_empty()
    }

    /// Whether `pose` lies in the item's window and in a box of `size`.
    pub fn holds(&self, model: &Model, pose: &Pose, size: Pair) -> bool {
        let window = &self.windows[model.variants[pose.variant].item];
        window.contains(&model.body(pose)) && AxisRect::sized(size).contains(&pose.bounds())
    }

    /// The nearest pose that is on the grid, in the item's window and in a box of `size`. If
    /// `to_boundary`, it also touches the sides that it should.
    pub fn confined(&self, model: &Model, mut pose: Pose, size: Pair, to_boundary: bool) -> Pose {
        let variant = &model.variants[pose.variant];
        let (window, sides) = (&self.windows[variant.item], self.sides[variant.item]);
        for axis in 0..2 {
            let [before, after] = variant.margins.map(|margin| margin[axis]);
            let mut least = window.low[axis].max(before);
            let mut most = (window.high[axis] + after).min(size[axis]) - pose.size[axis] + before;
            let mut at = match sides[axis] {
                [true, _] if to_boundary => least,
                [_, true] if to_boundary => most,
                _ => pose.at[axis] + before,
            };
            if let Some(grid) = &self.grid {
                (least, most) = (grid.up(axis, least), grid.down(axis, most));
                at = grid.down(axis, at + grid.step[axis] / 2);
            }
            pose.at[axis] = at.min(most).max(least) - before;
        }
        pose
    }
}
