//! Layers, pins of several cells, wide nets, priorities and hints.

use layout_testkit::oracle::least_routing;
use proptest::prelude::*;
use quadroute_bound::*;

use crate::support::*;

/// Small enough for brute force.
const TINY: &[[u32; 3]] = &[[2, 2, 2], [3, 1, 3], [1, 2, 4], [3, 3, 1]];
const SMALL: &[[u32; 3]] = &[[7, 6, 5], [9, 2, 3], [4, 8, 2]];

fn with_and_without_layers(design: &RoutingDesign) -> [Problem; 2] {
    [design.clone(), design.without_layers()].map(|design| Problem::new(&design).unwrap())
}

fn layered(nets: impl IntoIterator<Item = Vec<[u32; 6]>>) -> Routes {
    nets.into_iter()
        .map(|net| net.into_iter().map(LayerSegment::from))
        .collect::<LayeredRoutes>()
        .into()
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn the_interval_holds_the_optimum(design in layered_designs(TINY, 3, 3)) {
        for problem in with_and_without_layers(&design) {
            let (least, outcome) = (optimum(&problem), solve(&problem, &work(4)).unwrap());
            let found = verified(&problem, &outcome);
            prop_assert!(outcome.lower_bound() <= least.0 && found >= least);
            prop_assert!(outcome.status() != Status::Optimal || found == least);
            let best = least_routing(problem.design(), Objective::Overflow)?;
            let Certificate { wire_bound, score_bound, .. } = *outcome.certificate();
            prop_assert!(wire_bound <= best.wire_length);
            prop_assert!(best.value > 0 || score_bound.unwrap_or(0) <= best.score);
            prop_assert!(best.value > 0 || found.0 == 0, "a routable design was not routed");
        }
    }

    #[test]
    fn larger_designs_pass_their_checks(design in layered_designs(SMALL, 30, 14)) {
        for problem in with_and_without_layers(&design) {
            let outcome = solve(&problem, &work(8)).unwrap();
            let (_, score) = verified(&problem, &outcome);
            prop_assert!(outcome.secondary().unwrap().lower_bound <= score);
            let (measures, layers) = check_layers(&problem, outcome.best().unwrap()).unwrap();
            let map = EdgeMap::of_layer(problem.design(), outcome.best().unwrap(), None).unwrap();
            let taken = map.iter().map(|(_, tracks)| tracks as u64);
            prop_assert_eq!(taken.clone().sum::<u64>(), layers.iter().map(|of| of.used).sum::<u64>());
            prop_assert_eq!(taken.max().unwrap_or(0), measures.density);
        }
    }

    #[test]
    fn routes_that_lack_a_wire_or_a_via_are_rejected(design in layered_designs(SMALL, 4, 5)) {
        let problem = Problem::new(&design).unwrap();
        let routes = solve(&problem, &work(1)).unwrap().into_best().unwrap();
        let routes = routes.layered().unwrap();
        for (net, lost) in routes.nets().enumerate().flat_map(|(net, of)| (0..of.len()).map(move |at| (net, at))) {
            let mut nets: Vec<Vec<LayerSegment>> = routes.nets().map(<[_]>::to_vec).collect();
            nets[net].remove(lost);
            let error = check(&problem, &LayeredRoutes::from_iter(nets).into()).unwrap_err();
            let is_named = matches!(error, Error::Disconnected { net: at, .. } if at.index() == net);
            prop_assert!(is_named);
        }
    }

    #[test]
    fn any_hint_gives_legal_routes(
        design in layered_designs(SMALL, 8, 4),
        hint in prop::collection::vec(prop::collection::vec(prop::array::uniform6(prop_oneof![9 => 0..3_u32, 1 => any::<u32>()]), 0..4), 0..10),
    ) {
        let hint = layered(hint);
        for (problem, hint) in with_and_without_layers(&design).iter().flat_map(|of| [(of, hint.clone()), (of, hint.without_layers())]) {
            let hinted = problem.clone().with_hint(hint);
            verified(&hinted, &solve(&hinted, &work(2)).unwrap());
        }
    }
}

