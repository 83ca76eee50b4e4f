//! Both ends of the interval against brute force.

use proptest::prelude::*;
use quadroute_bound::*;

use crate::support::*;

/// A shortest Steiner tree is a shortest spanning tree of the pins and some other cells.
fn shortest_tree(grid: &Grid, pins: &[GridCell]) -> u64 {
    let cells =
        (0..grid.columns()).flat_map(|x| (0..grid.rows()).map(move |y| GridCell::new(x, y)));
    let others: Vec<GridCell> = cells.filter(|cell| !pins.contains(cell)).collect();
    let spanned = |set: u32| {
        let chosen = others.iter().enumerate().filter(|(at, _)| set >> at & 1 == 1);
        let points = pins.iter().chain(chosen.map(|(_, cell)| cell));
        let mut outside: Vec<(u32, GridCell)> = points.map(|&cell| (u32::MAX, cell)).collect();
        let (mut length, mut newest) = (0, outside.remove(0).1);
        while !outside.is_empty() {
            for (gap, cell) in &mut outside {
                *gap = (*gap).min(cell.x.abs_diff(newest.x) + cell.y.abs_diff(newest.y));
            }
            let nearest = (0..outside.len()).min_by_key(|&at| outside[at].0).unwrap();
            let (gap, cell) = outside.swap_remove(nearest);
            (length, newest) = (length + u64::from(gap), cell);
        }
        length
    };
    let sets = (0..1_u32 << others.len()).filter(|set| (set.count_ones() as usize) < pins.len());
    sets.map(spanned).min().unwrap()
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn the_interval_holds_the_optimum(design in designs(3, 4, 3)) {
        for problem in both_objectives(&design) {
            let (least, outcome) = (optimum(&problem), solve(&problem, &work(4)).unwrap());
            let found = verified(&problem, &outcome);
            prop_assert!(outcome.lower_bound() <= least.0 && found >= least);
            prop_assert!(outcome.certificate().wire_bound <= least.1);
            prop_assert!(found.0 <= least.0 + 1);
            prop_assert!(outcome.status() != Status::Optimal || found == least);
        }
    }

    #[test]
    fn top_down_routing_bounds_the_least_density(design in designs(3, 5, 3)) {
        let problem = design.with_objective(Objective::Density).unwrap();
        prop_assert!(optimum(&problem).0 <= quadtree::density_bound(&problem));
    }

    #[test]
    fn top_down_routes_reach_their_bound(problem in designs(13, 90, 5)) {
        let measures = check(&problem, &quadtree::route_top_down(&problem).unwrap()).unwrap();
        prop_assert!(measures.density <= quadtree::density_bound(&problem));
    }

    #[test]
    fn mirroring_and_reordering_change_no_bound(design in designs(7, 30, 5)) {
        let (columns, rows) = (design.design().grid().columns(), design.design().grid().rows());
        let turn = |pins: &[GridCell]| pins.iter().map(|pin| (pin.y, columns - 1 - pin.x)).collect();
        let mut nets: Vec<Net> = design.design().nets().map(turn).collect();
        nets.reverse();
        let bounds = |problem: Problem| {
            let outcome = bound(&problem, &Options::default()).unwrap();
            (outcome.lower_bound(), outcome.certificate().wire_bound)
        };
        let turned = problem(Grid::new(rows, columns).unwrap(), nets);
        prop_assert_eq!(bounds(design.with_objective(Objective::Density).unwrap()), bounds(turned));
    }
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn the_length_bound_is_exact_up_to_nine_pins_and_sound_beyond(
        pins in prop::collection::vec((0..5_u32, 0..4_u32), 4..22),
    ) {
        let problem = problem(grid(5, 4, 1), [pins]);
        let pins = problem.design().net(NetId::new(0));
        let proved = bound(&problem, &Options::default()).unwrap().certificate().wire_bound;
        let shortest = shortest_tree(problem.design().grid(), pins);
        prop_assert!(proved == shortest || (pins.len() > 9 && proved < shortest));
    }
}

#[test]
fn a_net_in_every_cell_is_spanned() {
    for side in [12, 20, 140] {
        let everywhere = (0..side).flat_map(|x| (0..side).map(move |y| (x, y))).collect();
        let problem = problem(grid(side, side, 1), [everywhere]);
        let outcome = solve(&problem, &work(100)).unwrap();
        let edges = u64::from(side * side - 1);
        assert_eq!(verified(&problem, &outcome), (0, edges));
        assert_eq!(bound(&problem, &Options::default()).unwrap().certificate().wire_bound, edges);
    }
}

#[test]
fn nets_go_round_a_wall() {
    let wall = (0..19).map(|y| (GridEdge::new(9, y, Direction::Horizontal), 0));
    let walled = grid(20, 20, 2).with_overrides(wall).unwrap();
    let through = |count| problem(walled.clone(), (0..count).map(|y| vec![(9, y), (10, y)]));
    let outcome = solve(&through(2), &Options::default().with_target(0)).unwrap();
    assert_eq!(verified(&through(2), &outcome).0, 0);
    let outcome = solve(&through(3), &work(50)).unwrap();
    assert_eq!((outcome.lower_bound(), verified(&through(3), &outcome).0), (1, 1));
}
