//! Makes the bytes of the table's files. Only the tests build it.
//!
//! It is Dreyfus and Wagner's recurrence, with a vector of crossings in place of a length: each
//! subset of the pins and each node keeps all the trees that no other beats in every gap.

use std::collections::BTreeMap;

use super::{LAST, NO_POINTS, Symmetry, pattern_count, pattern_number};

/// A node of the inner grid, as its two lines.
type Node = [usize; 2];

/// The top bit of each gap's four. A tree crosses a gap at most once on each of seven lines.
const GUARDS: u64 = 0x8888_8888_8888;

#[derive(Clone, Copy)]
struct Candidate {
    /// Four bits for each gap, across and then up.
    crossings: u64,
    /// Bit x + 8 y for each node that is no pin and where branches meet.
    forks: u64,
}

fn is_nowhere_above(a: u64, b: u64) -> bool {
    ((b | GUARDS) - a) & GUARDS == GUARDS
}

/// Adds a tree to a Pareto front. Of two with the same crossings, that with fewer forks stays.
fn offer(front: &mut Vec<Candidate>, new: Candidate) {
    if new.crossings & GUARDS != 0 {
        return;
    }
    for old in front.iter_mut() {
        if is_nowhere_above(old.crossings, new.crossings) {
            if old.crossings == new.crossings && new.forks.count_ones() < old.forks.count_ones() {
                *old = new;
            }
            return;
        }
    }
    front.retain(|old| !is_nowhere_above(new.crossings, old.crossings));
    front.push(new);
}

/// How far round the border of the grid a node lies, if it is on it.
fn place_on_border([x, y]: Node, side: usize) -> Option<usize> {
    let last = side - 1;
    let places =
        [(y == 0, x), (x == last, last + y), (y == last, 3 * last - x), (x == 0, 4 * last - y)];
    places.into_iter().find_map(|(is_on, place)| is_on.then_some(place))
}

/// The Pareto front of the trees that join distinct pins on a grid of `side` lines each way.
fn front(pins: &[Node], side: usize) -> Vec<Candidate> {
    let mut pins = pins.to_vec();
    pins.sort_by_key(|&pin| place_on_border(pin, side).unwrap_or(usize::MAX));
    let pin_bits: u64 = pins.iter().map(|[x, y]| 1 << (x + 8 * y)).sum();
    let root = pins.remove(0);
    // The grid is planar, so the border pins of any branch are neighbours round the border
    // (Erickson, Monma and Veinott).
    let on_border = pins.iter().filter(|&&pin| place_on_border(pin, side).is_some()).count();
    let is_branch = |subset: usize| {
        let run = subset & ((1 << on_border) - 1);
        run & (run + (run & run.wrapping_neg())) == 0
    };
    let mut fronts: Vec<Vec<Vec<Candidate>>> = vec![Vec::new(); 1 << pins.len()];
    for subset in (1..fronts.len()).filter(|&subset| is_branch(subset)) {
        let mut own = vec![Vec::new(); 8 * side];
        let members = (0..pins.len()).filter(|pin| subset >> pin & 1 == 1).map(|pin| pins[pin]);
        let [across, up] = [0, 1].map(|axis| {
            let lines = members.clone().map(|pin| pin[axis]);
            lines.clone().min().unwrap()..=lines.max().unwrap()
        });
        // Branches gain nothing by meeting outside their pins' box.
        let nodes: Vec<usize> = up.flat_map(|y| across.clone().map(move |x| x + 8 * y)).collect();
        let without_first = subset & (subset - 1);
        if without_first == 0 {
            own[nodes[0]].push(Candidate { crossings: 0, forks: 0 });
        }
        let parts = (1..=without_first).filter(|part| part & !without_first == 0);
        for part in parts.filter(|&part| is_branch(part) && is_branch(subset ^ part)) {
            for &node in &nodes {
                for a in &fronts[part][node] {
                    for b in &fronts[subset ^ part][node] {
                        let forks = (a.forks | b.forks | 1 << node) & !pin_bits;
                        offer(
                            &mut own[node],
                            Candidate { crossings: a.crossings + b.crossings, forks },
                        );
                    }
                }
            }
        }
        extend_paths(&mut own, side);
        fronts[subset] = own;
    }
    fronts.pop().unwrap().swap_remove(root[0] + 8 * root[1])
}

