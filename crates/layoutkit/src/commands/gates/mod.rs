//! `layoutkit gates`.

mod answer;
mod decomposition;
mod flags;
mod load;
mod recount;

use answer::{Solved, Unsolved};
use cga_lgap::oliveira_lorena::{self, Parameters};
use cga_lgap::{Objective, Options, Outcome, Problem, Status, TrackLayout};
pub use flags::Flags;
use flags::{Algorithm, ObjectiveFlag};
use layout_formats::{
    GatesBoundRecord, GatesConstraints, GatesRecord, Run, Saved, Terminals, read_constraints,
};
pub use recount::check;

use super::netlist::explain;
use crate::failure::Failure;
use crate::flags::{SearchFlags, value_name};
use crate::input::Input;
use crate::output::{Answer, Output};
use crate::progress;
use crate::session::Session;

pub fn run(flags: &Flags, session: &mut Session) -> Result<(), Failure> {
    let input = session.open(&flags.input.file)?;
    let (transposed, terminals) = (flags.transpose, flags.terminals.into());
    let (circuit, reading) = load::circuit(&input, flags.input.format.as_deref(), transposed)?;
    let mut constraints: Option<(Input, GatesConstraints)> = None;
    if let Some(path) = &flags.search.constraints {
        let file = session.open(path)?;
        let given = file.or_refuse(read_constraints(&file.text))?;
        constraints = Some((file, given));
    }
    let start = flags.search.start.as_deref().map(load::open_start).transpose()?;
    let (circuit, ignored_nets) = flags.ignored.apply(
        circuit,
        &input,
        constraints.as_ref().map(|(file, given)| (file, &given.ignored_nets[..])),
        start.as_ref().map(|(file, record)| (file, &record.constraints.ignored_nets[..])),
    )?;
    let mut problem = load::problem(&input, circuit, terminals)?;
    if let ObjectiveFlag::Tracks = flags.objective {
        problem = problem.with_objective(Objective::Tracks).map_err(Failure::refused)?;
    }
    if let Some((file, constraints)) = &constraints {
        problem = load::constrain(problem, constraints).map_err(|cause| file.refuse(cause))?;
    }
    let start = start.map(|(file, record)| load::start_layout(&problem, &file, &record));
    let hint = flags.hint.cells(problem.netlist())?.map(|cells| problem.layout_near(cells));
    let (start, output) = (start.transpose()?.or(hint), Output::new(&flags.output, session)?);
    let options = start.into_iter().fold(session.options(&flags.search)?, Options::with_start);
    let job = Job { problem, reading, transposed, terminals, ignored_nets };
    match job.solve(flags.algorithm, &options, &flags.search)? {
        Ok(solved) => output.deliver(&solved),
        Err(unsolved) => output.deliver(&unsolved).and(Err(Failure::no(unsolved.why))),
    }
}

pub fn demo(session: &Session) -> Result<Box<dyn Answer>, Failure> {
    let input = Input::built_in("full_adder.csv", include_str!("../../../designs/full_adder.csv"));
    let (circuit, reading) = load::circuit(&input, None, false)?;
    let (terminals, flags) = (Terminals::Sides, SearchFlags::default());
    let problem = load::problem(&input, circuit, terminals)?;
    let job = Job { problem, reading, transposed: false, terminals, ignored_nets: Vec::new() };
    let solved = job.solve(Algorithm::Auto, &session.options(&flags)?, &flags)?;
    Ok(Box::new(solved.map_err(|unsolved| Failure::no(unsolved.why))?))
}

/// A problem, with what its result must record.
struct Job {
    problem: Problem,
    /// How the file was read, if it is a matrix.
    reading: Option<String>,
    transposed: bool,
    terminals: Terminals,
    ignored_nets: Vec<String>,
}

impl Job {
    fn solve(
        self,
        algorithm: Algorithm,
        options: &Options,
        flags: &SearchFlags,
    ) -> Result<Result<Solved, Unsolved>, Failure> {
        let (problem, netlist) = (&self.problem, self.problem.netlist());
        let limit = match problem.objective() {
            Objective::WireWithin(limit) => Some(limit),
            _ => None,
        };
        let bar =
            progress::bar(flags, if limit.is_some() { "wire" } else { "tracks" }, |value| value);
        let outcome = match algorithm {
            Algorithm::Auto => {
                cga_lgap::solve_with(problem, options, bar).map(Outcome::without_stats)
            }
            Algorithm::Cga => {
                // A time limit lifts the number of trials, as it lifts the budget.
                let unlimited = flags.time_limit.is_some() || flags.work.is_some();
                let paper = Parameters::default();
                let parameters = if unlimited { paper.with_trials(u64::MAX) } else { paper };
                oliveira_lorena::solve_with(problem, &parameters, options, bar)
                    .map(|outcome| outcome.without_stats())
            }
        };
        let refused = |error| Failure::refused(explain::gates(netlist, &error));
        let outcome = outcome.map_err(refused)?;
        let run = Run::new(options, &outcome).with_algorithm(value_name(&algorithm));
        let is_graph = self.transposed && self.reading.is_none();
        let reading = self.reading.unwrap_or_else(|| {
            let (cells, nets) = (netlist.cell_count(), netlist.net_count());
            match is_graph {
                true => {
                    format!("a graph, with its {nets} vertices as nets and {cells} edges as gates")
                }
                false => format!("a netlist of {nets} nets, with its {cells} cells as gates"),
            }
        });
        let (boundary, objective) = ([problem.left(), problem.right()], problem.objective());
        let Some(layout) = outcome.best().cloned() else {
            let mut record = GatesBoundRecord::new(netlist, boundary, objective, &outcome);
            (record.transposed, record.terminals) = (self.transposed, self.terminals);
            record.constraints.ignored_nets = self.ignored_nets;
            record.constraints.set_rules(netlist, problem.rules());
            let why = why_no_order(&outcome, limit.unwrap_or(0));
            return Ok(Err(Unsolved { reading, why, saved: Saved::new(run, record) }));
        };
        cga_lgap::check(problem, &layout).map_err(refused)?;
        let mut record =
            GatesRecord::new(netlist, boundary, objective, &outcome).map_err(Failure::refused)?;
        (record.transposed, record.terminals) = (self.transposed, self.terminals);
        record.constraints.ignored_nets = self.ignored_nets;
        record.constraints.set_rules(netlist, problem.rules());
        if is_graph {
            decomposition::store(&mut record, netlist, &layout)?;
        }
        Ok(Ok(Solved { layout, problem: self.problem, reading, saved: Saved::new(run, record) }))
    }
}

fn why_no_order(
    outcome: &layout_core::Outcome<TrackLayout, cga_lgap::Certificate, ()>,
    limit: u64,
) -> String {
    let bound = outcome.certificate();
    if outcome.status() == Status::Infeasible {
        let (needed, argument) = (bound.track_bound, &bound.track_argument);
        return format!("no order fits in {limit} tracks: {needed} are needed, by {argument}");
    }
    let nearest = outcome.nearest_miss().map_or(0, TrackLayout::track_count);
    let stop = outcome.stop();
    format!("no order within {limit} tracks was found ({stop}); the narrowest takes {nearest}")
}
