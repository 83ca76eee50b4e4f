//! `layoutkit gates`.

use cga_lgap::oliveira_lorena::{self, Parameters};
use cga_lgap::{
    Error, Netlist, Objective, Options, Outcome, Problem, Status, TrackArgument, TrackLayout,
    WireArgument,
};
use clap::{Args, ValueEnum};
use layout_core::Evidence;
use layout_formats::{
    Format, GatesConstraints, GatesRecord, MatrixFormat, MatrixRows, NetlistFormat, Run, Saved,
    Terminals, draw_gate_matrix, read_json, read_matrix, write_order,
};

use super::check;
use super::netlist::{self, TerminalsFlag};
use crate::failure::Failure;
use crate::flags::{InputFlags, OutputFlags, SearchFlags, value_name};
use crate::input::Input;
use crate::output::{Answer, Output};
use crate::progress;
use crate::session::Session;
use crate::summary::Summary;

pub const DEMO_DESIGN: &str = "a one-bit adder, as a gate matrix";

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  layoutkit gates matrix.csv --svg matrix.svg
  layoutkit gates orders.dzn --objective tracks --time-limit 60 --output order.txt

Constraints: {\"left\": [\"gate\"], \"right\": [\"gate\"], \"max_tracks\": 31}
With max_tracks, the objective is the wire within that many tracks.")]
pub struct Flags {
    #[command(flatten)]
    input: InputFlags,
    /// What to minimise
    #[arg(long, default_value = "tracks-then-wire")]
    objective: ObjectiveFlag,
    /// Read a matrix's rows as gates and its columns as nets
    #[arg(long)]
    transpose: bool,
    /// What becomes of a circuit's inputs and outputs
    #[arg(long, default_value = "sides")]
    terminals: TerminalsFlag,
    /// How to search
    #[arg(long, default_value = "auto")]
    algorithm: Algorithm,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    output: OutputFlags,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum ObjectiveFlag {
    /// The tracks, and then the wire at that count
    TracksThenWire,
    /// The tracks alone
    Tracks,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Algorithm {
    /// The best method: local search, exact search and lower bounds together
    Auto,
    /// The paper's constructive genetic algorithm
    Cga,
}

pub fn run(flags: &Flags, session: &mut Session) -> Result<(), Failure> {
    let input = session.open(&flags.input.file)?;
    let format = flags.input.format.as_deref();
    let mut job = Job::read(&input, format, flags.transpose, flags.terminals.into())?;
    if let ObjectiveFlag::Tracks = flags.objective {
        job.problem = job.problem.with_objective(Objective::Tracks);
    }
    if let Some(path) = &flags.search.constraints {
        let file = session.open(path)?;
        let constraints = file.or_refuse(read_json(&file.text))?;
        job = job.constrain(constraints).map_err(|cause| file.refuse(cause))?;
    }
    let start = flags.search.start.as_deref().map(|path| job.start(&Input::open(path)?));
    let (start, output) = (start.transpose()?, Output::new(&flags.output, session)?);
    let options = start.into_iter().fold(session.options(&flags.search)?, Options::with_start);
    output.deliver(&job.solve(flags.algorithm, &options, &flags.search)?)
}

pub fn demo(session: &Session) -> Result<Box<dyn Answer>, Failure> {
    let input = Input::built_in("full_adder.csv", include_str!("../../designs/full_adder.csv"));
    let (job, flags) = (Job::read(&input, None, false, Terminals::Sides)?, SearchFlags::default());
    Ok(Box::new(job.solve(Algorithm::Auto, &session.options(&flags)?, &flags)?))
}

pub fn check(
    flags: &check::Flags,
    input: &Input,
    result: &Input,
    _: &mut Session,
) -> Result<Summary, Failure> {
    let Saved::<GatesRecord> { run, record, .. } = result.saved()?;
    let format = flags.input.format.as_deref();
    let mut job = Job::read(input, format, record.transposed, record.terminals)?;
    if record.objective == Objective::Tracks {
        job.problem = job.problem.with_objective(Objective::Tracks);
    }
    let problem = job.constrain(record.constraints.clone()).map_err(check::wrong)?.problem;
    if problem.objective() != record.objective {
        return Err(check::wrong("the objective does not match max_tracks"));
    }
    let layout = record.layout(problem.netlist()).map_err(check::wrong)?;
    let measures = cga_lgap::check(&problem, &layout).map_err(check::wrong)?;
    check::same("number of tracks", record.tracks, measures.tracks)?;
    check::same("wire length", record.wire_length, measures.wire_length)?;
    let (certificate, tracks, wire) =
        (&record.certificate, record.lower_bound, record.wire_lower_bound);
    check::same("track bound", tracks, certificate.track_bound)?;
    check::same("wire bound", wire, certificate.wire_bound)?;
    if tracks > measures.tracks || wire > measures.wire_length {
        return Err(check::wrong("a bound is above the layout's own figure"));
    }
    let met = (tracks == measures.tracks, wire == measures.wire_length);
    let (first_bound, is_optimal) = match record.objective {
        Objective::Tracks => (tracks, met.0),
        Objective::WireWithin(_) => (wire, met.1),
        _ => (tracks, met.0 && met.1),
    };
    let _ = cga_lgap::check_bound(&problem, first_bound, certificate).map_err(check::wrong)?;
    check::status(run.as_ref(), is_optimal)?;
    let evidence = |recounted| if recounted { Evidence::Verified } else { Evidence::Search };
    let of_tracks = evidence(matches!(
        certificate.track_argument,
        TrackArgument::Column | TrackArgument::MinorDegree(_)
    ));
    let of_wire = evidence(certificate.wire_argument == WireArgument::Pins);
    Ok(Summary::default()
        .line("tracks", measures.tracks)
        .line("lower bound", format_args!("{tracks}, {of_tracks}"))
        .line("wire length", measures.wire_length)
        .line("wire bound", format_args!("{wire}, {of_wire}")))
}

/// The matrix format of a file, unless it is a netlist.
fn matrix_format(input: &Input, flag: Option<&str>) -> Result<Option<MatrixFormat>, Failure> {
    let (name, text) = (input.name(), &input.text);
    match flag {
        Some(flag) if NetlistFormat::from_name(flag).is_some() => Ok(None),
        Some(flag) => MatrixFormat::from_name(flag).map(Some).ok_or_else(|| {
            let matrices = MatrixFormat::ALL.iter().map(|format| format.name());
            let names: Vec<_> =
                matrices.chain(NetlistFormat::ALL.iter().map(|f| f.name())).collect();
            Failure::refused(format_args!("--format {flag} is none of: {}", names.join(", ")))
        }),
        None if text.trim().is_empty() => Err(input.refuse("the file is empty")),
        None if MatrixFormat::detect(&name, "").is_none()
            && NetlistFormat::detect(&name, "").is_some() =>
        {
            Ok(None)
        }
        // What fits no format gets the plain matrix's message.
        None => Ok(MatrixFormat::detect(&name, text).or_else(|| {
            NetlistFormat::detect(&name, text).is_none().then_some(MatrixFormat::Plain)
        })),
    }
}

/// A problem, with what its result must record.
struct Job {
    problem: Problem,
    /// How the file was read.
    reading: String,
    transposed: bool,
    terminals: Terminals,
    constraints: GatesConstraints,
}

impl Job {
    fn read(
        input: &Input,
        format: Option<&str>,
        transposed: bool,
        terminals: Terminals,
    ) -> Result<Self, Failure> {
        let (netlist, reading): (Netlist, _) = match matrix_format(input, format)? {
            Some(format) => {
                let rows = if transposed { MatrixRows::Gates } else { MatrixRows::Nets };
                let matrix = input.accept(read_matrix(&input.text, format, rows))?;
                (matrix.netlist, matrix.reading + " (--transpose swaps the two)")
            }
            None if transposed => {
                return Err(input.refuse("--transpose needs a matrix, and this is a netlist"));
            }
            None => {
                let netlist = netlist::read(input, format, terminals)?;
                let (cells, nets) = (netlist.cell_count(), netlist.net_count());
                (netlist, format!("a netlist of {nets} nets, with its {cells} cells as gates"))
            }
        };
        let problem = Problem::new(&netlist).map_err(|error| input.refuse(error))?;
        Ok(Self {
            problem,
            reading,
            transposed,
            terminals,
            constraints: GatesConstraints::default(),
        })
    }

    fn constrain(self, constraints: GatesConstraints) -> Result<Self, Box<dyn std::error::Error>> {
        let [left, right] = constraints.boundary(self.problem.netlist())?;
        let objective = match (constraints.max_tracks, self.problem.objective()) {
            (Some(_), Objective::Tracks) => {
                return Err(
                    "max_tracks asks for the least wire; with --objective tracks, give --target"
                        .into(),
                );
            }
            (limit, objective) => limit.map_or(objective, Objective::WireWithin),
        };
        let netlist = self.problem.netlist();
        let mut seen = std::collections::BTreeSet::new();
        if let Some(&gate) = left.iter().chain(&right).find(|&&gate| !seen.insert(gate)) {
            return Err(format!("the gate {:?} is fixed twice", netlist.cell_name(gate)).into());
        }
        let problem = self.problem.with_boundary(left, right)?.with_objective(objective);
        Ok(Self { problem, constraints, ..self })
    }

    /// The order of a saved result, laid out for this problem.
    fn start(&self, file: &Input) -> Result<TrackLayout, Failure> {
        let (record, netlist): (GatesRecord, _) = (file.saved()?.record, self.problem.netlist());
        let layout = file.or_refuse(record.layout(netlist))?;
        self.problem.layout(layout.order().iter().copied()).map_err(|error| match error {
            Error::Moved { gate, .. } => {
                file.refuse(format_args!("it moves the fixed gate {:?}", netlist.cell_name(gate)))
            }
            error => file.refuse(error),
        })
    }

    fn solve(
        self,
        algorithm: Algorithm,
        options: &Options,
        flags: &SearchFlags,
    ) -> Result<Solved, Failure> {
        let (problem, limit) = (&self.problem, self.constraints.max_tracks);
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
        let outcome = outcome.map_err(Failure::refused)?;
        let checked = outcome.best().map(|layout| cga_lgap::check(problem, layout));
        checked.transpose().map_err(Failure::refused)?;
        let boundary = [problem.left(), problem.right()];
        let record = GatesRecord::new(problem.netlist(), boundary, problem.objective(), &outcome);
        let (Ok(mut record), Some(layout)) = (record, outcome.best()) else {
            let (limit, bound) = (limit.unwrap_or(0), outcome.certificate());
            let nearest = outcome.nearest_miss().map_or(0, TrackLayout::track_count);
            return Err(Failure::no(match outcome.status() {
                Status::Infeasible => format!(
                    "no order fits in {limit} tracks: {} are needed, by {}",
                    bound.track_bound, bound.track_argument
                ),
                _ => format!(
                    "no order within {limit} tracks was found ({}); the narrowest takes {nearest}",
                    outcome.stop()
                ),
            }));
        };
        (record.transposed, record.terminals) = (self.transposed, self.terminals);
        let saved =
            Saved::new(Run::new(options, &outcome).with_algorithm(value_name(&algorithm)), record);
        Ok(Solved { layout: layout.clone(), problem: self.problem, reading: self.reading, saved })
    }
}

struct Solved {
    problem: Problem,
    reading: String,
    layout: TrackLayout,
    saved: Saved<GatesRecord>,
}

impl Answer for Solved {
    fn summary(&self) -> Summary {
        let (record, bounds) = (&self.saved.record, &self.saved.record.certificate);
        Summary::default()
            .line("read as", &self.reading)
            .line("tracks", record.tracks)
            .line(
                "lower bound",
                format_args!("{}, by {}", bounds.track_bound, bounds.track_argument),
            )
            .line("wire length", record.wire_length)
            .line("wire bound", format_args!("{}, by {}", bounds.wire_bound, bounds.wire_argument))
            .run(self.saved.run.as_ref())
            .names("order", &record.order)
    }

    fn json(&self) -> Result<String, Failure> {
        self.saved.to_json().map_err(Failure::refused)
    }

    fn svg(&self) -> Result<String, Failure> {
        draw_gate_matrix(self.problem.netlist(), &self.layout).map_err(Failure::refused)
    }

    fn native(&self, _extension: &str) -> Result<String, Failure> {
        Ok(write_order(self.problem.netlist(), &self.layout))
    }
}
