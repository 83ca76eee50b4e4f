use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Matrix;

/// A first order, in O(p log p) time: next comes the gate, among those on open nets, that opens the
/// least weight less what it finishes. Of equals it takes the one that changed last.
pub fn greedy_order(matrix: &Matrix) -> Vec<u32> {
    let count = matrix.gate_count();
    let mut open: Vec<bool> = matrix.nets.iter().map(|net| net.left).collect();
    let mut unplaced: Vec<usize> = matrix.gates_of.iter().map(<[u32]>::len).collect();
    let (mut rises, mut touched) = (vec![0_i64; count], vec![false; count]);
    for (net, &gate) in matrix.gates_of.pairs() {
        let (own, gate) = (matrix.nets[net], gate as usize);
        let finishes = unplaced[net] == 1 && !own.right;
        rises[gate] += i64::from(own.weight) * (i64::from(!own.left) - i64::from(finishes));
        touched[gate] |= own.left;
    }
    // A gate's key only ever rises, so its newest entry comes out first.
    let entry = |gate: usize| (touched[gate], Reverse(rises[gate]), 0, Reverse(gate));
    let mut queue: BinaryHeap<_> = (0..count).map(entry).collect();
    let (mut order, mut placed) = (Vec::with_capacity(count), vec![false; count]);
    while let Some((.., Reverse(gate))) = queue.pop() {
        if std::mem::replace(&mut placed[gate], true) {
            continue;
        }
        order.push(gate as u32);
        for net in matrix.nets_of[gate].iter().map(|&net| net as usize) {
            unplaced[net] -= 1;
            let opens = !std::mem::replace(&mut open[net], true);
            let one_left = unplaced[net] == 1 && !matrix.nets[net].right;
            let fall =
                i64::from(matrix.nets[net].weight) * (i64::from(opens) + i64::from(one_left));
            let others = if fall > 0 { &matrix.gates_of[net] } else { &[] };
            for other in others.iter().map(|&other| other as usize).filter(|&at| !placed[at]) {
                rises[other] -= fall;
                queue.push((true, Reverse(rises[other]), order.len(), Reverse(other)));
            }
        }
    }
    order
}
