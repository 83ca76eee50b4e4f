//! The solver, the bounds and the checker against brute force on a grid of cells.

mod support;

use layout_core::Stream;
use multibsg::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use support::*;

/// The cells that `rects` cover, with a margin to the right and above, on a grid of 8 by 8.
fn cells(rects: &[Rect], margin: i64) -> u64 {
    let covers = |x, y| {
        rects.iter().any(|r| {
            (r.x0()..r.x1() + margin).contains(&x) && (r.y0()..r.y1() + margin).contains(&y)
        })
    };
    (0..64).filter(|cell| covers(cell % 8, cell / 8)).fold(0, |cells, cell| cells | 1 << cell)
}

fn any_block(stream: &mut Stream) -> Block {
    let block = match stream.below(6) {
        0 => l_shape(2 + stream.below(2) as i64, 2, 1),
        1 => u_shape(1, 1),
        2 => polygon(&[(0, 0), (2, 0), (2, 1), (3, 1), (3, 2), (1, 2), (1, 1), (0, 1)]),
        _ => rectangle(1 + stream.below(3) as i64, 1 + stream.below(2) as i64),
    };
    block.with_orientations(
        [Orientations::ALL, Orientations::ROTATIONS, Orientations::AS_DRAWN][stream.below(3)],
    )
}

/// Up to three blocks in a small die, under any mix of constraints.
fn small_problem(seed: u64) -> Problem {
    let mut stream = Stream::new(seed, 0);
    loop {
        let blocks: Vec<Block> = (0..=stream.below(3)).map(|_| any_block(&mut stream)).collect();
        let [w, h] = [(); 2].map(|()| 3 + stream.below(3) as i64);
        let [x, y] = [(); 2].map(|()| stream.below(3) as i64);
        let mut constraints = die(w, h).with_spacing(stream.below(5) as i64 / 2);
        if stream.chance(0.3) {
            constraints.die = Die::Outline(
                Polygon::new([(0, 0), (w, 0), (w, h), (1, h), (1, 2), (0, 2)]).unwrap(),
            );
        }
        if stream.chance(0.3) {
            constraints = constraints.with_keep_out(Rect::new(x, y, x + 1, y + 1));
        }
        if stream.chance(0.2) {
            constraints = constraints.with_fixed(0, PlacedBlock::at((y, x)));
        }
        if stream.chance(0.2) {
            constraints = constraints.with_aspect(AspectRange::at_most(1.4).unwrap());
        }
        let pins = (0..blocks.len()).map(BlockPin::from).chain([PadId::new(0).into()]);
        let nets = [BlockNet::new(pins), BlockNet::new([0, blocks.len() - 1])];
        let design = BlockDesign::new(blocks).unwrap().with_nets([Pad::new((x, 6))], nets).unwrap();
        if let Ok(problem) = Problem::new(&design).unwrap().with_constraints(constraints) {
            return problem;
        }
    }
}

