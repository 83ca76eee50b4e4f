//! The paper's theorems, and each of its errors.

use proptest::prelude::*;
use quadroute_bound::quadtree::{self, Flows};
use quadroute_bound::*;

use crate::support::*;

fn square(side: u32, nets: &[(usize, [(u32, u32); 2])]) -> Problem {
    let nets = nets.iter().flat_map(|(count, pins)| vec![pins.to_vec(); *count]);
    problem(Grid::new(side, side).unwrap(), nets)
}

fn proved(problem: &Problem) -> (u64, u64) {
    let outcome = bound(problem, &Options::default()).unwrap();
    (outcome.lower_bound(), outcome.certificate().wire_bound)
}

#[test]
fn theorem_1_holds_as_corrected_and_the_printed_form_fails_only_when_knotted() {
    let corners = [(1, 1), (0, 1), (0, 0), (1, 0)];
    let pairs = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3)];
    for code in 0..3_u32.pow(6) {
        let counts: [u32; 6] = std::array::from_fn(|at| code / 3_u32.pow(at as u32) % 3);
        let [a, b, c, d, f13, f24] = counts;
        let flows = Flows { adjacent: [a, b, c, d], diagonal: [f13, f24] };
        let nets = pairs.iter().zip(counts);
        let nets = nets.map(|(&(from, to), count)| (count as usize, [corners[from], corners[to]]));
        let node = square(2, &nets.collect::<Vec<_>>());
        assert!(
            quadtree::nodes(&node).iter().map(|node| node.flows).eq((code > 0).then_some(flows))
        );

        let (least, reached) =
            (optimum(&node).0, flows.strategy().loads.into_iter().max().unwrap());
        assert!(least <= reached && reached <= flows.tracks(), "{flows:?}");
        let mut sorted = flows.adjacent;
        sorted.sort_unstable();
        let printed = u64::from(f13 + f24 + sorted[2] + sorted[3]).div_ceil(2);
        assert_eq!(least > printed, sorted[0] == sorted[3] && f13 == 1 && f24 == 1, "{flows:?}");
    }
}

#[test]
fn the_sum_in_theorem_2_stops_before_the_level() {
    let estimate = estimate(&square(16, &[(1, [(0, 0), (15, 15)])])).with_sigma(1.0).unwrap();
    let levels: Vec<_> = (0..5).map(|level| estimate.density_at(level)).collect();
    assert_eq!(levels, [Some(2.0), Some(4.0), Some(8.0), Some(16.0), None]);
    assert_eq!(estimate.wire_space(), 256.0);
}

#[test]
fn theorem_3_as_printed_is_below_a_proved_bound() {
    let problem = square(4, &[(4, [(0, 0), (3, 3)]), (2, [(0, 0), (1, 1)])]);
    let estimate = estimate(&problem).with_sigma(0.25).unwrap();
    assert_eq!((estimate.level_density(), proved(&problem).0, estimate.density()), (1, 3, 4.0));
}

#[test]
fn an_assumed_sigma_can_be_false_and_the_measured_one_shows_it() {
    let problem = square(64, &[(64, [(0, 0), (63, 63)])]);
    let measured = estimate(&problem);
    assert_eq!((measured.sigma(), measured.density(), proved(&problem).0), (1.0, 64.0, 32));
    assert_eq!(measured.with_sigma(0.5).unwrap().density(), 12.0);

    let rows: Vec<_> = (0..64).map(|y| (1, [(31, y), (32, y)])).collect();
    assert_eq!(estimate(&square(64, &rows)).sigma(), 0.421);
    for sigma in [-0.1, 1.1, f64::NAN] {
        assert!(matches!(estimate(&problem).with_sigma(sigma), Err(Error::Sigma(_))));
    }
}