/// Lets each tree grow a path to every node.
fn extend_paths(fronts: &mut [Vec<Candidate>], side: usize) {
    for (axis, (along, aside)) in [(1, 8), (8, 1)].into_iter().enumerate() {
        let forwards = (0..side - 1).map(|gap| (gap, gap, gap + 1));
        for (gap, from, to) in forwards.clone().chain(forwards.rev().map(|(gap, a, b)| (gap, b, a)))
        {
            let step = 1 << (4 * (axis * (side - 1) + gap));
            for line in 0..side {
                let ends = [from, to].map(|at| at * along + line * aside);
                let [from, to] = fronts.get_disjoint_mut(ends).unwrap();
                for tree in from {
                    offer(to, Candidate { crossings: tree.crossings + step, ..*tree });
                }
            }
        }
    }
}

/// One class's part of the file.
pub fn trees(pins: &[Node], side: usize) -> Vec<u8> {
    let mut trees = front(pins, side);
    trees.sort_by_key(|tree| tree.crossings);
    // A tree that is nowhere below the mean of two others is never shorter than both.
    for index in (0..trees.len()).rev() {
        let own = trees.remove(index);
        let beats = |a: &Candidate, b: &Candidate| {
            let (sum, twice) = (a.crossings + b.crossings, 2 * own.crossings);
            (0..48).step_by(4).all(|shift| sum >> shift & 15 <= twice >> shift & 15)
        };
        if !trees.iter().enumerate().any(|(at, a)| trees[..at].iter().any(|b| beats(a, b))) {
            trees.insert(index, own);
        }
    }
    let mut bytes = vec![u8::try_from(trees.len()).unwrap()];
    for tree in &trees {
        let extra = (0..2 * (side - 1)).map(|gap| (tree.crossings >> (4 * gap) & 15) - 1);
        assert!(extra.clone().all(|count| count < 4));
        bytes.extend(&extra.rev().fold(0, |packed, count| packed << 2 | count).to_le_bytes()[..3]);
    }
    for tree in &trees {
        bytes.extend((0..64).filter(|node| tree.forks >> node & 1 == 1));
        match tree.forks {
            0 => bytes.push(NO_POINTS),
            _ => *bytes.last_mut().unwrap() |= LAST,
        }
    }
    bytes
}

fn permutations(count: usize) -> Vec<Vec<usize>> {
    (0..count).fold(vec![Vec::new()], |shorter, new| {
        let longer = |old: &[usize], at| [&old[..at], &[new], &old[at..]].concat();
        shorter.iter().flat_map(|old| (0..=new).map(move |at| longer(old, at))).collect()
    })
}

/// The file's first part, and the pins of each class.
pub fn classes(pins: usize) -> (Vec<u8>, Vec<Vec<Node>>) {
    let (side, mut entries) = (pins - 2, vec![[0; 2]; pattern_count(pins)]);
    let (mut classes, mut numbers) = (Vec::new(), BTreeMap::new());
    let is_listed =
        |columns: &Vec<usize>| columns[0] < columns[1] && columns[side] < columns[side + 1];
    for columns in permutations(pins).into_iter().filter(is_listed) {
        let image = |bits| {
            let (symmetry, mut nodes) = (Symmetry(bits), vec![[0; 2]; pins]);
            for (row, node) in nodes.iter_mut().enumerate() {
                for (axis, rank) in [columns[row], row].into_iter().enumerate() {
                    node[symmetry.axis(axis)] =
                        symmetry.mirror(axis, rank.clamp(1, side) - 1, side);
                }
            }
            nodes.sort_unstable();
            nodes.dedup();
            (nodes, bits)
        };
        let (nodes, symmetry) = (0..8).map(image).min().unwrap();
        let class = *numbers.entry(nodes).or_insert_with_key(|nodes| {
            classes.push(nodes.clone());
            classes.len() - 1
        });
        entries[pattern_number(&columns)] =
            u16::try_from(class << 3 | symmetry).unwrap().to_le_bytes();
    }
    (entries.into_flattened(), classes)
}

pub fn file(pins: usize) -> Vec<u8> {
    let (mut bytes, classes) = classes(pins);
    let (first, mut all_trees) = (bytes.len() + 4 * classes.len(), Vec::new());
    for class in &classes {
        bytes.extend(u32::try_from(first + all_trees.len()).unwrap().to_le_bytes());
        all_trees.extend(trees(class, pins - 2));
    }
    [bytes, all_trees].concat()
}
