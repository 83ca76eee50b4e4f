use std::collections::BTreeMap;

use super::{
    Block, BlockDesign, BlockId, BlockNet, BlockPin, MAX_BLOCK_NET_WEIGHT, PackingConstraints,
    PackingError, PackingRule, Shape, SoftShape,
};
use crate::{Orientations, Rect};

/// Standard cells that are placed together, as one soft block.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cluster {
    /// Its cells, as blocks of the flat design.
    pub cells: Vec<BlockId>,
    /// The room that it takes.
    pub shape: SoftShape,
}

impl Cluster {
    /// These cells, in a block of this shape.
    pub fn new(cells: impl IntoIterator<Item = impl Into<BlockId>>, shape: SoftShape) -> Self {
        Self { cells: cells.into_iter().map(Into::into).collect(), shape }
    }
}

/// A design whose standard cells have given way to clusters.
///
/// The blocks that are in no cluster come first, in their order. The clusters follow, named
/// `cluster 0` and so on. A cell's pins lie at its cluster's centre. Nets within one cluster are
/// dropped, and equal nets become one net with the sum of their weights. Nets lose their names.
///
/// ```
/// use layout_core::{AspectRange, Block, BlockDesign, BlockNet, Cluster, Clustering, SoftShape};
///
/// let (ram, cell) = (Block::rectangle(40, 30)?, Block::rectangle(3, 2)?);
/// let nets = [[0, 1], [0, 2], [1, 2]].map(BlockNet::new);
/// let flat = BlockDesign::new([ram, cell.clone(), cell])?.with_nets([], nets)?;
/// let both = Cluster::new([1, 2], SoftShape::new(16, AspectRange::at_most(2.0)?)?);
/// let clustering = Clustering::new(&flat, &Default::default(), [both])?;
/// assert_eq!(clustering.block_of(2.into()), Some(1.into()));
/// assert_eq!(clustering.design().nets(), [BlockNet::new([0, 1]).with_weight(2)]);
/// # Ok::<(), layout_core::PackingError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clustering {
    design: BlockDesign,
    constraints: PackingConstraints,
    clusters: Vec<Cluster>,
    block_of: Vec<BlockId>,
}

impl Clustering {
    /// Replaces the cells of each cluster by one soft block, which takes over their regions. It
    /// takes time about linear in the blocks and pins.
    ///
    /// # Errors
    /// A block does not exist, or [`PackingError::Cluster`]: a cluster is empty, or a cell is in
    /// two, is fixed, has a rule other than a region, or has other regions than its cluster.
    pub fn new(
        flat: &BlockDesign,
        constraints: &PackingConstraints,
        clusters: impl IntoIterator<Item = Cluster>,
    ) -> Result<Self, PackingError> {
        let clusters: Vec<Cluster> = clusters.into_iter().collect();
        let cluster_of = cluster_of_each(flat.blocks().len(), &clusters)?;
        let kept = cluster_of.iter().filter(|cluster| cluster.is_none()).count();
        let (mut blocks, mut block_of) = (Vec::new(), Vec::new());
        for (block, cluster) in flat.blocks().iter().zip(&cluster_of) {
            block_of.push(BlockId::new(cluster.map_or(blocks.len(), |cluster| kept + cluster)));
            blocks.extend(cluster.is_none().then(|| block.clone()));
        }
        blocks.extend(clusters.iter().enumerate().map(|(index, cluster)| {
            let block = Block::new(Shape::Soft(cluster.shape));
            block.with_name(format!("cluster {index}")).with_orientations(Orientations::AS_DRAWN)
        }));
        let nets = contracted_nets(flat, &block_of, kept);
        let design = BlockDesign::new(blocks)?.with_nets(flat.pads().to_vec(), nets)?;
        let constraints = renumbered(constraints, &clusters, &block_of, kept)?;
        Ok(Self { design, constraints, clusters, block_of })
    }

    /// The design to pack.
    pub fn design(&self) -> &BlockDesign {
        &self.design
    }

    /// Its constraints.
    pub fn constraints(&self) -> &PackingConstraints {
        &self.constraints
    }

