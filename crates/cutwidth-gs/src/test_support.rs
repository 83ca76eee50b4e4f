//! Random small graphs and their least widths, for the tests of single rules and bounds.

use layout_core::{Netlist, Side, Stream};

use crate::model::Graph;

/// Up to `most_cells` cells. Some netlists have weights, terminals or twin cells.
pub fn netlist(seed: u64, most_cells: usize) -> Netlist {
    let mut stream = Stream::new(seed, 0);
    let cells = 2 + stream.below(most_cells - 1);
    let (heaviest, sided) = (1 + 2 * stream.below(2), stream.below(2) == 0);
    let mut nets: Vec<(Vec<usize>, u32, usize)> = Vec::new();
    for _ in 0..stream.below(3 * cells) {
        let size = [1, 2, 2, 2, 3, 4][stream.below(6)];
        let ends = (0..size).map(|_| stream.below(cells)).collect();
        nets.push((ends, 1 + stream.below(heaviest) as u32, stream.below(12)));
    }
    if stream.below(3) == 0 {
        let exchange = |&cell: &usize| if cell < 2 { 1 - cell } else { cell };
        let images = nets.iter().filter(|net| net.0.iter().any(|&cell| cell < 2));
        let images = images.map(|(ends, w, s)| (ends.iter().map(exchange).collect(), *w, *s));
        nets.extend(images.collect::<Vec<_>>());
    }
    let sides = nets.iter().enumerate().filter(|(_, net)| sided && net.2 < 4);
    let sides = sides.map(|(net, &(_, _, draw))| (net, [Side::Left, Side::Right][draw % 2]));
    let netlist = Netlist::new(cells, nets.iter().map(|net| net.0.clone())).unwrap();
    netlist.with_weights(nets.iter().map(|net| net.1)).unwrap().with_terminals(sides).unwrap()
}

/// The cut after the cells in the bit set `placed`.
pub fn cut(graph: &Graph, placed: usize) -> i32 {
    let nets = graph.nets.iter().zip(graph.cells_of.iter());
    let crossing = nets.filter(|(net, cells)| {
        (net.left || cells.iter().any(|cell| placed >> cell & 1 == 1))
            && (net.right || cells.iter().any(|cell| placed >> cell & 1 == 0))
    });
    crossing.map(|(net, _)| net.weight).sum()
}

/// The least, over all orders of `count` items, of the highest `cost` of a prefix.
pub fn least_peak(count: usize, cost: impl Fn(usize) -> i32) -> i32 {
    let mut best = vec![0; 1 << count];
    for set in 0..best.len() {
        let lasts = (0..count).filter(|last| set >> last & 1 == 1);
        best[set] = lasts.map(|last| best[set ^ 1 << last]).min().unwrap_or(0).max(cost(set));
    }
    best[best.len() - 1]
}

pub fn least_width(graph: &Graph) -> u64 {
    least_peak(graph.cell_count(), |placed| cut(graph, placed)) as u64 + graph.through
}
