//! Degenerate, extreme and invalid problems.

use layout_core::MAX_COORDINATE;
use multibsg::multi_bsg::{self, Parameters};
use multibsg::*;

use crate::support::*;

#[test]
fn edge_cases_give_a_result_or_an_error() {
    let (most, half) = (MAX_COORDINATE, MAX_COORDINATE / 2);
    let corner = PlacedBlock::at((-most, -most));
    for (blocks, constraints, fits) in [
        (vec![], free(), true),
        (vec![], free().with_aspect(AspectRange::at_most(1.0).unwrap()).with_spacing(3), true),
        (vec![rectangle(1, 1)], free(), true),
        (vec![rectangle(1, 1)], free().with_fixed(0, PlacedBlock::at((5, 5))), true),
        (vec![rectangle(most, most)], free(), true),
        (vec![l_shape(half, half - 1, 1), rectangle(1, 1), rectangle(half, 3)], free(), true),
        (vec![rectangle(most, most); 2], free().with_fixed(0, corner), true),
        (
            vec![
                Block::soft(1 << 70, 0.0, f64::INFINITY).unwrap(),
                Block::soft(1, 1.0, 1.0).unwrap(),
            ],
            free(),
            true,
        ),
        (vec![rectangle(most, most); 20], free(), false),
        (vec![rectangle(1, 1); 5], free().with_spacing(most), false),
        (
            vec![rectangle(2, 2); 2],
            free().with_aspect(AspectRange::new(1e-300, 1e-299).unwrap()),
            false,
        ),
        (
            vec![rectangle(2, 2); 2],
            free().with_aspect(AspectRange::new(1e300, 1e301).unwrap()),
            false,
        ),
    ] {
        let nets = [BlockNet::new(0..blocks.len()).with_weight(1 << 48), BlockNet::new(0..0)];
        let design = BlockDesign::new(blocks).unwrap().with_nets([], nets).unwrap();
        let problem = Problem::new(&design).unwrap().with_constraints(constraints).unwrap();
        for objective in [Objective::Area, Objective::WireLength] {
            let problem = problem.clone().with_objective(objective).unwrap();
            let outcome = solve(&problem, &work(3)).unwrap();
            assert_eq!(
                outcome.best().map(|_| verified(&problem, &outcome)).is_some(),
                fits,
                "{problem:?}"
            );
            let paper = multi_bsg::solve(&problem, &Parameters::default(), &work(1));
            paper
                .iter()
                .filter(|outcome| outcome.best().is_some())
                .for_each(|o| _ = verified(&problem, o));
        }
    }
    let wide = polygon(&[(-most, 0), (most, 0), (most, 1), (-most, 1)]);
    assert!(matches!(Problem::new(&BlockDesign::new([wide]).unwrap()), Err(Error::Misplaced(..))));
}

#[test]
fn impossible_constraints_are_refused_by_name() {
    let base = problem(vec![rectangle(2, 2); 2], free());
    let refusal = |constraints| base.clone().with_constraints(constraints).unwrap_err();
    let at = |x| PlacedBlock::at((x, 0));
    assert!(matches!(refusal(free().with_fixed(1, at(MAX_COORDINATE))), Error::Misplaced(..)));
    assert_eq!(refusal(free().with_fixed(2, at(0))), PackingError::UnknownBlock(2.into()).into());
    assert_eq!(refusal(free().with_spacing(-1)), Error::OutOfRange("the spacing"));
    assert_eq!(
        base.with_objective(Objective::Mixed { area: 0, wire: 0 }).unwrap_err(),
        Error::Weights
    );
}
