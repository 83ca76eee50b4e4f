//! Fixed blocks that overlap each other, or lie partly or wholly outside the die.

use std::cell::Cell;

use layout_testkit::Error::{TooLarge, Unsupported};
use layout_testkit::oracle::least_packing;
use multibsg::*;
use proptest::prelude::*;

use crate::support::*;

/// Up to three fixed blocks anywhere round a small die, and up to two movable ones.
fn cases() -> impl Strategy<Value = (BlockDesign, PackingConstraints)> {
    let fixed = (2..7_i64, 2..4_i64, any::<bool>(), (-4..7_i64, -4..7_i64));
    let fixed = prop::collection::vec(fixed, 1..=3);
    let movable = prop::collection::vec((1..3_i64, 1..3_i64), 0..=2);
    (fixed, movable, 0..4_usize, 0..2_i64, 0..5_usize).prop_map(
        |(fixed, movable, kind, spacing, rule)| {
            let notched = Polygon::new([(0, 0), (5, 0), (5, 3), (3, 3), (3, 5), (0, 5)]).unwrap();
            let dies =
                [Die::rectangle(5, 4).unwrap(), Die::Outline(notched), Die::Width(4), Die::Free];
            let mut constraints = free().with_die(dies[kind].clone()).with_spacing(spacing);
            let mut blocks = Vec::new();
            for (width, height, is_l, at) in fixed {
                constraints = constraints.with_fixed(blocks.len(), PlacedBlock::at(at));
                blocks.push(if is_l {
                    l_shape(width, height, 1)
                } else {
                    rectangle(width, height)
                });
            }
            blocks.extend(movable.into_iter().map(|(width, height)| rectangle(width, height)));
            let last = blocks.len() - 1;
            let halo =
                |block: usize| PackingRule::Halo { block: block.into(), margins: [1, 0, 1, 1] };
            let grid = PackingRule::Grid { step: (2, 1).into(), origin: (0, 0).into() };
            constraints.rules.extend([halo(0), halo(last), grid].into_iter().nth(rule));
            let design =
                BlockDesign::new(blocks).unwrap().with_nets([], [BlockNet::new([0, last])]);
            (design.unwrap(), constraints)
        },
    )
}

#[test]
fn no_bound_or_proof_contradicts_brute_force() {
    let (tried, met) = (Cell::new(0), Cell::new(0));
    let objectives = prop_oneof![3 => Just(Objective::Area), 1 => Just(Objective::WireLength)];
    proptest!(config(300), |(case in cases(), objective in objectives)| {
        let least = least_packing(&case.0, &case.1, objective);
        prop_assume!(!matches!(least, Err(Unsupported(_) | TooLarge { .. })));
        let best = least?;
        let least = best.as_ref().map(|best| best.value);
        let problem = match Problem::new(&case.0)?.with_constraints(case.1.clone()) {
            Err(Error::Contradiction(..)) if least.is_none() => return Ok(()),
            other => other?.with_objective(objective)?,
        };
        if let Some(best) = &best {
            prop_assert_eq!(check(&problem, &best.placement)?.value, best.value);
        }
        let outcome = solve(&problem, &work(2))?;
        assert_bound_holds(&problem, &outcome);
        prop_assert!(least.is_none_or(|least| outcome.lower_bound() <= least));
        prop_assert_eq!(outcome.best().and_then(|best| oracle_value(&problem, &[], best)), outcome.value());
        if matches!(outcome.status(), Status::Optimal | Status::Infeasible) {
            prop_assert_eq!(outcome.value(), least);
        }
        tried.set(tried.get() + usize::from(least.is_some()));
        met.set(met.get() + usize::from(least.is_some() && outcome.value() == least));
    });
    let (tried, met) = (tried.get(), met.get());
    assert!(tried > 150 && 10 * met >= 9 * tried, "{met} of {tried}");
}

#[test]
fn only_the_part_within_the_die_counts_in_the_box() {
    let constraints = die(6, 10)
        .with_fixed(0, PlacedBlock::at((-2, 0)))
        .with_fixed(1, PlacedBlock::at((-3, 0)))
        .with_fixed(2, PlacedBlock::at((50, 50)));
    let problem = problem(vec![rectangle(4, 4); 4], constraints);
    let outcome = solve(&problem, &work(5)).unwrap();
    let measures = verified(&problem, &outcome);
    assert_eq!((outcome.status(), measures.width, measures.height), (Status::Optimal, 6, 4));

    let mut moved = outcome.best().unwrap().clone();
    moved.blocks_mut()[3].position.x = 1;
    assert_eq!(check(&problem, &moved), Err(Error::Overlap(0.into(), 3.into())));
}
