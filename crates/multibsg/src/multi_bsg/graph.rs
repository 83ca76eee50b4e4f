//! Section 3.3: the merged constraint graphs. Compaction does not build them; see `sweep`.

use layout_core::BlockId;

use super::{Axis, Junction, MultiBsg};

/// A vertex of a [constraint graph](MultiBsg::constraint_graph).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Vertex {
    /// The grand source: the left or the bottom side of every layer.
    Source,
    /// The grand sink: the right or the top side of every layer.
    Sink,
    /// The lower left corner of a block's bounding box.
    Block(BlockId),
    /// A BSG-seg: a wall between rooms, from one junction that cuts it to the next.
    Seg {
        /// Its layer.
        layer: usize,
        /// The address of the junction at its lower or left end.
        start: (usize, usize),
    },
}

/// An edge of a [constraint graph](MultiBsg::constraint_graph): `to` lies at least `weight` beyond
/// `from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    /// Where it starts.
    pub from: Vertex,
    /// Where it ends.
    pub to: Vertex,
    /// In database units. It may be negative on the way into a block.
    pub weight: i64,
}

impl MultiBsg<'_> {
    /// The edges of the graph whose longest paths from the source give this coordinate of each
    /// block, counted from the origin. For [`Axis::Y`] it is the paper's horizontal-seg graph.
    ///
    /// A room with an element gives an edge into its block and one out of it, whose weight
    /// includes the spacing. Any other room gives one edge of weight 0. All edges into a vertex
    /// come before any that leaves it, so one pass finds the longest paths. Takes O(pqk) time.
    ///
    /// ```
    /// use std::collections::HashMap;
    /// use multibsg::multi_bsg::{Axis, MultiBsg, Parameters, Vertex};
    /// use multibsg::{Block, BlockDesign, Problem};
    ///
    /// let problem = Problem::new(&BlockDesign::new(vec![Block::rectangle(4, 3)?; 2])?)?;
    /// let bsg = MultiBsg::new(&problem, &Parameters::default())?;
    /// let mut x = HashMap::from([(Vertex::Source, 0)]);
    /// for edge in bsg.constraint_graph(Axis::X) {
    ///     let least = x[&edge.from] + edge.weight;
    ///     x.entry(edge.to).and_modify(|x| *x = least.max(*x)).or_insert(least);
    /// }
    /// assert_eq!((x[&Vertex::Block(1.into())], x[&Vertex::Sink]), (4, 8));
    /// # Ok::<(), multibsg::Error>(())
    /// ```
    pub fn constraint_graph(&self, axis: Axis) -> impl Iterator<Item = Edge> {
        let lines = self.state.structure.rooms[axis as usize];
        // A line's edges into blocks come first, since a block has one on each of its layers.
        let passes = (0..lines).flat_map(|line| [(line, true), (line, false)]);
        passes.flat_map(move |(line, into_blocks)| {
            (0..self.matrices.len()).flat_map(move |layer| {
                let walls = self.segs(axis, layer, line).zip(self.segs(axis, layer, line + 1));
                walls.enumerate().filter_map(move |(along, (near, far))| {
                    let (from, to, weight) =
                        match (self.span(axis, layer, address(axis, line, along)), into_blocks) {
                            (Some((block, [low, _])), true) => (near, block, -low),
                            (Some((block, [_, high])), false) => (block, far, high),
                            (None, true) => return None,
                            (None, false) => (near, far, 0),
                        };
                    Some(Edge { from, to, weight })
                })
            })
        })
    }

    /// For each room along grid line `line`, the seg that it touches there.
    fn segs(&self, axis: Axis, layer: usize, line: usize) -> impl Iterator<Item = Vertex> {
        let rooms = self.state.structure.rooms;
        let through = if axis == Axis::X { Junction::Vertical } else { Junction::Horizontal };
        (0..rooms[1 - axis as usize]).scan((0, 0), move |start, along| {
            let junction = address(axis, line, along);
            if self.matrices[layer].get(junction) != Some(through) {
                *start = junction;
            }
            Some(match line {
                0 => Vertex::Source,
                _ if line == rooms[axis as usize] => Vertex::Sink,
                _ => Vertex::Seg { layer, start: *start },
            })
        })
    }

    /// The block with an element in this room of `layer`, and where that starts and ends.
    fn span(&self, axis: Axis, layer: usize, room: (usize, usize)) -> Option<(Vertex, [i64; 2])> {
        let (structure, model) = (&self.state.structure, self.state.structure.model);
        let item = self.state.item_in(structure.room(room).ok()?)?;
        let element = structure.element(item, &self.state.poses[item], layer)?;
        let ends = [element.low, element.high].map(|corner| corner[axis as usize] * model.unit);
        Some((Vertex::Block(model.items[item].block.into()), ends))
    }
}

/// The address that has `line` on `axis`, and `along` on the other.
fn address(axis: Axis, line: usize, along: usize) -> (usize, usize) {
    if axis == Axis::X { (line, along) } else { (along, line) }
}
