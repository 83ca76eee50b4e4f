//! The bound from a mesh: two families of disjoint paths, in which each path of one meets each path
//! of the other. In any layout all paths of one family cover one column.
//!
//! Four nets that lie far apart are taken as corners, and the shortest paths between them as sides.
//! A family is a maximum flow between two opposite sides. In a planar graph the families cross, and
//! in any other the paths that do not are dropped.

use layout_core::Stream;
use layout_core::collections::{Lists, paced};
use layout_core::search::{Board, Lane};

use crate::model::{BreadthFirstTree, NetGraph};

/// The work of visiting a net, and for each of its neighbours.
const NET_WORK: u64 = 12;
const NEIGHBOUR_WORK: u64 = 3;
/// Stand for a net on no path or not reached, and for the start of a path.
const NONE: u32 = u32::MAX;
const SOURCE: u32 = u32::MAX - 1;

/// The bound, and the families of its [`Mesh`](layout_core::TrackArgument::Mesh).
pub async fn find<B: Board>(
    graph: &NetGraph,
    stream: &mut Stream,
    lane: &mut Lane<B>,
) -> (u64, [Lists<u32>; 2]) {
    let start = stream.below(graph.nets.len()) as u32;
    let a = BreadthFirstTree::new(graph, start, lane).await.farthest();
    let from_a = BreadthFirstTree::new(graph, a, lane).await;
    let from_c = BreadthFirstTree::new(graph, from_a.farthest(), lane).await;
    // Of the nets halfway between two opposite corners, the farthest from any one lies on the rim.
    let to_corner = |net: &&u32| from_a.depths[**net as usize].min(from_c.depths[**net as usize]);
    let halfway = *from_a.order.iter().max_by_key(to_corner).unwrap_or(&a);
    let from_halfway = BreadthFirstTree::new(graph, halfway, lane).await;
    let off_diagonal = |tree: &BreadthFirstTree| {
        let reach =
            |net: &&u32| 2 * u64::from(tree.depths[**net as usize]) + u64::from(to_corner(net));
        *tree.order.iter().max_by_key(reach).unwrap_or(&a)
    };
    let b = off_diagonal(&from_halfway);
    let d = off_diagonal(&BreadthFirstTree::new(graph, b, lane).await);
    let rows = disjoint_paths(graph, &from_a.path_from(d), &from_c.path_from(b), lane).await;
    let columns = disjoint_paths(graph, &from_a.path_from(b), &from_c.path_from(d), lane).await;
    let families = crossing(graph, [rows, columns], lane).await;
    let weight = |paths: &Lists<u32>| paths.iter().map(|nets| graph.lightest(nets)).sum::<u64>();
    (weight(&families[0]).min(weight(&families[1])), families)
}

/// The most paths from `sources` to `sinks` that share no net, by shortest augmenting paths.
async fn disjoint_paths<B: Board>(
    graph: &NetGraph,
    sources: &[u32],
    sinks: &[u32],
    lane: &mut Lane<B>,
) -> Lists<u32> {
    let count = graph.nets.len();
    let (mut before, mut is_sink, mut ends) = (vec![NONE; count], vec![false; count], Vec::new());
    sinks.iter().for_each(|&net| is_sink[net as usize] = true);
    // A step enters a net. It leaves from that net if it is on no path, and else from the one before
    // it, whose path must then find another way on.
    let (mut entered_from, mut left_after) = (vec![NONE; count], vec![NONE; count]);
    loop {
        entered_from.fill(NONE);
        lane.spend(count as u64).await;
        let (mut queue, mut next) = (vec![SOURCE], 0);
        let end = loop {
            let Some(&from) = queue.get(next) else {
                let back = |&net: &u32| Some(before[net as usize]).filter(|&net| net != SOURCE);
                return ends
                    .into_iter()
                    .map(|end| std::iter::successors(Some(end), back))
                    .collect();
            };
            if from != SOURCE && is_sink[from as usize] {
                break from;
            }
            let nets = if from == SOURCE { sources } else { &graph.neighbourhoods[from as usize] };
            for &net in nets {
                if entered_from[net as usize] == NONE {
                    entered_from[net as usize] = from;
                    let left =
                        if before[net as usize] == NONE { net } else { before[net as usize] };
                    if left != SOURCE {
                        left_after[left as usize] = net;
                        queue.push(left);
                    }
                }
            }
            next += 1;
            lane.spend(NET_WORK + NEIGHBOUR_WORK * nets.len() as u64).await;
        };
        ends.push(end);
        let mut left = end;
        while left != SOURCE {
            let net = left_after[left as usize];
            left = entered_from[net as usize];
            // A step from a net into itself takes it off its path.
            before[net as usize] = if left == net { NONE } else { left };
        }
    }
}

/// Drops paths until each of one family meets each of the other. The next to go is the one that
/// misses the largest part of the other family.
async fn crossing<B: Board>(
    graph: &NetGraph,
    families: [Lists<u32>; 2],
    lane: &mut Lane<B>,
) -> [Lists<u32>; 2] {
    let mut column_of = vec![NONE; graph.nets.len()];
    families[1].pairs().for_each(|(column, &net)| column_of[net as usize] = column as u32);
    // For each path, those of the other family that it meets.
    let mut met = families.each_ref().map(|paths| vec![Vec::new(); paths.len()]);
    for (row, &net) in families[0].pairs() {
        let neighbours = &graph.neighbourhoods[net as usize];
        for column in neighbours.iter().map(|&other| column_of[other as usize]) {
            if column != NONE && met[1][column as usize].last() != Some(&row) {
                met[1][column as usize].push(row);
                met[0][row].push(column as usize);
            }
        }
        lane.spend(NET_WORK + NEIGHBOUR_WORK * neighbours.len() as u64).await;
    }
    let mut counts = met.each_ref().map(|lists| lists.iter().map(Vec::len).collect::<Vec<_>>());
    let mut kept = families.each_ref().map(|paths| (0..paths.len()).collect::<Vec<_>>());
    loop {
        let sizes = kept.each_ref().map(Vec::len);
        lane.spend(NEIGHBOUR_WORK * (sizes[0] + sizes[1]) as u64).await;
        let paths = (0..2).flat_map(|side| (0..sizes[side]).map(move |at| (side, at)));
        let missed = |&(side, at): &(usize, usize)| {
            (sizes[1 - side] - counts[side][kept[side][at]]) as u64 * sizes[side] as u64
        };
        let Some((side, at)) = paths.max_by_key(missed).filter(|path| missed(path) > 0) else {
            break;
        };
        let dropped = kept[side].swap_remove(at);
        met[side][dropped].iter().for_each(|&other| counts[1 - side][other] -= 1);
    }
    paced::pause().await;
    [0, 1].map(|side| kept[side].iter().map(|&path| families[side][path].iter().copied()).collect())
}
