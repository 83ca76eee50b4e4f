//! Trees on more pins than the table has, in quadratic time.
//!
//! A tree grows as in Prim's method, but each pin joins the nearest point in the box of any edge.
//! One is grown from the leftmost pin and another from the rightmost. The shorter is then cut into
//! subtrees of nine terminals, and the table replaces each.

use std::hint::select_unpredictable;

use layout_core::Point;

use super::subtrees::{self, Node};
use super::{Drawing, Terminal, manhattan, nearest_between, table};
use crate::tuning::steiner::{FEW_GROWN_PINS, MOST_GROWN_PINS};

/// Stands for the index of a Steiner point that is not in the drawing.
const UNDRAWN: u32 = u32::MAX;

// An offer has one byte for a vertex.
const _: () = assert!(2 * MOST_GROWN_PINS <= 256);

/// Joins up to [`MOST_GROWN_PINS`] distinct pins, which are sorted, and returns the length.
pub fn join(pins: &[Terminal], drawing: Option<&mut Drawing>) -> u64 {
    match pins.len() {
        ..=table::MOST_PINS => join_exactly(pins.iter().copied(), drawing),
        count if count <= FEW_GROWN_PINS => grow_twice::<{ 2 * FEW_GROWN_PINS }>(pins, drawing),
        _ => grow_twice::<{ 2 * MOST_GROWN_PINS }>(pins, drawing),
    }
}

#[inline]
fn join_exactly(terminals: impl Iterator<Item = Terminal>, drawing: Option<&mut Drawing>) -> u64 {
    if let Some(drawing) = drawing {
        return drawing.join_exactly(terminals);
    }
    let (mut points, mut count) = ([Point::default(); table::MOST_PINS], 0);
    for terminal in terminals {
        points[count] = terminal.at;
        count += 1;
    }
    table::length(&points[..count])
}

fn grow_twice<const VERTICES: usize>(pins: &[Terminal], drawing: Option<&mut Drawing>) -> u64 {
    let (mut first, mut second) = (GrownTree::<VERTICES>::new(), GrownTree::new());
    let mut outside = [Default::default(); VERTICES];
    let from_left = first.grow(pins, 0, &mut outside);
    let from_right = second.grow(pins, pins.len() - 1, &mut outside);
    if from_left <= from_right { &mut first } else { &mut second }.refine(drawing)
}

/// A pin or a Steiner point, and the edge to its parent. The root is its own parent.
#[derive(Clone, Copy, Default)]
struct Vertex {
    at: Point,
    index: u32,
    parent: u8,
}

/// How a pin may join the tree, in one word: the distance, the edge, and the pin's place among those
/// outside. The least offer is taken, and of two equal distances that to the newer edge.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Offer(u64);

impl Offer {
    const NONE: Self = Self(u64::MAX);

    fn new(distance: u64, edge: usize) -> Self {
        Self(distance << 16 | u64::from(!(edge as u8)) << 8)
    }

    fn at(self, place: usize) -> Self {
        Self(self.0 | place as u64)
    }

    fn parts(self) -> (u64, usize, usize) {
        (self.0 >> 16, usize::from(!(self.0 >> 8) as u8), usize::from(self.0 as u8))
    }
}

/// A pin outside the tree, with its best offer. When an edge is split its box shrinks, so an offer
/// may be too good. It is checked when it is taken.
type Outside = (Terminal, Offer);

fn best_offer(outside: &[Outside]) -> Offer {
    let offers = outside.iter().enumerate();
    offers.fold(Offer::NONE, |best, (place, (_, offer))| best.min(offer.at(place)))
}

/// An edge has the number of its lower vertex.
struct GrownTree<const VERTICES: usize> {
    vertices: [Vertex; VERTICES],
    count: usize,
}

impl<const VERTICES: usize> GrownTree<VERTICES> {
    fn new() -> Self {
        Self { vertices: [Vertex::default(); _], count: 0 }
    }

    /// Writes a vertex, and keeps it if it is wanted. That needs no branch.
    fn push_if(&mut self, is_wanted: bool, vertex: Vertex) -> u8 {
        let place = self.count;
        self.vertices[place] = vertex;
        self.count += usize::from(is_wanted);
        place as u8
    }

