//! Trees on any number of pins. A net that is too large to grow at one go is cut along its minimum
//! spanning tree.

use layout_core::Point;

use super::kruskal::Kruskal;
use super::subtrees::{self, Node};
use super::{Drawing, Terminal, medium_net};
use crate::tuning::steiner::{FEW_GROWN_PINS, MOST_GROWN_PINS};

/// The memory for a net of more than [`MOST_GROWN_PINS`].
#[derive(Clone, Debug, Default)]
pub struct Workspace {
    pins: Vec<Terminal>,
    nodes: Vec<Node>,
    kruskal: Kruskal,
}

/// Joins one or more pins, and returns the length.
pub fn join(
    pins: &[Point],
    workspace: Option<&mut Workspace>,
    mut drawing: Option<&mut Drawing>,
) -> u64 {
    if pins.len() <= FEW_GROWN_PINS {
        return join_on_stack::<FEW_GROWN_PINS>(pins, drawing);
    } else if pins.len() <= MOST_GROWN_PINS {
        return join_on_stack::<MOST_GROWN_PINS>(pins, drawing);
    }
    let mut fresh = Workspace::default();
    let Workspace { pins: sorted, nodes, kruskal } = workspace.unwrap_or(&mut fresh);
    sorted.clear();
    sorted.extend(Terminal::numbered(pins));
    sorted.sort_unstable();
    let pins = distinct(sorted, drawing.as_deref_mut());
    nodes.clear();
    nodes.resize(pins.len(), Node::new(true));
    kruskal.span(pins, |pin| pin.at, |a, b| subtrees::connect(nodes, a, b));
    let (mut part, mut length) = ([Terminal::default(); MOST_GROWN_PINS], 0);
    subtrees::for_each(nodes, MOST_GROWN_PINS, |members| {
        let count = part.iter_mut().zip(members).map(|(slot, pin)| *slot = pins[pin]).count();
        part[..count].sort_unstable();
        length += medium_net::join(&part[..count], drawing.as_deref_mut());
    });
    length
}

fn join_on_stack<const MOST: usize>(pins: &[Point], mut drawing: Option<&mut Drawing>) -> u64 {
    // Counting each pin's rank has no branch to mispredict, as sorting has.
    let (mut keys, mut sorted) = ([0; MOST], [Terminal::default(); MOST]);
    for (key, Terminal { at, index }) in keys.iter_mut().zip(Terminal::numbered(pins)) {
        *key = (i128::from(at.x) << 64) + i128::from(at.y << 8) + i128::from(index);
    }
    for (own, pin) in keys.iter().zip(Terminal::numbered(pins)) {
        sorted[keys[..pins.len()].iter().filter(|&key| key < own).count()] = pin;
    }
    medium_net::join(distinct(&mut sorted[..pins.len()], drawing.as_deref_mut()), drawing)
}

/// The distinct ones of sorted pins. A repeat is drawn with an edge to the first pin in its place.
fn distinct<'a>(sorted: &'a mut [Terminal], mut drawing: Option<&mut Drawing>) -> &'a [Terminal] {
    let mut last = 0;
    for next in 1..sorted.len() {
        if sorted[next].at != sorted[last].at {
            last += 1;
            sorted[last] = sorted[next];
        } else if let Some(drawing) = &mut drawing {
            drawing.add_edge(sorted[last].index, sorted[next].index);
        }
    }
    &sorted[..=last]
}
