//! Which rules a placement breaks.

use std::collections::{BTreeMap, BTreeSet};

use layout_core::collections::paced;
use layout_core::{
    BlockId, BrokenRule, Die, Orientation, PlacedBlock, Point, Polygon, Rect, Shape,
};

use super::room::{box_within, clashes, die_bounds, die_pieces, is_within};
use crate::constraint::{Constraint, Relation};
use crate::statement::Statement;

/// The mirror image in x, and that in y.
pub const MIRRORS: [Orientation; 2] = [Orientation::FN, Orientation::FS];

/// A placement with its outlines. It may end before the last block.
pub struct Layout<'a> {
    statement: &'a Statement,
    placed: &'a [PlacedBlock],
    outlines: &'a [(BlockId, Polygon)],
    /// Each block's bounding box, as left, bottom, right and top.
    boxes: Vec<[i64; 4]>,
    /// The least box from the origin that holds the blocks, and a fixed one as far as it lies in
    /// the die's bounding box.
    pub packing_box: Rect,
}

impl<'a> Layout<'a> {
    pub fn new(
        statement: &'a Statement,
        placed: &'a [PlacedBlock],
        outlines: &'a [(BlockId, Polygon)],
    ) -> Self {
        let boxes: Vec<_> =
            outlines.iter().map(|(_, outline)| outline.bounding_box().corners()).collect();
        let Point { x, y } = statement.constraints.origin();
        let (mut counted, die) = (boxes.clone(), die_bounds(&statement.constraints));
        for block in
            statement.constraints.fixed.keys().map(|id| id.index()).filter(|&it| it < placed.len())
        {
            counted[block] = box_within(&outlines[block].1, die).map_or([x, y, x, y], Into::into);
        }
        let far =
            |side: usize, least: i64| counted.iter().fold(least, |far, own| far.max(own[side]));
        let packing_box = Rect::new(x, y, far(2, x), far(3, y));
        Self { statement, placed, outlines, boxes, packing_box }
    }

    /// An entry for each count, in the order of the rules.
    pub async fn broken(&self) -> Vec<BrokenRule> {
        let crowded = self.crowded_halos().await;
        let mut broken = Vec::new();
        for (index, constraint) in self.statement.list.iter().enumerate() {
            let faults: Vec<Vec<usize>> = match *constraint {
                Constraint::Grid { step, origin } => {
                    let blocks = 0..self.boxes.len();
                    blocks
                        .filter(|&block| !self.is_on_grid(block, step, origin))
                        .map(|block| vec![block])
                        .collect()
                }
                Constraint::Halo { block, .. } => unless(!crowded.contains(&block), &[block]),
                Constraint::Region { block, region } => {
                    unless(self.outlines[block].1.bounding_box().hull(region) == region, &[block])
                }
                Constraint::Relation(ref relation) => self.faults(relation),
                // These are no rules. `placement` checks or prices them.
                Constraint::PlainDie
                | Constraint::Obstacles
                | Constraint::FixedBlocks
                | Constraint::Spacing
                | Constraint::Aspect
                | Constraint::Penalty
                | Constraint::Hint
                | Constraint::OwnCost => continue,
            };
            broken.extend(
                faults
                    .into_iter()
                    .map(|blocks| BrokenRule::new(index, blocks.into_iter().map(BlockId::new))),
            );
            paced::pause().await;
        }
        broken
    }

