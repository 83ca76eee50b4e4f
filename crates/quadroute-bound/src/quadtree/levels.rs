//! Where connections and terminals lie in the quad-tree.

use layout_core::{Grid, GridCell};

/// k, where the padded grid has 2^k cells each way.
pub fn level_count(grid: &Grid) -> u32 {
    grid.columns().max(grid.rows()).next_power_of_two().ilog2()
}

/// log2 of the side of the quadrants that first part two different cells.
#[inline]
pub fn parting(a: GridCell, b: GridCell) -> u32 {
    ((a.x ^ b.x) | (a.y ^ b.y)).ilog2()
}

/// A cell's path from the root, two bits a level: y, then x.
#[inline]
pub fn path(cell: GridCell) -> u64 {
    let spread = |value: u32| {
        [(16, 0x0000_ffff_0000_ffff), (8, 0x00ff_00ff_00ff_00ff), (4, 0x0f0f_0f0f_0f0f_0f0f)]
            .into_iter()
            .chain([(2, 0x3333_3333_3333_3333), (1, 0x5555_5555_5555_5555)])
            .fold(u64::from(value), |bits, (shift, mask)| (bits | bits << shift) & mask)
    };
    spread(cell.x) | spread(cell.y) << 1
}

/// For each j below `sizes`, the most terminals in one node that is 2^j times as wide as the nodes
/// that `paths` name. `places` is the number of those.
pub fn most_in_a_node(paths: &mut [u64], places: u64, sizes: u32) -> Vec<u64> {
    let mut most = Vec::new();
    if places <= 16 * paths.len() as u64 {
        let mut counts = vec![0_u32; places as usize];
        paths.iter().for_each(|&path| counts[path as usize] += 1);
        for _ in 0..sizes {
            most.push(counts.iter().max().map_or(0, |&count| count.into()));
            counts = counts.as_chunks::<4>().0.iter().map(|four| four.iter().sum()).collect();
        }
    } else {
        paths.sort_unstable();
        for size in 0..sizes {
            let nodes = paths.chunk_by(|a, b| a >> (2 * size) == b >> (2 * size));
            most.push(nodes.map(|node| node.len() as u64).max().unwrap_or(0));
        }
    }
    most
}