#[test]
fn overflow_is_counted_on_each_layer() {
    let mut builder = stack(3, 1, &[[0, 0], [1, 0], [5, 0]]);
    let nets = [(); 2].map(|()| builder.add_net_in_cells([[(0, 0, 1)], [(2, 0, 1)]]).unwrap());
    let design = builder.build().unwrap().with_tracks([(nets[1], 3)]).unwrap();
    let problem = Problem::new(&design.with_priorities([(nets[0], 10)]).unwrap()).unwrap();
    let on =
        |layer| vec![[0, 0, 1, 0, 0, layer], [0, 0, layer, 2, 0, layer], [2, 0, layer, 2, 0, 1]];
    for (layers, overflows, vias, score) in
        [([1, 1], [0, 6, 0], 0, 22), ([0, 2], [2, 0, 0], 4, 44), ([1, 2], [0, 0, 0], 2, 24)]
    {
        let (measures, uses) = check_layers(&problem, &layered(layers.map(on))).unwrap();
        assert_eq!(uses.iter().map(|of| of.overflow).collect::<Vec<_>>(), overflows);
        assert_eq!((measures.wire_length, measures.vias, measures.score), (4, vias, score));
    }
    let errors = [layered([on(3), on(1)]), layered([on(1), on(1)]).without_layers()];
    let errors = errors.map(|routes| check(&problem, &routes).unwrap_err());
    assert!(matches!(errors[0], Error::Routing(RoutingError::LayerSegment { .. })));
    assert_eq!(errors[1], Error::Routing(RoutingError::RoutesWithoutLayers));
    assert_eq!(verified(&problem, &solve(&problem, &work(4)).unwrap()), (0, 24));
    assert_eq!(problem.with_objective(Objective::Density), Err(Error::DensityWithLayers));
}

#[test]
fn the_net_of_lower_priority_makes_the_detour() {
    let design = RoutingDesign::new(grid(4, 2, 1), [[(0, 0), (3, 0)]; 2]).unwrap();
    for urgent in [0, 1].map(NetId::new) {
        let problem =
            Problem::new(&design.clone().with_priorities([(urgent, 1000)]).unwrap()).unwrap();
        let outcome = solve(&problem, &work(8)).unwrap();
        assert_eq!(verified(&problem, &outcome), (0, 3005));
        assert_eq!(outcome.best().unwrap().net(urgent), [Segment::new((0, 0), (3, 0))]);
    }
}

#[test]
fn a_pin_that_lies_on_both_sides_of_a_wall_carries_its_net_across() {
    let verdict = |strap: &[(u32, u32, u32)]| {
        let tiling = Tiling::new(Rect::new(0, 0, 6, 1), 1, 1).unwrap();
        let wall = (GridEdge::new(2, 0, Direction::Horizontal), 0);
        let layer =
            MetalLayer::new("metal").with_tracks(Tracks::per_cell(Direction::Horizontal, 1));
        let mut builder = LayeredBuilder::new(tiling, [layer.with_capacities([wall])]).unwrap();
        builder.add_net_in_cells([vec![(0, 0, 0)], strap.to_vec(), vec![(5, 0, 0)]]).unwrap();
        let problem = Problem::new(&builder.build().unwrap()).unwrap();
        let outcome = solve(&problem, &work(4)).unwrap();
        (problem.verdict(&outcome).unwrap(), outcome.status(), verified(&problem, &outcome).1)
    };
    assert_eq!(verdict(&[(2, 0, 0), (3, 0, 0)]), (Verdict::Routable, Status::Optimal, 4));
    assert_eq!(verdict(&[(1, 0, 0), (2, 0, 0)]), (Verdict::Unroutable, Status::Optimal, 4));
}

