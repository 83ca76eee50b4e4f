//! The multilevel annealer of the search kit, on the loads of the columns. The exact search then
//! reorders windows round the peaks of a result that is no wider than the best.

use layout_core::collections::{Lists, paced};
use layout_core::search::row_anneal::{
    self, Annealer, Hypergraph, HypergraphBuilder, Objective, RankedOrder, Row as _, Schedule,
    Units, rank,
};

use super::row::{Incidence, Row};
use crate::model::{Instance, Matrix, NetGraph};
use crate::search::exact::lower_peaks;
use crate::search::role::Items;
use crate::search::{Board, Lane, Report, offer};
use crate::tuning::anneal::{
    MAX_TEMPERATURE_FACTOR, NET_ORDER_DEGREE, SWEEPS_PER_TEMPERATURE_FACTOR,
};
use crate::tuning::window::WORK_PER_MOVE;

struct Tracks<'a> {
    instance: &'a Instance,
    items: Items,
    /// None if it is too large.
    net_graph: Option<&'a NetGraph>,
    starts: Incidence<'a>,
    ends: Incidence<'a>,
    units: Units,
}

pub async fn run<'a>(instance: &'a Instance, items: Items, mut lane: Lane<'a>) {
    let matrix = &instance.matrix;
    let mut graph = matrix.hypergraph().await;
    let mut units = Units::of(&graph).await;
    let net_graph = NetGraph::new(matrix, &mut lane).await;
    let itself: Lists<u32>;
    let (starts, ends) = match items {
        Items::Gates => (Incidence::pins(matrix), Incidence::pins(matrix)),
        Items::Nets => {
            let Some(net_graph) = &net_graph else { return };
            itself = (0..matrix.nets.len() as u32).map(|net| [net]).collect();
            graph = transposed(matrix).await;
            let degrees = net_graph.neighbourhoods.iter().map(|nets| matrix.weight_of(nets));
            units.max_degree = degrees.max().unwrap_or(0) as i32;
            units.degree = NET_ORDER_DEGREE * units.weight;
            (Incidence::symmetric(&net_graph.neighbourhoods), Incidence::symmetric(&itself))
        }
    };
    lane.spend(4 * matrix.pass_work()).await;
    row_anneal::run(
        &graph,
        Tracks { instance, items, net_graph: net_graph.as_ref(), starts, ends, units },
        lane,
    )
    .await;
}

/// The nets as cells, joined by the gates. It guides the coarse levels of an order of nets.
async fn transposed(matrix: &Matrix) -> Hypergraph {
    let mut builder = HypergraphBuilder::new(matrix.nets.len(), 0);
    let gate = row_anneal::Net { left: false, right: false, weight: 1 };
    paced::each(matrix.nets_of.iter(), |nets| builder.add(gate, nets.iter().copied())).await;
    builder.finish().await
}

impl<'a> Objective<Board<'a>> for Tracks<'_> {
    async fn refine(
        &self,
        annealer: &mut Annealer<Board<'a>>,
        order: Vec<u32>,
        _is_projected: bool,
        mut schedule: Schedule,
    ) -> RankedOrder {
        let &Self { instance, starts, ends, .. } = self;
        let matrix = &instance.matrix;
        let factor = schedule.sweeps as f64 / SWEEPS_PER_TEMPERATURE_FACTOR;
        schedule.first_temperature *= factor.clamp(1.0, MAX_TEMPERATURE_FACTOR);
        let row = Row::new(&matrix.nets, starts, ends, &order).await;
        annealer.lane.spend(2 * (matrix.pass_work() + starts.items_of.items().len() as u64)).await;
        let mut found = annealer.cool(row, self.units, schedule).await;
        let Annealer { stream, lane, .. } = annealer;
        let moves = schedule.sweeps * order.len() as u64;
        lane.post(Report::Moves(moves));
        let mut gates = match self.items {
            Items::Gates => found.order.clone(),
            Items::Nets => matrix.gate_order(&found.order).await,
        };
        let is_narrow = found.rank.peak as u64 <= lane.board().best.tracks();
        if let Some(graph) = self.net_graph.filter(|_| is_narrow) {
            let mut nets = matrix.net_order(&gates).await;
            if lower_peaks(graph, &mut nets, WORK_PER_MOVE * moves, stream, lane).await {
                gates = matrix.gate_order(&nets).await;
                let order = if self.items == Items::Gates { gates.clone() } else { nets };
                let rank = rank(Row::new(&matrix.nets, starts, ends, &order).await.profile());
                found = RankedOrder { rank, order };
            }
            lane.spend(4 * matrix.pass_work()).await;
        }
        offer(lane, instance, &gates).await;
        found
    }

    fn bisects(&self) -> bool {
        self.items == Items::Gates
    }

    async fn narrower(&self, lane: &Lane<'a>, peak: i32) -> Option<Vec<u32>> {
        let gates = {
            let best = &lane.board().best;
            (best.tracks() < peak as u64).then(|| best.order.clone())?
        };
        match self.items {
            Items::Gates => Some(gates),
            Items::Nets => Some(self.instance.matrix.net_order(&gates).await),
        }
    }
}
