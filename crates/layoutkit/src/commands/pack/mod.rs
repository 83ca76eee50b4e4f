//! `layoutkit pack`.

mod answer;
mod explain;
mod flags;
mod job;
mod load;
mod recount;
mod start;

use answer::Packing;
use explain::{objective_name, readable_value};
use flags::Algorithm;
pub use flags::Flags;
use job::Job;
use layout_formats::{
    BlockDraft, BlockFormat, PackConstraints, PackRecord, Run, read_blocks, read_constraints,
};
use load::{Loaded, Source};
use multibsg::multi_bsg::{self, Parameters};
use multibsg::{Objective, Options};
pub use recount::check;

use crate::failure::Failure;
use crate::flags::{SearchFlags, value_name};
use crate::input::Input;
use crate::output::{Answer, Output};
use crate::session::Session;
use crate::{progress, terminal};

/// From this many blocks on, a free die is kept within 2:1 unless the user says otherwise.
const FEWEST_FOR_ASPECT: usize = 12;

pub fn run(flags: &Flags, session: &mut Session) -> Result<(), Failure> {
    let input = session.open(&flags.input.file)?;
    let (named, with_cells) = (&flags.companions, flags.clusters_cells());
    let loaded =
        load::read(Source { input: &input, flags: &flags.input, named, with_cells }, session)?;
    let file = flags.search.constraints.as_deref().map(|path| session.open(path)).transpose()?;
    let constraints = constraints(flags, file.as_ref(), &loaded.draft)?;
    let start = flags.search.start.as_deref().map(Input::open).transpose()?;
    let saved = start.as_ref().map(Input::saved::<PackRecord>).transpose()?;
    let hint_file = flags.hint.as_deref().map(Input::open).transpose()?;
    let hint =
        hint_file.as_ref().map(|file| load::hint(file, loaded.library.as_ref())).transpose()?;
    let resolutions = [
        saved.as_ref().and_then(|saved| start::resolution(&saved.record, &loaded.draft)),
        hint.as_ref().and_then(|hint| hint.1),
    ];
    let resolution = resolutions.into_iter().flatten().max_by_key(|unit| unit.places());
    let record = saved.as_ref().map(|saved| &saved.record);
    let blame = |cause| file.as_ref().unwrap_or(&input).refuse(cause);
    let mut job = Job::new(&input, &loaded, constraints, (resolution, record), blame)?;
    if let Some((file, (hint, _))) = hint_file.zip(hint) {
        job = job.with_hint(&file, &hint)?;
    }
    let mut placement = None;
    if let Some((file, record)) = start.as_ref().zip(record) {
        (job, placement) = start::take(file, record, job, &loaded)?;
    }
    let objective = objective(flags, &input, &job)?;
    if objective != Objective::Area {
        job.problem = job.problem.with_objective(objective).map_err(|error| input.refuse(error))?;
    }
    let output = Output::new(&flags.output, session)?;
    if output.endings().any(|ending| ending == "def") {
        let library =
            loaded.library.ok_or_else(|| input.refuse("only a DEF input can be saved as DEF"))?;
        job.def = Some((input.text.clone(), library));
    }
    job.nodes = loaded.nodes;
    let mut options = session
        .options_in(&flags.search, |target| job.scaled.value_from_file(objective, target))?;
    if let Some(placement) = placement {
        options = options.with_start(placement);
    }
    let packing = solve(job, flags.algorithm, &options, &flags.search)?;
    output.deliver(&packing)?;
    packing.require_fit()
}

/// Those of the file, then those of the flags, then the default aspect.
fn constraints(
    flags: &Flags,
    file: Option<&Input>,
    draft: &BlockDraft,
) -> Result<PackConstraints, Failure> {
    let given = file.map(|file| file.or_refuse(read_constraints(&file.text))).transpose()?;
    let mut constraints: PackConstraints = given.unwrap_or_default();
    flags.constrain(&mut constraints);
    if let Some(warning) = constraints.round_lengths() {
        terminal::note(format_args!("warning: {}", warning.message));
    }
    let has_die = draft.has_die() || constraints.die.is_some() || constraints.width.is_some();
    if flags.max_aspect.is_none() && !has_die && draft.block_count() >= FEWEST_FOR_ASPECT {
        constraints.max_aspect.get_or_insert(2.into());
    }
    constraints.max_aspect.take_if(|ratio| *ratio == PackConstraints::ANY_ASPECT.into());
    Ok(constraints)
}

fn objective(flags: &Flags, input: &Input, job: &Job) -> Result<Objective, Failure> {
    match flags.objective {
        other if other != flags::Objective::Mixed && flags.wire_share.is_some() => {
            Err(Failure::refused("--wire-share needs --objective mixed"))
        }
        flags::Objective::Area => Ok(Objective::Area),
        flags::Objective::Displacement if flags.hint.is_none() => {
            Err(Failure::refused("--objective displacement needs --hint"))
        }
        flags::Objective::Displacement => Ok(Objective::Displacement),
        _ if job.scaled.design.nets().is_empty() => {
            Err(input.refuse("there are no nets to shorten; name their file with --nets"))
        }
        flags::Objective::Wirelength => Ok(Objective::WireLength),
        flags::Objective::Mixed => Ok(job.problem.mixed_objective(flags.wire_share.unwrap_or(0.5))),
    }
}

fn solve(
    job: Job,
    algorithm: Algorithm,
    options: &Options,
    flags: &SearchFlags,
) -> Result<Packing, Failure> {
    let (problem, objective) = (&job.problem, job.problem.objective());
    let bar = progress::bar(flags, objective_name(objective), |value| {
        readable_value(&job.scaled, objective, value)
    });
    let solved = match algorithm {
        Algorithm::Auto => multibsg::solve_with(problem, options, bar).map(|outcome| {
            let method = outcome.stats().found_by.map(|engine| format!(", packed by {engine}"));
            (method.unwrap_or_default(), outcome.without_stats())
        }),
        Algorithm::MultiBsg => multi_bsg::solve_with(problem, &Parameters::default(), options, bar)
            .map(|outcome| {
                let multi_bsg::Stats { grid: (p, q), multiplicity, .. } = outcome.stats();
                (format!(", in {p} x {q} x {multiplicity} rooms"), outcome.without_stats())
            }),
    };
    let (method, outcome) = solved.map_err(Failure::refused)?;
    Packing::new(
        job,
        &outcome,
        Run::new(options, &outcome).with_algorithm(value_name(&algorithm)),
        method,
    )
}

pub fn demo(session: &Session) -> Result<Box<dyn Answer>, Failure> {
    let input = Input::built_in("chip.blocks", include_str!("../../../designs/chip.blocks"));
    let draft = input.accept(read_blocks(&input.text, BlockFormat::Bookshelf))?;
    let mut constraints = PackConstraints::default();
    constraints.max_aspect = Some(2.into());
    let job = Job::new(
        &input,
        &Loaded { draft, library: None, nodes: None, positions: None },
        constraints,
        (None, None),
        Failure::refused,
    )?;
    let flags = SearchFlags::default();
    Ok(Box::new(solve(job, Algorithm::Auto, &session.options_in(&flags, |_| None)?, &flags)?))
}
