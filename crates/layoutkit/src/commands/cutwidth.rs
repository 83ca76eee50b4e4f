//! `layoutkit cutwidth`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use cutwidth_gs::gurari_sudborough::{self, Method};
use cutwidth_gs::{Netlist, Options, Outcome, Problem, TrackLayout};
use layout_formats::{
    CellLibrary, CutwidthConstraints, CutwidthRecord, Run, Saved, Terminals, draw_row,
    read_cell_library, read_constraints, write_order,
};

use super::netlist::{self, HintFlag, IgnoreFlag, TerminalsFlag, explain};
use super::replay::{self, Checked, Confirmation};
use super::{claims, constraints};
use crate::failure::Failure;
use crate::flags::{InputFlags, OutputFlags, SearchFlags, value_name};
use crate::input::Input;
use crate::output::{Answer, Output};
use crate::progress;
use crate::session::Session;
use crate::summary::Summary;

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  layoutkit cutwidth c432.bench --svg row.svg
  layoutkit cutwidth graph.hgr --target 12 --time-limit 60 --output order.txt
  layoutkit cutwidth mapped.v --cells library.cells --terminals none
  layoutkit cutwidth powered.v --ignore-nets VDD,VSS

Constraints: {\"fixed\": {\"cell\": 0}}, with positions from 0
Also {\"adjacent\": [[\"a\", \"b\"]], \"before\": [[\"a\", \"c\"]], \"widths\": {\"a\": 3}}")]
pub struct Flags {
    #[command(flatten)]
    input: InputFlags,
    /// What becomes of the inputs and outputs
    #[arg(long, default_value = "sides")]
    terminals: TerminalsFlag,
    #[command(flatten)]
    ignored: IgnoreFlag,
    #[command(flatten)]
    hint: HintFlag,
    /// Each cell type's pins in order, for the pin-level model
    #[arg(long, value_name = "FILE")]
    cells: Option<PathBuf>,
    /// How to search
    #[arg(long, default_value = "auto")]
    algorithm: Algorithm,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    output: OutputFlags,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Algorithm {
    /// The best method: local search, exact search and lower bounds together
    Auto,
    /// The paper's exact search, after Gurari and Sudborough
    Gs,
    /// The paper's successor heuristic
    Heuristic,
    /// The heuristic, then the exact search to check it
    HeuristicCheck,
    /// Kang's greedy order
    Kang,
}

pub fn run(flags: &Flags, session: &mut Session) -> Result<(), Failure> {
    let input = session.open(&flags.input.file)?;
    let circuit = netlist::circuit(&input, flags.input.format.as_deref())?;
    let mut constraints: Option<(Input, CutwidthConstraints)> = None;
    if let Some(path) = &flags.search.constraints {
        let file = session.open(path)?;
        let given = file.or_refuse(read_constraints(&file.text))?;
        constraints = Some((file, given));
    }
    let start = flags.search.start.as_deref().map(open_start).transpose()?;
    let (mut circuit, ignored_nets) = flags.ignored.apply(
        circuit,
        &input,
        constraints.as_ref().map(|(file, given)| (file, &given.ignored_nets[..])),
        start.as_ref().map(|(file, record)| (file, &record.constraints.ignored_nets[..])),
    )?;
    let cells_file = flags.cells.as_deref().map(|path| session.open(path)).transpose()?;
    let mut cells = None;
    if let Some(file) = &cells_file {
        let library = cells.insert(file.or_refuse(read_cell_library(&file.text))?);
        circuit = file.accept(circuit.with_cells(library))?;
    }
    let terminals = flags.terminals.into();
    let netlist = input.or_refuse(circuit.netlist(terminals))?;
    // Only a cell description can make a problem that is refused.
    let mut problem =
        problem(&netlist).map_err(|cause| cells_file.as_ref().unwrap_or(&input).refuse(cause))?;
    if let Some((file, constraints)) = &constraints {
        problem = constrain(problem, constraints).map_err(|cause| file.refuse(cause))?;
    }
    let start = start.map(|(file, record)| start_layout(&problem, &file, &record));
    let hint = flags.hint.cells(problem.netlist())?.map(|cells| problem.layout_near(cells));
    let (start, output) = (start.transpose()?.or(hint), Output::new(&flags.output, session)?);
    let options = start.into_iter().fold(session.options(&flags.search)?, Options::with_start);
    let job = Job {
        problem,
        terminals,
        cells,
        ignored_nets,
        widths: constraints.map(|(_, given)| given.widths).unwrap_or_default(),
    };
    output.deliver(&job.solve(flags.algorithm, &options, &flags.search)?)
}

pub fn demo(session: &Session) -> Result<Box<dyn Answer>, Failure> {
    let input = Input::built_in("adder.bench", include_str!("../../designs/adder.bench"));
    let (terminals, flags) = (Terminals::Sides, SearchFlags::default());
    let netlist = input.or_refuse(netlist::circuit(&input, None)?.netlist(terminals))?;
    let problem = problem(&netlist).map_err(|cause| input.refuse(cause))?;
    let job =
        Job { problem, terminals, cells: None, ignored_nets: Vec::new(), widths: BTreeMap::new() };
    Ok(Box::new(job.solve(Algorithm::Auto, &session.options(&flags)?, &flags)?))
}

pub fn check(
    flags: &claims::CheckFlags,
    input: &Input,
    Saved { run, record, .. }: &Saved<CutwidthRecord>,
    given: Option<&Input>,
    session: &Session,
) -> Result<Checked, Failure> {
    let given = constraints::given::<CutwidthConstraints>(given)?;
    let circuit = netlist::circuit(input, flags.input.format.as_deref())?;
    let mut circuit =
        circuit.without_nets(&record.constraints.ignored_nets).map_err(claims::wrong)?;
    if let Some(library) = &record.cells {
        circuit = circuit.with_cells(library).map_err(claims::wrong)?.value;
    }
    let netlist = input.or_refuse(circuit.netlist(record.terminals))?;
    let free = problem(&netlist).map_err(claims::wrong)?;
    let layout = record.layout(&netlist).map_err(claims::wrong)?;
    if let Some((file, given)) = &given {
        constraints::hold_ignored(file, &given.ignored_nets, &record.constraints.ignored_nets)?;
        let held = constrain(free.clone(), given).map_err(|cause| file.refuse(cause))?;
        cutwidth_gs::check(&held, &layout)
            .map_err(|error| constraints::broken(file, explained(&held, &error)))?;
        let stored = &record.constraints.widths;
        let differs = |(name, width): &(&String, &u32)| stored.get(*name).unwrap_or(&1) != *width;
        if let Some((name, width)) = given.widths.iter().find(differs) {
            return Err(constraints::broken(
                file,
                format_args!("the cell {name:?} is {width} wide"),
            ));
        }
    }
    let problem = constrain(free, &record.constraints).map_err(claims::wrong)?;
    let wrong = |error| claims::wrong(explained(&problem, &error));
    let (width, claimed) =
        (cutwidth_gs::check(&problem, &layout).map_err(wrong)?.width, record.lower_bound);
    claims::same("width", record.width, width)?;
    let (x, spans) = coordinates(&problem, &layout, &record.constraints).map_err(wrong)?;
    if (&x, &spans) != (&record.x, &record.half_unit_spans) {
        return Err(claims::wrong("the coordinates are not those of the order and the widths"));
    }
    if claimed > width {
        return Err(claims::wrong(format_args!("the bound {claimed} is above the width")));
    }
    claims::status(run.as_ref(), claimed == width)?;

    let (options, bar) = (replay::options(flags, run.as_ref(), session)?, replay::bar(flags));
    let answer = cutwidth_gs::verify_with(&problem, claimed, &record.certificate, &options, bar);
    let bound = Confirmation::of(answer, wrong)?;
    let mut summary = netlist::with_terminals(Summary::default(), record.terminals);
    if record.cells.is_some() {
        summary = summary.line("pins", "as the result's own cell library has them");
    }
    let summary = constraints::list(summary, &record.constraints, given.as_ref().map(|it| &it.1))
        .line("width", width)
        .line("lower bound", format_args!("{claimed}, {bound}"));
    Ok(Checked { summary, bound })
}

fn explained(problem: &Problem, error: &cutwidth_gs::Error) -> String {
    explain::cutwidth(problem.netlist(), problem.fixed(), error)
}

fn problem(netlist: &Netlist) -> Result<Problem, String> {
    Problem::new(netlist).map_err(|error| explain::cutwidth(netlist, &[], &error))
}

fn constrain(problem: Problem, constraints: &CutwidthConstraints) -> Result<Problem, String> {
    let fixed = constraints.fixed_cells(problem.netlist()).map_err(|error| error.to_string())?;
    let netlist = problem.netlist().clone();
    let rules = constraints.rules(&netlist).map_err(|error| error.to_string())?;
    let widths = constraints.cell_widths(&netlist).map_err(|error| error.to_string())?;
    problem
        .with_fixed(fixed.iter().copied())
        .and_then(|problem| problem.with_widths(widths)?.with_rules(rules))
        .map_err(|error| explain::cutwidth(&netlist, &fixed, &error))
}

/// A result's `x` and `half_unit_spans`.
type Coordinates = (Vec<u64>, Vec<Option<[u64; 2]>>);

/// The coordinates that a result stores, which are none without widths.
fn coordinates(
    problem: &Problem,
    layout: &TrackLayout,
    constraints: &CutwidthConstraints,
) -> Result<Coordinates, cutwidth_gs::Error> {
    if constraints.widths.is_empty() {
        return Ok(Coordinates::default());
    }
    let cutwidth_gs::Coordinates { x, spans, .. } = problem.coordinates(layout)?;
    let doubled = |(from, to): (f64, f64)| [from, to].map(|end| (2.0 * end) as u64);
    Ok((x, spans.into_iter().map(|span| span.map(doubled)).collect()))
}

fn open_start(path: &Path) -> Result<(Input, CutwidthRecord), Failure> {
    let file = Input::open(path)?;
    let record = file.saved()?.record;
    Ok((file, record))
}

/// The order of a saved result, laid out for this problem.
fn start_layout(
    problem: &Problem,
    file: &Input,
    record: &CutwidthRecord,
) -> Result<TrackLayout, Failure> {
    let layout = file.or_refuse(record.layout(problem.netlist()))?;
    let layout = problem.layout(layout.order().iter().copied());
    layout.map_err(|error| file.refuse(explained(problem, &error)))
}

/// A problem, with what its result must record.
struct Job {
    problem: Problem,
    terminals: Terminals,
    cells: Option<CellLibrary>,
    ignored_nets: Vec<String>,
    widths: BTreeMap<String, u32>,
}

impl Job {
    fn solve(
        self,
        algorithm: Algorithm,
        options: &Options,
        flags: &SearchFlags,
    ) -> Result<Row, Failure> {
        let (problem, bar) = (&self.problem, progress::bar(flags, "width", |width| width));
        let method = match algorithm {
            Algorithm::Auto => None,
            Algorithm::Gs => Some(Method::Exact),
            Algorithm::Heuristic => Some(Method::Heuristic),
            Algorithm::HeuristicCheck => Some(Method::HeuristicCheck),
            Algorithm::Kang => Some(Method::Kang),
        };
        let outcome = match method {
            None => cutwidth_gs::solve_with(problem, options, bar).map(Outcome::without_stats),
            Some(method) => gurari_sudborough::solve_with(problem, &method.into(), options, bar)
                .map(|outcome| outcome.without_stats()),
        };
        let outcome = outcome.map_err(|error| Failure::refused(explained(problem, &error)))?;
        let record = CutwidthRecord::new(problem.netlist(), problem.fixed(), &outcome);
        let (Ok(mut record), Some(layout)) = (record, outcome.best()) else {
            return Err(Failure::no("no order was found"));
        };
        (record.terminals, record.cells) = (self.terminals, self.cells);
        record.constraints.ignored_nets = self.ignored_nets;
        record.constraints.set_rules(problem.netlist(), problem.rules());
        record.constraints.widths = self.widths;
        (record.x, record.half_unit_spans) =
            coordinates(problem, layout, &record.constraints).map_err(Failure::refused)?;
        let run = Run::new(options, &outcome).with_algorithm(value_name(&algorithm));
        Ok(Row { problem: self.problem, layout: layout.clone(), saved: Saved::new(run, record) })
    }
}

struct Row {
    problem: Problem,
    layout: TrackLayout,
    saved: Saved<CutwidthRecord>,
}

impl Answer for Row {
    fn summary(&self) -> Summary {
        let (netlist, record) = (self.problem.netlist(), &self.saved.record);
        let (cells, nets) = (netlist.cell_count(), netlist.net_count());
        let summary =
            Summary::default().line("netlist", format_args!("{cells} cells, {nets} nets"));
        netlist::with_ignored(summary, &record.constraints.ignored_nets)
            .line("width", record.width)
            .line("lower bound", format_args!("{}, by {}", record.lower_bound, record.certificate))
            .run(self.saved.run.as_ref())
            .names("order", &record.order)
    }

    fn json(&self) -> Result<String, Failure> {
        self.saved.to_json().map_err(Failure::refused)
    }

    fn svg(&self) -> Result<String, Failure> {
        draw_row(self.problem.netlist(), &self.layout).map_err(Failure::refused)
    }

    fn native(&self, _extension: &str) -> Result<String, Failure> {
        Ok(write_order(self.problem.netlist(), &self.layout))
    }
}
