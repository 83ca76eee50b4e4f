//! A smaller netlist with the same cutwidth, and the way back from its orders.

use layout_core::collections::paced;
use layout_core::{CellId, NetId, Netlist, Side, TrackLayout};

use crate::Error;
use crate::model::{self, Graph};

/// A netlist after the reductions that [`solve`](crate::solve) and the paper's algorithms make.
///
/// - Nets from the left edge to the right are set aside, since they cross every gap.
/// - Nets that cross no gap are dropped, and parallel nets become one with the sum of their weights.
/// - A cell with just two nets, which have two ends each and one weight, is removed, and its
///   neighbours are joined (Makedon and Sudborough).
///
/// It makes one pass, so the result may reduce further. The widths here are those at cell level:
/// the reduced netlist has no [pins](Netlist::with_pins), and knows no fixed cells or rules.
///
/// ```
/// use cutwidth_gs::reduction::Reduction;
/// use cutwidth_gs::{Netlist, Problem};
///
/// let path = Netlist::new(5, [[3, 0], [0, 4], [4, 2], [2, 1]])?;
/// let reduction = Reduction::new(&path)?;
/// assert_eq!(reduction.kept(), [1.into(), 3.into()]);
///
/// // Order the two ends by any method, and put the others back. The order has the reduced
/// // netlist's ids, in which 1 stands for the original 3.
/// let order = reduction.expand([1, 0])?;
/// assert_eq!(order, [3, 0, 4, 2, 1].map(Into::into));
/// assert_eq!(Problem::new(&path)?.layout(order)?.track_count(), 1);
/// # Ok::<(), cutwidth_gs::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reduction {
    chains: model::Reduction,
    netlist: Netlist,
    kept: Vec<CellId>,
}

impl Reduction {
    /// Reduces a netlist, in O(p log p) time for p pins.
    ///
    /// # Errors
    /// [`Error::Netlist`] if the result is past a netlist's limits.
    pub fn new(netlist: &Netlist) -> Result<Self, Error> {
        let chains = model::Reduction::new(&Graph::of_cells(netlist));
        let (graph, kept) = (&chains.graph, cell_ids(&chains.kept));
        let terminals = graph.nets.iter().enumerate().flat_map(|(index, net)| {
            let sides = [net.left.then_some(Side::Left), net.right.then_some(Side::Right)];
            sides.into_iter().flatten().map(move |side| (NetId::new(index), side))
        });
        let netlist = Netlist::new(kept.len(), graph.cells_of.iter().map(cell_ids))?
            .with_weights(graph.nets.iter().map(|net| net.weight as u32))?
            .with_terminals(terminals)?
            .with_cell_names(kept.iter().map(|&cell| netlist.cell_name(cell)))?;
        Ok(Self { chains, netlist, kept })
    }

    /// The reduced netlist. Its cells keep their names, and its nets are numbered anew. Its cutwidth
    /// plus the [`through_weight`](Self::through_weight) is the original's.
    pub fn netlist(&self) -> &Netlist {
        &self.netlist
    }

    /// For each cell of the reduced netlist, the original one. They are in rising order.
    pub fn kept(&self) -> &[CellId] {
        &self.kept
    }

    /// The weight of the nets from edge to edge, which were set aside.
    pub fn through_weight(&self) -> u64 {
        self.chains.graph.through
    }

    /// An order of the reduced netlist as one of the original, in linear time. It is wider by just
    /// the [`through_weight`](Self::through_weight).
    ///
    /// # Errors
    /// [`Error::Layout`]: the order is not each cell of the reduced netlist once.
    pub fn expand(
        &self,
        order: impl IntoIterator<Item = impl Into<CellId>>,
    ) -> Result<Vec<CellId>, Error> {
        let layout = TrackLayout::unrouted(order.into_iter().take(self.kept.len() + 1));
        layout.positions(&self.netlist)?;
        let numbers = Vec::from_iter(layout.order().iter().map(|cell| cell.index() as u32));
        Ok(cell_ids(&paced::complete(self.chains.expand(&numbers))))
    }
}

fn cell_ids(cells: &[u32]) -> Vec<CellId> {
    cells.iter().map(|&cell| CellId::new(cell as usize)).collect()
}
