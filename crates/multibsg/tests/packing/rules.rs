//! Rules on problems beyond brute force, rules that cannot hold, and malformed ones.

use layout_testkit::oracle::broken_rule_counts;
use multibsg::PackingRule::*;
use multibsg::*;

use crate::support::*;

fn ids<const N: usize>(blocks: [usize; N]) -> Vec<BlockId> {
    blocks.map(BlockId::new).to_vec()
}

fn grid(step: i64, origin: i64) -> PackingRule {
    Grid { step: (step, step).into(), origin: (origin, origin).into() }
}

fn halo(block: usize, margin: i64) -> PackingRule {
    Halo { block: block.into(), margins: [margin; 4] }
}

fn region(block: usize, [x0, y0, x1, y1]: [i64; 4]) -> PackingRule {
    Region { block: block.into(), region: Rect::new(x0, y0, x1, y1) }
}

fn boundary(block: usize, sides: &[BoxSide]) -> PackingRule {
    Boundary { block: block.into(), sides: sides.to_vec() }
}

fn mirror(a: usize, b: usize) -> PackingRule {
    Symmetry { pairs: vec![[a.into(), b.into()]], centred: vec![], axis: SymmetryAxis::Either }
}

fn with_rules(mut constraints: PackingConstraints, rules: &[PackingRule]) -> PackingConstraints {
    constraints.rules = rules.to_vec();
    constraints
}

#[test]
fn medium_problems_fit_and_pass_the_oracle() {
    let mut unfitted = Vec::new();
    for seed in 0..12 {
        let problem = ruled_problem(12 + 14 * (seed as usize % 3), seed);
        let objective = match seed / 4 {
            0 => Objective::Area,
            1 => Objective::WireLength,
            _ => problem.mixed_objective(0.5),
        };
        let problem = problem.with_objective(objective).unwrap();
        let outcome = solve(&problem, &work(100)).unwrap();
        let Some(best) = outcome.best() else {
            unfitted.push(seed);
            continue;
        };
        let measures = verified(&problem, &outcome);
        assert_eq!(oracle_value(&problem, &[], best), Some(measures.value), "seed {seed}");
    }
    assert_eq!(unfitted, [0; 0], "these seeds have room to spare");
}

#[test]
fn a_plain_contradiction_names_its_rules() {
    let blocks = [rectangle(4, 4), rectangle(4, 4), rectangle(2, 3)];
    let base = problem(blocks, free());
    let (room, corner) = (die(20, 20), [BoxSide::Left, BoxSide::Top]);
    for (constraints, rules) in [
        (room.clone(), vec![region(0, [0, 0, 3, 9])]),
        (room.clone(), vec![region(0, [0, 0, 5, 5]), region(0, [9, 9, 15, 15])]),
        (room.clone(), vec![region(0, [5, 5, 15, 15]), boundary(0, &[BoxSide::Left])]),
        (room.clone(), vec![grid(10, 0), region(0, [1, 1, 9, 9])]),
        (room.clone(), vec![halo(0, 1), boundary(0, &[BoxSide::Top])]),
        (room.clone(), vec![boundary(0, &corner), boundary(1, &corner)]),
        (room.clone(), vec![SameShape(ids([0, 2]))]),
        (room.clone(), vec![mirror(0, 2)]),
        (room.clone().with_spacing(1), vec![Abut(ids([0, 1]))]),
        (room.with_fixed(0, PlacedBlock::at((0, 0))), vec![region(0, [5, 5, 15, 15])]),
    ] {
        // The last rule is innocent.
        let constraints = with_rules(constraints, &rules).with_rule(region(2, [0, 0, 19, 19]));
        let error = base.clone().with_constraints(constraints).unwrap_err();
        let Error::Contradiction(named, _) = &error else { panic!("{error}") };
        assert!(named.len() == rules.len() && rules.iter().all(|it| named.contains(it)), "{error}");
        assert!(rules.iter().all(|rule| error.to_string().contains(&rule.to_string())));
    }
}

