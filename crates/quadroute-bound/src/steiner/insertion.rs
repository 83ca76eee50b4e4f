//! Short Steiner trees, as pairs of points to be joined by any shortest path.

use layout_core::GridCell;

use super::distance;
use crate::tuning::steiner::MOST_INSERTED_PINS;

/// The work of splitting a large net, for each pin.
const SPLIT_WORK: usize = 40;

/// Two points, to be joined by any shortest path.
pub type Link = (GridCell, GridCell);

/// Prim's method, where the next pin joins the nearest point in any link's bounding box.
///
/// That takes quadratic time, so a large net is bisected into parts that share a pin.
#[derive(Default)]
pub struct Insertion {
    pins: Vec<GridCell>,
    parts: Vec<std::ops::Range<usize>>,
    /// The pins outside the tree, each with its distance and nearest link.
    outside: Vec<(u32, usize, GridCell)>,
    pub links: Vec<Link>,
}

fn nearest_point((a, b): Link, pin: GridCell) -> GridCell {
    let middle = |a: u32, b: u32, at: u32| at.max(a.min(b)).min(a.max(b));
    GridCell::new(middle(a.x, b.x, pin.x), middle(a.y, b.y, pin.y))
}

impl Insertion {
    /// Starts on a net.
    pub fn start(&mut self, pins: &[GridCell]) {
        self.pins.clear();
        self.pins.extend(pins);
        self.parts.clear();
        self.parts.extend((pins.len() > 1).then_some(0..pins.len()));
    }

    /// Fills `links` for the next part of the net, from the pin that `pick` chooses among so many.
    /// Returns the work, or `None` once the net is done.
    pub fn next_part(&mut self, pick: impl FnOnce(usize) -> usize) -> Option<usize> {
        let (mut part, mut work) = (self.parts.pop()?, 0);
        while part.len() > MOST_INSERTED_PINS {
            let (pins, half) = (&mut self.pins[part.clone()], part.len() / 2);
            let spread = |at: fn(&GridCell) -> u32| {
                pins.iter().map(at).max().unwrap_or(0) - pins.iter().map(at).min().unwrap_or(0)
            };
            let is_wide = spread(|pin| pin.x) > spread(|pin| pin.y);
            pins.sort_unstable_by_key(|pin| if is_wide { (pin.x, pin.y) } else { (pin.y, pin.x) });
            work += SPLIT_WORK * pins.len();
            // The halves share the middle pin. This one may reorder it, so the other gets a copy.
            let copy = self.pins.len();
            self.pins.extend_from_within(part.start + half..part.end);
            self.parts.push(copy..self.pins.len());
            part.end = part.start + half + 1;
        }
        let root = part.start + pick(part.len());
        self.pins.swap(part.start, root);
        self.join(part.clone());
        Some(work + part.len() * (20 + 4 * part.len()))
    }

    fn join(&mut self, part: std::ops::Range<usize>) {
        let Self { pins, outside, links, .. } = self;
        let root = pins[part.start];
        links.clear();
        links.push((root, root));
        outside.extend(pins[part].iter().skip(1).map(|&pin| (distance(root, pin), 0, pin)));
        while let Some(next) = (0..outside.len()).min_by_key(|&at| outside[at].0) {
            let (_, split, pin) = outside.swap_remove(next);
            let ((a, b), steiner_point) = (links[split], nearest_point(links[split], pin));
            let is_inner = steiner_point != a && steiner_point != b;
            if is_inner {
                links[split] = (a, steiner_point);
                links.push((steiner_point, b));
            }
            links.push((steiner_point, pin));
            for (gap, link, pin) in outside.iter_mut() {
                let is_stale = is_inner && *link == split;
                let first = if is_stale { 0 } else { links.len() - 1 };
                *gap = if is_stale { u32::MAX } else { *gap };
                for (at, &other) in links.iter().enumerate().skip(first) {
                    (*gap, *link) =
                        (*gap, *link).min((distance(nearest_point(other, *pin), *pin), at));
                }
            }
        }
    }
}