    /// The clusters, which are the design's last blocks.
    pub fn clusters(&self) -> &[Cluster] {
        &self.clusters
    }

    /// What has become of a block of the flat design: the same block, or its cluster.
    pub fn block_of(&self, flat: BlockId) -> Option<BlockId> {
        self.block_of.get(flat.index()).copied()
    }
}

fn cluster_of_each(
    blocks: usize,
    clusters: &[Cluster],
) -> Result<Vec<Option<usize>>, PackingError> {
    let mut cluster_of = vec![None; blocks];
    for (index, cluster) in clusters.iter().enumerate() {
        if cluster.cells.is_empty() {
            return Err(PackingError::Cluster(index, "has no cell"));
        }
        for &cell in &cluster.cells {
            let own = cluster_of.get_mut(cell.index()).ok_or(PackingError::UnknownBlock(cell))?;
            if own.replace(index).is_some() {
                return Err(PackingError::Cluster(index, "has a cell that is listed twice"));
            }
        }
    }
    Ok(cluster_of)
}

/// The blocks from `kept` on are clusters.
fn contracted_nets(flat: &BlockDesign, block_of: &[BlockId], kept: usize) -> Vec<BlockNet> {
    let contracted = |&pin: &BlockPin| match pin {
        BlockPin::Block(id, offset) if block_of[id.index()].index() < kept => {
            BlockPin::Block(block_of[id.index()], offset)
        }
        BlockPin::Block(id, _) => block_of[id.index()].into(),
        BlockPin::Pad(_) => pin,
    };
    let mut nets: Vec<(Vec<BlockPin>, u64)> = Vec::new();
    for net in flat.nets() {
        let mut pins: Vec<BlockPin> = net.pins().iter().map(contracted).collect();
        pins.sort_unstable();
        pins.dedup();
        nets.extend((pins.len() > 1).then(|| (pins, net.weight())));
    }
    nets.sort_unstable();
    nets.dedup_by(|(pins, weight), (earlier, sum)| {
        let merges = pins == earlier && *sum + *weight <= MAX_BLOCK_NET_WEIGHT;
        *sum += if merges { *weight } else { 0 };
        merges
    });
    nets.into_iter().map(|(pins, weight)| BlockNet::new(pins).with_weight(weight)).collect()
}

/// The constraints in the ids of the clustered design, whose blocks from `kept` on are clusters.
fn renumbered(
    flat: &PackingConstraints,
    clusters: &[Cluster],
    block_of: &[BlockId],
    kept: usize,
) -> Result<PackingConstraints, PackingError> {
    let new_id = |id: BlockId| block_of.get(id.index()).ok_or(PackingError::UnknownBlock(id));
    let kept_id = |id: BlockId| match *new_id(id)? {
        own if own.index() < kept => Ok(own),
        own => Err(PackingError::Cluster(
            own.index() - kept,
            "has a cell that is fixed, or has another rule than a region",
        )),
    };
    let (mut rules, mut regions) = (Vec::new(), BTreeMap::<BlockId, Vec<Rect>>::new());
    for rule in &flat.rules {
        match *rule {
            PackingRule::Region { block, region } if new_id(block)?.index() >= kept => {
                regions.entry(block).or_default().push(region);
            }
            _ => {
                let mut rule = rule.clone();
                for block in rule.blocks_mut() {
                    *block = kept_id(*block)?;
                }
                rules.push(rule);
            }
        }
    }
    for own in regions.values_mut() {
        own.sort_unstable();
        own.dedup();
    }
    for (index, cluster) in clusters.iter().enumerate() {
        let common = regions.get(&cluster.cells[0]);
        if cluster.cells.iter().any(|cell| regions.get(cell) != common) {
            return Err(PackingError::Cluster(index, "has cells of different regions"));
        }
        let block = BlockId::new(kept + index);
        let rule = |&region: &Rect| PackingRule::Region { block, region };
        rules.extend(common.into_iter().flatten().map(rule));
    }
    let fixed = flat.fixed.iter().map(|(&id, &placed)| Ok((kept_id(id)?, placed)));
    let fixed = fixed.collect::<Result<_, PackingError>>()?;
    Ok(PackingConstraints { fixed, rules, ..flat.clone() })
}
