//! Pathwidth and open stacks.

use cga_lgap::*;
use proptest::prelude::*;

use crate::support::{config, work};

/// The vertex separation number, which equals the pathwidth, over all sets of vertices.
fn vertex_separation(vertices: usize, edges: &[[usize; 2]]) -> u64 {
    let mut least = vec![0_u32];
    for set in 1..1_usize << vertices {
        let has = |vertex: usize| set >> vertex & 1 == 1;
        let arcs = edges.iter().flat_map(|&[a, b]| [[a, b], [b, a]]);
        let border =
            arcs.filter(|&[a, b]| has(a) && !has(b)).fold(0_u32, |all, [a, _]| all | 1 << a);
        let before = (0..vertices).filter(|&last| has(last)).map(|last| least[set ^ 1 << last]);
        least.push(before.min().unwrap().max(border.count_ones()));
    }
    least[least.len() - 1].into()
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn the_decomposition_is_as_narrow_as_brute_force_finds(
        edges in prop::collection::vec(prop::array::uniform2(0..8_usize), 0..20),
    ) {
        let graph = Netlist::new(8, edges.clone()).unwrap();
        let found = pathwidth::solve(&graph, &work(200)).unwrap();
        let (least, bags) = (vertex_separation(8, &edges), Vec::from_iter(found.decomposition.bags()));
        prop_assert_eq!((found.decomposition.width(), found.lower_bound), (least, least));
        prop_assert_eq!(pathwidth::check(&graph, bags.clone()), Ok(least));
        // Each bag is maximal, so it holds the only copy of an edge or of an isolated vertex.
        for dropped in 0..bags.len() {
            let rest = [&bags[..dropped], &bags[dropped + 1..]].concat();
            prop_assert!(pathwidth::check(&graph, rest).is_err());
        }
    }
}

#[test]
fn each_fault_of_a_decomposition_is_named() {
    let path = Netlist::new(3, [[0, 1], [1, 2]]).unwrap();
    let fault = |bags: &[&[usize]]| {
        pathwidth::check(&path, bags.iter().map(|bag| bag.iter().copied())).unwrap_err()
    };
    assert_eq!(fault(&[&[0, 1], &[2], &[1, 2]]), Error::VertexBags(1.into()));
    assert_eq!(fault(&[&[0, 0, 1, 2]]), Error::VertexBags(0.into()));
    assert_eq!(fault(&[&[0, 1]]), Error::VertexBags(2.into()));
    assert_eq!(fault(&[&[0, 1], &[2]]), Error::UncoveredEdge(1.into()));
    assert_eq!(fault(&[&[3]]), Error::UnknownCell(3.into()));
}

#[test]
fn a_graph_may_be_empty_but_not_weighted() {
    let empty = pathwidth::solve(&Netlist::default(), &work(1)).unwrap();
    assert_eq!((empty.decomposition.width(), empty.decomposition.bags().len()), (0, 0));
    let weighted = Netlist::new(2, [[0, 1]]).unwrap().with_weights([2]).unwrap();
    let error = pathwidth::solve(&weighted, &work(1)).unwrap_err();
    assert_eq!(error, NetlistError::NotPlain(0.into()).into());
}
