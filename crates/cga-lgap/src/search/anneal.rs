//! Annealing of gate orders and of net orders, in rounds of growing length.

use layout_core::search::{Cooling, Lists, Rounds};

use super::row::{Ends, Price, Row};
use super::shared::{Lane, Report, offer};
use crate::model::{Matrix, NetGraph};
use crate::{Problem, knob};

/// Moves between two looks at the schedule and the board.
const BATCH: u64 = 64;

/// How one lane anneals. Temperatures and the margin are in mean net weights.
#[derive(Clone, Copy, Debug)]
struct Recipe {
    /// Whether the items are nets.
    of_nets: bool,
    /// Whether it seeks less wire in the best tracks, and not a track fewer.
    for_wire: bool,
    temperature: (f64, f64),
    /// What a unit of load above the knee costs more.
    excess: (f64, f64),
    square: f64,
    /// How far the knee is below the limit, as a part of the limit.
    margin: f64,
}

pub async fn anneal_gates(problem: &Problem, lane: Lane<'_>) {
    let recipe = Recipe {
        of_nets: false,
        for_wire: false,
        temperature: (knob("T0", 6.), knob("T1", 0.5)),
        excess: (knob("L0", 1.), knob("L1", 4.)),
        square: knob("SQ", 0.),
        margin: knob("MG", 0.),
    };
    let ends = Ends { spans_of: &problem.matrix.nets_of, items_of: &problem.matrix.gates_of };
    anneal(&problem.matrix, (ends, ends), recipe, lane).await;
}

pub async fn anneal_wire(problem: &Problem, lane: Lane<'_>) {
    let recipe = Recipe {
        of_nets: false,
        for_wire: true,
        temperature: (knob("WT0", 6.), knob("WT1", 0.3)),
        excess: (knob("WL0", 1.), knob("WL1", 6.)),
        square: 0.0,
        margin: 0.0,
    };
    let ends = Ends { spans_of: &problem.matrix.nets_of, items_of: &problem.matrix.gates_of };
    anneal(&problem.matrix, (ends, ends), recipe, lane).await;
}

pub async fn anneal_nets(problem: &Problem, mut lane: Lane<'_>) {
    let recipe = Recipe {
        of_nets: true,
        for_wire: false,
        temperature: (knob("T0", 6.), knob("T1", 0.5)),
        excess: (knob("L0", 1.), knob("L1", 4.)),
        square: knob("SQ", 0.),
        margin: knob("MG", 0.),
    };
    let Some(graph) = NetGraph::new(&problem.matrix, &mut lane).await else { return };
    let itself: Lists<u32> = (0..graph.nets.len() as u32).map(|net| [net]).collect();
    let starts = Ends { spans_of: &graph.around, items_of: &graph.around };
    anneal(&problem.matrix, (starts, Ends { spans_of: &itself, items_of: &itself }), recipe, lane)
        .await;
}

async fn anneal(
    matrix: &Matrix,
    (starts, ends): (Ends<'_>, Ends<'_>),
    recipe: Recipe,
    mut lane: Lane<'_>,
) {
    let mut stream = lane.stream();
    let unit = matrix.pin_wire() as f64 / matrix.gates_of.items().len().max(1) as f64;
    let count = starts.spans_of.len() as u64;
    let fixed = knob("FIX", 0.) as u64; // KNOB
    let verbose = knob("V", 0.) > 1.; // KNOB
    for (_round, sweeps) in Rounds::new(4, knob("GROW", 30.) as u64).enumerate() {
        let sweeps = if fixed > 0 { fixed } else { sweeps }; // KNOB
        let mut order = lane.board().best.order.clone();
        if recipe.of_nets {
            order = matrix.finishing_order(&order);
        }
        let mut row = Row::new(&matrix.nets, starts, ends, &order);
        lane.spend(3000 + 3 * matrix.pass_work() + starts.items_of.items().len() as u64).await;
        let cooling = Cooling::new(recipe.temperature.0, recipe.temperature.1);
        let pressure = Cooling::new(recipe.excess.0, recipe.excess.1);
        let batches = sweeps.saturating_mul(count).div_ceil(BATCH);
        let (mut limit, mut least_wire, mut found) = (i32::MAX, i64::MAX, None);
        let mut low = (i32::MAX, 0, 0.); // KNOB
        for batch in 0..batches {
            let wanted =
                lane.board().best.tracks().min(1 << 30) as i32 - i32::from(!recipe.for_wire);
            if wanted < limit {
                (limit, least_wire) = (wanted, i64::MAX);
                row.set_limit(limit);
            }
            let progress = batch as f64 / batches as f64;
            let load = 1.0 / (unit * cooling.at(progress));
            let excess = load * pressure.at(progress);
            let knee = limit - (f64::from(limit) * recipe.margin) as i32;
            let price = Price { load, knee, excess, square: excess * recipe.square / unit };
            let mut work = 100;
            for _ in 0..BATCH {
                work += row.step(&price, &mut stream);
                if row.overfull == 0 && row.wire < least_wire {
                    found = Some(row.order().to_vec());
                    work += count / 4;
                    if recipe.for_wire {
                        least_wire = row.wire;
                    } else {
                        limit = row.column_loads().iter().fold(0, |peak, &load| load.max(peak)) - 1;
                        row.set_limit(limit);
                    }
                }
            }
            if verbose && batch % 16 == 0 && progress > 0.3 {
                let p = *row.column_loads().iter().max().unwrap();
                if (p, row.wire) < (low.0, low.1) {
                    low = (p, row.wire, progress);
                }
            } // KNOB
            lane.spend(work).await;
            if batch % 64 == 63 || batch + 1 == batches {
                lane.post(Report::Moves(BATCH * (batch % 64 + 1)));
                if let Some(order) = found.take() {
                    let order = if recipe.of_nets { matrix.order_finishing(&order) } else { order };
                    offer(&mut lane, matrix, order).await;
                }
            }
        }
        if verbose {
            eprint!(
                "R{}/{}@{:.1} ",
                low.0,
                if recipe.for_wire { least_wire.min(9999) } else { low.1 },
                low.2
            );
        } // KNOB
    }
}
