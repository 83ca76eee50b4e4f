use std::ops::Deref;

use layout_core::collections::paced;
use layout_core::search::row_anneal::{Hypergraph, HypergraphBuilder, Net};
use layout_core::{NetId, Netlist, Side};

use super::fixed::Fixed;
use super::pins::PinModel;
use crate::Error;

/// A hypergraph, perhaps with fixed cells and pins.
#[derive(Clone, Debug)]
pub struct Graph {
    hypergraph: Hypergraph,
    pub fixed: Option<Fixed>,
    pub pins: Option<PinModel>,
}

impl Deref for Graph {
    type Target = Hypergraph;

    #[inline]
    fn deref(&self) -> &Hypergraph {
        &self.hypergraph
    }
}

impl From<Hypergraph> for Graph {
    fn from(hypergraph: Hypergraph) -> Self {
        Self { hypergraph, fixed: None, pins: None }
    }
}

impl Graph {
    /// The cell-level model.
    pub fn of_cells(netlist: &Netlist) -> Self {
        let mut builder = HypergraphBuilder::new(netlist.cell_count(), 0);
        netlist.nets().for_each(|net| builder.add(describe(netlist, net), cells(netlist, net)));
        paced::complete(builder.finish()).into()
    }

    /// The pin-level model, in which every net keeps its number.
    pub fn of_pins(netlist: &Netlist) -> Result<Self, Error> {
        let mut nets: Vec<Net> = netlist.nets().map(|net| describe(netlist, net)).collect();
        let through = nets.iter_mut().filter(|net| net.left && net.right);
        let through = through.map(|net| std::mem::take(&mut net.weight) as u64).sum();
        let cells_of = netlist.nets().map(|net| cells(netlist, net)).collect();
        let graph = paced::complete(Hypergraph::new(netlist.cell_count(), cells_of, nets, through));
        Ok(Self { pins: Some(PinModel::new(netlist)?), ..graph.into() })
    }
}

fn describe(netlist: &Netlist, net: NetId) -> Net {
    let (left, right) = (netlist.reaches(net, Side::Left), netlist.reaches(net, Side::Right));
    Net { left, right, weight: netlist.weight(net) as i32 }
}

fn cells(netlist: &Netlist, net: NetId) -> impl Iterator<Item = u32> {
    netlist.cells_of(net).iter().map(|cell| cell.index() as u32)
}
