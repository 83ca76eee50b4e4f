//! The window scan against a count of every window.

use proptest::prelude::*;
use quadroute_bound::*;

use crate::support::*;

fn every_cut(problem: &Problem) -> Vec<Cut> {
    let grid = problem.design().grid();
    let ranges =
        |side: u32| (0..side).flat_map(move |low| (low..side).map(move |high| (low, high)));
    let cut = |window: Window| {
        let is_cut = |cells: &[GridCell]| {
            cells.iter().any(|&cell| window.contains(cell) != window.contains(cells[0]))
        };
        let is_border = |&GridEdge { from, direction }: &GridEdge| {
            let up = u32::from(direction == Direction::Vertical);
            is_cut(&[from, GridCell::new(from.x + 1 - up, from.y + up)])
        };
        let tracks = |edge| match problem.objective() {
            Objective::Overflow => u64::from(grid.capacity(edge).unwrap()),
            _ => 1,
        };
        let nets = problem.design().nets().filter(|pins| is_cut(pins)).count() as u64;
        Cut { window, nets, capacity: grid.edges().filter(is_border).map(tracks).sum() }
    };
    let row = |(x0, x1)| ranges(grid.rows()).map(move |(y0, y1)| Window::new(x0, y0, x1, y1));
    ranges(grid.columns()).flat_map(row).map(cut).collect()
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn no_window_proves_more_than_the_scan(design in designs(7, 40, 6)) {
        for problem in both_objectives(&design) {
            let (outcome, cuts) = (bound(&problem, &Options::default()).unwrap(), every_cut(&problem));
            assert_eq!(check_bound(&problem, outcome.lower_bound(), outcome.certificate()), Ok(Evidence::Verified));
            let best = cuts.iter().map(|cut| cut.bound(problem.objective())).max().unwrap();
            match problem.objective() {
                Objective::Overflow => prop_assert!(outcome.lower_bound() >= best),
                _ => prop_assert_eq!(outcome.lower_bound(), best),
            }
            let fullness = |cut: &Cut| cut.nets as f64 / (cut.capacity as f64).max(0.5);
            let ranked: Vec<f64> = outcome.certificate().worst.iter().map(fullness).collect();
            prop_assert!(ranked.is_sorted_by(|a, b| a >= b));
            let fullest = cuts.iter().map(fullness).fold(0.0, f64::max);
            prop_assert_eq!(ranked.first().copied().unwrap_or(0.0), fullest);
        }
    }
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn the_lines_next_to_pins_and_obstructions_hold_the_fullest_window(
        nets in prop::collection::vec(prop::collection::vec((0..60_u32, 0..5_u32), 2..4), 1..3),
        overrides in prop::collection::btree_map((0..59_u32, 0..5_u32), 0..9_u32, 0..4),
    ) {
        let overrides = overrides.into_iter().map(|((x, y), tracks)| (GridEdge::new(x, y, Direction::Horizontal), tracks));
        let problem = problem(grid(60, 5, 3).with_overrides(overrides).unwrap(), nets);
        let fullness = |cut: &Cut| cut.nets as f64 / (cut.capacity as f64).max(0.5);
        let outcome = bound(&problem, &Options::default()).unwrap();
        let fullest = every_cut(&problem).iter().map(fullness).fold(0.0, f64::max);
        prop_assert!(outcome.stats().windows < 10_000);
        prop_assert_eq!(outcome.certificate().worst.first().map_or(0.0, fullness), fullest);
    }
}

#[test]
fn an_overfull_window_is_found_in_a_grid_too_large_to_scan_whole() {
    let large = grid(400, 300, 3);
    let mut nets = local_nets(&large, 500, 10, 1);
    // A block of 7 x 5 cells has 72 tracks round it.
    nets.extend((0..105).map(|at| vec![(201 + at % 7, 97 + at / 7 % 5), (3 * at, 250)]));
    let problem = problem(large, nets);
    let outcome = bound(&problem, &Options::default()).unwrap();
    assert_eq!(
        check_bound(&problem, outcome.lower_bound(), outcome.certificate()),
        Ok(Evidence::Verified)
    );
    assert!(outcome.lower_bound() >= 105 - 72);
    assert_eq!(outcome.certificate().worst[0].window, Window::new(201, 97, 207, 101));
}

#[test]
fn the_work_follows_the_pins_and_has_no_cliff_in_the_size_of_the_grid() {
    let spent = |side, nets| {
        let grid = grid(side, side, 9);
        let problem = problem(grid.clone(), local_nets(&grid, nets, 40, 1));
        bound(&problem, &Options::default()).unwrap().work()
    };
    assert!([100, 200, 210, 2000].into_iter().all(|side| spent(side, 1) < 500_000));
    let works = [180, 200, 220].map(|side| spent(side, 1500));
    assert!(
        works.windows(2).all(|pair| pair[0] < 2 * pair[1] && pair[1] < 2 * pair[0]),
        "{works:?}"
    );
}

#[test]
fn every_line_across_a_long_channel_adds_its_overflow() {
    for columns in [9, 300] {
        let problem = problem(grid(columns, 1, 1), vec![vec![(0, 0), (columns - 1, 0)]; 2]);
        assert_eq!(
            bound(&problem, &Options::default()).unwrap().lower_bound(),
            u64::from(columns) - 1
        );
    }
}