/// Every legal placement, with its area.
fn every_placement(problem: &Problem) -> Vec<(u128, Vec<PlacedBlock>)> {
    let constraints = problem.constraints();
    let Die::Outline(die) = &constraints.die else { unreachable!() };
    let (room, kept_out) = (cells(&die.rectangles(), 0), cells(&constraints.keep_outs, 0));
    let mut partial = vec![(0_u64, [0; 2], Vec::new())];
    for (index, block) in problem.design().blocks().iter().enumerate() {
        let fixed = constraints.fixed.get(&index.into());
        let turned =
            |o| (0..25).map(move |cell| PlacedBlock::at((cell % 5, cell / 5)).with_orientation(o));
        let places = fixed
            .map_or_else(|| block.orientations().iter().flat_map(turned).collect(), |&at| vec![at]);
        let (mut next, mut seen) = (Vec::new(), Vec::new());
        for placed in places {
            let outline = block.outline(&placed).unwrap();
            let (own, bounds) = (cells(&outline.rectangles(), 0), outline.bounding_box());
            if own & !room != 0 || (fixed.is_none() && own & kept_out != 0) || seen.contains(&own) {
                continue;
            }
            seen.push(own);
            let grown = cells(&outline.rectangles(), constraints.spacing);
            for (taken, [w, h], before) in partial.iter().filter(|(taken, ..)| taken & grown == 0) {
                next.push((
                    taken | grown,
                    [bounds.x1().max(*w), bounds.y1().max(*h)],
                    [&before[..], &[placed]].concat(),
                ));
            }
        }
        partial = next;
    }
    partial.retain(|&(_, [w, h], _)| constraints.aspect.is_none() || 5 * w.max(h) <= 7 * w.min(h));
    partial.into_iter().map(|(_, [w, h], blocks)| ((w * h) as u128, blocks)).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn the_least_area_is_found_and_no_bound_passes_it(seed: u64) {
        let problem = small_problem(seed);
        let least = every_placement(&problem).iter().map(|&(area, _)| area).min();
        let outcome = solve(&problem, &work(3)).unwrap();
        let constraints = problem.constraints();
        // Round an obstacle, a box cannot always be stretched into the aspect range.
        let blocked = !constraints.fixed.is_empty() || !constraints.keep_outs.is_empty()
            || matches!(&constraints.die, Die::Outline(die) if !die.is_rectangle());
        if constraints.aspect.is_none() || !blocked {
            prop_assert_eq!(outcome.value(), least);
            prop_assert_eq!(outcome.status(), least.map_or(Status::Infeasible, |_| Status::Optimal));
        }
        prop_assert!(least.is_none_or(|least| outcome.lower_bound() <= least));
        prop_assert!(outcome.status() != Status::Infeasible || least.is_none());
        if outcome.best().is_some() {
            prop_assert!(least.is_some_and(|least| verified(&problem, &outcome).area >= least));
        }
    }

    #[test]
    fn check_accepts_exactly_the_legal_placements(seed: u64) {
        let (problem, mut stream) = (small_problem(seed), Stream::new(seed, 1));
        let legal = every_placement(&problem);
        for _ in 0..legal.len().min(12) {
            let (area, mut blocks) = legal[stream.below(legal.len())].clone();
            prop_assert_eq!(check(&problem, &Placement::new(blocks.clone())).map(|m| m.area), Ok(area));
            let moved = stream.below(blocks.len());
            let at = &mut blocks[moved].position;
            *at = Point::new(at.x + stream.below(3) as i64 - 1, at.y + stream.below(3) as i64 - 1);
            let is_legal = legal.iter().any(|(_, other)| *other == blocks);
            prop_assert_eq!(check(&problem, &Placement::new(blocks)).is_ok(), is_legal);
        }
    }
}

#[test]
fn the_least_wire_is_usually_found_and_never_passed() {
    let (mut found, mut tried) = (0, 0);
    for seed in 0..60 {
        let problem = small_problem(seed).with_objective(Objective::WireLength).unwrap();
        let wire =
            |(_, blocks): (_, Vec<_>)| measure(&problem, &Placement::new(blocks)).unwrap().value;
        let Some(least) = every_placement(&problem).into_iter().map(wire).min() else { continue };
        let outcome = solve(&problem, &work(10)).unwrap();
        assert!(outcome.lower_bound() <= least, "seed {seed}");
        if outcome.best().is_some() {
            let value = verified(&problem, &outcome).value;
            assert!(value >= least, "seed {seed}");
            found += usize::from(value == least);
        }
        tried += 1;
    }
    assert!(tried > 30 && 10 * found >= 9 * tried, "{found} of {tried}");
}

#[test]
fn relabelling_and_scaling_change_no_proved_answer() {
    let sizes = [(3, 7), (4, 4), (5, 2), (6, 5), (2, 9), (3, 3)];
    let optimum = |order: &[usize], scale: i64| {
        let problem = problem(
            order.iter().map(|&i| rectangle(scale * sizes[i].0, scale * sizes[i].1)),
            free(),
        );
        let outcome = solve(&problem, &work(500)).unwrap();
        assert_eq!(outcome.status(), Status::Optimal);
        verified(&problem, &outcome).area / (scale * scale) as u128
    };
    assert_eq!(optimum(&[0, 1, 2, 3, 4, 5], 1), optimum(&[4, 2, 5, 0, 3, 1], 1001));
}
