//! A cost of the caller's own.

use multibsg::*;

use crate::support::*;

/// The first three blocks should lie half way up the die.
struct Height {
    is_incremental: bool,
}

fn height(placed: &PlacedBlock) -> u128 {
    200 * u128::from(placed.position.y.abs_diff(40))
}

impl Cost for Height {
    fn cost(&self, placement: &Placement) -> u128 {
        placement.blocks().iter().take(3).map(height).sum()
    }

    fn change(&self, placement: &Placement, block: BlockId, to: &PlacedBlock) -> Option<i128> {
        let rise = height(to) as i128 - height(placement.get(block)?) as i128;
        self.is_incremental.then_some(if block.index() < 3 { rise } else { 0 })
    }
}

/// The same answers, whatever is asked.
struct Constant {
    cost: u128,
    change: Option<i128>,
    work: u64,
}

impl Cost for Constant {
    fn cost(&self, _: &Placement) -> u128 {
        self.cost
    }

    fn change(&self, _: &Placement, _: BlockId, _: &PlacedBlock) -> Option<i128> {
        self.change
    }

    fn work(&self, _: usize) -> u64 {
        self.work
    }
}

#[test]
fn the_cost_falls_and_the_run_repeats() {
    let plain = Problem::new(&mixed_design(16, 4)).unwrap();
    let plain = plain.with_constraints(die(100, 100)).unwrap();
    let unaware = solve(&plain, &work(30)).unwrap().into_best().unwrap();
    for is_incremental in [false, true] {
        let problem = plain.clone().with_cost(Height { is_incremental }).unwrap();
        let outcome = solve(&problem, &work(60)).unwrap();
        let (before, after) = (check(&problem, &unaware).unwrap(), verified(&problem, &outcome));
        let cost = Height { is_incremental }.cost(outcome.best().unwrap());
        assert_eq!(after.own_cost, Some(cost));
        assert_eq!(after.value, after.area + cost);
        assert!(
            Some(2 * cost) < before.own_cost && after.value < before.value,
            "{before:?} {after:?}"
        );
        assert_eq!(solve(&problem, &work(60)).unwrap(), outcome);
    }
}

/// A cost may prefer a packing that no compaction gives, or tell equal blocks apart.
#[test]
fn no_bound_passes_a_packing_that_only_the_cost_likes() {
    struct Only(Placement);
    impl Cost for Only {
        fn cost(&self, placement: &Placement) -> u128 {
            if *placement == self.0 { 0 } else { 1000 }
        }
    }
    let turned = PlacedBlock::at((3, 1)).with_orientation(Orientation::FS);
    let liked = Placement::new([turned, PlacedBlock::at((0, 2))]);
    for room in [free(), die(5, 5)] {
        let problem = problem(vec![rectangle(2, 2); 2], room).with_cost(Only(liked.clone()));
        let problem = problem.unwrap();
        let outcome = solve(&problem, &work(20)).unwrap();
        verified(&problem, &outcome);
        assert!(outcome.lower_bound() <= check(&problem, &liked).unwrap().value);
    }
}

#[test]
fn extreme_and_false_answers_do_no_harm() {
    let six = mixed_design(6, 1);
    let tiny = BlockDesign::new([rectangle(1, 2), rectangle(2, 2)]).unwrap();
    for case in
        [(six.clone(), free()), (six, die(90, 90).with_penalty(u64::MAX)), (tiny, die(3, 3))]
    {
        for (cost, change, work) in [
            (u128::MAX, None, 1),
            (u128::MAX / 2, Some(i128::MAX), 0),
            (7, Some(i128::MIN), 1),
            (7, None, u64::MAX),
        ] {
            let problem = posed(&case, Objective::Area);
            let problem = problem.with_cost(Constant { cost, change, work }).unwrap();
            assert_eq!(packed(&problem, 3).own_cost, Some(cost));
        }
    }
}
