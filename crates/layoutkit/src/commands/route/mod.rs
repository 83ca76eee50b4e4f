//! `layoutkit route`.

mod answer;
mod bookshelf;
mod demo;
mod flags;
mod load;
mod memory;
mod recount;
mod start;

use layout_formats::{
    LayerRecord, QuadtreeRecord, RouteRecord, RoutingFile, RoutingModel, Run, Saved,
};
use quadroute_bound::quadtree::{self, Estimate};
use quadroute_bound::{Error, Objective, Options, Outcome, Problem};

use crate::failure::Failure;
use crate::flags::{SearchFlags, value_name};
use crate::output::{Answer, Output};
use crate::progress;
use crate::session::Session;
use answer::Routed;
pub use demo::{DEMO_DESIGN, demo};
use flags::Algorithm;
pub use flags::Flags;
pub use recount::check;

/// How many hot spots are saved.
const HOT_SPOTS: usize = 16;

pub fn run(flags: &Flags, session: &mut Session) -> Result<(), Failure> {
    if flags.search.constraints.is_some() {
        return Err(Failure::refused("route takes no --constraints: capacities are in the input"));
    }
    let input = session.open(&flags.input.file)?;
    let admit = |file: &RoutingFile, counts_capacities, session: &Session| {
        let output = Output::new(&flags.output, session)?;
        memory::admit(file, counts_capacities, flags, &output).map_err(|error| input.refuse(error))
    };
    let admission = flags.search.memory.map(|_| &admit as load::Admission<'_>);
    let (files, reading) = ((&flags.input, &flags.companions), flags.reading());
    let file = load::read(&input, files, &reading, admission, session)?;
    let shown_layer = flags.show_layer.as_deref().map(|name| file.find_layer(name));
    let shown_layer = input.or_refuse(shown_layer.transpose())?;
    let problem = load::problem(&file, flags.objective.map(Into::into));
    let problem = problem.map_err(|cause| input.refuse(cause))?;
    let output = Output::new(&flags.output, session)?;
    let estimates_only = flags.algorithm == Algorithm::Quadtree;
    if !estimates_only || output.endings().any(|ending| matches!(ending, "svg" | "csv")) {
        file.design.grid().dense_cells().map_err(|error| input.refuse(error))?;
    }
    if flags.algorithm != Algorithm::Auto && output.endings().any(answer::needs_routes) {
        let why = "only --algorithm auto gives routes; the others save .json, .svg or .csv";
        return Err(Failure::refused(why));
    }
    if flags.algorithm != Algorithm::Auto
        && (flags.headroom || shown_layer.is_some() || flags.hot_spots.is_some())
    {
        return Err(Failure::refused(
            "--headroom, --hot-spots and --show-layer need routes, and so --algorithm auto",
        ));
    }
    let estimate = estimate(&problem, flags.sigma);
    let estimate = estimate.map_err(|error| Failure::refused(format_args!("--sigma: {error}")))?;
    let mut routed = if estimates_only {
        let (mut record, mut estimates) = (RouteRecord::default(), estimates(&estimate));
        estimates.proved_density = Some(quadtree::density_bound(&problem));
        record.quadtree = Some(estimates);
        Routed { file, problem, saved: Saved::new(None, record), shown_layer }
    } else {
        let (problem, start) = start::read(flags, &file, problem)?;
        let options = start.into_iter().fold(session.options(&flags.search)?, Options::with_start);
        let job = (flags.algorithm, flags.headroom);
        Routed { shown_layer, ..solve(file, problem, &estimate, job, &options, &flags.search)? }
    };
    let record = &mut routed.saved.record;
    (record.grid, record.layer_settings) = (reading.grid, reading.layers);
    record.model = routed.file.has_pin_shapes.then_some(RoutingModel::Metal);
    if let Some((size, routes)) = flags.hot_spots.and_then(|size| Some((size, record.witness()?))) {
        let spots = quadroute_bound::hot_spots(&routed.problem, &routes, size, HOT_SPOTS);
        record.hot_spots = spots.map_err(Failure::refused)?;
    }
    output.deliver(&routed)?;
    if output.endings().any(|ending| routed.is_empty(ending)) {
        return Err(Failure::no(answer::NO_ROUTES));
    }
    Ok(())
}

fn estimate(problem: &Problem, sigma: Option<f64>) -> Result<Estimate, Error> {
    sigma.into_iter().try_fold(quadtree::estimate(problem), Estimate::with_sigma)
}

fn estimates(estimate: &Estimate) -> QuadtreeRecord {
    let mut record = QuadtreeRecord::default();
    let QuadtreeRecord { d0, sigma, density, wirelength, .. } = &mut record;
    (*d0, *sigma) = (estimate.level_density(), estimate.sigma());
    (*density, *wirelength) = (estimate.density(), estimate.wire_length());
    record
}

fn solve(
    file: RoutingFile,
    problem: Problem,
    estimate: &Estimate,
    (algorithm, seeks_headroom): (Algorithm, bool),
    options: &Options,
    flags: &SearchFlags,
) -> Result<Routed, Failure> {
    let bar = progress::bar(flags, objective_name(problem.objective()), |value| value);
    let without_headroom = |outcome: Outcome| outcome.map_stats(|_| None);
    let outcome = match algorithm {
        _ if seeks_headroom => quadroute_bound::headroom_with(&problem, options, bar)
            .map(|found| found.map_stats(Some)),
        Algorithm::Auto => {
            quadroute_bound::solve_with(&problem, options, bar).map(without_headroom)
        }
        _ => quadroute_bound::bound_with(&problem, options, bar).map(without_headroom),
    };
    let outcome = outcome.map_err(Failure::refused)?;
    let measures = outcome.best().map(|routes| quadroute_bound::check_layers(&problem, routes));
    let (measures, uses) = measures.transpose().map_err(Failure::no)?.unzip();
    let mut record =
        RouteRecord::new(problem.objective(), &outcome, measures.as_ref()).map_err(Failure::no)?;
    record.quadtree = Some(estimates(estimate));
    record.layers = LayerRecord::table(&file, &uses.unwrap_or_default());
    record.headroom = outcome.stats().as_ref().map(Into::into);
    record.summed_layers = Some(file.layers).filter(|&layers| layers > 1);
    if record.routes.is_some() {
        record.net_names.clone_from(&file.names);
    }
    let run = Run::new(options, &outcome).with_algorithm(value_name(&algorithm));
    Ok(Routed { file, problem, saved: Saved::new(run, record), shown_layer: None })
}

const fn objective_name(objective: Objective) -> &'static str {
    match objective {
        Objective::Overflow => "overflow",
        _ => "density",
    }
}