#[test]
fn theorem_4_and_its_detour_form_fall_below_the_manhattan_length() {
    let problem = square(4, &[(4, [(0, 0), (3, 1)]), (4, [(0, 2), (3, 3)]), (1, [(0, 0), (1, 0)])]);
    assert_eq!((estimate(&problem).wire_length(), proved(&problem).1), (32.0, 33));

    // Every node of every level is full of the longest adjacent connections.
    let mut nets = Vec::new();
    for side in [1, 2, 4, 8] {
        for x in (0..16).step_by(2 * side as usize) {
            let across = |y| (2 * side as usize, [(x, y), (x + 2 * side - 1, y + side - 1)]);
            nets.extend((0..16).step_by(side as usize).map(across));
        }
    }
    let (problem, estimate) = (square(16, &nets), estimate(&square(16, &nets)));
    assert_eq!((estimate.wire_length_with_detours(), proved(&problem).1), (2048.0, 2112));
    assert_eq!(estimate.sound_wire_length(), 3072.0);
}

#[test]
fn grids_are_padded_and_nets_split_and_shares_pooled() {
    let nets = [vec![(0, 0), (1, 0), (4, 2)], vec![(2, 0), (3, 1)], vec![(3, 1), (3, 1)]];
    let estimate = estimate(&problem(Grid::new(5, 3).unwrap(), nets));
    let levels = estimate.levels().iter().map(|level| (level.side, level.adjacent, level.diagonal));
    assert_eq!(levels.collect::<Vec<_>>(), [(4, 1, 0), (2, 0, 0), (1, 1, 1)]);
    assert_eq!((estimate.alpha(), estimate.beta()), (1.0 / 3.0, 2.0 / 3.0));
}

#[test]
fn the_example_of_figure_3_has_sigma_1_on_a_grid_of_65_536_squared() {
    let far = 65_536 - 256;
    let net = |at: u32| (1, [(at % 256, far + at / 256), (far + at % 256, at / 256)]);
    let problem = square(65_536, &(0..65_536).map(net).collect::<Vec<_>>());
    let measured = estimate(&problem);
    assert_eq!(
        (measured.level_density(), measured.sigma(), measured.density()),
        (1, 1.0, 65_536.0)
    );
    // The 512 edges round the first corner need 128 tracks each.
    assert_eq!(measured.with_sigma(0.5).unwrap().density(), 32.0);
    assert_eq!(quadtree::nodes(&problem)[0].flows.diagonal, [0, 65_536]);
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn shortest_routes_obey_the_sound_form(problem in designs(16, 60, 2)) {
        let gap = |a: GridCell, b: GridCell| f64::from(a.x.abs_diff(b.x) + a.y.abs_diff(b.y));
        let pairs = problem.design().nets().filter(|pins| pins.len() == 2);
        let length: f64 = pairs.map(|pins| gap(pins[0], pins[1])).sum();
        prop_assert!(length <= estimate(&problem).sound_wire_length());
    }

    #[test]
    fn each_levels_figures_follow_from_the_centres_of_its_quadrants(problem in designs(16, 60, 2)) {
        let estimate = estimate(&problem);
        for (index, level) in estimate.levels().iter().enumerate() {
            let side = level.side as u32;
            let apart = |pins: &[GridCell], side: u32| {
                let [a, b] = [pins[0], pins[1]];
                (a.x / side).abs_diff(b.x / side) + (a.y / side).abs_diff(b.y / side)
            };
            let own = problem.design().nets().filter(|pins| pins.len() == 2 && apart(pins, 2 * side) == 0);
            let steps = Vec::from_iter(own.map(|pins| apart(pins, side)).filter(|&steps| steps > 0));
            let share = |of| steps.iter().filter(|&&it| it == of).count() as f64 / steps.len().max(1) as f64;
            prop_assert_eq!((level.alpha(), level.beta()), (share(2), share(1)));
            prop_assert_eq!(level.omega(), f64::from(side * steps.iter().sum::<u32>()));
            prop_assert!(level.omega() <= estimate.wire_length_at(index).unwrap() + 1e-6);
        }
        prop_assert_eq!(estimate.wire_length_at(estimate.levels().len()), None);
    }
}
