//! From a design and its constraints to a problem.

use layout_formats::{
    Decimal, Lef, PackConstraints, PackHint, PackRecord, PlacedBookshelf, ScaledDesign,
};
use multibsg::cluster::{Parameters, cluster};
use multibsg::{BlockId, Error, PlacedBlock, Problem};

use super::explain::explain;
use super::load::Loaded;
use crate::failure::Failure;
use crate::input::Input;
use crate::terminal;

/// A problem, with what its result must record.
pub struct Job {
    pub problem: Problem,
    pub scaled: ScaledDesign,
    pub constraints: PackConstraints,
    pub hint: Vec<(BlockId, PlacedBlock)>,
    /// The DEF that the blocks came from, and its library.
    pub def: Option<(String, Lef)>,
    /// Or the mixed-size Bookshelf design.
    pub nodes: Option<PlacedBookshelf>,
}

impl Job {
    /// The problem of least area, in units of at most `resolution`. A fault goes through `blame`,
    /// unless the design has it even without the constraints. Standard cells take the clusters of
    /// `start`, if those are theirs.
    pub fn new(
        input: &Input,
        loaded: &Loaded,
        constraints: PackConstraints,
        (resolution, start): (Option<Decimal>, Option<&PackRecord>),
        blame: impl Fn(String) -> Failure,
    ) -> Result<Self, Failure> {
        let blame = |cause: String| design_fault(input, loaded).unwrap_or_else(|| blame(cause));
        let parsed = loaded.draft.scale(constraints.lengths().chain(resolution));
        let scaled = input.accept(Ok(parsed.map_err(|error| blame(error.to_string()))?))?;
        let scaled = constraints.apply(scaled).map_err(|error| blame(error.to_string()))?;
        let area = scaled.design.block_area();
        let as_before =
            start.filter(|_| scaled.cells().len() > 0).and_then(|it| it.clustered(&scaled).ok());
        let scaled = as_before.map_or_else(|| clustered(scaled), Ok).map_err(blame)?;
        if scaled.design.block_area() < area {
            let text = "the die is so full that the clusters get less area than their cells have";
            terminal::note(format_args!("warning: {}: {text}", input.name()));
        }
        Self::of(scaled, constraints, blame)
    }

    /// The problem of least area for a design that has its `constraints` already.
    pub fn of(
        scaled: ScaledDesign,
        constraints: PackConstraints,
        blame: impl Fn(String) -> Failure,
    ) -> Result<Self, Failure> {
        let problem = problem(&scaled).map_err(|error| blame(explain(&scaled, &error)))?;
        Ok(Self { problem, scaled, constraints, hint: Vec::new(), def: None, nodes: None })
    }

    /// The same job with the hint that `file` holds.
    pub fn with_hint(mut self, file: &Input, hint: &PackHint) -> Result<Self, Failure> {
        self.hint = file.accept(hint.placed(&self.scaled))?;
        let problem = self.problem.with_hint(self.hint.iter().copied());
        self.problem = problem.map_err(|error| file.refuse(explain(&self.scaled, &error)))?;
        Ok(self)
    }
}

/// The design with its standard cells, if it has any, in clusters.
fn clustered(flat: ScaledDesign) -> Result<ScaledDesign, String> {
    if flat.cells().len() == 0 {
        return Ok(flat);
    }
    let clustering = cluster(&flat.design, &flat.constraints, flat.cells(), &Parameters::default());
    flat.clustered(&clustering.map_err(|error| explain(&flat, &error))?)
        .map_err(|error| error.to_string())
}

fn problem(scaled: &ScaledDesign) -> Result<Problem, Error> {
    Problem::new(&scaled.design)?.with_constraints(scaled.constraints.clone())
}

/// What is wrong with the design's own files, if anything is.
pub fn design_fault(input: &Input, loaded: &Loaded) -> Option<Failure> {
    let scaled = match input.or_refuse(loaded.draft.scale([])) {
        Ok(parsed) => clustered(parsed.value).ok()?,
        Err(failure) => return Some(failure),
    };
    let error = problem(&scaled).err()?;
    let is_fixed = error.blocks().iter().any(|id| scaled.constraints.fixed.contains_key(id));
    let file = loaded.positions.as_ref().filter(|_| is_fixed).unwrap_or(input);
    Some(file.refuse(explain(&scaled, &error)))
}