#[test]
fn a_hidden_contradiction_is_proved_and_the_nearest_miss_names_what_it_breaks() {
    let level = |edge| Align { blocks: ids([0, 1]), edge };
    let rules = [level(AlignedEdge::Left), level(AlignedEdge::Bottom)];
    let required = problem(vec![rectangle(2, 2); 2], with_rules(die(6, 6), &rules));
    let outcome = solve(&required, &work(20)).unwrap();
    assert_eq!(outcome.status(), Status::Infeasible);
    let miss = outcome.nearest_miss().expect("a nearest miss");
    let broken = broken_rules(&required, miss).unwrap();
    let counts = broken_rule_counts(required.design(), required.constraints(), miss).unwrap();
    assert!(!broken.is_empty() && broken.len() == counts.iter().sum(), "{miss:?}");
    assert!(broken.iter().all(|it| counts[it.rule] == 1 && it.blocks == ids([0, 1])));
    assert!(matches!(check(&required, miss), Err(Error::Broken(_, rule)) if rules.contains(&rule)));

    let priced = required.constraints().clone().with_penalty(250_000);
    let measures = packed(&required.with_constraints(priced).unwrap(), 20);
    assert_eq!((measures.area, measures.broken, measures.value), (8, 1, 10_000_000));
}

#[test]
fn every_crowded_halo_of_a_heap_is_listed() {
    let halos: Vec<_> = (0..4).map(|block| halo(block, 1)).collect();
    let problem = problem(vec![rectangle(4, 4); 4], with_rules(free(), &halos));
    let chain = Placement::new([1, 3, 8, 20].map(|x| PlacedBlock::at((x, 1))));
    let broken = broken_rules(&problem, &chain).unwrap();
    assert_eq!(Vec::from_iter(broken.iter().map(|broken| broken.rule)), [0, 1, 2]);
}

#[test]
fn a_soft_block_that_is_only_near_its_aspect_keeps_that_shape_on_a_grid() {
    let blocks = [Block::soft(2, 1.0, 1.0).unwrap(), rectangle(1, 1)];
    assert_eq!(packed(&problem(blocks, die(1, 3).with_rule(grid(1, 0))), 3).area, 3);
}

#[test]
fn malformed_rules_are_refused_by_name() {
    let base = problem(vec![rectangle(2, 2); MAX_RULE_BLOCKS + 1], free());
    let refusal =
        |rules: &[_]| base.clone().with_constraints(with_rules(free(), rules)).unwrap_err();
    for rules in [
        vec![grid(0, 0)],
        vec![grid(i64::MIN, 0)],
        vec![grid(i64::MAX, 0)],
        vec![grid(1, i64::MIN)],
        vec![grid(1, 0), grid(2, 0)],
        vec![halo(0, -1)],
        vec![halo(0, i64::MAX)],
        vec![halo(0, 1), halo(0, 2)],
        vec![region(0, [i64::MIN, 0, i64::MAX, 9])],
        vec![Abut(ids([0, 1, 0]))],
        vec![SameShape(ids([1, 1]))],
        vec![mirror(0, 0)],
        vec![Align { blocks: ids([1, 1]), edge: AlignedEdge::Top }],
        vec![Abut((0..=MAX_RULE_BLOCKS).map(BlockId::new).collect())],
    ] {
        let error = refusal(&rules);
        assert!(matches!(&error, Error::Rule(rule, _) if Some(rule) == rules.last()), "{error}");
    }
    let none = 9999;
    for rule in [
        halo(none, 1),
        region(none, [0, 0, 9, 9]),
        boundary(none, &[]),
        Abut(ids([0, none])),
        SameShape(ids([none])),
        mirror(0, none),
        Align { blocks: ids([none, 0]), edge: AlignedEdge::Top },
    ] {
        assert_eq!(refusal(&[rule]), PackingError::UnknownBlock(none.into()).into());
    }
}

#[test]
fn rules_on_no_block_or_one_ask_for_nothing() {
    let rules = [
        Abut(vec![]),
        Abut(ids([0])),
        SameShape(vec![]),
        SameShape(ids([1])),
        boundary(0, &[]),
        Align { blocks: vec![], edge: AlignedEdge::CentreX },
        Symmetry { pairs: vec![], centred: vec![], axis: SymmetryAxis::Either },
        Symmetry { pairs: vec![], centred: ids([1]), axis: SymmetryAxis::Vertical },
    ];
    for rule in rules {
        let alone = free().with_rule(rule.clone());
        let measures = packed(&problem([rectangle(2, 2), rectangle(2, 3)], alone.clone()), 3);
        assert_eq!((measures.area, measures.broken), (10, 0), "{rule:?}");
        if rule.blocks().is_empty() {
            assert_eq!(packed(&problem([], alone), 1).area, 0);
        }
    }
}

