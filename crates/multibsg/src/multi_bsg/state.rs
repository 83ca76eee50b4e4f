//! Sections 2.2 and 2.3: the junction matrices and the room assignment.

use layout_core::{Point, Rect, Shape};

use super::cover::element_rectangles;
use super::layers::LayerAssignment;
use super::sweep::{Length, Sweep};
use crate::Error;
use crate::model::{Model, Pair, Piece, Spot, Variant};

/// The most rooms on all layers together, so that one compaction takes some milliseconds.
const MOST_ROOMS: usize = 1 << 21;

/// What stays fixed during a search: the grid's size, the elements and their layers.
#[derive(Clone, Debug)]
pub struct Frame<'a> {
    pub model: &'a Model,
    /// The paper's p and q.
    pub rooms: [usize; 2],
    pub layers: LayerAssignment,
    /// For each variant, its elements. An element keeps its index when the block turns.
    elements: Vec<Vec<Piece>>,
    /// For each variant and corner with a notch, and each layer: how much further the element
    /// there keeps from the corner in x than in y.
    leans: Vec<[Vec<i64>; 4]>,
}

impl<'a> Frame<'a> {
    pub fn new(model: &'a Model, rooms: [usize; 2]) -> Result<Self, Error> {
        let (mut elements, mut convexities) = (Vec::new(), Vec::new());
        for item in &model.items {
            let cover = match model.design.blocks()[item.block].shape() {
                Shape::Hard(outline) if !outline.is_rectangle() => {
                    Some((outline.bounding_box(), element_rectangles(outline)?))
                }
                _ => None,
            };
            convexities.push(cover.as_ref().map_or(1, |(_, rects)| rects.len()));
            for variant in &model.variants[item.variants.clone()] {
                let turn = |bounds: &Rect, rect: &Rect| {
                    let [a, b] = [(rect.x0(), rect.y0()), (rect.x1(), rect.y1())].map(|(x, y)| {
                        let corner = Point::new(x - bounds.x0(), y - bounds.y0());
                        variant.orientation.apply(
                            corner,
                            bounds.width() as i64,
                            bounds.height() as i64,
                        )
                    });
                    let piece = Piece::of(Rect::new(a.x, a.y, b.x, b.y), Point::default());
                    piece.in_units(model.unit).grown(model.spacing)
                };
                let turned = cover.iter().flat_map(|(b, rects)| rects.iter().map(|r| turn(b, r)));
                elements.push(turned.collect());
            }
        }
        let layers = LayerAssignment::new(&convexities)?;
        if rooms[0].saturating_mul(rooms[1]).saturating_mul(layers.multiplicity()) > MOST_ROOMS {
            return Err(Error::Parameter("at most 2^21 rooms on all layers together"));
        }
        let leans = |(variant, elements): (&Variant, &Vec<Piece>)| {
            [0, 1, 2, 3].map(|corner: usize| {
                let gaps = |piece: &Piece| {
                    let far = |axis: usize| variant.size[axis] - piece.high[axis];
                    [0, 1].map(
                        |axis| if corner >> axis & 1 == 1 { far(axis) } else { piece.low[axis] },
                    )
                };
                let notched =
                    !elements.is_empty() && elements.iter().all(|piece| gaps(piece) != [0, 0]);
                let on_layers = (0..layers.multiplicity()).filter(|_| notched);
                let indices = on_layers.filter_map(|layer| layers.element(variant.item, layer));
                indices.map(|index| gaps(&elements[index])).map(|[x, y]| x - y).collect()
            })
        };
        let leans = model.variants.iter().zip(&elements).map(leans).collect();
        Ok(Self { model, rooms, layers, elements, leans })
    }

    pub fn room_count(&self) -> usize {
        self.rooms[0] * self.rooms[1]
    }

    /// The packing of the canonical BSG with the items in the first rooms.
    pub fn row_by_row(&self) -> Vec<Spot> {
        let mut state = State::<f64>::new(self, &Vec::from_iter(0..self.model.items.len()));
        state.compact();
        state.locate();
        state.spots
    }

    /// No packing reaches further.
    pub fn longest_reach(&self) -> i64 {
        let longest = |item: &crate::model::Item| {
            let variant = &self.model.variants[item.shapes.start];
            let [width, height] = variant.soft.as_ref().map_or(variant.size, |soft| soft.most);
            width.max(height)
        };
        self.model.items.iter().map(longest).sum()
    }
}

/// The layers on which a junction changes.
#[derive(Clone, Copy, Debug)]
pub enum Layers {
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
    frame: &'a Frame<'a>,
    sweeps: [Sweep<T>; 2],
    pub room_of: Vec<usize>,
    /// Their positions are those of the last [`locate`](Self::locate).
    pub spots: Vec<Spot>,
}