#[test]
fn a_wide_net_counts_for_each_track_in_the_estimates() {
    let bus = RoutingDesign::new(grid(8, 8, 1), [[(0, 0), (5, 3)]]).unwrap();
    let bus = Problem::new(&bus.with_tracks([(NetId::new(0), 5)]).unwrap()).unwrap();
    let wires = problem(grid(8, 8, 1), vec![vec![(0, 0), (5, 3)]; 5]);
    let maps = [&bus, &wires].map(|of| CongestionMap::new(of).unwrap());
    assert_eq!((estimate(&bus), maps[0].to_edge_map()), (estimate(&wires), maps[1].to_edge_map()));
    assert!(quadtree::density_bound(&bus) >= 5);
    let [mut moved, _] = maps;
    moved.move_net(NetId::new(0), [(0, 7), (1, 7)]).unwrap();
    assert_eq!(moved.overflow(), 4.0);
}

#[test]
fn a_hint_keeps_the_routes_that_still_serve() {
    let routes = solve(&tight_stack(9), &work(300).with_target(0)).unwrap().into_best().unwrap();
    let mut nets: Vec<Vec<LayerSegment>> =
        routes.layered().unwrap().nets().map(<[_]>::to_vec).collect();
    nets[7].pop();
    nets.pop();
    let problem = tight_stack(30).with_hint(LayeredRoutes::from_iter(nets).into());
    let outcome = solve(&problem, &work(300).with_target(0)).unwrap();
    verified(&problem, &outcome);
    let changed = outcome.best().unwrap().nets().zip(routes.nets()).filter(|(new, old)| new != old);
    assert!(changed.count() <= 2);
}

/// The least overflow that is found for nets between points, on 8 x 5 cells of 100 x 100 with ten
/// tracks each way.
fn overflow_among(walls: &[[i64; 4]], nets: &[[(i64, i64); 2]]) -> u64 {
    let layers = Direction::ALL.map(|way| {
        let layer = MetalLayer::new("metal").with_tracks(Tracks::per_cell(way, 10));
        layer.with_obstructions(walls.iter().map(|&corners| Rect::from(corners)))
    });
    let mut builder =
        LayeredBuilder::new(Tiling::new(Rect::new(0, 0, 800, 500), 100, 100).unwrap(), layers)
            .unwrap();
    for net in nets {
        builder.add_net(net.map(|(x, y)| MetalPin::new([(0, Rect::new(x, y, x, y))]))).unwrap();
    }
    let problem = Problem::new(&builder.build().unwrap()).unwrap();
    verified(&problem, &solve(&problem, &work(10)).unwrap()).0
}

#[test]
fn no_route_slips_through_a_wall_by_turning_within_a_cell() {
    let (left, right) = ((5, 245), (795, 245));
    let jog = [[215, 0, 225, 230], [215, 220, 285, 230], [275, 220, 285, 500]];
    let ring =
        [[315, 115, 325, 385], [575, 115, 585, 385], [315, 115, 585, 125], [315, 375, 585, 385]];
    let stairs: Vec<_> =
        (0..50).map(|step| [130 + 10 * step, 10 * step, 150 + 10 * step, 10 * step + 10]).collect();
    for (walls, net, is_open) in [
        (&jog[..], [left, right], false),
        (&jog, [left, (260, 260)], true),
        (&jog, [right, (260, 260)], false),
        (&jog, [right, (240, 205)], true),
        (&jog, [left, (240, 205)], false),
        (&jog[..2], [left, right], true),
        (&ring, [left, (445, 245)], false),
        (&ring, [left, (305, 105)], true),
        (&ring, [(330, 130), (570, 370)], true),
        (&stairs, [left, right], false),
    ] {
        assert_eq!(overflow_among(walls, &[net]) == 0, is_open, "{net:?} among {walls:?}");
    }
    // A gap of one track lets one net out of the cell's far side.
    let gap = [[215, 0, 225, 240], [215, 250, 225, 500]];
    assert_eq!([1, 4].map(|nets| overflow_among(&gap, &vec![[(205, 215), right]; nets])), [0, 3]);
}
