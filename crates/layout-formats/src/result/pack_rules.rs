//! The rules of a packing, by name and in the file's units.

use std::collections::{BTreeMap, BTreeSet};

use layout_core::{
    AlignedEdge, BlockDesign, BlockId, BrokenRule, PackingConstraints, PackingRule, Point, Rect,
    SymmetryAxis,
};
use serde::{Deserialize, Serialize};

use super::PackConstraints;
use crate::blocks::block_name;
use crate::blocks::units::rounded;
use crate::{Cause, Decimal, ScaledDesign};

/// A [symmetry](PackingRule::Symmetry), by name. Every key is optional.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct NamedSymmetry {
    /// The blocks that mirror each other.
    pub pairs: Vec<[String; 2]>,
    /// The blocks whose centre lies on the axis.
    #[serde(alias = "centered")]
    pub centred: Vec<String>,
    /// Its direction.
    pub axis: SymmetryAxis,
}

/// An [alignment](PackingRule::Align), by name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct NamedAlignment {
    /// The blocks.
    pub blocks: Vec<String>,
    /// The edge that is level.
    pub edge: AlignedEdge,
}

impl NamedAlignment {
    /// These blocks with this edge level.
    pub fn new(blocks: impl IntoIterator<Item = impl Into<String>>, edge: AlignedEdge) -> Self {
        Self { blocks: blocks.into_iter().map(Into::into).collect(), edge }
    }
}

/// One count of a broken rule, as stored.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NamedBrokenRule {
    /// The rule's key in the constraints, such as `abut`.
    pub rule: String,
    /// The [blocks at fault](BrokenRule::blocks).
    pub blocks: Vec<String>,
}

impl NamedBrokenRule {
    pub(super) fn new(scaled: &ScaledDesign, broken: &BrokenRule) -> Self {
        let rule = match scaled.constraints.rules.get(broken.rule) {
            Some(PackingRule::Grid { .. }) => "grid",
            Some(PackingRule::Halo { .. }) => "halos",
            Some(PackingRule::Region { .. }) => "regions",
            Some(PackingRule::Boundary { .. }) => "boundary",
            Some(PackingRule::Abut(_)) => "abut",
            Some(PackingRule::SameShape(_)) => "same_shape",
            Some(PackingRule::Symmetry { .. }) => "symmetry",
            Some(PackingRule::Align { .. }) => "align",
            _ => "unknown",
        };
        Self {
            rule: rule.into(),
            blocks: broken.blocks.iter().map(|&id| name(&scaled.design, id)).collect(),
        }
    }
}

fn name(design: &BlockDesign, id: BlockId) -> String {
    design.block(id).map_or_else(|| id.to_string(), |block| block_name(id.index(), block).into())
}

/// Gives this halo to each of the first `count` blocks that has none.
pub(super) fn add_missing_halos(
    constraints: &mut PackingConstraints,
    count: usize,
    Point { x, y }: Point,
) {
    let halos = constraints.rules.iter().filter(|rule| matches!(rule, PackingRule::Halo { .. }));
    let have: BTreeSet<BlockId> = halos.flat_map(PackingRule::blocks).collect();
    let lack = (0..count).map(BlockId::new).filter(|block| !have.contains(block));
    constraints.rules.extend(lack.map(|block| PackingRule::Halo { block, margins: [x, y, x, y] }));
}

impl PackConstraints {
    /// Adds the rules, in the order of the fields, and the penalty.
    pub(super) fn add_rules(
        &self,
        constraints: &mut PackingConstraints,
        find: &dyn Fn(&str) -> Result<BlockId, Cause>,
        length: &dyn Fn(Decimal) -> Result<i64, Cause>,
    ) -> Result<(), Cause> {
        let all =
            |names: &[String]| names.iter().map(|name| find(name)).collect::<Result<Vec<_>, _>>();
        let four = |&[a, b, c, d]: &[Decimal; 4]| {
            Ok::<_, Cause>([length(a)?, length(b)?, length(c)?, length(d)?])
        };
        let ids = |named: &BTreeMap<String, _>| named.keys().map(|name| find(name)).collect();
        let [halos, regions]: [Result<BTreeSet<_>, _>; 2] = [&self.halos, &self.regions].map(ids);
        let fixed = self.fixed.keys().map(|name| find(name)).collect::<Result<BTreeSet<_>, _>>()?;
        let (halos, regions, rules) = (halos?, regions?, &mut constraints.rules);
        rules.retain(|own| match own {
            PackingRule::Grid { .. } => self.grid.is_none(),
            PackingRule::Halo { block, .. } => !halos.contains(block),
            PackingRule::Region { block, .. } => !regions.contains(block) && !fixed.contains(block),
            _ => true,
        });
        if let Some(grid) = &self.grid {
            let [step_x, step_y, x, y] = match grid[..] {
                [step_x, step_y] => four(&[step_x, step_y, 0.into(), 0.into()])?,
                [step_x, step_y, x, y] => four(&[step_x, step_y, x, y])?,
                _ => {
                    return Err(Cause::Invalid(
                        "the grid needs two steps, and perhaps two coordinates of its origin"
                            .into(),
                    ));
                }
            };
            rules.push(PackingRule::Grid {
                step: Point::new(step_x, step_y),
                origin: Point::new(x, y),
            });
        }
        for (name, margins) in &self.halos {
            rules.push(PackingRule::Halo { block: find(name)?, margins: four(margins)? });
        }
        for (name, corners) in &self.regions {
            let [x0, y0, x1, y1] = four(corners)?;
            rules.push(PackingRule::Region {
                block: find(name)?,
                region: Rect::new(x0, y0, x1, y1),
            });
        }
        for (name, sides) in &self.boundary {
            rules.push(PackingRule::Boundary { block: find(name)?, sides: sides.clone() });
        }
        for group in &self.abut {
            rules.push(PackingRule::Abut(all(group)?));
        }
        for group in &self.same_shape {
            rules.push(PackingRule::SameShape(all(group)?));
        }
        for NamedSymmetry { pairs, centred, axis } in &self.symmetry {
            let pairs = all(pairs.as_flattened())?.as_chunks().0.to_vec();
            rules.push(PackingRule::Symmetry { pairs, centred: all(centred)?, axis: *axis });
        }
        for NamedAlignment { blocks, edge } in &self.align {
            rules.push(PackingRule::Align { blocks: all(blocks)?, edge: *edge });
        }
        if let Some(share) = self.penalty {
            let millionths = u64::try_from(rounded(share, 6)).ok().filter(|_| share.digits() >= 0);
            constraints.penalty = Some(
                millionths.ok_or_else(|| Cause::Invalid("the penalty must be 0 or more".into()))?,
            );
        }
        Ok(())
    }
}