impl<'a, T: Length> State<'a, T> {
    /// The canonical BSG on every layer, with each item in the room that `room_of` gives it.
    pub fn new(frame: &'a Frame<'a>, room_of: &[usize]) -> Self {
        let ([p, q], layers, items) = (frame.rooms, frame.layers.multiplicity(), room_of.len());
        let sweeps = [Sweep::new(p, q, layers, items), Sweep::new(q, p, layers, items)];
        let mut state =
            Self { frame, sweeps, room_of: room_of.to_vec(), spots: vec![Spot::default(); items] };
        for (i, j) in (1..p).flat_map(|i| (1..q).map(move |j| (i, j))) {
            let (axis, line, room) = if (i + j) % 2 == 0 { (0, i - 1, j) } else { (1, j - 1, i) };
            (0..layers).for_each(|layer| state.sweeps[axis].flip(layer, line, room));
        }
        for (item, &room) in room_of.iter().enumerate() {
            state.fill(room, Some(item as u32));
            state.reshape(item, frame.model.spot(frame.model.items[item].shapes.start));
        }
        state
    }

    fn fill(&mut self, room: usize, item: Option<u32>) {
        let [p, q] = self.frame.rooms;
        self.sweeps[1].blocks[room] = item;
        self.sweeps[0].blocks[room % p * q + room / p] = item;
        item.inspect(|&item| self.room_of[item as usize] = room);
    }

    /// Move 1: interchanges the contents of two multi-rooms.
    pub fn interchange(&mut self, a: usize, b: usize) {
        let (in_a, in_b) = (self.sweeps[1].blocks[a], self.sweeps[1].blocks[b]);
        self.fill(a, in_b);
        self.fill(b, in_a);
    }

    /// Moves 2 and 3: gives `item` the variant and size of `spot`.
    pub fn reshape(&mut self, item: usize, spot: Spot) {
        self.spots[item] = spot;
        let (layers, elements) = (&self.frame.layers, &self.frame.elements[spot.variant]);
        for layer in 0..layers.multiplicity() {
            let Some(index) = layers.element(item, layer) else { continue };
            let Piece { low, high } =
                elements.get(index).copied().unwrap_or(Piece::sized(spot.size));
            (0..2)
                .for_each(|axis| self.sweeps[axis].set_extent(item, layer, low[axis], high[axis]));
        }
    }

    /// Move 4: changes inner junction (`i`, `j`) from h to v or back.
    pub fn flip(&mut self, layers: Layers, [i, j]: [usize; 2]) {
        let assignment = &self.frame.layers;
        let is_changed = |&layer: &usize| match layers {
            Layers::One(_) | Layers::All => true,
            Layers::Alike { item, layer: as_on } => {
                assignment.element(item, layer) == assignment.element(item, as_on)
            }
        };
        let range = if let Layers::One(only) = layers {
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
    /// and above it on those of the other. Without a notch, all layers had better agree.
    pub fn refit(&mut self, room: usize, changes: &mut Vec<(usize, [usize; 2])>) {
        let (frame, [p, q]) = (self.frame, self.frame.rooms);
        for corner in 0..4 {
            let [i, j] = [room % p + corner % 2, room / p + corner / 2];
            if i == 0 || j == 0 || i == p || j == q {
                continue;
            }
            let mut leans: [&[i64]; 4] = [&[]; 4];
            let mut notches = 0;
            for corner in 0..4 {
                let Some(item) = self.sweeps[1].blocks[(j - corner / 2) * p + i - corner % 2]
                else {
                    continue;
                };
                leans[notches] = &frame.leans[self.spots[item as usize].variant][corner];
                notches += usize::from(!leans[notches].is_empty());
            }
            let first = self.sweeps[0].runs_through(0, i - 1, j);
            for layer in 0..frame.layers.multiplicity() {
                let lean: i64 = leans[..notches].iter().map(|lean| lean[layer]).sum();
                let vertical = if notches == 0 { first } else { lean > 0 };
                if vertical != self.sweeps[0].runs_through(layer, i - 1, j) {
                    self.sweeps[0].flip(layer, i - 1, j);
                    self.sweeps[1].flip(layer, j - 1, i);
                    changes.push((layer, [i, j]));
                }
            }
        }
    }

    /// How far the blocks reach.
    pub fn compact(&mut self) -> Pair {
        self.sweeps.each_mut().map(Sweep::compact)
    }

    /// Copies the positions of the last compaction into `spots`.
    pub fn locate(&mut self) {
        for (item, spot) in self.spots.iter_mut().enumerate() {
            spot.at = self.sweeps.each_ref().map(|sweep| sweep.positions[item].whole());
        }
    }
}
