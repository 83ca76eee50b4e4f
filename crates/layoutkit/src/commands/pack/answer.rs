use layout_formats::{PackRecord, Run, Saved, draw_packing, read_def, write_pl};
use multibsg::{Certificate, Measures, Objective, Outcome, Placement, Status};

use super::load::Job;
use crate::failure::Failure;
use crate::output::Answer;
use crate::summary::Summary;

/// The best packing, or else the nearest miss.
pub struct Packing {
    job: Job,
    placement: Placement,
    measures: Measures,
    saved: Saved<PackRecord>,
    /// What the algorithm has to say for itself.
    method: String,
}

impl Packing {
    pub fn new(job: Job, outcome: &Outcome<()>, run: Run, method: String) -> Result<Self, Failure> {
        let no_fit =
            || Failure::no(why_nothing_fits(&job, outcome.status(), *outcome.certificate()));
        let placement = outcome.best().or(outcome.nearest_miss()).ok_or_else(no_fit)?.clone();
        let measures = multibsg::measure(&job.problem, &placement).map_err(Failure::refused)?;
        let record = PackRecord::new(&job.scaled, job.problem.objective(), outcome, &measures);
        let mut record = record.map_err(Failure::refused)?;
        record.constraints = job.constraints.clone();
        Ok(Self { job, placement, measures, saved: Saved::new(run, record), method })
    }

    /// Fails if this is only the nearest miss.
    pub fn require_fit(&self) -> Result<(), Failure> {
        let Saved { run, record, .. } = &self.saved;
        let status = run.as_ref().map_or(Status::Unknown, |run| run.status);
        if record.fits {
            Ok(())
        } else {
            Err(Failure::no(why_nothing_fits(&self.job, status, record.certificate)))
        }
    }
}

pub fn why_nothing_fits(job: &Job, status: Status, certificate: Certificate) -> String {
    match (status, certificate) {
        (Status::Infeasible, Certificate::NoRoom) => {
            "nothing fits: the blocks have more area than the die has room".into()
        }
        (Status::Infeasible, Certificate::TooLarge(id)) => {
            let name =
                job.scaled.design.block(id).and_then(|block| block.name()).unwrap_or_default();
            format!(
                "nothing fits: the block {name:?} is too large for the die, however it is turned"
            )
        }
        (Status::Infeasible, _) => "nothing fits: every arrangement was tried".into(),
        _ => {
            "no packing that fits was found, though one may exist; try a longer --time-limit".into()
        }
    }
}

/// The lines that the report and the check share.
pub fn figures(record: &PackRecord, measures: &Measures) -> Summary {
    let (label, dead) =
        (if record.fits { "box" } else { "nearest miss" }, 100.0 * measures.dead_space());
    let summary = Summary::default()
        .line(label, format_args!("{} x {}", record.width, record.height))
        .line("area", format_args!("{}, of which {dead:.2}% is dead space", record.area));
    let summary = record.hpwl.into_iter().fold(summary, |summary, hpwl| summary.line("HPWL", hpwl));
    match record.objective {
        Objective::Mixed { .. } => summary.line("mixed cost", record.value),
        _ => summary,
    }
}

pub fn objective_name(objective: Objective) -> &'static str {
    match objective {
        Objective::Area => "area",
        Objective::WireLength => "HPWL",
        _ => "mixed cost",
    }
}

impl Answer for Packing {
    fn summary(&self) -> Summary {
        let record = &self.saved.record;
        let objective = objective_name(record.objective);
        figures(record, &self.measures)
            .line("lower bound", format_args!("{objective} {}", record.lower_bound))
            .line("blocks", format_args!("{}{}", record.blocks.len(), self.method))
            .run(self.saved.run.as_ref())
    }

    fn json(&self) -> Result<String, Failure> {
        self.saved.to_json().map_err(Failure::refused)
    }

    fn svg(&self) -> Result<String, Failure> {
        draw_packing(&self.job.scaled, self.saved.record.objective, &self.placement, &self.measures)
            .map_err(Failure::refused)
    }

    fn native(&self, extension: &str) -> Result<String, Failure> {
        if let (Some((text, library)), "def") = (&self.job.def, extension) {
            // The next tool would take a nearest miss for a placement.
            self.require_fit()?;
            let def = read_def(text, library).map_err(Failure::refused)?.value;
            return def
                .write_placement(&self.job.scaled, &self.placement)
                .map_err(Failure::refused);
        }
        let text = write_pl(&self.job.scaled, &self.placement).map_err(Failure::refused)?;
        Ok(if self.saved.record.fits {
            text
        } else {
            text + "# This is a nearest miss: it leaves the die.\n"
        })
    }
}