    /// The blocks at fault, for each count.
    pub fn faults(&self, relation: &Relation) -> Vec<Vec<usize>> {
        match *relation {
            Relation::Boundary { block, sides } => {
                let frame = match &self.statement.constraints.die {
                    Die::Outline(outline) => outline.bounding_box().corners(),
                    _ => self.packing_box.corners(),
                };
                let holds = |side: usize| {
                    !sides[side % 2][side / 2] || self.boxes[block][side] == frame[side]
                };
                unless((0..4).all(holds), &[block])
            }
            Relation::Abut(ref blocks) => all_but_the_largest(self.connected_pieces(blocks)),
            Relation::SameShape(ref blocks) => {
                let mut shapes: BTreeMap<_, Vec<usize>> = BTreeMap::new();
                blocks
                    .iter()
                    .for_each(|&block| shapes.entry(self.size(block)).or_default().push(block));
                all_but_the_largest(shapes.into_values().collect())
            }
            Relation::Symmetry { ref pairs, axes } => {
                let mut blocks = relation.blocks().to_vec();
                blocks.dedup();
                unless((0..2).any(|axis| axes[axis] && self.is_symmetric(pairs, axis)), &blocks)
            }
            Relation::Align { ref blocks, axis, halves } => {
                let twice =
                    |block: usize| 2 * self.boxes[block][axis] + halves * self.size(block)[axis];
                unless(blocks.iter().all(|&block| twice(block) == twice(blocks[0])), blocks)
            }
        }
    }

    fn size(&self, block: usize) -> [i64; 2] {
        [0, 1].map(|axis| self.boxes[block][axis + 2] - self.boxes[block][axis])
    }

    fn is_on_grid(&self, block: usize, step: [i64; 2], origin: [i64; 2]) -> bool {
        let is_soft = matches!(self.statement.design.blocks()[block].shape(), Shape::Soft(_));
        let holds = |axis: usize| {
            (self.boxes[block][axis] - origin[axis]) % step[axis] == 0
                && !(is_soft && self.size(block)[axis] % step[axis] != 0)
        };
        self.statement.fixed(block).is_some() || (holds(0) && holds(1))
    }

    /// Blocks whose halo leaves the die, or overlaps another block or its halo. A fixed block's halo
    /// has only to keep clear of the movable ones.
    async fn crowded_halos(&self) -> BTreeSet<usize> {
        let halo = |constraint: &Constraint| match *constraint {
            Constraint::Halo { block, margins } => Some((block, margins)),
            _ => None,
        };
        let halos: BTreeMap<usize, [i64; 4]> =
            self.statement.list.iter().filter_map(halo).collect();
        let (die, mut crowded, mut pieces) =
            (die_pieces(&self.statement.constraints), BTreeSet::new(), Vec::new());
        let is_fixed = |id: BlockId| self.statement.fixed(id.index()).is_some();
        for (id, outline) in if halos.is_empty() { &[] } else { self.outlines } {
            let margins = halos.get(&id.index()).copied().unwrap_or_default();
            let halo = turned_halo(margins, self.placed[id.index()].orientation).corners();
            for piece in outline.rectangles() {
                let grown =
                    Rect::from(std::array::from_fn(|side| piece.corners()[side] + halo[side]));
                crowded.extend((!is_within(&grown, &die) && !is_fixed(*id)).then_some(id.index()));
                pieces.push((grown, *id));
            }
            paced::pause().await;
        }
        let pairs = clashes(pieces, 0, is_fixed, usize::MAX).await;
        crowded.extend(pairs.into_iter().flatten().map(|(_, id)| id.index()));
        crowded.retain(|block| halos.contains_key(block));
        crowded
    }

    /// The groups of blocks that shared stretches of edge join.
    fn connected_pieces(&self, blocks: &[usize]) -> Vec<Vec<usize>> {
        let rectangles: Vec<_> =
            blocks.iter().map(|&block| self.outlines[block].1.rectangles()).collect();
        let abut = |a: usize, b: usize| {
            share_a_stretch(self.boxes[blocks[a]], self.boxes[blocks[b]])
                && rectangles[a].iter().any(|a| {
                    rectangles[b].iter().any(|b| share_a_stretch(a.corners(), b.corners()))
                })
        };
        let (mut unreached, mut pieces) = (Vec::from_iter((0..blocks.len()).rev()), Vec::new());
        while let Some(first) = unreached.pop() {
            let (mut piece, mut next) = (vec![first], 0);
            while let Some(&member) = piece.get(next) {
                piece.extend(unreached.extract_if(.., |other| abut(member, *other)));
                next += 1;
            }
            piece.sort_unstable();
            pieces.push(piece.into_iter().map(|member| blocks[member]).collect());
        }
        pieces
    }

