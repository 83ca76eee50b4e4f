//! `verify` and `check_bound` against brute force, and against forged and hostile certificates.

use std::cell::Cell;
use std::path::Path;

use layout_testkit::independence::foreign_imports;
use layout_testkit::oracle::{least_displacement, least_packing};
use layout_testkit::strategy::{BlockDesigns, PackingProblems, Polygons};
use multibsg::*;
use proptest::prelude::*;

use crate::support::*;

layout_testkit::checker_imports_only!(
    Certificate,
    Error,
    Measures,
    Objective,
    Options,
    Problem,
    Progress,
    constraint,
    statement
);

#[test]
fn the_engines_ask_the_checkers_only_to_judge_a_packing() {
    let mut uses = Vec::new();
    for folder in ["model", "search", "bounds", "cluster", "multi_bsg"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(folder);
        let found = foreign_imports(&folder, 1, &[]).unwrap();
        uses.extend(found.into_iter().filter(|found| found.ends_with(": check")));
    }
    // The one checks the caller's start, and the other scores a packing under rules.
    let is_allowed =
        |it: &String| it.ends_with("start.rs: check") || it.ends_with("score.rs: check");
    assert!(uses.len() == 2 && uses.iter().all(is_allowed), "{uses:#?}");
}

fn verdict(problem: &Problem, bound: u128, certificate: Certificate) -> Verification<Error> {
    verify(problem, bound, &certificate, &work(20_000))
}

fn all_certificates(problem: &Problem) -> Vec<Certificate> {
    let blocks = (0..=problem.design().blocks().len()).map(|it| Certificate::TooLarge(it.into()));
    blocks.chain([Certificate::Sizes, Certificate::NoRoom, Certificate::Search]).collect()
}

/// No certificate proves more than the optimum. Returns whether a search proves just that.
fn assert_nothing_passes(problem: &Problem, least: Option<u128>) -> bool {
    for certificate in all_certificates(problem) {
        for bound in least.into_iter().flat_map(|least| [least + 1, u128::MAX]) {
            let verdict = verdict(problem, bound, certificate);
            assert!(
                matches!(verdict, Verification::Refuted(_)),
                "{certificate:?}, {bound}: {verdict}"
            );
        }
    }
    verdict(problem, least.unwrap_or(u128::MAX), Certificate::Search).is_confirmed()
}

fn objectives() -> impl Strategy<Value = Objective> {
    prop::sample::select(vec![
        Objective::Area,
        Objective::WireLength,
        Objective::Mixed { area: 2, wire: 1 },
    ])
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn a_search_proves_the_least_area_and_no_more(case in PackingProblems::default()) {
        let problem = posed(&case, Objective::Area);
        let is_confirmed = assert_nothing_passes(&problem, optimum(&problem).map(|best| best.value));
        let is_hard = |block: &Block| matches!(block.shape(), Shape::Hard(_));
        prop_assert!(is_confirmed || case.1.aspect.is_some() || !case.0.blocks().iter().all(is_hard));
    }

    #[test]
    fn no_certificate_passes_the_least_wire_or_mix(
        case in PackingProblems::default().with_free_dies(false).with_strips(false),
        objective in objectives(),
    ) {
        let problem = posed(&case, objective);
        assert_nothing_passes(&problem, optimum(&problem).map(|best| best.value));
    }

    #[test]
    fn equal_blocks_may_be_taken_in_order(
        outline in Polygons::default().with_max_side(3),
        (copies, width, height) in (2..4_usize, 1..4_i64, 1..4_i64),
        (keep_out, spacing) in ([0..5_i64, 0..5], 0..2_i64),
    ) {
        let blocks = [vec![Block::from(outline); copies], vec![rectangle(width, height)]].concat();
        let [x, y] = keep_out;
        let room = die(6, 5).with_keep_out(Rect::new(x, y, x + 1, y + 1)).with_spacing(spacing);
        let problem = problem(blocks, room);
        let Ok(least) = least_packing(problem.design(), problem.constraints(), Objective::Area) else {
            return Ok(());
        };
        prop_assert!(assert_nothing_passes(&problem, least.map(|best| best.value)));
    }
}

