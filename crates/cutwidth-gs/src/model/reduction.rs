//! Removing cells of degree 2 (Makedon and Sudborough).
//!
//! Take a cell whose only two nets have two ends each and the same weight, and join its neighbours
//! directly. No gap's cut rises, since a gap between the neighbours was crossed by one of the two
//! nets. Put back beside one neighbour, on the side of the other, the cell changes no cut. So the
//! least width is kept. On a net of three or more ends, putting it back can raise a cut, so such
//! cells stay.

use layout_core::collections::{Lists, paced};

use super::{Graph, HypergraphBuilder, Net};

/// One end of a net with two ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum End {
    Left,
    Cell(u32),
    Right,
}

/// A graph without its chains of degree-2 cells, and the way back.
#[derive(Clone, Debug)]
pub struct Reduction {
    pub graph: Graph,
    /// The original of each cell that is kept.
    pub kept: Vec<u32>,
    /// Each original cell's number in `graph`, if it is kept.
    numbers: Vec<Option<u32>>,
    /// Each chain's cells, away from the kept cell that it starts at.
    chains: Lists<u32>,
    far_ends: Vec<End>,
    chains_from: Lists<u32>,
}

impl Reduction {
    pub fn new(graph: &Graph) -> Self {
        let chains = find_chains(graph);
        let mut numbers = vec![Some(0); graph.cell_count()];
        chains
            .iter()
            .flat_map(|chain| &chain.cells)
            .for_each(|&cell| numbers[cell as usize] = None);
        let kept: Vec<u32> =
            graph.cells().filter(|&cell| numbers[cell as usize].is_some()).collect();
        kept.iter().zip(0..).for_each(|(&cell, number)| numbers[cell as usize] = Some(number));
        let starts = chains.iter().zip(0..).map(|(chain, index)| (chain.start as usize, index));
        Self {
            graph: reduced_graph(graph, &chains, &numbers, kept.len()),
            chains_from: Lists::grouped(graph.cell_count(), starts),
            far_ends: chains.iter().map(|chain| chain.far_end).collect(),
            chains: chains.into_iter().map(|chain| chain.cells).collect(),
            kept,
            numbers,
        }
    }

    /// An order of all cells as an order of those kept, which is no wider.
    pub fn contract(&self, order: &[u32]) -> Vec<u32> {
        order.iter().filter_map(|&cell| self.numbers[cell as usize]).collect()
    }

    /// An order of the kept cells as an order of all, which is as wide.
    pub async fn expand(&self, order: &[u32]) -> Vec<u32> {
        let mut passed = vec![false; self.numbers.len()];
        let mut all = Vec::with_capacity(passed.len());
        paced::each(order.iter(), |&number| {
            let cell = self.kept[number as usize];
            let chains = self.chains_from[cell as usize].iter().map(|&chain| chain as usize);
            let leads_left = |&chain: &usize| match self.far_ends[chain] {
                End::Cell(far) => passed[far as usize],
                edge => edge == End::Left,
            };
            all.extend(chains.clone().filter(leads_left).flat_map(|c| self.chains[c].iter().rev()));
            all.push(cell);
            all.extend(chains.filter(|c| !leads_left(c)).flat_map(|c| &self.chains[c]));
            passed[cell as usize] = true;
        })
        .await;
        all
    }
}

/// Every maximal chain of removable cells.
fn find_chains(graph: &Graph) -> Vec<Chain> {
    let (mut finder, mut chains) = (ChainFinder::new(graph), Vec::new());
    for cell in graph.cells().filter(|&cell| !is_removable(graph, cell)) {
        chains.extend(graph.nets_of(cell).iter().filter_map(|&net| finder.walk(cell, net)));
    }
    // What is left are rings, and paths from edge to edge. Each keeps a cell to start from.
    for cell in graph.cells() {
        if std::mem::take(&mut finder.unvisited[cell as usize]) {
            chains.extend(graph.nets_of(cell).iter().filter_map(|&net| finder.walk(cell, net)));
        }
    }
    chains
}

/// The graph on the cells that have a number, with one net in place of each chain.
fn reduced_graph(graph: &Graph, chains: &[Chain], numbers: &[Option<u32>], cells: usize) -> Graph {
    let number = |cell: &u32| numbers[*cell as usize];
    let mut builder = HypergraphBuilder::new(cells, graph.through);
    for (&net, cells) in graph.nets.iter().zip(graph.cells_of.iter()) {
        if cells.iter().all(|cell| number(cell).is_some()) {
            builder.add(net, cells.iter().filter_map(number));
        }
    }
    for &Chain { start, far_end, weight, .. } in chains {
        let net = Net { left: far_end == End::Left, right: far_end == End::Right, weight };
        let far_cell = if let End::Cell(cell) = far_end { cell } else { start };
        builder.add(net, [start, far_cell].iter().filter_map(number));
    }
    paced::complete(builder.finish()).into()
}

fn is_removable(graph: &Graph, cell: u32) -> bool {
    let &[a, b] = graph.nets_of(cell) else { return false };
    graph.ends(a) == 2 && graph.ends(b) == 2 && graph.net(a).weight == graph.net(b).weight
}

/// A path of removable cells, from the kept cell `start` to `far_end`.
struct Chain {
    start: u32,
    cells: Vec<u32>,
    far_end: End,
    weight: i32,
}

struct ChainFinder<'a> {
    graph: &'a Graph,
    /// The removable cells that are in no chain yet.
    unvisited: Vec<bool>,
}

impl<'a> ChainFinder<'a> {
    fn new(graph: &'a Graph) -> Self {
        Self { graph, unvisited: graph.cells().map(|cell| is_removable(graph, cell)).collect() }
    }

    /// The chain that leaves `start` along `net`, if there is one.
    fn walk(&mut self, start: u32, mut net: u32) -> Option<Chain> {
        let graph = self.graph;
        let (mut cells, mut at) = (Vec::new(), start);
        let mut far_end = loop {
            match graph.cells_of(net).iter().find(|&&other| other != at) {
                None if graph.net(net).left => break End::Left,
                None => break End::Right,
                Some(&next) if !std::mem::take(&mut self.unvisited[next as usize]) => {
                    break End::Cell(next);
                }
                Some(&next) => {
                    cells.push(next);
                    at = next;
                    net = *graph.nets_of(next).iter().find(|&&other| other != net)?;
                }
            }
        };
        // A loop cannot shrink to nothing: its last cell stays, on two parallel edges.
        if far_end == End::Cell(start) {
            far_end = End::Cell(cells.pop()?);
        }
        let weight = graph.net(net).weight;
        (!cells.is_empty()).then_some(Chain { start, cells, far_end, weight })
    }
}
