//! Gives blocks the equal shapes that relations ask for, and rounds soft ones.

use layout_core::collections::DisjointSets;

use crate::constraint::Relation;
use crate::model::{Bodies, Model, Pair, Pose, Rules};

/// Soft items that change their shape together.
pub struct Class {
    pub items: Vec<usize>,
    /// The least and the greatest width of their bodies.
    pub widths: [i64; 2],
    pub area: f64,
    /// On each axis, what the side must leave when it is halved, for a centre to lie on a whole or
    /// a half unit as others do.
    parities: [Option<i64>; 2],
}

pub struct Shapes<'a> {
    pub model: &'a Model,
    pub rules: &'a Rules,
}

impl Shapes<'_> {
    /// Makes the shapes in each group equal where it can. Returns the classes of the soft items that
    /// may still change theirs.
    pub fn unify(&self, poses: &mut [Pose]) -> Vec<Class> {
        let mut bodies = Bodies::of(self.model, poses);
        // One more item stands for every rigid block.
        let mut alike = DisjointSets::new(poses.len() + 1);
        for relation in &self.rules.relations {
            let groups: Vec<&[usize]> = match relation {
                Relation::SameShape(blocks) => vec![blocks],
                Relation::Symmetry { pairs, .. } => {
                    pairs.iter().filter(|[a, b]| a != b).map(|pair| &pair[..]).collect()
                }
                Relation::Boundary { .. } | Relation::Abut(_) | Relation::Align { .. } => continue,
            };
            for group in groups {
                let equal = self.equalise(group, poses, &mut bodies);
                let nodes: Vec<usize> = equal
                    .iter()
                    .map(|&block| self.soft_item(block).unwrap_or(poses.len()))
                    .collect();
                nodes.windows(2).for_each(|pair| _ = alike.join(pair[0], pair[1]));
            }
        }
        let mut members = vec![Vec::new(); poses.len() + 1];
        for item in self.model.items.iter().filter_map(|item| self.soft_item(item.block)) {
            members[alike.find(item)].push(item);
        }
        members.remove(alike.find(poses.len()));
        members.into_iter().filter_map(|items| self.class(items, poses, &bodies)).collect()
    }

    fn soft_item(&self, block: usize) -> Option<usize> {
        self.rules.item_of[block]
            .filter(|&item| self.model.variants[self.model.items[item].shapes.start].soft.is_some())
    }

    /// Gives the group the size of one of its blocks: that which most can take, and of those the one
    /// that changes them least. Returns the blocks that then have it.
    fn equalise(&self, group: &[usize], poses: &mut [Pose], bodies: &mut Bodies) -> Vec<usize> {
        /// The sizes of this many of a group's blocks are tried.
        const CANDIDATES: usize = 16;
        let size = |block: usize| bodies.bounds[block].size();
        let resized = |block: usize, to: Pair| {
            self.rules.item_of[block].and_then(|item| self.resized(&poses[item], to))
        };
        let can_take = |block: usize, to: Pair| size(block) == to || resized(block, to).is_some();
        let mut candidates = group.to_vec();
        candidates.sort_by_key(|&block| self.soft_item(block).is_some());
        let rank = |&to: &Pair| {
            let change =
                |&block: &usize| (size(block)[0] - to[0]).abs() + (size(block)[1] - to[1]).abs();
            (
                group.iter().filter(|&&block| !can_take(block, to)).count(),
                group.iter().map(change).sum::<i64>(),
            )
        };
        let Some(mut to) = candidates.into_iter().take(CANDIDATES).map(size).min_by_key(rank)
        else {
            return Vec::new();
        };
        // Soft blocks of unequal areas share only the shapes that both are rounded up to.
        if rank(&to).0 > 0
            && let Some(item) = group.iter().find_map(|&block| self.soft_item(block))
        {
            let near = |axis: usize| self.sizes_near(&poses[item], axis, to[axis] as f64, 32);
            to = std::iter::once(to).chain(near(0)).chain(near(1)).min_by_key(rank).unwrap_or(to);
        }
        let equal: Vec<usize> =
            group.iter().copied().filter(|&block| can_take(block, to)).collect();
        for pose in Vec::from_iter(equal.iter().filter_map(|&block| resized(block, to))) {
            poses[self.model.variants[pose.variant].item] = pose;
            bodies.put(self.model, &pose);
        }
        equal
    }

    /// The item about the same centre with a body of `size`, in its own variant if that can have it.
    pub fn resized(&self, pose: &Pose, size: Pair) -> Option<Pose> {
        let (model, body) = (self.model, self.model.body(pose));
        let in_variant = |index: usize| {
            let variant = &model.variants[index];
            let padded =
                [0, 1].map(|axis| size[axis] + variant.margins[0][axis] + variant.margins[1][axis]);
            let has_it = variant.soft.as_ref().map_or(variant.size == padded, |soft| {
                (0..2).any(|axis| soft.filling(axis, padded[axis]) == padded)
            });
            let at = [0, 1].map(|axis| {
                (body.low[axis] + body.high[axis] - size[axis]) / 2 - variant.margins[0][axis]
            });
            has_it.then_some(Pose { variant: index, at, size: padded })
        };
        std::iter::once(pose.variant)
            .chain(model.items[model.variants[pose.variant].item].variants.clone())
            .find_map(in_variant)
    }

    fn class(&self, items: Vec<usize>, poses: &[Pose], bodies: &Bodies) -> Option<Class> {
        let first = self.model.body(&poses[*items.first()?]).size();
        let (mut widths, mut area, mut parities) = ([1, i64::MAX], 0, [None; 2]);
        for &item in &items {
            let variant = &self.model.variants[poses[item].variant];
            let (soft, padding) =
                (variant.soft.as_ref()?, variant.margins[0][0] + variant.margins[1][0]);
            widths =
                [widths[0].max(soft.least[0] - padding), widths[1].min(soft.most[0] - padding)];
            area = soft.area().max(area);
            for &relation in &self.rules.relations_of[item] {
                let Some((axis, centred)) =
                    self.centred_blocks(&self.rules.relations[relation], bodies)
                else {
                    continue;
                };
                let rigid = centred.iter().find(|&&block| self.soft_item(block).is_none());
                if centred.contains(&self.model.items[item].block) {
                    parities[axis] =
                        Some(rigid.map_or(0, |&block| bodies.bounds[block].size()[axis] % 2));
                }
            }
        }
        let widths = [widths[0].min(first[0]), widths[1].max(first[0])];
        Some(Class { items, widths, area: area as f64, parities })
    }

    /// The blocks whose centres a relation puts on one line, and the axis across that line.
    fn centred_blocks(&self, relation: &Relation, bodies: &Bodies) -> Option<(usize, Vec<usize>)> {
        match *relation {
            Relation::Align { ref blocks, axis, halves: 1 } => Some((axis, blocks.clone())),
            Relation::Symmetry { ref pairs, axes } => Some((
                bodies.symmetry(pairs, axes).1,
                pairs.iter().filter(|[a, b]| a == b).map(|pair| pair[0]).collect(),
            )),
            Relation::Align { .. }
            | Relation::Boundary { .. }
            | Relation::Abut(_)
            | Relation::SameShape(_) => None,
        }
    }

    /// Gives a class the whole size that all its items can take and that is nearest to `wanted`.
    /// One within `room` comes first, since a block may fill a gap between obstacles exactly.
    pub fn round(&self, class: &Class, wanted: [f64; 2], room: Pair, poses: &mut [Pose]) {
        // A step along the longer side changes the other by less than a step.
        let (axis, pose) = (usize::from(wanted[1] > wanted[0]), poses[class.items[0]]);
        let fitting =
            wanted[axis].max(class.area / room[1 - axis].max(1) as f64).min(room[axis] as f64);
        let tries = |side: f64, room: Pair| {
            self.sizes_near(&pose, axis, side, 8).map(move |size| (size, room))
        };
        for (size, room) in tries(fitting, room).chain(tries(wanted[axis], [i64::MAX; 2])) {
            let has_parities = (0..2)
                .all(|axis| class.parities[axis].is_none_or(|parity| size[axis] % 2 == parity));
            if has_parities
                && size[0] <= room[0]
                && size[1] <= room[1]
                && self.set_size(class, size, poses)
            {
                return;
            }
        }
    }

    /// The sizes of a soft item's body with a side up to `steps` of the grid from `side`, nearest first.
    fn sizes_near(
        &self,
        pose: &Pose,
        axis: usize,
        side: f64,
        steps: i64,
    ) -> impl Iterator<Item = Pair> {
        let variant = &self.model.variants[pose.variant];
        let step = self.rules.grid.map_or(1, |grid| grid.step[axis]);
        let padding = [0, 1].map(|axis| variant.margins[0][axis] + variant.margins[1][axis]);
        let nearest = (side / step as f64).round() as i64;
        (0..=steps).flat_map(move |steps| [nearest + steps, nearest - steps]).filter_map(
            move |steps| {
                let padded = variant.soft.as_ref()?.filling(axis, steps * step + padding[axis]);
                Some([0, 1].map(|axis| padded[axis] - padding[axis]))
            },
        )
    }

    /// Gives all of a class's items a body of `size`, if they can take it.
    fn set_size(&self, class: &Class, size: Pair, poses: &mut [Pose]) -> bool {
        let resized: Option<Vec<Pose>> =
            class.items.iter().map(|&item| self.resized(&poses[item], size)).collect();
        class
            .items
            .iter()
            .zip(resized.iter().flatten())
            .for_each(|(&item, &pose)| poses[item] = pose);
        resized.is_some()
    }
}
