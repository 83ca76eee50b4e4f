//! Where the blocks lie during a search, and how far they are from meeting each relation.

use super::rect::{AxisRect, Pair};
use super::{Model, Pose};
use crate::constraint::Relation;
use crate::tuning::rules::LEAST_STRETCH;

const MOST_COMPARED_PIECES: usize = 16;

/// Each block's body, fixed or not, by the block's index.
#[derive(Clone, Debug, PartialEq)]
pub struct Bodies {
    pub bounds: Vec<AxisRect>,
    /// The rectangles of a block that is no rectangle itself.
    pieces: Vec<Vec<AxisRect>>,
    /// Two blocks count as abutting only if they share this much edge, so that a contact is not lost
    /// to a small move.
    stretch: i64,
}

/// Two blocks of an abutment that are to touch.
#[derive(Clone, Copy, Debug)]
pub struct Contact {
    /// The one that is lower on `axis` comes first.
    pub blocks: [usize; 2],
    /// The piece of each that touches.
    pub pieces: [usize; 2],
    pub axis: usize,
}

impl Bodies {
    /// The fixed blocks. Each item is still to be [put](Self::put).
    pub fn new(model: &Model) -> Self {
        let (blocks, stretch) =
            (model.design.blocks().len(), (LEAST_STRETCH * model.typical_side()) as i64 + 1);
        let mut bodies = Self {
            bounds: vec![AxisRect::default(); blocks],
            pieces: vec![Vec::new(); blocks],
            stretch,
        };
        let in_model = |rect| AxisRect::of(rect, model.origin).in_units(model.unit);
        for (id, placed) in &model.constraints.fixed {
            let Ok(outline) = model.design.blocks()[id.index()].outline(placed) else { continue };
            bodies.bounds[id.index()] = in_model(outline.bounding_box());
            if !outline.is_rectangle() {
                bodies.pieces[id.index()] =
                    outline.rectangles().into_iter().map(in_model).collect();
            }
        }
        bodies
    }

    pub fn of(model: &Model, poses: &[Pose]) -> Self {
        let mut bodies = Self::new(model);
        poses.iter().for_each(|pose| bodies.put(model, pose));
        bodies
    }

    #[inline]
    pub fn put(&mut self, model: &Model, pose: &Pose) {
        let variant = &model.variants[pose.variant];
        let block = model.items[variant.item].block;
        self.bounds[block] = variant.body(pose.bounds());
        if !variant.pieces.is_empty() {
            self.pieces[block].clear();
            self.pieces[block].extend(variant.pieces_at(pose).map(|piece| variant.body(piece)));
        }
    }

    pub fn pieces(&self, block: usize) -> &[AxisRect] {
        match &self.pieces[block][..] {
            [] => std::slice::from_ref(&self.bounds[block]),
            pieces => pieces,
        }
    }

    /// About how far blocks must move or stretch, in all, for the relation to hold. `boundary` has the
    /// high sides of the boundary. `scratch` is any buffer.
    #[inline]
    pub fn violation(
        &self,
        relation: &Relation,
        boundary: Pair,
        scratch: &mut Vec<(i64, usize, usize)>,
    ) -> f64 {
        match *relation {
            Relation::Boundary { block, sides } => {
                let AxisRect { low, high } = self.bounds[block];
                let along = |axis: usize| {
                    low[axis].abs() * i64::from(sides[axis][0])
                        + (boundary[axis] - high[axis]).abs() * i64::from(sides[axis][1])
                };
                (along(0) + along(1)) as f64
            }
            Relation::Abut(ref blocks) => {
                let mut sum = 0;
                self.spanning_tree(blocks, scratch, |gap, _| sum += gap);
                sum as f64
            }
            Relation::SameShape(ref blocks) => {
                let along = |axis: usize| {
                    spread(blocks.iter().map(|&block| self.bounds[block].size()[axis]))
                };
                along(0) + along(1)
            }
            Relation::Symmetry { ref pairs, axes } => self.symmetry(pairs, axes).0,
            Relation::Align { ref blocks, axis, halves } => {
                let twice = |&block: &usize| {
                    2 * self.bounds[block].low[axis] + halves * self.bounds[block].size()[axis]
                };
                spread(blocks.iter().map(twice)) / 2.0
            }
        }
    }

