use layout_formats::{
    FloorplanCountRecord, FloorplanRecord, Saved, Scale, draw_floorplan, write_blocks,
};
use mosaic_sample::{BigUint, Floorplan, Jigsaw, Stream};

use crate::failure::Failure;
use crate::output::Answer;
use crate::summary::Summary;

/// The faces that the report lists.
const SHOWN: usize = 8;

pub struct Count(Saved<FloorplanCountRecord>);

impl Count {
    pub fn new(count: &BigUint) -> Self {
        Self(Saved::new(None, FloorplanCountRecord::new(count)))
    }
}

impl Answer for Count {
    fn summary(&self) -> Summary {
        Summary::default().line("count", &self.0.record.count)
    }

    fn json(&self) -> Result<String, Failure> {
        self.0.to_json().map_err(Failure::refused)
    }

    fn svg(&self) -> Result<String, Failure> {
        Err(Failure::refused("a count has no picture"))
    }

    fn native(&self, _extension: &str) -> Result<String, Failure> {
        Ok(format!("{}\n", self.0.record.count))
    }
}

pub struct Samples {
    saved: Vec<Saved<FloorplanRecord>>,
    jigsaw: Jigsaw,
    seed: u64,
}

impl Samples {
    pub fn new(plans: Vec<Floorplan>, jigsaw: Jigsaw, seed: u64) -> Self {
        let saved = plans.into_iter().map(|plan| Saved::new(None, plan.into())).collect();
        Self { saved, jigsaw, seed }
    }

    fn only(&self) -> Result<&Floorplan, Failure> {
        match &self.saved[..] {
            [saved] => Ok(&saved.record.faces),
            _ => Err(Failure::refused("this file holds exactly one floorplan")),
        }
    }
}

impl Answer for Samples {
    fn summary(&self) -> Summary {
        self.saved.iter().fold(Summary::default(), |summary, saved| {
            let (faces, outer) = (saved.record.faces.faces(), saved.record.faces.bounding_box());
            let north = faces.iter().filter(|face| face.y1() == outer.y1()).count();
            let west = faces.iter().filter(|face| face.x0() == outer.x0()).count();
            let mut shown: Vec<String> =
                faces.iter().take(SHOWN).map(|face| format!("{:?}", face.corners())).collect();
            if faces.len() > SHOWN {
                shown.push(format!("and {} more (--json has them all)", faces.len() - SHOWN));
            }
            let size =
                format!("{} in a box of {} x {}", faces.len(), outer.width(), outer.height());
            summary
                .line(
                    "faces",
                    format_args!("{size}, {north} on the north side and {west} on the west"),
                )
                .line("corners", shown.join(" "))
        })
    }

    fn json(&self) -> Result<String, Failure> {
        self.saved.iter().map(Saved::to_json).collect::<Result<_, _>>().map_err(Failure::refused)
    }

    fn svg(&self) -> Result<String, Failure> {
        self.only().map(draw_floorplan)
    }

    fn native(&self, _extension: &str) -> Result<String, Failure> {
        // The only sample used stream 0.
        let puzzle = self.jigsaw.cut(self.only()?, &mut Stream::new(self.seed, 1));
        write_blocks(&puzzle.map_err(Failure::refused)?.design, Scale::ONE)
            .map_err(Failure::refused)
    }
}
