//! A routing that changes one net at a time, with no pass over the grid or the nets.

use std::collections::{BTreeMap, BTreeSet};

use layout_core::collections::Pool;

use super::tiles::Tiles;
use crate::search::router::edges::Edges;
use crate::search::router::penalty::Demand;

pub struct Routing {
    pub edges: Edges,
    trees: Pool,
    demands: Vec<Demand>,
    tiles: Tiles,
    pub overflow: u64,
    /// Every overfull edge, and some that no longer are.
    overfull: BTreeSet<u32>,
    /// The net that is off the edges while it is rerouted.
    lifted: Option<u32>,
    /// The trees that nets had when the routing was last [kept](Self::keep), if they have others now.
    journal: BTreeMap<u32, Vec<u32>>,
}

impl Routing {
    pub fn new(edges: Edges) -> Self {
        let (trees, demands, overfull, journal) = Default::default();
        let tiles = Tiles::new(&edges.numbering);
        Self { edges, trees, demands, tiles, overflow: 0, overfull, lifted: None, journal }
    }

    pub fn net_count(&self) -> usize {
        self.demands.len()
    }

    pub fn tree(&self, net: u32) -> &[u32] {
        if (net as usize) < self.net_count() { &self.trees[net as usize] } else { &[] }
    }

    pub fn overflows(&self, net: u32) -> bool {
        self.tree(net).iter().any(|&edge| self.edges.overflow(edge) > 0)
    }

    /// Gives a net, perhaps a new one, another demand and tree, for good.
    pub fn set(&mut self, net: u32, demand: Demand, tree: &[u32]) {
        while self.net_count() <= net as usize {
            self.trees.add(&[]);
            self.demands.push(Demand::PLAIN);
        }
        self.lift(net);
        self.demands[net as usize] = demand;
        self.store(net, tree);
        self.put_back();
    }

    /// Takes a net off the edges, until it is put back or replaced.
    pub fn lift(&mut self, net: u32) {
        let (tree, edges) = (&self.trees[net as usize], &mut self.edges);
        self.overflow -= overflow_on(edges, tree);
        edges.rip_up(tree, self.demands[net as usize]);
        self.overflow += overflow_on(edges, tree);
        self.lifted = Some(net);
    }

    /// Puts the lifted net, if there is one, on the edges again.
    pub fn put_back(&mut self) {
        let Some(net) = self.lifted.take() else { return };
        let (tree, edges) = (&self.trees[net as usize], &mut self.edges);
        self.overflow -= overflow_on(edges, tree);
        edges.occupy(tree, self.demands[net as usize]);
        self.overflow += overflow_on(edges, tree);
        self.overfull.extend(tree.iter().filter(|&&edge| edges.overflow(edge) > 0));
    }

    /// Puts the lifted net on the edges with another tree, which can be rolled back.
    pub fn replace(&mut self, net: u32, tree: &[u32]) {
        self.journal.entry(net).or_insert_with(|| self.trees[net as usize].to_vec());
        self.store(net, tree);
        self.put_back();
    }

    fn store(&mut self, net: u32, tree: &[u32]) {
        self.tiles.update(net, &self.trees[net as usize], tree);
        self.trees.set(net as usize, tree);
    }

    /// Makes the routing as it stands the one to roll back to.
    pub fn keep(&mut self) {
        self.journal.clear();
    }

    /// Undoes one net's changes since then. Returns its edges, or `None` if there is none left.
    pub fn roll_back_one(&mut self) -> Option<usize> {
        self.put_back();
        let (net, tree) = self.journal.pop_last()?;
        self.set(net, self.demands[net as usize], &tree);
        Some(tree.len())
    }

    /// The overfull edges, in order.
    pub fn overfull_edges(&mut self) -> Vec<u32> {
        self.overfull.retain(|&edge| self.edges.overflow(edge) > 0);
        self.overfull.iter().copied().collect()
    }

    /// The tiles of these edges, each as the nets that have wire in it.
    pub fn nets_near(&self, edges: &[u32]) -> impl Iterator<Item = &[u32]> {
        let tiles: BTreeSet<u32> = edges.iter().map(|&edge| self.tiles.of(edge)).collect();
        tiles.into_iter().map(|tile| self.tiles.nets(tile))
    }
}

fn overflow_on(edges: &Edges, tree: &[u32]) -> u64 {
    tree.iter().map(|&edge| edges.overflow(edge)).sum()
}
