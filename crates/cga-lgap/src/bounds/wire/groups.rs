//! The bound for a component that is too large to search whole.

use super::gate_sets::least_wire;
use crate::model::{Matrix, Submatrix};
use crate::search::{Lane, Report};
use crate::tuning::wire_bound::{GROUP_GATES, GROUP_GATES_PER_DOUBLING, MAX_CANDIDATES};

/// The work of growing a group: in all, and for each candidate at each step.
const GROUP_WORK: u64 = 200;
const CANDIDATE_WORK: u64 = 30;

/// Cuts the nets into groups that lie together in `order`, and returns those that must cross gates,
/// each with its least crossings. Leaving out the gates of other groups only shortens a net.
pub async fn bound_by_groups(
    matrix: &Matrix,
    order: &[u32],
    limit: u64,
    width: usize,
    lane: &mut Lane<'_>,
) -> Vec<(Vec<u32>, u64)> {
    let max_gates = GROUP_GATES + GROUP_GATES_PER_DOUBLING * width.ilog2() as usize;
    let mut columns = vec![0; order.len()];
    order.iter().enumerate().for_each(|(column, &gate)| columns[gate as usize] = column);
    let mut grouped = vec![false; matrix.nets.len()];
    let mut groups = Vec::new();
    for seed in matrix.net_order(order).await {
        let (group, work) = grow_group(matrix, seed, max_gates, &mut grouped).await;
        lane.spend(work).await;
        // A single net has no crossings, and the whole matrix has been searched already.
        if group.nets.len() < 2
            || group.gates.len() == order.len() && group.nets.len() == grouped.len()
        {
            continue;
        }
        let mut own: Vec<u32> = (0..group.gates.len() as u32).collect();
        own.sort_by_key(|&gate| columns[group.gates[gate as usize] as usize]);
        let known = group.matrix.score(&own).await.wire;
        let found = least_wire(&group.matrix, limit, known, width, lane).await;
        lane.post(Report::GateSets(found.states));
        let crossings = found.bound - group.matrix.pin_wire();
        groups.extend((crossings > 0).then_some((group.nets, crossings)));
    }
    groups
}

/// A group of at most `max_gates` gates, and the work. It grows from the net `seed`, each time by
/// the net that has the smallest fraction of its gates outside the group, in 64ths.
async fn grow_group(
    matrix: &Matrix,
    seed: u32,
    max_gates: usize,
    grouped: &mut [bool],
) -> (Submatrix, u64) {
    let (mut gates, mut nets, mut candidates, mut work) =
        (Vec::new(), Vec::new(), vec![seed], GROUP_WORK);
    loop {
        let own = |net: u32| &matrix.gates_of[net as usize];
        candidates.retain(|&net| !grouped[net as usize] && own(net).len() <= max_gates);
        work += CANDIDATE_WORK * candidates.len() as u64;
        let added = |net| own(net).iter().filter(|gate| !gates.contains(*gate)).count();
        let fitting = candidates
            .iter()
            .map(|&net| (added(net), net))
            .filter(|a| gates.len() + a.0 <= max_gates);
        let Some((_, net)) = fitting.min_by_key(|&(added, net)| 64 * added / own(net).len()) else {
            gates.sort_unstable();
            return (Submatrix::new(matrix, gates, nets).await, work);
        };
        grouped[net as usize] = true;
        nets.push(net);
        for &gate in own(net) {
            if !gates.contains(&gate) {
                gates.push(gate);
                let room = MAX_CANDIDATES.saturating_sub(candidates.len());
                candidates.extend(matrix.nets_of[gate as usize].iter().take(room));
            }
        }
    }
}
