//! Rules as linear relations between the edges of blocks.

use crate::constraint::Relation;
use crate::model::{AxisRect, Bodies, Contact, Model, Pose, Rules};

/// A line of a node: `halves` halves of its side beyond its low edge, and then half of
/// `twice_offset`. The nodes are the items' bodies, the box's upper right corner, and the origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub node: usize,
    pub halves: i64,
    pub twice_offset: i64,
}

impl Edge {
    pub fn moved(self, by: i64) -> Self {
        Self { twice_offset: self.twice_offset + 2 * by, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// The first edge lies at or before the second.
    Before,
    /// So far before it that they are ends of a shared stretch.
    WellBefore,
    Level,
    /// The two are mirror images, about the same axis as the other such links of their demand.
    Mirrored,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link {
    pub kind: Kind,
    pub axis: usize,
    pub edges: [Edge; 2],
}

/// Links that are worth something only together, since they make one count of a rule hold.
pub struct Demand {
    pub links: Vec<Link>,
    pub need: Need,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Required,
    Preferred,
    /// No rule asks for it, but it is worth a little wire.
    Tidy,
}

/// A rectangle that others must keep out of, by its low and high edge on each axis.
pub type Piece = [[Edge; 2]; 2];

/// Names the edges of one arrangement.
pub struct Edges<'a> {
    pub model: &'a Model,
    pub rules: &'a Rules,
    pub poses: &'a [Pose],
    pub bodies: &'a Bodies,
}

impl Edges<'_> {
    pub fn corner_node(&self) -> usize {
        self.poses.len()
    }

    pub fn origin_node(&self) -> usize {
        self.poses.len() + 1
    }

    pub fn constant(&self, at: i64) -> Edge {
        Edge { node: self.origin_node(), halves: 0, twice_offset: 2 * at }
    }

    pub fn corner(&self) -> Edge {
        Edge { node: self.corner_node(), halves: 0, twice_offset: 0 }
    }

    /// A line of a block's bounding box.
    pub fn of_block(&self, block: usize, axis: usize, halves: i64) -> Edge {
        let bounds = self.bodies.bounds[block];
        match self.rules.item_of[block] {
            Some(node) => Edge { node, halves, twice_offset: 0 },
            None => Edge {
                twice_offset: 2 * bounds.low[axis] + halves * bounds.size()[axis],
                ..self.constant(0)
            },
        }
    }

    /// The edges of one rectangle of a block's body.
    fn of_piece(&self, block: usize, piece: &AxisRect) -> Piece {
        let bounds = self.bodies.bounds[block];
        [0, 1].map(|axis| {
            let low = self.of_block(block, axis, 0).moved(piece.low[axis] - bounds.low[axis]);
            [low, self.of_block(block, axis, 2).moved(piece.high[axis] - bounds.high[axis])]
        })
    }

    /// Every item's pieces with their margins, and then the obstacles.
    pub fn pieces(&self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for (item, pose) in self.model.items.iter().zip(self.poses) {
            pieces.extend(
                self.model.variants[pose.variant]
                    .pieces_at(pose)
                    .map(|piece| self.of_piece(item.block, &piece)),
            );
        }
        let constant = |rect: &AxisRect| {
            [0, 1].map(|axis| [rect.low[axis], rect.high[axis]].map(|at| self.constant(at)))
        };
        pieces.extend(self.model.obstacles.iter().map(constant));
        pieces
    }

    /// What the relations ask for, given who lies next to whom. Shapes are seen to elsewhere.
    pub fn demands(&self) -> Vec<Demand> {
        let mut demands = Vec::new();
        let need = if self.model.requires_relations() { Need::Required } else { Need::Preferred };
        let mut demand = |links: Vec<Link>| demands.push(Demand { links, need });
        for relation in &self.rules.relations {
            match *relation {
                Relation::Boundary { block, sides } => demand(self.boundary(block, sides)),
                Relation::Abut(ref blocks) => self
                    .bodies
                    .contacts(blocks)
                    .into_iter()
                    .for_each(|contact| demand(self.contact(contact))),
                Relation::SameShape(_) => {}
                Relation::Symmetry { ref pairs, axes } => {
                    demand(self.symmetry(pairs, self.bodies.symmetry(pairs, axes).1))
                }
                Relation::Align { ref blocks, axis, halves } => {
                    let link = |pair: &[usize]| Link {
                        kind: Kind::Level,
                        axis,
                        edges: [0, 1].map(|at| self.of_block(pair[at], axis, halves)),
                    };
                    demand(blocks.windows(2).map(link).collect());
                }
            }
        }
        // The box is the least one round the blocks, so its aspect counts only if they reach it.
        for axis in (0..2).filter(|_| self.model.constraints.aspect.is_some()) {
            let farthest = (0..self.bodies.bounds.len())
                .max_by_key(|&block| self.bodies.bounds[block].high[axis]);
            let link = |block| Link {
                kind: Kind::Level,
                axis,
                edges: [self.of_block(block, axis, 2), self.corner()],
            };
            demands
                .push(Demand { links: Vec::from_iter(farthest.map(link)), need: Need::Preferred });
        }
        demands
    }

    fn boundary(&self, block: usize, sides: [[bool; 2]; 2]) -> Vec<Link> {
        let mut links = Vec::new();
        for axis in 0..2 {
            let high_side =
                self.rules.outline.map_or(self.corner(), |outline| self.constant(outline[axis]));
            for (end, side) in [self.constant(0), high_side]
                .into_iter()
                .enumerate()
                .filter(|&(end, _)| sides[axis][end])
            {
                links.push(Link {
                    kind: Kind::Level,
                    axis,
                    edges: [self.of_block(block, axis, 2 * end as i64), side],
                });
            }
        }
        links
    }

    fn contact(&self, Contact { blocks, pieces, axis }: Contact) -> Vec<Link> {
        let [a, b] =
            [0, 1].map(|at| self.of_piece(blocks[at], &self.bodies.pieces(blocks[at])[pieces[at]]));
        let across = 1 - axis;
        vec![
            Link { kind: Kind::Level, axis, edges: [a[axis][1], b[axis][0]] },
            Link { kind: Kind::WellBefore, axis: across, edges: [a[across][0], b[across][1]] },
            Link { kind: Kind::WellBefore, axis: across, edges: [b[across][0], a[across][1]] },
        ]
    }

    fn symmetry(&self, pairs: &[[usize; 2]], axis: usize) -> Vec<Link> {
        let mut links = Vec::new();
        for pair in pairs {
            let centres = |axis: usize| pair.map(|block| self.of_block(block, axis, 1));
            links.push(Link { kind: Kind::Mirrored, axis, edges: centres(axis) });
            links.extend((pair[0] != pair[1]).then(|| Link {
                kind: Kind::Level,
                axis: 1 - axis,
                edges: centres(1 - axis),
            }));
        }
        links
    }
}
