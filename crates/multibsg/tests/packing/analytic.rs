//! Short wires at any size and budget.

use layout_testkit::mesh::neighbours;
use multibsg::cluster::{Parameters, cluster};
use multibsg::*;
use proptest::prelude::*;

use crate::support::*;

fn mesh(side: usize) -> BlockDesign {
    layout_testkit::mesh::design(side, 40).unwrap()
}

fn for_wire(design: BlockDesign, constraints: PackingConstraints) -> Problem {
    posed(&(design, constraints), Objective::WireLength)
}

/// The wire of a mesh, over that on a plain grid with a pitch of 40.
fn over_a_grid(problem: &Problem, options: &Options) -> f64 {
    let measures = verified(problem, &solve(problem, options).unwrap());
    measures.twice_wire_length as f64 / (80 * problem.design().nets().len()) as f64
}

#[test]
fn a_mesh_has_short_wires_at_every_budget() {
    let problem = for_wire(mesh(24), free());
    let quick = Options::default().with_effort(Effort::Quick);
    for (options, most) in [(work(0), 1.8), (quick, 1.2), (work(300), 0.95)] {
        let ratio = over_a_grid(&problem, &options);
        assert!(ratio <= most, "{ratio} is above {most}");
    }
}

#[test]
fn a_large_mesh_is_as_good_at_the_same_work_for_each_block() {
    let ratios = [20, 64].map(|side| {
        let options = Options::default().with_work(60_000 * (side * side) as u64);
        over_a_grid(&for_wire(mesh(side), free()), &options)
    });
    assert!(ratios[1] <= 1.1 * ratios[0], "{ratios:?}");
}

#[test]
fn a_die_with_two_percent_of_white_space_is_filled_with_regard_to_the_nets() {
    let design = mesh(16);
    let side = (design.block_area() * 102 / 100).isqrt() as i64;
    let blind = posed(&(design.clone(), die(side, side)), Objective::Area);
    let blind = packed(&blind, 50).twice_wire_length;
    let wired = packed(&for_wire(design, die(side, side)), 150).twice_wire_length;
    assert!(2 * wired <= blind, "{wired} against {blind}");
}

#[test]
fn a_full_die_has_a_fit_with_regard_to_the_nets_before_any_work() {
    for side in [10, 16, 32] {
        let design = mesh(side);
        let length = (design.block_area() * 102 / 100).isqrt() as i64 + 1;
        let ratio = over_a_grid(&for_wire(design, die(length, length)), &work(0));
        assert!(ratio <= 3.2, "{ratio} for a side of {side}");
    }
}

#[test]
fn blocks_that_a_hint_lacks_join_their_neighbours_at_any_budget() {
    let problem = for_wire(mesh(24), die(1000, 1000));
    let earlier = solve(&problem, &work(30)).unwrap().into_best().unwrap();
    let hint = earlier.blocks().iter().copied().enumerate().filter(|(block, _)| block % 8 > 0);
    let hinted = problem.with_hint(hint).unwrap();
    for (options, most) in [(work(0), 1.3), (work(30), 1.05)] {
        let ratio = over_a_grid(&hinted, &options);
        assert!(ratio <= most, "{ratio} is above {most}");
    }
    let moved = packed(&hinted, 30).displacement;
    assert!(moved <= 10 * 504, "{moved}");
}

#[test]
fn a_few_blocks_in_a_huge_die_stay_together() {
    let problem = for_wire(mesh(8), die(1 << 30, 1 << 30));
    let ratio = over_a_grid(&problem, &work(30));
    assert!(ratio <= 1.0, "{ratio}");
}

#[test]
fn a_net_through_every_block_and_blocks_without_nets_do_no_harm() {
    let (plain, count) = (mesh(16), 256);
    let blocks = [plain.blocks(), &vec![rectangle(30, 30); 40]].concat();
    let nets = plain.nets().iter().cloned().chain([BlockNet::new(0..count)]);
    let problem = for_wire(BlockDesign::new(blocks).unwrap().with_nets([], nets).unwrap(), free());
    let ratio = over_a_grid(&problem, &work(60));
    assert!(ratio <= 1.1, "{ratio}");
}

#[test]
fn an_array_of_macros_abuts_pin_to_pin() {
    let flips =
        Orientations::from_iter([Orientation::N, Orientation::S, Orientation::FN, Orientation::FS]);
    for seed in 0..4 {
        let pin = |block: usize, x: i64, y: i64| {
            BlockPin::Block(block.into(), PinOffset::FromCorner((x, y).into()))
        };
        let [across, up] = neighbours(6, seed);
        let across = across.iter().map(|&[a, b]| BlockNet::new([pin(a, 99, 50), pin(b, 1, 50)]));
        let up = up.iter().map(|&[a, b]| BlockNet::new([pin(a, 50, 99), pin(b, 50, 1)]));
        let design =
            BlockDesign::new(vec![rectangle(100, 100).with_orientations(flips); 36]).unwrap();
        let problem = for_wire(design.with_nets([], across.chain(up)).unwrap(), die(640, 640));
        let outcome = solve(&problem, &work(30).with_seed(seed)).unwrap();
        assert_eq!(verified(&problem, &outcome).twice_wire_length, 2 * 2 * 60, "seed {seed}");
    }
}

