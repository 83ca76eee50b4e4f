//! Parts of a graph that can be ordered one by one.
//!
//! Let M be the left side of a minimum cut between the two edges. For any placed set X, neither
//! X ∩ M nor X ∪ M has a higher cut than X, by submodularity. So some narrowest order begins with
//! M, and the cells in M and those after it are two separate problems. A component with no terminal
//! adds its own cut to that of the rest wherever it lies, so it goes just after M, in one piece.

use layout_core::collections::{Lists, paced};

use crate::model::{Graph, HypergraphBuilder, MinCuts, Net};

/// Cells that lie together in the row. In its graph, the parts before and after it are merged into
/// the left and right edges.
#[derive(Clone, Debug)]
pub struct Part {
    pub graph: Graph,
    /// Each of its cells in the graph that was split.
    pub cells: Vec<u32>,
}

/// The parts from left to right. The least width is the greatest of theirs.
pub fn split(graph: &Graph) -> Vec<Part> {
    let (mut cuts, [left, right]) = (MinCuts::new(graph), MinCuts::edges(graph));
    cuts.reset([right]);
    cuts.add_source(left, i32::MAX);

    let (part_of, last) = assign_parts(graph, &cuts);
    let members = Lists::grouped(last + 1, part_of.iter().copied().zip(0_u32..));
    let mut number = vec![0; graph.cell_count()];
    for cells in members.iter() {
        cells.iter().zip(0..).for_each(|(&cell, at)| number[cell as usize] = at);
    }
    let build = |(part, cells): (usize, &[u32])| {
        // A net may cross one side of the cut without touching it, so a side looks at every net.
        // Over a component between the two sides pass just the nets of the minimum cut.
        let (nets, passing) = match part == 0 || part == last {
            true => ((0..graph.nets.len() as u32).collect(), 0),
            false => (graph.nets_on(cells), cuts.value() as u64),
        };
        let mut builder = HypergraphBuilder::new(cells.len(), graph.through + passing);
        for net in nets {
            let (ends, Net { left, right, weight }) = (graph.cells_of(net).iter(), graph.net(net));
            let left = left || ends.clone().any(|&cell| part_of[cell as usize] < part);
            let right = right || ends.clone().any(|&cell| part_of[cell as usize] > part);
            let own = ends.filter(|&&cell| part_of[cell as usize] == part);
            builder.add(Net { left, right, weight }, own.map(|&cell| number[cell as usize]));
        }
        Part { graph: paced::complete(builder.finish()).into(), cells: cells.to_vec() }
    };
    members.iter().enumerate().filter(|(_, cells)| !cells.is_empty()).map(build).collect()
}

/// Each cell's part, and the number of the last part. The first and the last are the two sides of
/// the minimum cut, and may be empty. Each component without a terminal is a part between them.
fn assign_parts(graph: &Graph, cuts: &MinCuts) -> (Vec<usize>, usize) {
    let mut part_of = vec![usize::MAX; graph.cell_count()];
    let (mut part, mut seen) = (1, vec![false; graph.nets.len()]);
    let mut joined_to_an_edge = Vec::new();
    for start in graph.cells() {
        if part_of[start as usize] != usize::MAX {
            continue;
        }
        part_of[start as usize] = part;
        let (mut component, mut next, mut has_terminal) = (vec![start], 0, false);
        while let Some(&cell) = component.get(next) {
            next += 1;
            for &net in graph.nets_of(cell) {
                if !std::mem::replace(&mut seen[net as usize], true) {
                    has_terminal |= graph.net(net).left || graph.net(net).right;
                    let unseen = |&&cell: &&u32| {
                        std::mem::replace(&mut part_of[cell as usize], part) != part
                    };
                    component.extend(graph.cells_of(net).iter().filter(unseen));
                }
            }
        }
        if has_terminal { joined_to_an_edge.extend(component) } else { part += 1 }
    }
    for cell in joined_to_an_edge {
        part_of[cell as usize] = if cuts.is_on_source_side(cell) { 0 } else { part };
    }
    (part_of, part)
}
