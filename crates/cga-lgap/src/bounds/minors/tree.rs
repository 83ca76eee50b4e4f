//! The bound from a spanning tree of the net graph, which is exact if the graph is a tree.
//!
//! A tree needs t + 1 tracks if, and only if, one of its nets has three branches that each need t.
//! The labels of Ellis, Sudborough and Turner find the highest t from the leaves up. A subtree's
//! label lists the tracks that it needs. If a net in it has two children whose subtrees need that
//! many, the entry is *critical*: one more such branch anywhere else adds a track. The label then
//! goes on with the subtree less that net's own.

use layout_core::collections::{Lists, paced};
use layout_core::search::{Board, Lane};

use crate::model::{BreadthFirstTree, NetGraph};

/// The work of labelling a net.
const NET_WORK: u64 = 80;

/// Why a part of the tree needs its tracks.
#[derive(Clone, Copy, Debug)]
enum Witness {
    /// A net and its child, which need two.
    Edge(u32, u32),
    /// A net, and a witness for one track fewer in each of three of its branches.
    Fork(u32, [usize; 3]),
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    tracks: u64,
    /// Unused for one track.
    witness: usize,
    /// The net with two branches, and the witness of the second.
    critical: Option<(u32, usize)>,
}

/// The bound, and the groups of its [`Tree`](layout_core::TrackArgument::Tree).
pub async fn find<B: Board>(graph: &NetGraph, lane: &mut Lane<B>) -> (u64, Lists<u32>) {
    let tree = BreadthFirstTree::new(graph, 0, lane).await;
    // For each net, the entries of its children's labels, each with that child.
    let mut entries = vec![Vec::new(); graph.nets.len()];
    let (mut witnesses, mut label) = (Vec::new(), Vec::new());
    for &net in tree.order.iter().rev() {
        label = combine(net, std::mem::take(&mut entries[net as usize]), &mut witnesses);
        let parent = tree.parents[net as usize] as usize;
        entries[parent].extend(label.iter().map(|&entry| (entry, net)));
        lane.spend(NET_WORK).await;
    }
    let (mut groups, mut is_taken) = (Vec::new(), vec![false; graph.nets.len()]);
    let Some(top) = label.last().filter(|top| top.tracks > 1) else { return Default::default() };
    collect(top.witness, &witnesses, &tree, &mut is_taken, &mut groups);
    paced::pause().await;
    let groups: Lists<u32> = groups.into_iter().collect();
    (top.tracks * graph.lightest(groups.items()), groups)
}

/// The label of `net`, in rising order, from its children's entries.
fn combine(net: u32, mut entries: Vec<(Entry, u32)>, witnesses: &mut Vec<Witness>) -> Vec<Entry> {
    let mut plain = |tracks, witness| {
        witnesses.push(witness);
        vec![Entry { tracks, witness: witnesses.len() - 1, critical: None }]
    };
    let mut label = vec![Entry { tracks: 1, witness: 0, critical: None }];
    entries.sort_by_key(|(entry, _)| (entry.tracks, entry.critical.is_none()));
    for equals in entries.chunk_by(|a, b| a.0.tracks == b.0.tracks) {
        let (first @ Entry { tracks, witness, .. }, child) = equals[0];
        let mut others = equals[1..].iter().map(|(entry, _)| entry.witness);
        let own = label.last().filter(|own| own.tracks == tracks).map(|own| own.witness);
        match (first.critical, others.next(), others.next()) {
            _ if tracks == 1 => label = plain(2, Witness::Edge(net, child)),
            (Some((centre, second)), other, _) => match other.or(own) {
                Some(third) => {
                    label = plain(tracks + 1, Witness::Fork(centre, [witness, second, third]));
                }
                None => label.push(first),
            },
            (None, Some(second), Some(third)) => {
                label = plain(tracks + 1, Witness::Fork(net, [witness, second, third]));
            }
            (None, second, _) => {
                label = vec![Entry { critical: second.map(|second| (net, second)), ..first }];
            }
        }
    }
    label
}

/// Appends the groups of a witness, and returns the one of their nets that is nearest to the root.
/// A fork's own group is its net and the paths from there to its branches.
fn collect(
    witness: usize,
    witnesses: &[Witness],
    tree: &BreadthFirstTree,
    is_taken: &mut [bool],
    groups: &mut Vec<Vec<u32>>,
) -> u32 {
    let (centre, branches) = match witnesses[witness] {
        Witness::Fork(centre, branches) => (centre, branches),
        Witness::Edge(parent, child) => {
            groups.extend([vec![parent], vec![child]]);
            (is_taken[parent as usize], is_taken[child as usize]) = (true, true);
            return parent;
        }
    };
    let (index, depth) = (groups.len(), |net: &u32| tree.depths[*net as usize]);
    groups.push(Vec::new());
    let tops = branches.map(|branch| collect(branch, witnesses, tree, is_taken, groups));
    let mut group = vec![centre];
    for top in tops {
        // The two ends climb until they meet, or until the centre's end has reached the branch.
        let mut ends = [centre, top];
        while ends[0] != ends[1] {
            let deeper = usize::from(depth(&ends[1]) > depth(&ends[0]));
            ends[deeper] = tree.parents[ends[deeper] as usize];
            if is_taken[ends[deeper] as usize] {
                break;
            }
            group.push(ends[deeper]);
        }
    }
    group.retain(|&net| !std::mem::replace(&mut is_taken[net as usize], true));
    let top = group.iter().copied().chain(tops).min_by_key(depth).unwrap_or(centre);
    groups[index] = group;
    top
}