#[test]
fn a_large_design_keeps_every_kind_of_rule_and_short_wires() {
    use PackingRule::*;
    let (id, side) = (BlockId::new, 800);
    let constraints = die(side, side)
        .with_fixed(0, PlacedBlock::at((300, 300)))
        .with_keep_out(Rect::new(0, 700, 100, 800))
        .with_rule(Grid { step: (2, 4).into(), origin: (0, 0).into() })
        .with_rule(Halo { block: id(1), margins: [5, 0, 7, 3] })
        .with_rule(Region { block: id(2), region: Rect::new(600, 0, side, 200) })
        .with_rule(Boundary { block: id(3), sides: vec![BoxSide::Left] })
        .with_rule(Align { blocks: vec![id(4), id(5)], edge: AlignedEdge::Bottom });
    let problem = for_wire(mesh(18), constraints);
    let outcome = solve(&problem, &work(400)).unwrap();
    assert!(matches!(outcome.stats().found_by, Some(Engine::Analytic | Engine::Overlap)));
    let ratio = verified(&problem, &outcome).twice_wire_length as f64 / (80.0 * 612.0);
    assert!(ratio <= 1.2, "{ratio}");
}

/// The sizes of the groups that gaps of less than `reach` join.
fn islands(boxes: &[Rect], reach: i64) -> Vec<usize> {
    let is_near = |a: Rect, b: Rect| {
        a.hull(b).width() < a.width() + b.width() + reach as u64
            && a.hull(b).height() < a.height() + b.height() + reach as u64
    };
    let (mut rest, mut sizes) = (boxes.to_vec(), Vec::new());
    while let Some(first) = rest.pop() {
        let (mut open, before) = (vec![first], rest.len());
        while let Some(own) = open.pop() {
            open.extend(rest.extract_if(.., |other| is_near(own, *other)));
        }
        sizes.push(1 + before - rest.len());
    }
    sizes
}

#[test]
fn the_macros_of_a_chip_leave_few_slivers_and_no_cluster_in_a_pocket() {
    let (macros, cells) = (30, 3000);
    let blocks = [
        vec![
            rectangle(300, 200).with_orientations(Orientations::from_iter([Orientation::N]));
            macros
        ],
        vec![rectangle(12, 10); cells],
    ];
    let among_cells =
        neighbours(54, 3).concat().into_iter().map(|pair| pair.map(|cell| macros + cell));
    let to_macros = (0..8 * macros).map(|net| [net / 8, macros + net * 12]);
    let nets = among_cells.chain(to_macros).map(BlockNet::new);
    let flat = BlockDesign::new(blocks.concat()).unwrap().with_nets([], nets).unwrap();
    let clustering =
        cluster(&flat, &die(1800, 1800), macros..macros + cells, &Parameters::default()).unwrap();
    let problem = for_wire(clustering.design().clone(), clustering.constraints().clone());
    let outcome = solve(&problem, &work(100)).unwrap();
    verified(&problem, &outcome);
    let boxes = problem.design().outlines(outcome.best().unwrap()).unwrap();
    let boxes = Vec::from_iter(boxes.iter().map(|own| own.bounding_box()));
    let (boxes, clusters) = boxes.split_at(macros);
    let smallest = islands(clusters, 100).into_iter().min().unwrap();
    assert!(10 * smallest >= clusters.len(), "{smallest} of {} clusters", clusters.len());
    // The gaps between macros that face each other. One below 10 has no room for a cell.
    let gap = |a: &Rect, b: &Rect| {
        let beside = (a.y0() - b.y0()).abs() < 100 && b.x0() >= a.x1();
        let above = (a.x0() - b.x0()).abs() < 150 && b.y0() >= a.y1();
        beside.then(|| b.x0() - a.x1()).or(above.then(|| b.y0() - a.y1()))
    };
    let gaps = Vec::from_iter(boxes.iter().flat_map(|a| boxes.iter().filter_map(|b| gap(a, b))));
    let count = |range: std::ops::Range<i64>| gaps.iter().filter(|gap| range.contains(gap)).count();
    assert!(
        count(0..1) >= 15 && count(1..10) <= 2,
        "{} touch, {} slivers",
        count(0..1),
        count(1..10)
    );
}

proptest! {
    #![proptest_config(config(40))]

    /// Under no rules the engines' packings are not judged by the checker, so this is the only guard.
    #[test]
    fn a_packing_is_legal_whenever_the_run_stops(
        (count, seed) in (2..80_usize, 0..1000_u64),
        (white_percent, shape) in (0..60_u128, 0..4_usize),
        (spacing, has_obstacles) in (0..3_i64, any::<bool>()),
        thousands in 0..8000_u64,
    ) {
        let design = mixed_design(count, seed);
        let side = (design.block_area() * (100 + white_percent) / 100).isqrt() as i64 + 40;
        let dies = [free(), free().with_die(Die::Width(side)), die(side, side), die(3 * side, side / 2 + 20)];
        let mut constraints = dies[shape].clone().with_spacing(spacing);
        if has_obstacles {
            constraints = constraints.with_fixed(1, PlacedBlock::at((3, 2))).with_keep_out(Rect::new(40, 30, 41, 60));
        }
        let problem = for_wire(design, constraints);
        let outcome = solve(&problem, &Options::default().with_work(1000 * thousands)).unwrap();
        prop_assert!(outcome.best().is_some() || shape >= 2);
        if outcome.best().is_some() {
            verified(&problem, &outcome);
        }
    }

    #[test]
    fn a_packing_under_rules_is_legal_whenever_the_run_stops(
        (count, seed) in (12..40_usize, 0..1000_u64),
        thousands in 0..8000_u64,
    ) {
        let problem = ruled_problem(count, seed).with_objective(Objective::WireLength).unwrap();
        let outcome = solve(&problem, &Options::default().with_work(1000 * thousands)).unwrap();
        match outcome.best() {
            Some(_) => drop(verified(&problem, &outcome)),
            None => prop_assert!(outcome.nearest_miss().is_some_and(|miss| measure(&problem, miss).is_ok())),
        }
    }
}
