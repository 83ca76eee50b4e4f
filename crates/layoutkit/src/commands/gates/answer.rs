use cga_lgap::{Problem, TrackLayout};
use layout_formats::{GatesRecord, Saved, draw_gate_matrix, write_order};

use crate::failure::Failure;
use crate::output::Answer;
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