    fn is_symmetric(&self, pairs: &[[usize; 2]], axis: usize) -> bool {
        let twice_axis = |[a, b]: [usize; 2]| self.boxes[a][axis] + self.boxes[b][axis + 2];
        pairs.iter().all(|&pair| {
            twice_axis(pair) == twice_axis(pairs[0])
                && (pair[0] == pair[1] || self.is_mirror_image(pair, axis))
        })
    }

    fn is_mirror_image(&self, [a, b]: [usize; 2], axis: usize) -> bool {
        let mirrored = self.outlines[a].1.placed(MIRRORS[axis], self.placed[b].position);
        let has_mirrored_pins = |own: &PlacedBlock, [block, other]: [usize; 2]| {
            pins_mirror(self.statement, [(block, own), (other, &self.placed[other])], axis)
        };
        let could_have_them = |pair: [usize; 2]| {
            self.with_the_same_outline(pair[0]).any(|own| has_mirrored_pins(&own, pair))
        };
        self.boxes[a][1 - axis] == self.boxes[b][1 - axis]
            && mirrored.as_ref() == Ok(&self.outlines[b].1)
            && (has_mirrored_pins(&self.placed[a], [a, b])
                || !(could_have_them([a, b]) || could_have_them([b, a])))
    }

    /// The ways in which a movable block may lie with the outline that it has.
    fn with_the_same_outline(&self, index: usize) -> impl Iterator<Item = PlacedBlock> {
        let block = &self.statement.design.blocks()[index];
        let turned = block
            .orientations()
            .iter()
            .map(move |orientation| self.placed[index].with_orientation(orientation));
        turned.filter(move |placed| {
            self.statement.fixed(index).is_none()
                && block.outline(placed).as_ref() == Ok(&self.outlines[index].1)
        })
    }
}

/// Whether the pins of two blocks of a symmetric pair, seen from their centres, are mirror images.
fn pins_mirror(statement: &Statement, pair: [(usize, &PlacedBlock); 2], axis: usize) -> bool {
    let pins = |(block, placed): (usize, &PlacedBlock), turn: Orientation| -> BTreeSet<Point> {
        let (width, height) =
            statement.design.blocks()[block].placed_size(placed).unwrap_or_default();
        let offsets = statement.pair_pins[&block].iter();
        offsets
            .map(|offset| {
                turn.apply(offset.twice_from_centre(width, height, placed.orientation), 0, 0)
            })
            .collect()
    };
    pins(pair[0], MIRRORS[axis]) == pins(pair[1], Orientation::N)
}

/// A halo in this orientation, as a rectangle round the origin.
pub fn turned_halo([left, bottom, right, top]: [i64; 4], orientation: Orientation) -> Rect {
    let [a, b] = [Point::new(-left, -bottom), Point::new(right, top)]
        .map(|corner| orientation.apply(corner, 0, 0));
    Rect::new(a.x, a.y, b.x, b.y)
}

/// Whether two boxes touch or overlap in more than a point.
fn share_a_stretch(a: [i64; 4], b: [i64; 4]) -> bool {
    let [across, up] = [0, 1].map(|axis| a[axis + 2].min(b[axis + 2]) - a[axis].max(b[axis]));
    across.min(up) >= 0 && across.max(up) > 0
}

/// One count against `blocks`, unless the rule holds.
fn unless(holds: bool, blocks: &[usize]) -> Vec<Vec<usize>> {
    if holds { Vec::new() } else { vec![blocks.to_vec()] }
}

fn all_but_the_largest(mut groups: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    groups.sort_by_key(|group| (std::cmp::Reverse(group.len()), group[0]));
    groups.into_iter().skip(1).collect()
}
