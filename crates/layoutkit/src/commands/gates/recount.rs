//! `layoutkit check`, for a result of `gates`.

use cga_lgap::{
    Certificate, Objective, Options, Problem, Progress, Status, Stop, TrackLayout, WireArgument,
};
use layout_formats::{GatesBoundRecord, GatesConstraints, GatesRecord, Saved};

use super::{decomposition, load};
use crate::commands::claims::{self, CheckFlags};
use crate::commands::constraints;
use crate::commands::netlist::{self, explain};
use crate::commands::replay::{self, Checked, Confirmation};
use crate::failure::Failure;
use crate::input::Input;
use crate::session::Session;
use crate::summary::Summary;

pub fn check(
    flags: &CheckFlags,
    input: &Input,
    result: &Input,
    given: Option<&Input>,
    session: &Session,
) -> Result<Checked, Failure> {
    let saved: Saved<GatesBoundRecord> = claims::saved(result)?;
    let (record, given) = (&saved.record, constraints::given::<GatesConstraints>(given)?);
    let (circuit, _) = load::circuit(input, flags.input.format.as_deref(), record.transposed)?;
    let circuit = circuit.without_nets(&record.constraints.ignored_nets).map_err(claims::wrong)?;
    let free = load::problem(input, circuit, record.terminals)?;
    let held = given.as_ref().map(|(file, given)| {
        constraints::hold_ignored(file, &given.ignored_nets, &record.constraints.ignored_nets)?;
        Ok((*file, load::constrain(free.clone(), given).map_err(|cause| file.refuse(cause))?))
    });
    let held = held.transpose()?;
    let problem = match record.objective {
        Objective::Tracks => free.with_objective(Objective::Tracks).map_err(claims::wrong)?,
        _ => free,
    };
    let problem = load::constrain(problem, &record.constraints).map_err(claims::wrong)?;
    if problem.objective() != record.objective {
        return Err(claims::wrong("the objective does not match max_tracks"));
    }
    claims::same("track bound", record.lower_bound, record.certificate.track_bound)?;

    let summary = netlist::with_terminals(Summary::default(), record.terminals);
    let summary = constraints::list(summary, &record.constraints, given.as_ref().map(|it| &it.1));
    let checker =
        Checker { problem, flags, options: replay::options(flags, saved.run.as_ref(), session)? };
    match (load::has_no_order(&saved), held) {
        (true, None) => checker.check_proof(&saved, summary),
        (true, Some((file, _))) => Err(constraints::broken(file, "there is no order to check")),
        (false, held) => checker.check_layout(result.saved()?, held, summary),
    }
}

struct Checker<'a> {
    problem: Problem,
    flags: &'a CheckFlags,
    options: Options,
}

