use layout_core::Floorplan;
use serde::{Deserialize, Serialize};

use super::Record;

/// One sampled floorplan. Many samples are saved as one line each.
///
/// ```
/// use layout_formats::{FloorplanRecord, Saved};
///
/// let line = r#"{"format_version":1,"kind":"mosaic","faces":[[0,0,1,2],[1,0,3,2]]}"#;
/// assert_eq!(Saved::<FloorplanRecord>::from_json(line)?.record.faces.faces().len(), 2);
/// # Ok::<(), layout_formats::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FloorplanRecord {
    /// The faces, each as `[x0, y0, x1, y1]`. Reading checks that they tile a box.
    pub faces: Floorplan,
}

impl From<Floorplan> for FloorplanRecord {
    fn from(faces: Floorplan) -> Self {
        Self { faces }
    }
}

impl Record for FloorplanRecord {
    const KIND: &'static str = "mosaic";
}

/// The number of floorplans in a class.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FloorplanCountRecord {
    /// The number in decimal digits, since it soon outgrows JSON's numbers.
    pub count: String,
}

impl FloorplanCountRecord {
    /// The record of this count.
    pub fn new(count: &impl ToString) -> Self {
        Self { count: count.to_string() }
    }
}

impl Record for FloorplanCountRecord {
    const KIND: &'static str = "mosaic-count";
}
