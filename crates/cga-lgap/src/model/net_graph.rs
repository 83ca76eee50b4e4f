use layout_core::collections::Lists;
use layout_core::search::{Board, Lane};

use super::{Matrix, Net};
use crate::tuning::net_graph::MAX_ENTRIES;

/// The work of visiting a gate, and for each of its nets.
const GATE_WORK: u64 = 10;
const NET_WORK: u64 = 2;

/// The nets, joined where they share a gate. The fewest tracks depend on nothing else, so a gate
/// whose nets are all on another gate, a dominated one, drops out here.
#[derive(Clone, Debug)]
pub struct NetGraph {
    pub nets: Vec<Net>,
    /// Each net's closed neighbourhood: its neighbours, and the net itself.
    pub neighbourhoods: Lists<u32>,
}

impl NetGraph {
    /// None if the graph would be too large.
    pub async fn new<B: Board>(matrix: &Matrix, lane: &mut Lane<B>) -> Option<Self> {
        let (mut neighbourhoods, mut found) = (Lists::default(), Vec::new());
        let mut seen_from = vec![usize::MAX; matrix.nets.len()];
        for (net, gates) in matrix.gates_of.iter().enumerate() {
            for &gate in gates {
                let nets = &matrix.nets_of[gate as usize];
                let is_new =
                    |&&other: &&u32| std::mem::replace(&mut seen_from[other as usize], net) != net;
                found.extend(nets.iter().filter(is_new));
                lane.spend(GATE_WORK + NET_WORK * nets.len() as u64).await;
            }
            neighbourhoods.push(found.drain(..));
            if neighbourhoods.items().len() > MAX_ENTRIES {
                return None;
            }
        }
        Some(Self { nets: matrix.nets.clone(), neighbourhoods })
    }

    /// The least weight of these nets, or 0 if there is none.
    pub fn lightest(&self, nets: &[u32]) -> u64 {
        nets.iter().map(|&net| self.nets[net as usize].weight).min().map_or(0, u64::from)
    }
}

/// The nets that a breadth-first search reaches.
#[derive(Debug)]
pub struct BreadthFirstTree {
    /// The nets by their distance from the root.
    pub order: Vec<u32>,
    /// For each net of the graph. The root is its own parent.
    pub parents: Vec<u32>,
    /// `u32::MAX` for a net that is not reached.
    pub depths: Vec<u32>,
}

impl BreadthFirstTree {
    pub async fn new<B: Board>(graph: &NetGraph, root: u32, lane: &mut Lane<B>) -> Self {
        let count = graph.nets.len();
        let (mut order, mut parents, mut depths) =
            (vec![root], vec![root; count], vec![u32::MAX; count]);
        depths[root as usize] = 0;
        for next in 0.. {
            let Some(&net) = order.get(next) else { break };
            let neighbours = &graph.neighbourhoods[net as usize];
            for &other in neighbours {
                if depths[other as usize] == u32::MAX {
                    (parents[other as usize], depths[other as usize]) =
                        (net, depths[net as usize] + 1);
                    order.push(other);
                }
            }
            lane.spend(GATE_WORK + NET_WORK * neighbours.len() as u64).await;
        }
        Self { order, parents, depths }
    }

    /// A net that is farthest from the root.
    pub fn farthest(&self) -> u32 {
        self.order[self.order.len() - 1]
    }

    /// A shortest path from `net` to the root.
    pub fn path_from(&self, net: u32) -> Vec<u32> {
        let up = |&at: &u32| Some(self.parents[at as usize]).filter(|&parent| parent != at);
        std::iter::successors(Some(net), up).collect()
    }
}