    /// Joins a pin to the point `fork` of an edge, and returns the pin's vertex.
    fn attach(&mut self, Terminal { at, index }: Terminal, edge: usize, fork: Point) -> usize {
        let ((a, b), above) = (self.ends(edge), self.vertices[edge].parent);
        let (is_at_a, is_at_b) = (manhattan(fork, a) == 0, manhattan(fork, b) == 0);
        let splits = !(is_at_a | is_at_b);
        let inner = self.push_if(splits, Vertex { at: fork, index: UNDRAWN, parent: above });
        let upper_end = select_unpredictable(splits, inner, above);
        self.vertices[edge].parent = upper_end;
        let parent = select_unpredictable(is_at_a, edge as u8, upper_end);
        // A pin that lies on the fork takes the Steiner point's place.
        let is_apart = manhattan(fork, at) > 0;
        let leaf = self.push_if(is_apart, Vertex { at, index, parent });
        let own = usize::from(select_unpredictable(is_apart, leaf, parent));
        self.vertices[own].index = index;
        own
    }

    fn ends(&self, edge: usize) -> (Point, Point) {
        let Vertex { at, parent, .. } = self.vertices[edge];
        (at, self.vertices[usize::from(parent)].at)
    }

    /// Grows from nothing, and returns its length.
    fn grow(&mut self, pins: &[Terminal], root: usize, outside: &mut [Outside]) -> u64 {
        self.push_if(true, Vertex { at: pins[root].at, index: pins[root].index, parent: 0 });
        for (slot, &pin) in outside.iter_mut().zip(pins) {
            *slot = (pin, Offer::NONE);
        }
        let (mut left, mut length) = (pins.len() - 1, 0);
        outside[root] = outside[left];
        let mut best = self.offer_edge(0, &mut outside[..left]);
        while left > 0 {
            let (distance, edge, place) = best.parts();
            let (pin, (a, b)) = (outside[place].0, self.ends(edge));
            let fork = nearest_between(a, b, pin.at);
            if manhattan(fork, pin.at) == distance {
                (left, length) = (left - 1, length + distance);
                outside[place] = outside[left];
                let newest = self.attach(pin, edge, fork);
                best = self.offer_edge(newest, &mut outside[..left]);
            } else {
                outside[place].1 = self.fresh_offer(pin.at);
                best = best_offer(&outside[..left]);
            }
        }
        length
    }

    fn fresh_offer(&self, pin: Point) -> Offer {
        (0..self.count).fold(Offer::NONE, |best, edge| {
            let (a, b) = self.ends(edge);
            best.min(Offer::new(manhattan(nearest_between(a, b, pin), pin), edge))
        })
    }

    /// Offers a new edge to each pin outside, and returns the best offer of all.
    #[inline]
    fn offer_edge(&self, edge: usize, outside: &mut [Outside]) -> Offer {
        let ((a, b), mut best) = (self.ends(edge), Offer::NONE);
        for (place, (pin, offer)) in outside.iter_mut().enumerate() {
            let distance = manhattan(nearest_between(a, b, pin.at), pin.at);
            *offer = (*offer).min(Offer::new(distance, edge));
            best = best.min(offer.at(place));
        }
        best
    }

    /// Replaces each subtree by a shortest one, and returns the total length.
    fn refine(&mut self, mut drawing: Option<&mut Drawing>) -> u64 {
        let mut nodes = [Node::default(); VERTICES];
        let (vertices, nodes) = (&mut self.vertices[..self.count], &mut nodes[..self.count]);
        for (node, vertex) in nodes.iter_mut().zip(vertices.iter()) {
            *node = Node::new(vertex.index != UNDRAWN);
        }
        for (child, vertex) in vertices.iter().enumerate().skip(1) {
            subtrees::connect(nodes, child, vertex.parent.into());
        }
        let mut length = 0;
        subtrees::for_each(nodes, table::MOST_PINS, |terminals| {
            if let Some(drawing) = &mut drawing {
                for vertex in terminals.clone() {
                    if let Vertex { at, index: index @ UNDRAWN, .. } = &mut vertices[vertex] {
                        *index = drawing.add_point(*at);
                    }
                }
            }
            let terminal = |Vertex { at, index, .. }| Terminal { at, index };
            let terminals = terminals.map(|vertex| terminal(vertices[vertex]));
            length += join_exactly(terminals, drawing.as_deref_mut());
        });
        length
    }
}
