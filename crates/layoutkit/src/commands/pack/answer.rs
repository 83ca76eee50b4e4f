use layout_formats::{
    NamedBrokenRule, PackRecord, Run, Saved, draw_packing_with_broken, read_def, write_pl,
};
use multibsg::{Measures, Objective, Outcome, Placement, Status};

use super::explain::{mixed_formula, objective_name, readable, readable_value, why_nothing_fits};
use super::job::Job;
use crate::failure::Failure;
use crate::output::{Answer, no_solution_picture, no_solution_text};
use crate::summary::Summary;

/// The result of a run.
pub struct Packing {
    job: Job,
    /// The best packing, or else the nearest miss, if there is one.
    placed: Option<(Placement, Measures)>,
    lower_bound: u128,
    saved: Saved<PackRecord>,
    /// What the algorithm has to say for itself.
    method: String,
}

impl Packing {
    pub fn new(job: Job, outcome: &Outcome<()>, run: Run, method: String) -> Result<Self, Failure> {
        let objective = job.problem.objective();
        let (mut record, mut placed) =
            (PackRecord::without_placement(&job.scaled, objective, outcome), None);
        if let Some(placement) = outcome.best().or(outcome.nearest_miss()) {
            let measures = multibsg::measure(&job.problem, placement).map_err(Failure::refused)?;
            record = PackRecord::new(&job.scaled, objective, outcome, &measures)
                .map_err(Failure::refused)?;
            let broken =
                multibsg::broken_rules(&job.problem, placement).map_err(Failure::refused)?;
            record = record.with_broken(&job.scaled, &broken);
            placed = Some((placement.clone(), measures));
        }
        record = record.with_hint(&job.scaled, &job.hint);
        record.constraints = job.constraints.clone();
        let (lower_bound, saved) = (outcome.lower_bound(), Saved::new(run, record));
        Ok(Self { job, placed, lower_bound, saved, method })
    }

    /// Fails if there is at most a nearest miss.
    pub fn require_fit(&self) -> Result<(), Failure> {
        if self.saved.record.fits { Ok(()) } else { Err(Failure::no(self.why_nothing_fits())) }
    }

    fn why_nothing_fits(&self) -> String {
        let status = self.saved.run.as_ref().map_or(Status::Unknown, |run| run.status);
        why_nothing_fits(&self.job.scaled, status, self.saved.record.certificate)
    }
}

/// The lines that the report and the check share.
pub fn figures(job: &Job, record: &PackRecord, measures: &Measures) -> Summary {
    let (units, objective) = (job.scaled.units, record.objective);
    let (label, dead) =
        (if record.fits { "box" } else { "nearest miss" }, 100.0 * measures.dead_space());
    let area = readable(units, Objective::Area, measures.area);
    let mut summary = Summary::default()
        .line(label, format_args!("{} x {}", record.width, record.height))
        .line("area", format_args!("{area}, of which {dead:.2}% is dead space"));
    if let Some(hpwl) = record.hpwl {
        let all = readable(units, Objective::WireLength, measures.twice_wire_length);
        summary = match record.clusters.len() {
            0 => summary.line("HPWL", all),
            _ => summary
                .line("HPWL", format_args!("{all}, or {} without the cells", hpwl.significant(7))),
        };
    }
    if !record.clusters.is_empty() {
        let cells: usize = record.clusters.iter().map(|cluster| cluster.cells.len()).sum();
        summary =
            summary.line("clusters", format_args!("{}, of {cells} cells", record.clusters.len()));
    }
    if let Objective::Mixed { .. } = objective {
        let (cost, formula) = (
            readable_value(&job.scaled, objective, measures.value),
            mixed_formula(units, objective),
        );
        summary = summary.line("mixed cost", format_args!("{cost} ({formula})"));
    }
    if record.displacement.is_some() {
        let (total, blocks) =
            (readable(units, Objective::Displacement, measures.displacement), record.hint.len());
        summary =
            summary.line("displacement", format_args!("{total}, over {blocks} hinted blocks"));
    }
    if let Some(cost) = record.own_cost {
        summary = summary.line("own cost", format_args!("{}, as claimed", cost.significant(7)));
    }
    record
        .broken
        .iter()
        .fold(summary, |summary, broken| summary.line("broken rules", broken_text(broken)))
}

fn broken_text(broken: &[NamedBrokenRule]) -> String {
    const SHOWN: usize = 8;
    let entry = |broken: &NamedBrokenRule| {
        format!("{} ({})", broken.rule, broken.blocks[..broken.blocks.len().min(SHOWN)].join(" "))
    };
    let shown = broken.iter().take(SHOWN).map(entry).collect::<Vec<_>>().join(", ");
    match broken.len() {
        0 => "none".into(),
        1..=SHOWN => shown,
        count => format!("{shown} and {} more", count - SHOWN),
    }
}

/// The bound, with the packings that it holds for.
pub fn bound_text(job: &Job, bound: u128) -> String {
    let (units, objective) = (job.scaled.units, job.problem.objective());
    let (name, bound) = (objective_name(objective), readable_value(&job.scaled, objective, bound));
    format!("{name} {bound}, with corners on multiples of {}", units.length(1))
}

impl Answer for Packing {
    fn summary(&self) -> Summary {
        let figures =
            |(_, measures): &(_, Measures)| figures(&self.job, &self.saved.record, measures);
        let blocks = self.job.scaled.design.blocks().len() - self.job.scaled.cluster_count();
        (self.placed.as_ref().map(figures).unwrap_or_default())
            .line("lower bound", bound_text(&self.job, self.lower_bound))
            .line("blocks", format_args!("{blocks}{}", self.method))
            .run(self.saved.run.as_ref())
    }

    fn json(&self) -> Result<String, Failure> {
        self.saved.to_json().map_err(Failure::refused)
    }

    fn svg(&self) -> Result<String, Failure> {
        let Some((placement, measures)) = &self.placed else { return Ok(no_solution_picture()) };
        let (Job { problem, scaled, .. }, objective) = (&self.job, self.saved.record.objective);
        let broken = multibsg::broken_rules(problem, placement).map_err(Failure::refused)?;
        draw_packing_with_broken(scaled, objective, placement, measures, &broken)
            .map_err(Failure::refused)
    }

    fn is_empty(&self, extension: &str) -> bool {
        match extension {
            "json" | "jsonl" => false,
            "def" => !self.saved.record.fits,
            _ => self.placed.is_none(),
        }
    }

    fn native(&self, extension: &str) -> Result<String, Failure> {
        let (scaled, fits) = (&self.job.scaled, self.saved.record.fits);
        let def = self.job.def.as_ref().filter(|_| extension == "def");
        let written = match (&self.placed, def) {
            (Some((placement, _)), Some((text, library))) if fits => read_def(text, library)
                .map_err(Failure::refused)?
                .value
                .write_placement(scaled, placement),
            (Some((placement, _)), None) => {
                let remark = if fits {
                    ""
                } else {
                    "# This is a nearest miss: it leaves the die or breaks a rule.\n"
                };
                let text = match &self.job.nodes {
                    Some(nodes) => nodes.write_placement(scaled, placement),
                    None => write_pl(scaled, placement),
                };
                text.map(|text| text + remark)
            }
            // A flow would take a nearest miss in a DEF for a placement.
            _ => Ok(no_solution_text(&self.why_nothing_fits())),
        };
        written.map_err(Failure::refused)
    }
}
