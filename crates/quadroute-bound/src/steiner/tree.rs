use layout_core::Point;

use super::large_net::{self, Workspace};
use super::spanning::prim;
use super::{Terminal, manhattan, table, validate};
use crate::Error;

/// A rectilinear Steiner tree, from [`tree`]. The default is that of no pins.
///
/// ```
/// use quadroute_bound::{Point, steiner};
///
/// let mut tree = steiner::Tree::default();
/// for sink in [(40, 30), (60, -10)] {
///     tree.rebuild(&[(0, 0), (100, 0), sink].map(Point::from))?;
///     for &[from, to] in tree.edges() {
///         println!("a wire from {:?} to {:?}", tree.points()[from], tree.points()[to]);
///     }
/// }
/// assert_eq!((tree.points()[3], tree.length()), (Point::new(60, 0), 110));
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Tree {
    drawing: Drawing,
    length: u64,
    workspace: Workspace,
}

/// A short rectilinear tree that joins the pins: a shortest one, up to nine distinct pins.
///
/// The [module](super) has an example, and the time. In a loop, [`Tree::rebuild`] saves the
/// allocations.
///
/// # Errors
/// As [`length`](super::length).
pub fn tree(pins: &[Point]) -> Result<Tree, Error> {
    let mut tree = Tree::default();
    tree.rebuild(pins)?;
    Ok(tree)
}

impl Tree {
    /// Becomes the [`tree`] of other pins. It allocates only to outgrow the nets before.
    ///
    /// # Errors
    /// As [`length`](super::length). The tree is then as it was.
    pub fn rebuild(&mut self, pins: &[Point]) -> Result<(), Error> {
        validate(pins)?;
        let Self { drawing, length, workspace } = self;
        pins.clone_into(&mut drawing.points);
        drawing.edges.clear();
        *length = match pins.len() {
            0 => 0,
            1..=table::MOST_PINS => drawing.join_exactly(Terminal::numbered(pins)),
            _ => large_net::join(pins, Some(workspace), Some(drawing)),
        };
        Ok(())
    }

    /// The pins as they were given, repeats included, and then the Steiner points.
    ///
    /// Up to nine pins, a Steiner point has three edges or more and lies on no other point. Beyond,
    /// it may have only two, or an edge of length 0.
    pub fn points(&self) -> &[Point] {
        &self.drawing.points
    }

    /// Pairs of indices into the [`points`](Self::points), one fewer than those, in no special order
    /// or direction. An edge stands for any shortest path between its ends, such as either L.
    pub fn edges(&self) -> &[[usize; 2]] {
        &self.drawing.edges
    }

    /// The sum of the edges' Manhattan lengths.
    pub const fn length(&self) -> u64 {
        self.length
    }
}

/// The table's pins, four of them moved in from the sides, and its Steiner points.
const MOST_POINTS: usize = table::MOST_PINS + 4 + (table::MOST_PINS - 2);

/// A tree's points and edges, as they are found.
#[derive(Clone, Debug, Default)]
pub(super) struct Drawing {
    points: Vec<Point>,
    edges: Vec<[usize; 2]>,
}

impl Drawing {
    pub fn add_point(&mut self, at: Point) -> u32 {
        self.points.push(at);
        self.points.len() as u32 - 1
    }

    pub fn add_edge(&mut self, a: u32, b: u32) {
        self.edges.push([a as usize, b as usize]);
    }

    /// Draws a shortest tree on one to nine terminals, and returns its length. That is a minimum
    /// spanning tree of them and the table's Steiner points.
    pub fn join_exactly(&mut self, terminals: impl Iterator<Item = Terminal>) -> u64 {
        let (mut points, mut indices, mut pins) =
            ([Point::default(); MOST_POINTS], [0; MOST_POINTS], 0);
        for Terminal { at, index } in terminals {
            (points[pins], indices[pins]) = (at, index);
            pins += 1;
        }
        let (given, mut count) = (points, pins);
        table::steiner_points(&given[..pins], &mut |at| {
            if !points[..count].contains(&at) {
                points[count] = at;
                count += 1;
            }
        });
        // Where pins share lines, a Steiner point may be no fork. The tree is as short without it.
        let edges = loop {
            let (mut edges, mut degrees, mut edge) =
                ([[0; 2]; MOST_POINTS], [0_u8; MOST_POINTS], 0);
            prim::<MOST_POINTS, _>(&points[..count], manhattan, |a, b| {
                (edges[edge], degrees[a], degrees[b]) = ([a, b], degrees[a] + 1, degrees[b] + 1);
                edge += 1;
            });
            let before = count;
            for point in (pins..before).rev().filter(|&point| degrees[point] < 3) {
                count -= 1;
                points[point] = points[count];
            }
            if count == before {
                break edges;
            }
        };
        (pins..count).for_each(|point| indices[point] = self.add_point(points[point]));
        let mut length = 0;
        for &[a, b] in &edges[..count - 1] {
            self.add_edge(indices[a], indices[b]);
            length += manhattan(points[a], points[b]);
        }
        length
    }
}
