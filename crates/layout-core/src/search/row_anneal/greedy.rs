use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Hypergraph;
use crate::collections::paced;

/// Kang's greedy order. Of the cells on open nets, the one that raises the cut least comes next. Of
/// equals it takes the one whose value changed last, which keeps to one neighbourhood. It takes
/// O(p log p) time for p pins.
pub async fn greedy_order(graph: &Hypergraph) -> Vec<u32> {
    let count = graph.cell_count();
    let mut open: Vec<bool> = graph.nets.iter().map(|net| net.left).collect();
    let mut unplaced: Vec<usize> = graph.cells_of.iter().map(<[u32]>::len).collect();
    let (mut cut_changes, mut on_open_net) = (vec![0; count], vec![false; count]);
    paced::each(graph.cells_of.pairs(), |(net, &cell)| {
        let (own, cell) = (graph.nets[net], cell as usize);
        let finishes = unplaced[net] == 1 && !own.right;
        cut_changes[cell] += own.weight * (i32::from(!own.left) - i32::from(finishes));
        on_open_net[cell] |= own.left && own.weight > 0;
    })
    .await;
    // A cell's key only ever rises, so its newest entry comes out first.
    let entry = |cell: usize| (on_open_net[cell], Reverse(cut_changes[cell]), 0, Reverse(cell));
    let mut queue = BinaryHeap::from(paced::collect((0..count).map(entry)).await);
    let (mut order, mut placed) = (Vec::with_capacity(count), vec![false; count]);
    let place_next = || {
        let (.., Reverse(cell)) = queue.pop()?;
        if std::mem::replace(&mut placed[cell], true) {
            return Some(());
        }
        order.push(cell as u32);
        for net in graph.nets_of[cell].iter().map(|&net| net as usize) {
            unplaced[net] -= 1;
            let opens = !std::mem::replace(&mut open[net], true);
            let one_left = unplaced[net] == 1 && !graph.nets[net].right;
            let decrease = graph.nets[net].weight * (i32::from(opens) + i32::from(one_left));
            let others = if decrease > 0 { &graph.cells_of[net] } else { &[] };
            for other in others.iter().map(|&other| other as usize).filter(|&at| !placed[at]) {
                cut_changes[other] -= decrease;
                queue.push((true, Reverse(cut_changes[other]), order.len(), Reverse(other)));
            }
        }
        Some(())
    };
    paced::each(std::iter::from_fn(place_next), drop).await;
    order
}
