//! The standard cells of a design in database units, and their clusters.

use layout_core::{BlockId, Clustering};

use crate::blocks::block_name;
use crate::{Cause, ReadError, ScaledDesign};

/// Which blocks and pads of a design are there for its standard cells.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cells {
    /// So many of the last blocks are single cells.
    pub count: usize,
    /// Or else the last blocks are clusters, of the cells with these names.
    pub clusters: Vec<Vec<String>>,
    /// So many of the first pads stand for cells that are kept in a fence.
    pub stand_ins: usize,
}

impl ScaledDesign {
    /// The blocks that are standard cells, to cluster. Only a `blocks_and_cells` reader gives any.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = BlockId> + use<> {
        let blocks = self.design.blocks().len();
        (blocks.saturating_sub(self.cells.count)..blocks).map(BlockId::new)
    }

    /// The design of a clustering of this one. Results list its clusters apart, pictures draw them
    /// apart, and written placements leave them out.
    ///
    /// # Errors
    /// The clustering is of another design, or leaves one of the [`cells`](Self::cells) out.
    pub fn clustered(&self, clustering: &Clustering) -> Result<Self, ReadError> {
        let (blocks, clusters) = (self.design.blocks(), clustering.clusters());
        let kept = clustering.design().blocks().len() - clusters.len();
        let members: usize = clusters.iter().map(|cluster| cluster.cells.len()).sum();
        if kept + members != blocks.len() || !self.cells.clusters.is_empty() {
            return Err(Cause::Invalid("the clusters are those of another design".into()).into());
        }
        let is_kept = |&id: &BlockId| clustering.block_of(id).is_some_and(|own| own.index() < kept);
        let name = |id: &BlockId| block_name(id.index(), &blocks[id.index()]).into_owned();
        if let Some(cell) = self.cells().find(is_kept) {
            let name = crate::error::quoted(&name(&cell));
            return Err(Cause::Invalid(format!("the cell {name} is in no cluster")).into());
        }
        let clusters = clusters.iter().map(|cluster| cluster.cells.iter().map(name).collect());
        Ok(Self {
            design: clustering.design().clone(),
            constraints: clustering.constraints().clone(),
            cells: Cells { count: 0, clusters: clusters.collect(), ..self.cells },
            ..*self
        })
    }

    /// How many of its last blocks are [clusters](Self::clustered).
    pub fn cluster_count(&self) -> usize {
        self.cells.clusters.len()
    }

    /// The index of the first cluster, or the number of blocks if there is none.
    pub(crate) fn first_cluster(&self) -> usize {
        self.design.blocks().len().saturating_sub(self.cells.clusters.len())
    }

    /// How many blocks are neither cells nor clusters. They come first.
    pub(crate) fn macro_count(&self) -> usize {
        self.first_cluster().saturating_sub(self.cells.count)
    }
}