#[test]
fn under_rules_a_search_proves_the_optimum_and_no_more() {
    let ruled = PackingProblems::default().with_rules(true);
    let small = BlockDesigns::default().with_polygons(Polygons::default().with_max_side(2));
    let open = ruled.clone().with_outlines(false).with_designs(small.with_max_blocks(2));
    let cases = prop_oneof![3 => ruled.with_free_dies(false).with_strips(false), 1 => open.with_max_die_side(4)];
    let (proved, objectives) =
        (Cell::new(0), prop_oneof![3 => objectives(), 1 => Just(Objective::Displacement)]);
    proptest!(config(1000), |(case in cases, objective in objectives, at in (-1..5_i64, -1..5_i64))| {
        let Ok(problem) = Problem::new(&case.0)?.with_constraints(case.1.clone()) else { return Ok(()) };
        let hint = [(BlockId::new(0), PlacedBlock::at(at))];
        let (problem, least) = match objective {
            Objective::Displacement => (problem.with_hint(hint)?, least_displacement(&case.0, &case.1, &hint)),
            _ => (problem, least_packing(&case.0, &case.1, objective)),
        };
        let Ok(least) = least else { return Ok(()) };
        let problem = problem.with_objective(objective)?;
        let is_confirmed = assert_nothing_passes(&problem, least.as_ref().map(|best| best.value));
        prop_assert!(is_confirmed || case.1.rules.is_empty() || !matches!(case.1.die, Die::Outline(_)));
        proved.set(proved.get() + usize::from(is_confirmed && least.is_some()));
    });
    assert!(proved.get() > 150, "only {} optima were proved", proved.get());
}

#[test]
fn the_quick_check_refuses_what_a_plain_packing_beats() {
    let roomy = problem([rectangle(4, 3), rectangle(2, 5), l_shape(4, 4, 1)], die(10, 50));
    let quick = |bound| check_bound(&roomy, bound, &Certificate::Search);
    assert_eq!(quick(u128::MAX), Err(Error::Beaten { value: 48 }));
    assert_eq!((quick(49), quick(48)), (Err(Error::Beaten { value: 48 }), Ok(Evidence::Search)));
    let large = Problem::new(&mixed_design(13, 0)).unwrap();
    assert!(matches!(check_bound(&large, 0, &Certificate::Search), Err(Error::Unproved { .. })));
}

#[test]
fn a_replay_keeps_to_its_budget() {
    let problem = problem((1..=12).map(|side| rectangle(100 + 7 * side, 300 - 11 * side)), free());
    let bound = problem.design().block_area() + 1;
    let verdict = |options| verify(&problem, bound, &Certificate::Search, &options);
    let handle = StopHandle::new();
    handle.stop();
    assert_eq!(verdict(work(0)), Verification::Unfinished(Stop::WorkLimit));
    assert_eq!(verdict(work(1)), Verification::Unfinished(Stop::WorkLimit));
    assert_eq!(
        verdict(work(1000).with_stop_handle(handle)),
        Verification::Unfinished(Stop::Interrupted)
    );
    assert!(verify(&problem, bound - 1, &Certificate::Sizes, &work(0)).is_confirmed());
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn extreme_claims_on_extreme_problems_get_a_true_answer_or_none(
        lengths in prop::array::uniform8(prop::sample::select(vec![1, 2, 1 << 20, MAX_COORDINATE / 3, MAX_COORDINATE])),
        choices in any::<[bool; 8]>(),
        bound in prop_oneof![any::<u128>(), 0..1_u128 << 90, Just(u128::MAX)],
        (weight, ratio) in (0..62_u32, prop::sample::select(vec![1.0, 1.0 + 1e-12, 1e-9, 1e30])),
    ) {
        let [a, b, c, d, e, f, g, h] = lengths;
        let soft = Block::soft(c as u128 * d as u128, 1e-6, 1e6).ok().filter(|_| choices[0]);
        let blocks = [rectangle(a, b), soft.unwrap_or(rectangle(c, d)), l_shape(3, 3, 1)];
        let design = BlockDesign::new(blocks)?.with_nets([], [BlockNet::new([0, 1, 2])])?;
        let mut constraints = if choices[1] { die(e, f) } else if choices[2] { free().with_die(Die::Width(e)) } else { free() };
        constraints.spacing = g * i64::from(choices[3]);
        constraints.aspect = AspectRange::new(ratio, ratio).ok().filter(|_| choices[4]);
        constraints.fixed.extend(choices[5].then_some((2.into(), PlacedBlock::at((-h, h - 3)))));
        constraints.rules.extend(choices[6].then_some(PackingRule::Grid { step: (g, h).into(), origin: (-e, f).into() }));
        constraints.penalty = choices[7].then_some(1 << weight);
        let objective = Objective::Mixed { area: 1 << weight, wire: u64::from(choices[2]) };
        let posed = Problem::new(&design).and_then(|it| it.with_constraints(constraints)?.with_objective(objective));
        let Ok(problem) = posed else { return Ok(()) };
        let (options, outcome) = (work(2).with_memory_cap(0), solve(&problem, &work(0))?);
        assert_bound_holds(&problem, &outcome);
        for certificate in all_certificates(&problem).into_iter().chain([Certificate::TooLarge(BlockId::new(u32::MAX as usize - 1))]) {
            let is_confirmed = verify(&problem, bound, &certificate, &options).is_confirmed();
            prop_assert!(!is_confirmed || outcome.value().is_none_or(|value| bound <= value));
        }
    }
}
