//! Sections 2.2 and 2.3: the junction matrices and the room assignment.

use std::sync::Arc;

use super::junctions::{Junction, canonical, inner_junctions};
use super::structure::Structure;
use super::sweep::{Length, Sweep};
use crate::model::{AxisRect, Pair, Pose};

/// The layers on which a junction changes.
#[derive(Clone, Copy, Debug)]
pub enum LayerSet {
    One(usize),
    All,
    /// Those where `item` has the same element as on `layer`.
    Alike {
        item: usize,
        layer: usize,
    },
}

/// One member of the solution space. Rooms are numbered row by row, from the lower left.
#[derive(Clone, Debug)]
pub struct State<'a, T> {
    pub structure: Arc<Structure<'a>>,
    sweeps: [Sweep<T>; 2],
    pub room_of: Vec<usize>,
    /// Their positions are those of the last [`locate`](Self::locate).
    pub poses: Vec<Pose>,
}

impl<'a, T: Length> State<'a, T> {
    /// The canonical BSG on every layer, with each item in the room that `room_of` gives it.
    pub fn new(structure: &Arc<Structure<'a>>, room_of: &[usize]) -> Self {
        let ([p, q], layers, items) =
            (structure.rooms, structure.layers.multiplicity(), room_of.len());
        let sweeps = [Sweep::new(p, q, layers, items), Sweep::new(q, p, layers, items)];
        let mut state = Self {
            structure: structure.clone(),
            sweeps,
            room_of: room_of.to_vec(),
            poses: vec![Pose::default(); items],
        };
        for (i, j) in inner_junctions((p, q)) {
            let (axis, line, room) = match canonical((i, j)) {
                Junction::Vertical => (0, i - 1, j),
                Junction::Horizontal => (1, j - 1, i),
            };
            (0..layers).for_each(|layer| state.sweeps[axis].flip(layer, line, room));
        }
        for (item, &room) in room_of.iter().enumerate() {
            state.fill(room, Some(item as u32));
            state.reshape(item, structure.model.pose(structure.model.items[item].shapes.start));
        }
        state
    }

    fn fill(&mut self, room: usize, item: Option<u32>) {
        let [p, q] = self.structure.rooms;
        self.sweeps[1].blocks[room] = item;
        self.sweeps[0].blocks[room % p * q + room / p] = item;
        item.inspect(|&item| self.room_of[item as usize] = room);
    }

    pub fn item_in(&self, room: usize) -> Option<usize> {
        self.sweeps[1].blocks[room].map(|item| item as usize)
    }

    /// Move 1: interchanges the contents of two multi-rooms.
    pub fn interchange(&mut self, a: usize, b: usize) {
        let (in_a, in_b) = (self.sweeps[1].blocks[a], self.sweeps[1].blocks[b]);
        self.fill(a, in_b);
        self.fill(b, in_a);
    }

    /// Moves 2 and 3: gives `item` the variant and size of `pose`.
    pub fn reshape(&mut self, item: usize, pose: Pose) {
        self.poses[item] = pose;
        for layer in 0..self.structure.layers.multiplicity() {
            let Some(AxisRect { low, high }) = self.structure.element(item, &pose, layer) else {
                continue;
            };
            (0..2)
                .for_each(|axis| self.sweeps[axis].set_extent(item, layer, low[axis], high[axis]));
        }
    }

    /// Move 4: changes inner junction (`i`, `j`) from h to v or back.
    pub fn flip(&mut self, layers: LayerSet, [i, j]: [usize; 2]) {
        let assignment = &self.structure.layers;
        let is_changed = |&layer: &usize| match layers {
            LayerSet::One(_) | LayerSet::All => true,
            LayerSet::Alike { item, layer: as_on } => {
                assignment.element(item, layer) == assignment.element(item, as_on)
            }
        };
        let range = if let LayerSet::One(only) = layers {
            only..only + 1
        } else {
            0..assignment.multiplicity()
        };
        for layer in range.filter(is_changed) {
            self.sweeps[0].flip(layer, i - 1, j);
            self.sweeps[1].flip(layer, j - 1, i);
        }
    }

    /// Sets the junctions round `room` so that the notches there are open, and notes each change.
    ///
    /// A neighbour enters a notch only if it lies beside the block on the layers of one element
    /// and above it on those of the other. At a junction without a notch, every layer is set as
    /// the first is.
    pub fn open_notches(&mut self, room: usize, changes: &mut Vec<(usize, [usize; 2])>) {
        let (structure, [p, q]) = (&*self.structure, self.structure.rooms);
        for corner in 0..4 {
            let [i, j] = [room % p + corner % 2, room / p + corner / 2];
            if i == 0 || j == 0 || i == p || j == q {
                continue;
            }
            let mut biases: [&[i64]; 4] = [&[]; 4];
            let mut notches = 0;
            for corner in 0..4 {
                let Some(item) = self.sweeps[1].blocks[(j - corner / 2) * p + i - corner % 2]
                else {
                    continue;
                };
                biases[notches] =
                    &structure.notch_biases[self.poses[item as usize].variant][corner];
                notches += usize::from(!biases[notches].is_empty());
            }
            let first = self.sweeps[0].runs_through(0, i - 1, j);
            for layer in 0..structure.layers.multiplicity() {
                let bias: i64 = biases[..notches].iter().map(|bias| bias[layer]).sum();
                let vertical = if notches == 0 { first } else { bias > 0 };
                if vertical != self.sweeps[0].runs_through(layer, i - 1, j) {
                    self.sweeps[0].flip(layer, i - 1, j);
                    self.sweeps[1].flip(layer, j - 1, i);
                    changes.push((layer, [i, j]));
                }
            }
        }
    }

    /// Whether the rooms and the elements' extents are those that `room_of` and the poses give.
    pub fn is_consistent(&self) -> bool {
        let mut fresh = Self::new(&self.structure, &self.room_of);
        self.poses.iter().enumerate().for_each(|(item, &pose)| fresh.reshape(item, pose));
        let same = |a: &Sweep<T>, b: &Sweep<T>| a.blocks == b.blocks && a.extents == b.extents;
        same(&fresh.sweeps[0], &self.sweeps[0]) && same(&fresh.sweeps[1], &self.sweeps[1])
    }

    /// Pushes every block down and left, and returns the extent.
    pub fn compact(&mut self) -> Pair {
        self.sweeps.each_mut().map(Sweep::compact)
    }

    /// Copies the positions of the last compaction into `poses`.
    pub fn locate(&mut self) {
        for (item, pose) in self.poses.iter_mut().enumerate() {
            pose.at = self.sweeps.each_ref().map(|sweep| sweep.positions[item].whole());
        }
    }
}

/// The packing of the canonical BSG with the items in the first rooms.
pub fn row_by_row(structure: &Arc<Structure<'_>>) -> Vec<Pose> {
    let mut state = State::<f64>::new(structure, &Vec::from_iter(0..structure.model.items.len()));
    state.compact();
    state.locate();
    state.poses
}
