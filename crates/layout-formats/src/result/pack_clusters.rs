//! Clusters of standard cells, as stored.

use layout_core::{AspectRange, BlockId, Cluster, Clustering, PackingObjective, Shape, SoftShape};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;

use super::PackRecord;
use crate::blocks::block_name;
use crate::{Cause, Decimal, ReadError, ScaledDesign};

/// A cluster of standard cells and its place, as stored.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PackedCluster {
    /// `cluster`, a space and its index.
    pub name: String,
    /// Its corners, anticlockwise from the lower left. Empty if the result has no blocks.
    pub outline: Vec<[Decimal; 2]>,
    /// The least area that it takes, which includes the room between its cells.
    pub area: Decimal,
    /// The range of its width over its height.
    #[serde(deserialize_with = "exact_range")]
    pub aspect: AspectRange,
    /// The names of its cells.
    pub cells: Vec<String>,
}

/// serde_json may read a float one bit off, which could change the widths that a cluster can take.
fn exact_range<'de, D: Deserializer<'de>>(deserializer: D) -> Result<AspectRange, D::Error> {
    let [least, most] = <[Box<RawValue>; 2]>::deserialize(deserializer)?
        .map(|ratio| ratio.get().parse().unwrap_or(f64::NAN));
    AspectRange::new(least, most).map_err(serde::de::Error::custom)
}

impl PackedCluster {
    /// The design's clusters, without outlines.
    pub(super) fn all_of(scaled: &ScaledDesign) -> Vec<Self> {
        let blocks = scaled.design.blocks().iter().enumerate().skip(scaled.first_cluster());
        let stored = blocks.zip(&scaled.cells.clusters).filter_map(|((index, block), cells)| {
            let Shape::Soft(soft) = block.shape() else { return None };
            Some(Self {
                name: block_name(index, block).into(),
                outline: Vec::new(),
                area: scaled.units.value(PackingObjective::Area, soft.area()),
                aspect: soft.aspect(),
                cells: cells.clone(),
            })
        });
        stored.collect()
    }
}

impl PackRecord {
    /// A design with single cells, gathered into this result's clusters. It needs no clustering
    /// algorithm, so the result stays valid when that changes.
    ///
    /// # Errors
    /// A cell is unknown, or is in no cluster or in two; or a cluster has no valid area.
    pub fn clustered(&self, flat: &ScaledDesign) -> Result<ScaledDesign, ReadError> {
        let blocks = flat.design.blocks();
        let cells = if flat.is_chip { flat.macro_count() } else { 0 }..blocks.len();
        let ids: FxHashMap<_, _> =
            cells.map(|index| (block_name(index, &blocks[index]), index)).collect();
        let find = |name: &String| {
            let index = ids.get(name.as_str()).ok_or_else(|| Cause::unknown("cell", name))?;
            Ok::<_, ReadError>(BlockId::new(*index))
        };
        let cluster = |stored: &PackedCluster| {
            let area = flat.units.value_from_file(PackingObjective::Area, stored.area);
            let cells: Vec<_> = stored.cells.iter().map(find).collect::<Result<_, _>>()?;
            Ok(Cluster::new(cells, SoftShape::new(area.unwrap_or(0), stored.aspect)?))
        };
        let clusters: Vec<_> =
            self.clusters.iter().map(cluster).collect::<Result<_, ReadError>>()?;
        flat.clustered(&Clustering::new(&flat.design, &flat.constraints, clusters)?)
    }
}
