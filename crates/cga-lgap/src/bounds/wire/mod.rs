//! A bound on the wire, by dynamic programming over sets of gates, which also finds the least wire
//! of small components.
//!
//! The state is the set of gates placed so far, and a move appends one gate whose column is within
//! the track limit ([`gate_sets`]). Of two ways to one set, the one with less wire is kept, since
//! all that follows depends only on the set. A set is pruned if a lower bound on its final wire
//! cannot beat the best. Each layer is then cut to a beam's width. The least bound of any set that
//! was cut off still bounds every order through it, so the result is a valid bound at any width,
//! and exact at a large enough one. Where that falls short, the nets are split into [`groups`],
//! whose least wires add up.

mod columns;
mod gate_sets;
mod groups;

use layout_core::WireGroup;

use self::gate_sets::{MAX_GATES, least_wire};
use self::groups::bound_by_groups;
use crate::model::{Instance, Score, Submatrix};
use crate::search::{Lane, Report, offer};
use crate::tuning::wire_bound::{FIRST_WIDTH, MAX_WIDTH, WIDTH_GROWTH};

/// About what a set of the beam costs with its successors and its path, in bytes.
const SET_BYTES: usize = 1600;
/// The work of looking at a component.
const COMPONENT_WORK: u64 = 20;

/// The best bound on one component's wire, and the groups of nets that it rests on.
#[derive(Clone, Debug, Default)]
struct Bound {
    wire: u64,
    groups: Vec<WireGroup>,
}

impl Bound {
    /// Takes these groups of the component's nets, with their crossings, if they prove more.
    fn raise(&mut self, instance: &Instance, component: &Submatrix, groups: Vec<(Vec<u32>, u64)>) {
        let wire = component.matrix.pin_wire() + groups.iter().map(|group| group.1).sum::<u64>();
        if wire > self.wire {
            let id = |&net: &u32| instance.fixed_part.nets[component.nets[net as usize] as usize];
            let group = |(nets, crossings): (Vec<u32>, u64)| {
                (crossings > 0)
                    .then(|| WireGroup { nets: nets.iter().map(id).collect(), crossings })
            };
            *self = Self { wire, groups: groups.into_iter().filter_map(group).collect() };
        }
    }
}

/// Searches each component with ever wider beams.
pub async fn run(instance: &Instance, memory: usize, mut lane: Lane<'_>) {
    let (matrix, components) = (&instance.matrix, &instance.components);
    // Each bound stays true when the track limit falls.
    let mut bounds = vec![Bound::default(); components.count()];
    let (mut width, max_width) = (FIRST_WIDTH, (memory / SET_BYTES).clamp(1, MAX_WIDTH));
    loop {
        let (limit, mut order) = {
            let best = &lane.board().best;
            (best.tracks(), best.order.clone())
        };
        let loads = matrix.loads(&order).await;
        width = width.min(max_width);
        for (component, bound) in bounds.iter_mut().enumerate() {
            let columns = components.columns(component);
            let known = Score::of_loads(&loads[columns.clone()]).wire;
            lane.spend(COMPONENT_WORK).await;
            if bound.wire >= known || columns.len() == 1 {
                continue;
            }
            let submatrix = components.submatrix(matrix, component).await;
            let own_order = submatrix.order_within(&order[columns.clone()]).await;
            lane.spend(4 * submatrix.matrix.pass_work()).await;
            if columns.len() <= MAX_GATES {
                let found = least_wire(&submatrix.matrix, limit, known, width, &mut lane).await;
                lane.post(Report::GateSets(found.states));
                let all = (0..submatrix.nets.len() as u32).collect();
                let crossings = found.bound - submatrix.matrix.pin_wire();
                bound.raise(instance, &submatrix, vec![(all, crossings)]);
                found.order.inspect(|better| submatrix.place(better, &mut order[columns]));
            }
            if bound.wire < known {
                let groups =
                    bound_by_groups(&submatrix.matrix, &own_order, limit, width, &mut lane).await;
                bound.raise(instance, &submatrix, groups);
            }
        }
        offer(&mut lane, instance, &order).await;
        let groups = bounds.iter().flat_map(|bound| &bound.groups);
        lane.post(Report::WireBound(groups.cloned().collect()));
        lane.next_epoch().await;
        // At the widest beam, only a lower limit is worth another pass.
        if width == max_width && lane.board().best.tracks() == limit {
            return;
        }
        width *= WIDTH_GROWTH;
    }
}