impl Checker<'_> {
    fn explained(&self, error: &cga_lgap::Error) -> String {
        explain::gates(self.problem.netlist(), error)
    }

    fn verify(&self, bound: u64, certificate: &Certificate) -> Result<Confirmation, Failure> {
        let bar = replay::bar(self.flags);
        let answer = cga_lgap::verify_with(&self.problem, bound, certificate, &self.options, bar);
        Confirmation::of(answer, |error| claims::wrong(self.explained(&error)))
    }

    /// A result without an order must prove that none fits.
    fn check_proof(
        &self,
        Saved { run, record, .. }: &Saved<GatesBoundRecord>,
        summary: Summary,
    ) -> Result<Checked, Failure> {
        let tracks = record.lower_bound;
        let is_claimed = run.as_ref().is_some_and(|run| run.status == Status::Infeasible);
        let Some(limit) =
            record.constraints.max_tracks.filter(|&limit| is_claimed && tracks > limit)
        else {
            return Err(claims::wrong("the result holds no order, and no proof that none fits"));
        };
        let bound = self.verify(0, &record.certificate)?;
        let summary = summary
            .line("lower bound", format_args!("{tracks}, {bound}"))
            .line("proof", format_args!("no order fits in {limit} tracks"));
        Ok(Checked { summary, bound })
    }

    /// `held` is the problem under the caller's constraints, with their file.
    fn check_layout(
        mut self,
        Saved { run, record, .. }: Saved<GatesRecord>,
        held: Option<(&Input, Problem)>,
        summary: Summary,
    ) -> Result<Checked, Failure> {
        let layout = record.layout(self.problem.netlist()).map_err(claims::wrong)?;
        let measures = cga_lgap::check(&self.problem, &layout);
        let measures = measures.map_err(|error| claims::wrong(self.explained(&error)))?;
        if let Some((file, held)) = held {
            cga_lgap::check(&held, &layout)
                .map_err(|error| constraints::broken(file, self.explained(&error)))?;
        }
        decomposition::check(&record, self.problem.netlist(), &layout)?;
        claims::same("number of tracks", record.tracks, measures.tracks)?;
        claims::same("wire length", record.wire_length, measures.wire_length)?;
        let (tracks, wire, first) = (record.lower_bound, record.wire_lower_bound, record.bound());
        claims::same("wire bound", wire, record.certificate.wire_bound)?;
        if tracks > measures.tracks || wire > measures.wire_length {
            return Err(claims::wrong("a bound is above the layout's own figure"));
        }
        let met = (tracks == measures.tracks, wire == measures.wire_length);
        let is_optimal = match record.objective {
            Objective::Tracks => met.0,
            Objective::WireWithin(_) => met.1,
            _ => met.0 && met.1,
        };
        claims::status(run.as_ref(), is_optimal)?;

        let mut certificate = record.certificate;
        // The bound on the wire must hold at this layout's tracks, whatever the certificate says.
        certificate.wire_tracks = Some(measures.tracks);
        let mut cut_short = None;
        if certificate.wire_argument == WireArgument::Search && certificate.wire_groups.is_empty() {
            let limit = record.constraints.max_tracks.unwrap_or(measures.tracks);
            cut_short = self.find_wire_groups(&mut certificate, layout, limit)?;
        }
        let bound = match (self.verify(first, &certificate)?, cut_short) {
            (Confirmation::Unfinished(_), Some(stop)) => Confirmation::Unfinished(stop),
            (bound, _) => bound,
        };
        let summary = summary
            .line("tracks", measures.tracks)
            .line("lower bound", format_args!("{tracks}, {bound}"))
            .line("wire length", measures.wire_length)
            .line("wire bound", format_args!("{wire}, {bound}"));
        Ok(Checked { summary, bound })
    }

    /// Gives a certificate the groups of nets that it lacks, by solving again until the bound on the
    /// wire is reached. The solver is not trusted with anything: `verify` replays the groups.
    /// Returns the reason if the budget ended first.
    fn find_wire_groups(
        &mut self,
        certificate: &mut Certificate,
        layout: TrackLayout,
        limit: u64,
    ) -> Result<Option<Stop>, Failure> {
        let problem = self.problem.clone().with_objective(Objective::WireWithin(limit));
        let (problem, claimed) = (problem.map_err(claims::wrong)?, certificate.wire_bound);
        // The target ends the run as soon as the claim is either reached or beaten.
        let options =
            self.options.clone().with_start(layout).with_target(claimed.saturating_sub(1));
        let (mut bar, mut left) = (replay::bar(self.flags), None);
        let outcome = cga_lgap::solve_with(&problem, &options, |progress: &Progress<'_>| {
            left = progress.work_limit.map(|limit| limit.saturating_sub(progress.work));
            bar(progress)
        });
        let Ok(outcome) = outcome else { return Ok(Some(Stop::MemoryLimit)) };
        self.options = left.into_iter().fold(self.options.clone(), Options::with_work);
        match outcome.value() {
            Some(wire) if wire < claimed => Err(claims::wrong(format_args!(
                "the wire bound is given as {claimed}, and an order with {wire} exists"
            ))),
            _ if outcome.lower_bound() < claimed => Ok(Some(outcome.stop())),
            _ => {
                certificate.wire_groups.clone_from(&outcome.certificate().wire_groups);
                Ok(None)
            }
        }
    }
}
