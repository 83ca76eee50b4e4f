//! `layoutkit check` on a packing.

use layout_formats::{BlockDraft, PackConstraints, PackRecord, Saved};
use multibsg::{Certificate, Cost, Error, Measures, Placement, Status, Stop, Verification};

use super::answer::{bound_text, figures};
use super::explain::{explain, readable_value, why_nothing_fits};
use super::job::{Job, design_fault};
use super::load::{self, Source};
use crate::commands::claims::{self, CheckFlags, wrong};
use crate::commands::constraints;
use crate::commands::replay::{self, Checked, Confirmation};
use crate::failure::Failure;
use crate::input::Input;
use crate::session::Session;

/// A cost of the caller's own, which only that caller's program can recount.
struct ClaimedCost(u128);

impl Cost for ClaimedCost {
    fn cost(&self, _: &Placement) -> u128 {
        self.0
    }
}

pub fn check(
    flags: &CheckFlags,
    input: &Input,
    saved: &Saved<PackRecord>,
    given: Option<&Input>,
    session: &mut Session,
) -> Result<Checked, Failure> {
    let (record, with_cells) = (&saved.record, !saved.record.clusters.is_empty());
    let source = Source { input, flags: &flags.input, named: &flags.companions, with_cells };
    let loaded = load::read(source, session)?;
    let blame = |cause: String| design_fault(input, &loaded).unwrap_or_else(|| wrong(cause));
    let parsed = record.design(&loaded.draft).map_err(|error| blame(error.to_string()))?;
    let mut job = Job::of(input.accept(Ok(parsed))?, record.constraints.clone(), blame)?;
    if !record.hint.is_empty() {
        job.problem = job
            .problem
            .with_hint(record.own_hint().placed(&job.scaled).map_err(wrong)?.value)
            .map_err(wrong)?;
    }
    job.problem = job.problem.with_objective(record.objective).map_err(wrong)?;
    let without_cost = job.problem.clone();
    if let Some(cost) = record.own_cost {
        let claimed = job
            .scaled
            .units
            .value_from_file(record.objective, cost)
            .ok_or_else(|| wrong("the own cost is no value of the objective"))?;
        job.problem = job.problem.with_cost(ClaimedCost(claimed)).map_err(wrong)?;
    }
    let has_placement = record.fits || !record.blocks.is_empty();
    let measures = has_placement.then(|| recount(&job, record)).transpose()?;
    let summary = measures.map(|measures| figures(&job, record, &measures)).unwrap_or_default();
    let given = constraints::given::<PackConstraints>(given)?;
    if let Some((file, given)) = &given {
        hold(record, &loaded.draft, file, given)?;
    }
    let summary = constraints::list(summary, &record.constraints, given.as_ref().map(|it| &it.1));

    let bound = record.bound(&job.scaled).map_err(wrong)?;
    claims::same("bound", record.lower_bound, job.scaled.value(record.objective, bound))?;
    let run = saved.run.as_ref();
    let (label, text, claim) = match measures.filter(|_| record.fits) {
        Some(Measures { value, .. }) if bound > value => {
            return Err(wrong("the bound is above the objective"));
        }
        Some(Measures { value, .. }) => {
            claims::status(run, bound == value)?;
            ("lower bound", bound_text(&job, bound), bound)
        }
        None if run.is_some_and(|run| run.status == Status::Infeasible)
            && record.certificate != Certificate::Sizes =>
        {
            let why = why_nothing_fits(&job.scaled, Status::Infeasible, record.certificate);
            ("proof", why, u128::MAX)
        }
        None => {
            return Err(wrong(
                "the result holds no packing that fits, and no proof that there is none",
            ));
        }
    };
    let (options, bar) = (replay::options(flags, run, session)?, replay::bar(flags));
    let answer =
        match multibsg::verify_with(&without_cost, claim, &record.certificate, &options, bar) {
            // A bound that holds without the caller's cost holds with it. A higher one needs that cost.
            Verification::Refuted(Error::Beaten { .. } | Error::NotExhausted)
                if record.own_cost.is_some() =>
            {
                Verification::Unfinished(Stop::Finished)
            }
            answer => answer,
        };
    let bound = Confirmation::of(answer, |error| refutation(&job, error))?;
    Ok(Checked { summary: summary.line(label, format_args!("{text}; {bound}")), bound })
}

/// Why a bound is refuted, in the file's units.
fn refutation(job: &Job, error: Error) -> Failure {
    let readable = |value| readable_value(&job.scaled, job.problem.objective(), value);
    match error {
        Error::Unproved { claimed: u128::MAX, .. } => wrong(Error::NotRefuted),
        Error::Unproved { claimed, proved } => wrong(format_args!(
            "the certificate proves a bound of {}, not {}",
            readable(proved),
            readable(claimed)
        )),
        Error::Beaten { value } => {
            wrong(format_args!("a packing fits, and has the value {}", readable(value)))
        }
        other => wrong(other),
    }
}

/// Demands that the packing also keeps the constraints `given` in `file`.
fn hold(
    record: &PackRecord,
    draft: &BlockDraft,
    file: &Input,
    given: &PackConstraints,
) -> Result<(), Failure> {
    if !record.fits {
        return Err(constraints::broken(file, "there is no packing to check"));
    }
    let mut held = record.clone();
    held.constraints = given.clone();
    held.constraints.round_lengths();
    // The caller's lengths may need finer units than the result's.
    let parsed = held.design(draft).or_else(|_| {
        held.resolution = None;
        held.design(draft)
    });
    let scaled = file.or_refuse(parsed)?.value;
    let job = Job::of(scaled, held.constraints.clone(), |cause| file.refuse(cause))?;
    let placement =
        held.placement(&job.scaled).map_err(|error| constraints::broken(file, error))?;
    let checked = multibsg::check(&job.problem, &placement);
    checked.map(drop).map_err(|error| constraints::broken(file, explain(&job.scaled, &error)))
}

/// The measures of the record's placement, once they agree with its own.
fn recount(job: &Job, record: &PackRecord) -> Result<Measures, Failure> {
    let placement = record.placement(&job.scaled).map_err(wrong)?;
    let measure = if record.fits { multibsg::check } else { multibsg::measure };
    let measures =
        measure(&job.problem, &placement).map_err(|error| wrong(explain(&job.scaled, &error)))?;
    if !record.fits && multibsg::check(&job.problem, &placement).is_ok() {
        return Err(wrong("the result says that its packing does not fit, and it does"));
    }
    let own = record.clone().with_measures(&job.scaled, &measures);
    for (what, claimed, recounted) in [
        ("origin's x", record.origin[0], own.origin[0]),
        ("origin's y", record.origin[1], own.origin[1]),
        ("width", record.width, own.width),
        ("height", record.height, own.height),
        ("area", record.area, own.area),
        ("blocks' area", record.block_area, own.block_area),
        ("HPWL", record.hpwl.unwrap_or_default(), own.hpwl.unwrap_or_default()),
        (
            "displacement",
            record.displacement.unwrap_or_default(),
            own.displacement.unwrap_or_default(),
        ),
        ("objective", record.value, own.value),
    ] {
        claims::same(what, claimed, recounted)?;
    }
    let broken = multibsg::broken_rules(&job.problem, &placement).map_err(wrong)?;
    if own.with_broken(&job.scaled, &broken).broken != record.broken {
        return Err(wrong("the list of broken rules is not that of the packing"));
    }
    Ok(measures)
}
