//! Steiner lengths and trees, against plain methods.

use std::ops::RangeInclusive;

use layout_core::collections::DisjointSets;
use proptest::prelude::*;
use quadroute_bound::*;

use crate::support::*;

fn distance(a: Point, b: Point) -> u64 {
    a.x.abs_diff(b.x) + a.y.abs_diff(b.y)
}

/// Dreyfus and Wagner's recurrence on the Hanan grid.
fn shortest(pins: &[Point]) -> u64 {
    let Some((root, others)) = pins.split_first() else { return 0 };
    let nodes = Vec::from_iter(pins.iter().flat_map(|a| pins.iter().map(|b| Point::new(a.x, b.y))));
    let mut trees = vec![nodes.iter().map(|_| 0).collect::<Vec<u64>>()];
    for set in 1..1_usize << others.len() {
        let parts = Vec::from_iter((1..set).filter(|part| part & !set == 0));
        let fork = |node: usize| {
            let halves = parts.iter().map(|&part| trees[part][node] + trees[set ^ part][node]);
            halves.min().unwrap_or_else(|| distance(nodes[node], others[set.ilog2() as usize]))
        };
        let forks = Vec::from_iter((0..nodes.len()).map(fork));
        let reach = |&to| nodes.iter().zip(&forks).map(|(&at, tree)| tree + distance(at, to)).min();
        trees.push(nodes.iter().filter_map(reach).collect());
    }
    trees[trees.len() - 1][nodes.iter().position(|node| node == root).unwrap()]
}

fn spanning_length(pins: &[Point]) -> u64 {
    let mut outside = Vec::from_iter(pins.iter().map(|&pin| (distance(pin, pins[0]), pin)));
    let mut length = 0;
    while let Some(nearest) = (0..outside.len()).min_by_key(|&at| outside[at].0) {
        let (link, newest) = outside.swap_remove(nearest);
        outside.iter_mut().for_each(|(link, pin)| *link = distance(*pin, newest).min(*link));
        length += link;
    }
    length
}

/// Its length, once it has proved to be a tree on the pins.
fn recounted(tree: &steiner::Tree, pins: &[Point]) -> u64 {
    let (points, edges) = (tree.points(), tree.edges());
    assert!(points.starts_with(pins));
    assert_eq!(edges.len(), points.len().saturating_sub(1));
    let mut joined = DisjointSets::new(points.len());
    assert!(edges.iter().all(|&[a, b]| joined.join(a, b)));
    let length = edges.iter().map(|&[a, b]| distance(points[a], points[b])).sum();
    assert_eq!((tree.length(), steiner::length(pins)), (length, Ok(length)));
    length
}

/// Pins that often share a line or a place, or seldom do, or reach the limit on coordinates.
fn nets(sizes: RangeInclusive<usize>) -> impl Strategy<Value = Vec<Point>> {
    let lattices =
        [(1, 1), (3, 1), (12, 1), (1000, 1), (MAX_COORDINATE, 1), (2, MAX_COORDINATE / 2)];
    prop::sample::select(lattices.to_vec()).prop_flat_map(move |(reach, pitch)| {
        let pin = (-reach..=reach, -reach..=reach);
        let pin = pin.prop_map(move |(x, y)| Point::new(x * pitch, y * pitch));
        prop::collection::vec(pin, sizes.clone())
    })
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn a_tree_of_up_to_nine_pins_is_a_shortest_one(pins in prop_oneof![nets(0..=9), nets(8..=9)]) {
        let tree = steiner::tree(&pins).unwrap();
        let length = recounted(&tree, &pins);
        prop_assert_eq!(length, shortest(&pins));
        for (index, point) in tree.points().iter().enumerate().skip(pins.len()) {
            prop_assert!(tree.edges().iter().filter(|ends| ends.contains(&index)).count() >= 3);
            prop_assert!(!tree.points()[..index].contains(point));
        }
        let repeated = pins.repeat(20);
        prop_assert_eq!(recounted(&steiner::tree(&repeated).unwrap(), &repeated), length);
    }

    #[test]
    fn a_larger_tree_beats_a_spanning_tree_in_any_order(
        mut pins in prop_oneof![nets(10..=30), nets(120..=135), nets(10..=400)],
        before in nets(0..=200),
    ) {
        let mut tree = steiner::tree(&before).unwrap();
        tree.rebuild(&pins).unwrap();
        let length = recounted(&tree, &pins);
        prop_assert!(length <= spanning_length(&pins));
        pins.reverse();
        pins.extend_from_within(..5);
        prop_assert_eq!(steiner::length(&pins), Ok(length));
    }
}

/// Shortest trees on uniform points are about 11.5% below the spanning tree.
#[test]
fn large_random_nets_save_most_of_what_a_shortest_tree_does() {
    let mut stream = layout_core::Stream::new(1, 0);
    for size in [20, 100, 5000] {
        let mut below = || stream.below(1 << 20) as i64;
        let pins = Vec::from_iter((0..5000).map(|_| Point::new(below(), below())));
        let length = |net| recounted(&steiner::tree(net).unwrap(), net);
        let ours: u64 = pins.chunks(size).map(length).sum();
        let spanning: u64 = pins.chunks(size).map(spanning_length).sum();
        assert!(100 * ours < 91 * spanning, "{size} pins: {ours} against {spanning}");
    }
}

#[test]
fn a_pin_out_of_range_is_named_and_leaves_the_tree_as_it_was() {
    let pins = [(0, 0), (3, 4)].map(Point::from);
    let mut tree = steiner::tree(&pins).unwrap();
    for far in [(MAX_COORDINATE + 1, 0), (0, i64::MIN)].map(Point::from) {
        assert_eq!(steiner::length(&[far]), Err(Error::PinOutOfRange(far)));
        assert_eq!(tree.rebuild(&[pins[0], far]), Err(Error::PinOutOfRange(far)));
    }
    assert_eq!(recounted(&tree, &pins), 7);
}