#[test]
fn extreme_rules_give_a_true_result_or_a_typed_error() {
    let most = MAX_COORDINATE;
    let relations = [
        mirror(0, 1),
        Abut(ids([1, 2, 3])),
        SameShape(ids([0, 3])),
        boundary(2, &[BoxSide::Right, BoxSide::Top]),
        Align { blocks: ids([0, 2]), edge: AlignedEdge::CentreY },
    ];
    let extremes = [
        vec![],
        vec![grid(most, -most)],
        vec![grid(most / 4, most - 1)],
        vec![halo(0, most), halo(3, most)],
        vec![halo(2, most / 4)],
        vec![region(0, [-most, -most, most, most]), region(2, [most / 2, most / 2, most, most])],
    ];
    let far = [(0, (most, most)), (3, (-most, -most))].map(|(id, at)| (id, PlacedBlock::at(at)));
    let objectives = [Objective::Area, Objective::WireLength, Objective::Displacement];
    let mut fitted = 0;
    for (side, room) in [(2, free()), (most / 4, free()), (most / 4, die(most, most))] {
        let soft = Block::soft((side as u128).pow(2), 0.0, f64::INFINITY).unwrap();
        let blocks = [rectangle(side, side), rectangle(side, side), l_shape(side, side, 1), soft];
        let nets = [BlockNet::new(0..4).with_weight(MAX_BLOCK_NET_WEIGHT)];
        let design = BlockDesign::new(blocks).unwrap().with_nets([], nets).unwrap();
        for (index, rules) in extremes.iter().enumerate() {
            for (turn, penalty) in [None, Some(0), Some(u64::MAX)].into_iter().enumerate() {
                let mut constraints = with_rules(room.clone(), &[rules, &relations[..]].concat());
                constraints.penalty = penalty;
                let objective = objectives[(index + turn) % 3];
                let hint = &far[..if objective == Objective::Displacement { 2 } else { 0 }];
                let stated = (Problem::new(&design).unwrap().with_constraints(constraints))
                    .and_then(|problem| problem.with_hint(hint.iter().copied()))
                    .and_then(|problem| problem.with_objective(objective));
                let problem = match stated {
                    Err(Error::Contradiction(..) | Error::Weights) => continue,
                    other => other.unwrap(),
                };
                let outcome = solve(&problem, &work(3)).unwrap();
                assert_bound_holds(&problem, &outcome);
                if outcome.best().is_some() {
                    verified(&problem, &outcome);
                    fitted += 1;
                }
            }
        }
    }
    assert!(fitted >= 10, "only {fitted} fit");
}

#[test]
fn a_soft_block_grows_past_its_area_to_meet_its_aspect_on_a_grid() {
    let design = BlockDesign::new(vec![Block::soft(100, 0.85, 1.2).unwrap(); 9]).unwrap();
    let grid = PackingRule::Grid { step: (3, 3).into(), origin: (0, 0).into() };
    let constraints = PackingConstraints::default().with_rule(grid);
    let problem = Problem::new(&design).unwrap().with_constraints(constraints).unwrap();
    let outcome = solve(&problem, &work(20)).unwrap();
    assert_eq!(verified(&problem, &outcome).area, 9 * 12 * 12);
}

#[test]
fn a_large_design_with_preferences_or_a_useless_hint_fits_at_once() {
    let free = Problem::new(&mixed_design(400, 1)).unwrap();
    let rules = PackingConstraints::default().with_rule(grid(2, 0)).with_rule(Abut(ids([1, 2])));
    let heap = (0..400).map(|block| (block, PlacedBlock::at((0, 0))));
    for problem in [free.clone().with_constraints(rules.with_penalty(20_000)), free.with_hint(heap)]
    {
        let problem = problem.unwrap();
        let outcome = solve(&problem, &Options::default().with_work(1)).unwrap();
        assert!(check(&problem, outcome.best().unwrap()).is_ok());
    }
}
