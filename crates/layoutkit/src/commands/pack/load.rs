//! From files to a problem.

use std::path::{Path, PathBuf};

use layout_formats::{
    BlockDraft, BlockFormat, Companion, Decimal, PackConstraints, ScaledDesign, read_blocks,
};
use multibsg::{BlockDesign, Problem};

use super::flags::CompanionFlags;
use crate::failure::Failure;
use crate::flags::InputFlags;
use crate::input::Input;
use crate::session::Session;

/// Reads the blocks in `input`, and the files that go with them.
pub fn read(
    input: &Input,
    flags: &InputFlags,
    named: &CompanionFlags,
    session: &mut Session,
) -> Result<BlockDraft, Failure> {
    let format: BlockFormat = input.format(flags.format.as_deref())?;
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
    Ok(draft)
}

/// The file with the stem of `path` and this ending, in either case, perhaps gzipped.
fn beside(path: &Path, extension: &str) -> Option<PathBuf> {
    let zipped = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz"));
    let plain = if zipped { path.with_extension("") } else { path.into() };
    let endings = [extension.into(), format!("{extension}.gz")];
    let endings =
        endings.into_iter().flat_map(|ending: String| [ending.clone(), ending.to_uppercase()]);
    let mut paths = endings.map(|ending| plain.with_extension(ending));
    paths.find(|found| path != Path::new("-") && found.is_file())
}

/// A problem, with what its result must record.
pub struct Job {
    pub problem: Problem,
    pub scaled: ScaledDesign,
    pub constraints: PackConstraints,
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
        Ok(Self { problem, scaled, constraints })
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
