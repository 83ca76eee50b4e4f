//! From files to a problem.

use layout_formats::{
    BlockDraft, BlockFormat, Companion, Decimal, Lef, PackConstraints, ScaledDesign, read_blocks,
    read_def,
};
use multibsg::{BlockDesign, Problem};

use crate::commands::companions::{CompanionFlags, beside};
use crate::failure::Failure;
use crate::flags::InputFlags;
use crate::input::Input;
use crate::session::Session;

/// Reads the blocks in `input`, and the files that go with them. A DEF comes with its library.
pub fn read(
    input: &Input,
    flags: &InputFlags,
    named: &CompanionFlags,
    session: &mut Session,
) -> Result<(BlockDraft, Option<Lef>), Failure> {
    let format: BlockFormat = input.format(flags.format.as_deref())?;
    if format == BlockFormat::Def {
        let library = named.library(input, session)?;
        let draft = input.accept(input.accept(read_def(&input.text, &library))?.blocks())?;
        return Ok((draft, Some(library)));
    }
    named.allow_only(&["nets", "pl", "wts"], input)?;
    let mut draft = input.accept(read_blocks(&input.text, format))?;
    let companions = [
        (Companion::Positions, &named.pl),
        (Companion::Nets, &named.nets),
        (Companion::Weights, &named.wts),
    ];
    for (companion, named) in companions {
        let is_usual = format.companions().contains(&companion);
        let found = || beside(&flags.file, companion.extension()).filter(|_| is_usual);
        if let Some(path) = named.clone().or_else(found) {
            let file = session.open(&path)?;
            file.accept(draft.read(companion, &file.text))?;
        }
    }
    Ok((draft, None))
}

/// A problem, with what its result must record.
pub struct Job {
    pub problem: Problem,
    pub scaled: ScaledDesign,
    pub constraints: PackConstraints,
    /// The DEF that the blocks came from, and its library.
    pub def: Option<(String, Lef)>,
}

impl Job {
    /// The problem of least area, in units that also hold `lengths`. A fault in the constraints
    /// goes through `blame`.
    pub fn new(
        input: &Input,
        draft: &BlockDraft,
        constraints: PackConstraints,
        lengths: impl IntoIterator<Item = Decimal>,
        blame: impl Fn(String) -> Failure,
    ) -> Result<Self, Failure> {
        let scaled = input.accept(draft.scale(constraints.lengths().chain(lengths)))?;
        let scaled = constraints.apply(scaled).map_err(|error| blame(error.to_string()))?;
        let design = &scaled.design;
        let problem =
            Problem::new(design).map_err(|error| input.refuse(explain(design, &error)))?;
        let problem = problem.with_constraints(scaled.constraints.clone());
        let problem = problem.map_err(|error| blame(explain(design, &error)))?;
        Ok(Self { problem, scaled, constraints, def: None })
    }
}

/// The error's message, with the blocks' names in place of their numbers.
pub fn explain(design: &BlockDesign, error: &multibsg::Error) -> String {
    let (message, mut explained) = (error.to_string(), String::new());
    let mut rest = message.as_str();
    for id in error.blocks() {
        let name = design.block(id).and_then(|block| block.name());
        if let Some((name, (before, after))) = name.zip(rest.split_once(&id.to_string())) {
            explained += &format!("{before}the block {name:?}");
            rest = after;
        }
    }
    explained + rest
}