    /// The least violation of a symmetry, and the mirrored coordinate that gives it.
    pub fn symmetry(&self, pairs: &[[usize; 2]], axes: [bool; 2]) -> (f64, usize) {
        let about = |axis: usize| {
            let twice_centre = |block: usize, axis: usize| {
                self.bounds[block].low[axis] + self.bounds[block].high[axis]
            };
            let off_axis =
                spread(pairs.iter().map(|&[a, b]| twice_centre(a, axis) + twice_centre(b, axis)));
            let unlike = |&[a, b]: &[usize; 2]| {
                let (first, second) = (self.bounds[a].size(), self.bounds[b].size());
                (twice_centre(a, 1 - axis) - twice_centre(b, 1 - axis)).abs() / 2
                    + (first[0] - second[0]).abs()
                    + (first[1] - second[1]).abs()
            };
            if axes[axis] {
                off_axis / 2.0 + pairs.iter().map(unlike).sum::<i64>() as f64
            } else {
                f64::MAX
            }
        };
        let violations = [about(0), about(1)];
        let axis = usize::from(violations[1] < violations[0]);
        (violations[axis], axis)
    }

    /// The contacts that join the blocks with the least movement.
    pub fn contacts(&self, blocks: &[usize]) -> Vec<Contact> {
        let mut contacts = Vec::new();
        self.spanning_tree(blocks, &mut Vec::new(), |_, [a, b]| {
            let pairs = (0..self.pieces(a).len())
                .flat_map(|i| (0..self.pieces(b).len()).map(move |j| [i, j]));
            let rects = |[i, j]: [usize; 2]| (&self.pieces(a)[i], &self.pieces(b)[j]);
            // Of pieces that overlap, those that do so least are the ones to touch.
            let depth = |(first, second): (&AxisRect, &AxisRect)| {
                -gaps(first, second).into_iter().max().unwrap_or(0)
            };
            let key = |&pair: &[usize; 2]| {
                self.gap(rects(pair).0, rects(pair).1) + depth(rects(pair)).max(0)
            };
            let Some([i, j]) = pairs.min_by_key(key) else { return };
            let (first, second) = rects([i, j]);
            let [across, up] = gaps(first, second);
            let axis = usize::from(up > across);
            let is_in_order =
                second.low[axis] - first.high[axis] >= first.low[axis] - second.high[axis];
            contacts.push(match is_in_order {
                true => Contact { blocks: [a, b], pieces: [i, j], axis },
                false => Contact { blocks: [b, a], pieces: [j, i], axis },
            });
        });
        contacts
    }

    /// Prim's method on the gaps between blocks. `join` gets each edge's gap and ends.
    #[inline]
    fn spanning_tree(
        &self,
        blocks: &[usize],
        outside: &mut Vec<(i64, usize, usize)>,
        mut join: impl FnMut(i64, [usize; 2]),
    ) {
        let Some((&first, rest)) = blocks.split_first() else { return };
        outside.clear();
        outside.extend(rest.iter().map(|&block| (i64::MAX, block, first)));
        let mut newest = first;
        while !outside.is_empty() {
            let mut nearest = (i64::MAX, 0);
            for (index, (gap, block, from)) in outside.iter_mut().enumerate() {
                let own = self.gap_between(newest, *block);
                (*gap, *from) = if own < *gap { (own, newest) } else { (*gap, *from) };
                nearest = if *gap < nearest.0 { (*gap, index) } else { nearest };
            }
            let (gap, block, from) = outside.swap_remove(nearest.1);
            join(gap, [from, block]);
            newest = block;
        }
    }

    /// What stands for a block when its distance from another is estimated. Comparing every two
    /// pieces takes quadratic time, so an intricate block counts as its bounding box.
    #[inline]
    pub fn rough_pieces(&self, block: usize) -> &[AxisRect] {
        match self.pieces[block].len() {
            1..=MOST_COMPARED_PIECES => &self.pieces[block],
            _ => std::slice::from_ref(&self.bounds[block]),
        }
    }

    #[inline]
    fn gap_between(&self, a: usize, b: usize) -> i64 {
        if self.pieces[a].is_empty() && self.pieces[b].is_empty() {
            return self.gap(&self.bounds[a], &self.bounds[b]);
        }
        let [first, second] = [a, b].map(|block| self.rough_pieces(block));
        let gaps = first.iter().flat_map(|a| second.iter().map(|b| self.gap(a, b)));
        gaps.min().unwrap_or(0)
    }

    /// How far one must move for the two to share a stretch of edge, or to overlap by that much.
    #[inline]
    fn gap(&self, a: &AxisRect, b: &AxisRect) -> i64 {
        let [across, up] = gaps(a, b);
        across.max(up).max(0) + (across.min(up) + self.stretch).max(0)
    }
}

/// The distance between two rectangles on each axis. It is negative where their spans overlap.
#[inline]
fn gaps(a: &AxisRect, b: &AxisRect) -> Pair {
    let along = |axis: usize| (a.low[axis] - b.high[axis]).max(b.low[axis] - a.high[axis]);
    [along(0), along(1)]
}

/// The sum of the values' distances from their mean.
#[inline]
fn spread(values: impl ExactSizeIterator<Item = i64> + Clone) -> f64 {
    let mean = values.clone().sum::<i64>() as f64 / values.len() as f64;
    values.map(|value| (value as f64 - mean).abs()).sum()
}
