//! The lane that bounds the wire, and proves it least on small parts.

use super::shared::{Lane, Report, offer};
use crate::Problem;
use crate::bounds::{MAX_GATES, least_wire};
use crate::model::{Matrix, Piece, Score};

/// About what a set of the beam costs with its successors and its trail, in bytes.
const SET_BYTES: usize = 1600;
const WIDEST: usize = 1 << 18;

/// Searches each part with ever wider beams.
pub async fn gate_sets(problem: &Problem, memory: usize, mut lane: Lane<'_>) {
    let (matrix, parts) = (&problem.matrix, &problem.parts);
    // Each bound stays true when the track limit falls.
    let mut bounds = vec![0; parts.count()];
    let (mut width, widest) = (16, (memory / SET_BYTES).clamp(1, WIDEST));
    loop {
        let (limit, mut order) = {
            let best = &lane.board().best;
            (best.tracks(), best.order.clone())
        };
        let loads = matrix.loads(&order).await;
        width = width.min(widest);
        for (part, bound) in bounds.iter_mut().enumerate() {
            let columns = parts.columns(part);
            let known = Score::of_loads(&loads[columns.clone()]).wire;
            lane.spend(20).await;
            if *bound >= known || columns.len() == 1 {
                *bound = known;
                continue;
            }
            let piece = parts.piece(matrix, part).await;
            let own = piece.order_within(&order[columns.clone()]).await;
            lane.spend(4 * piece.matrix.pass_work()).await;
            if columns.len() <= MAX_GATES {
                let found = least_wire(&piece.matrix, (limit, known), width, &mut lane).await;
                lane.post(Report::GateSets(found.states));
                *bound = found.bound.max(*bound);
                found.order.inspect(|better| piece.place(better, &mut order[columns]));
            }
            if *bound < known {
                *bound = by_groups(&piece.matrix, &own, limit, width, &mut lane).await.max(*bound);
            }
        }
        offer(&mut lane, problem, &order).await;
        lane.post(Report::WireBound(bounds.iter().sum()));
        lane.next_epoch().await;
        // At the widest beam, only a lower limit is worth another pass.
        if width == widest && lane.board().best.tracks() == limit {
            return;
        }
        width *= 4;
    }
}

/// Cuts the nets into groups that lie together in `order`, and adds up each group's least wire.
/// Leaving out the gates of other groups only shortens a net.
async fn by_groups(
    matrix: &Matrix,
    order: &[u32],
    limit: u64,
    width: usize,
    lane: &mut Lane<'_>,
) -> u64 {
    let most = 2 * width.ilog2() as usize + 2;
    let mut columns = vec![0; order.len()];
    order.iter().enumerate().for_each(|(column, &gate)| columns[gate as usize] = column);
    let mut grouped = vec![false; matrix.nets.len()];
    let mut wire = matrix.pin_wire();
    for seed in matrix.finishing_order(order).await {
        let (piece, work) = grow(matrix, seed, most, &mut grouped).await;
        lane.spend(work).await;
        if piece.nets.len() < 2
            || piece.gates.len() == order.len() && piece.nets.len() == grouped.len()
        {
            continue;
        }
        let mut own: Vec<u32> = (0..piece.gates.len() as u32).collect();
        own.sort_by_key(|&gate| columns[piece.gates[gate as usize] as usize]);
        let known = piece.matrix.score(&own).await.wire;
        let found = least_wire(&piece.matrix, (limit, known), width, lane).await;
        lane.post(Report::GateSets(found.states));
        wire += found.bound - piece.matrix.pin_wire();
    }
    wire
}

/// A group of at most `most` gates, grown from `seed` by the nets that add the smallest part of
/// their gates. Returns the work too.
async fn grow(matrix: &Matrix, seed: u32, most: usize, grouped: &mut [bool]) -> (Piece, u64) {
    const MAX_WAITING: usize = 256;
    let (mut gates, mut nets, mut waiting, mut work) = (Vec::new(), Vec::new(), vec![seed], 200);
    loop {
        let own = |net: u32| &matrix.gates_of[net as usize];
        waiting.retain(|&net| !grouped[net as usize] && own(net).len() <= most);
        work += 30 * waiting.len() as u64;
        let added = |net| own(net).iter().filter(|gate| !gates.contains(*gate)).count();
        let fitting =
            waiting.iter().map(|&net| (added(net), net)).filter(|a| gates.len() + a.0 <= most);
        let Some((_, net)) = fitting.min_by_key(|&(added, net)| 64 * added / own(net).len()) else {
            gates.sort_unstable();
            return (Piece::new(matrix, gates, nets).await, work);
        };
        grouped[net as usize] = true;
        nets.push(net);
        for &gate in own(net) {
            if !gates.contains(&gate) {
                gates.push(gate);
                let room = MAX_WAITING.saturating_sub(waiting.len());
                waiting.extend(matrix.nets_of[gate as usize].iter().take(room));
            }
        }
    }
}
