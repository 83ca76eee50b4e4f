//! A small EDA flow through the libraries: `cargo run --example flow`.
//!
//! It orders a netlist, packs the blocks of a random floorplan, and asks whether they route. It
//! saves each result and resumes from it, and stops one run from another thread.

use std::ops::ControlFlow;
use std::sync::mpsc;

use layout_formats::{
    CutwidthRecord, GatesRecord, PackRecord, RouteRecord, Run, Saved, ScaledDesign, draw_packing,
};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    // A shift register of eight cells, with a clock to all and feedback from the last.
    let chain = (0..8).map(|cell| vec![cell, (cell + 1) % 8]);
    let netlist = cutwidth_gs::Netlist::new(8, chain.chain([(0..8).collect()]))?;
    order_cells(&netlist)?;
    order_gates(&netlist)?;

    let design = random_blocks()?;
    let (placement, die) = pack(&design)?;
    route(&design, &placement, die)
}

#[test]
fn the_flow_runs() -> Result<()> {
    main()
}

fn order_cells(netlist: &cutwidth_gs::Netlist) -> Result<()> {
    use cutwidth_gs::{Options, Problem, Status, check, solve};

    let (problem, options) = (Problem::new(netlist)?.with_fixed([(3, 0)])?, Options::default());
    let outcome = solve(&problem, &options)?;
    assert_eq!((outcome.status(), outcome.value()), (Status::Optimal, Some(3)));

    let record = CutwidthRecord::new(netlist, problem.fixed(), &outcome)?;
    let json = Saved::new(Run::new(&options, &outcome), record).to_json()?;
    let record = Saved::<CutwidthRecord>::from_json(&json)?.record;
    assert_eq!(record.constraints.fixed_cells(netlist)?, problem.fixed());
    assert_eq!(check(&problem, &record.layout(netlist)?)?.width, 3);
    println!("a row of width {}: {}", record.width, record.order.join(" "));
    Ok(())
}

fn order_gates(netlist: &cga_lgap::Netlist) -> Result<()> {
    use cga_lgap::{Objective, Options, Problem, Side, check, solve};

    // The clock comes in from the left, and the feedback also leaves on the right.
    let netlist = &netlist.clone().with_terminals([(8, Side::Left), (7, Side::Right)])?;
    let problem = Problem::new(netlist)?.with_boundary([2], [5])?;
    let (problem, options) = (problem.with_objective(Objective::Tracks)?, Options::default());
    let outcome = solve(&problem, &options)?;

    let boundary = [problem.left(), problem.right()];
    let record = GatesRecord::new(netlist, boundary, problem.objective(), &outcome)?;
    let json = Saved::new(Run::new(&options, &outcome), record).to_json()?;
    let record = Saved::<GatesRecord>::from_json(&json)?.record;
    assert_eq!(record.constraints.boundary(netlist)?, boundary);
    let measures = check(&problem, &record.layout(netlist)?)?;
    assert_eq!((record.tracks, record.wire_length), (measures.tracks, measures.wire_length));
    println!("a gate matrix of {} tracks: {}", record.tracks, record.order.join(" "));
    Ok(())
}

/// The faces of a random floorplan as blocks, with a net between each two that touch.
fn random_blocks() -> Result<multibsg::BlockDesign> {
    use mosaic_sample::{Class, Distribution, Fit, Puzzle, Sampler, Sizes, Stream, contacts};

    let mut rng = Stream::new(7, 0);
    let mosaic = Sampler::new(&Class::new(16)?).sample(&mut rng);
    let fit = Fit::new(400, 300)?.with_least_side(20)?.with_sizes(Sizes::Random);
    let plan = fit.mosaic(&mosaic, &mut rng)?;
    let nets = contacts(&plan)?.into_iter().map(|pair| multibsg::BlockNet::new(pair.faces()));
    Ok(Puzzle::new(&plan)?.design.with_nets([], nets)?)
}

/// Packs until another thread says stop, saves the result, and goes on from there.
fn pack(design: &multibsg::BlockDesign) -> Result<(multibsg::Placement, multibsg::Rect)> {
    use multibsg::{Options, Problem, Progress, Stop, StopHandle, check, solve, solve_with};

    let problem = Problem::new(design)?;
    let objective = problem.mixed_objective(0.3);
    let problem = problem.with_objective(objective)?;

    let (handle, (found, news)) = (StopHandle::new(), mpsc::channel());
    let options = Options::default().with_work(u64::MAX).with_stop_handle(handle.clone());
    std::thread::spawn(move || news.recv().map(|_value| handle.stop()));
    let first = solve_with(&problem, &options, |progress: &Progress<'_>| {
        if let Some(value) = progress.value {
            // The other thread hangs up once it has heard of one packing.
            let _ = found.send(value);
        }
        ControlFlow::Continue(())
    })?;
    assert_eq!(first.stop(), Stop::Interrupted);

    let scaled = ScaledDesign::new(design, problem.constraints());
    let measures = check(&problem, first.best().ok_or("no packing")?)?;
    let record = PackRecord::new(&scaled, objective, &first, &measures)?;
    let json = Saved::new(Run::new(&options, &first), record).to_json()?;

    let start = Saved::<PackRecord>::from_json(&json)?.record.placement(&scaled)?;
    assert_eq!(Some(&start), first.best());
    let second = solve(&problem, &Options::default().with_work(100_000_000).with_start(start))?;
    let placement = second.into_best().ok_or("no packing")?;
    let resumed = check(&problem, &placement)?;
    assert!(resumed.value <= measures.value);
    assert!(draw_packing(&scaled, objective, &placement, &resumed)?.contains("16 blocks"));
    println!("16 blocks in {} x {}", resumed.width, resumed.height);
    Ok((placement, resumed.bounding_box()))
}

fn route(
    design: &quadroute_bound::BlockDesign,
    placement: &quadroute_bound::Placement,
    die: quadroute_bound::Rect,
) -> Result<()> {
    use quadroute_bound::{Direction, Options, Problem, RoutingBuilder, Tracks, Verdict};
    use quadroute_bound::{check, solve};

    let with_tracks = |count| -> Result<Problem> {
        let mut builder = RoutingBuilder::new(die, 20, 20)?;
        for direction in Direction::ALL {
            builder.add_tracks(Tracks::per_cell(direction, count), []);
        }
        builder.add_placement(design, placement)?;
        Ok(Problem::new(&builder.build()?)?)
    };
    // A target of no overflow ends the run at its verdict.
    let options = Options::default().with_target(0);
    let narrow = with_tracks(1)?;
    assert_eq!(narrow.verdict(&solve(&narrow, &options)?), Some(Verdict::Unroutable));

    let problem = with_tracks(8)?;
    let first = solve(&problem, &options)?;
    let measures = check(&problem, first.best().ok_or("no routes")?)?;
    let record = RouteRecord::new(problem.objective(), &first, Some(&measures))?;
    let json = Saved::new(Run::new(&options, &first), record).to_json()?;

    let record = Saved::<RouteRecord>::from_json(&json)?.record;
    assert_eq!(record.verdict, Some(Verdict::Routable));
    let start = record.routes.ok_or("no routes")?;
    let second = solve(&problem, &Options::default().with_work(100_000_000).with_start(start))?;
    let resumed = check(&problem, second.best().ok_or("no routes")?)?;
    assert!(resumed.overflow == Some(0) && resumed.wire_length <= measures.wire_length);
    println!("unroutable with 1 track a cell; routed with 8, in {} edges", resumed.wire_length);
    Ok(())
}
