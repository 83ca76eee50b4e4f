use cga_lgap::{Problem, TrackLayout};
use layout_formats::{GatesBoundRecord, GatesRecord, Saved, draw_gate_matrix, write_order};

use crate::commands::netlist::with_ignored;
use crate::failure::Failure;
use crate::output::{Answer, no_solution_picture, no_solution_text};
use crate::summary::Summary;

pub struct Solved {
    pub problem: Problem,
    pub reading: String,
    pub layout: TrackLayout,
    pub saved: Saved<GatesRecord>,
}

impl Answer for Solved {
    fn summary(&self) -> Summary {
        let (record, bounds) = (&self.saved.record, &self.saved.record.certificate);
        let summary = Summary::default().line("read as", &self.reading);
        let summary =
            record.pathwidth.iter().fold(summary, |it, width| it.line("pathwidth", width));
        with_ignored(summary, &record.constraints.ignored_nets)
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

/// A run that found no order within its limit on the tracks.
pub struct Unsolved {
    pub reading: String,
    pub why: String,
    pub saved: Saved<GatesBoundRecord>,
}

impl Answer for Unsolved {
    fn summary(&self) -> Summary {
        let record = &self.saved.record;
        let (bound, argument) = (record.lower_bound, &record.certificate.track_argument);
        let summary = Summary::default().line("read as", &self.reading);
        with_ignored(summary, &record.constraints.ignored_nets)
            .line("lower bound", format_args!("{bound}, by {argument}"))
            .run(self.saved.run.as_ref())
    }

    fn json(&self) -> Result<String, Failure> {
        self.saved.to_json().map_err(Failure::refused)
    }

    fn svg(&self) -> Result<String, Failure> {
        Ok(no_solution_picture())
    }

    fn native(&self, _extension: &str) -> Result<String, Failure> {
        Ok(no_solution_text(&self.why))
    }

    fn is_empty(&self, extension: &str) -> bool {
        !matches!(extension, "json" | "jsonl")
    }
}
