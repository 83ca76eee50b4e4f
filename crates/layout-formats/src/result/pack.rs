use std::collections::BTreeMap;

use layout_core::{
    Block, BlockId, BrokenRule, Orientation, Outcome, PackingCertificate, PackingMeasures,
    PackingObjective, PlacedBlock, Placement, Point,
};
use serde::{Deserialize, Serialize};

use super::pack_design::{CHIP_MODEL, twice_wire_length};
use super::{NamedBrokenRule, PackConstraints, PackedCluster, Record};
use crate::blocks::block_name;
use crate::{Cause, Decimal, ReadError, ScaledDesign, WriteError};

/// A packing with its measures and bound, as stored. All lengths are in the file's units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PackRecord {
    /// False for a nearest miss, which leaves the die or breaks a required rule.
    pub fits: bool,
    /// The lower left corner of the box.
    pub origin: [Decimal; 2],
    /// The width of the least box from the origin that holds the blocks.
    pub width: Decimal,
    /// The height of that box.
    pub height: Decimal,
    /// The area of that box; in a die of fixed width, the whole width counts.
    pub area: Decimal,
    /// The sum of the blocks' areas, without any clusters.
    pub block_area: Decimal,
    /// The weighted half-perimeter wire length, where there are nets. It leaves out the pins of
    /// standard cells, which only [`value`](Self::value) counts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hpwl: Option<Decimal>,
    /// How far the hinted blocks have moved in all, if the run had a hint.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub displacement: Option<Decimal>,
    /// The caller's own cost, in the objective's terms, unless that is 0. Only the caller can recount it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub own_cost: Option<Decimal>,
    /// Where there are rules, an entry for each count of one that is broken.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub broken: Option<Vec<NamedBrokenRule>>,
    /// The lower left corner of each hinted block in the run's hint.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub hint: BTreeMap<String, [Decimal; 2]>,
    /// What was minimised.
    pub objective: PackingObjective,
    /// The objective of this packing.
    pub value: Decimal,
    /// No packing has a smaller objective.
    pub lower_bound: Decimal,
    /// The argument behind the bound.
    pub certificate: PackingCertificate,
    /// The database unit. Every corner lies on a multiple of it, and the bound and the status hold
    /// only for such packings. Results from before this key have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub resolution: Option<Decimal>,
    /// 2 for a chip whose rows, halos, regions and rings were read. A DEF's result without this key
    /// holds under a model that has none of them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub model: Option<u32>,
    /// The constraints that the packing and the bound hold under, beside those of the design.
    pub constraints: PackConstraints,
    /// The blocks, in input order. Empty if the run has not even a nearest miss.
    pub blocks: Vec<PackedBlock>,
    /// The clusters of standard cells, if the run had any.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub clusters: Vec<PackedCluster>,
}

/// Where one block lies, as stored.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PackedBlock {
    /// Its name, or `b` and its index.
    pub name: String,
    /// How it is turned.
    pub orientation: Orientation,
    /// Its corners, anticlockwise from the lowest of the leftmost.
    pub outline: Vec<[Decimal; 2]>,
}

impl Record for PackRecord {
    const KIND: &'static str = "pack";

    /// Version 1 has no chips, rules, displacement or own cost, and always has a placement.
    fn format_version(&self) -> u32 {
        let is_plain = self.model.is_none()
            && !self.constraints.has_rules()
            && self.objective != PackingObjective::Displacement
            && self.own_cost.is_none()
            && !self.blocks.is_empty();
        if is_plain { 1 } else { 2 }
    }
}

impl PackRecord {
    /// The record of an outcome's best placement, or else of its nearest miss. `measures` are that
    /// placement's, from the packer's `check` or `measure`.
    ///
    /// The constraints in `scaled` count as a part of the input. If you added some with
    /// [`PackConstraints::apply`], set `constraints` to them. For a problem with rules go on with
    /// [`with_broken`](Self::with_broken), and for one with a hint with [`with_hint`](Self::with_hint).
    ///
    /// # Errors
    /// The outcome has no placement, or one of another design, or other measures.
    pub fn new<T>(
        scaled: &ScaledDesign,
        objective: PackingObjective,
        outcome: &Outcome<Placement, PackingCertificate, T, u128>,
        measures: &PackingMeasures,
    ) -> Result<Self, WriteError> {
        let placement = outcome.best().or(outcome.nearest_miss()).ok_or(WriteError::NoSolution)?;
        if outcome.value().is_some_and(|value| value != measures.value) {
            return Err(WriteError::OtherMeasures);
        }
        let (design, units) = (&scaled.design, scaled.units);
        let point = |at: &Point| [units.length(at.x), units.length(at.y)];
        let blocks = design.outlines(placement)?.into_iter().enumerate().map(|(index, outline)| {
            PackedBlock {
                name: block_name(index, &design.blocks()[index]).into(),
                orientation: placement.blocks()[index].orientation,
                outline: outline.corners().iter().map(point).collect(),
            }
        });
        let (fits, blocks) = (outcome.best().is_some(), blocks.collect());
        let mut record =
            Self { fits, blocks, ..Self::without_placement(scaled, objective, outcome) };
        for (cluster, block) in
            record.clusters.iter_mut().zip(record.blocks.drain(scaled.first_cluster()..))
        {
            cluster.outline = block.outline;
        }
        Ok(record.with_measures(scaled, measures))
    }

    /// The record of an outcome's bound alone, for one that has not even a nearest miss. It has no
    /// blocks, and its measures are 0.
    pub fn without_placement<T>(
        scaled: &ScaledDesign,
        objective: PackingObjective,
        outcome: &Outcome<Placement, PackingCertificate, T, u128>,
    ) -> Self {
        let (units, unmeasured) = (scaled.units, Decimal::default());
        Self {
            fits: false,
            origin: [unmeasured; 2],
            width: unmeasured,
            height: unmeasured,
            area: unmeasured,
            block_area: unmeasured,
            hpwl: None,
            displacement: None,
            own_cost: None,
            broken: None,
            hint: BTreeMap::new(),
            objective,
            value: unmeasured,
            lower_bound: scaled.value(objective, outcome.lower_bound()),
            certificate: *outcome.certificate(),
            resolution: Some(units.length(1)),
            model: scaled.is_chip.then_some(CHIP_MODEL),
            constraints: PackConstraints::default(),
            blocks: Vec::new(),
            clusters: PackedCluster::all_of(scaled),
        }
    }

    /// The same record with these measures, in the file's units. An honest record does not change
    /// when it is given a recount of its own placement.
    #[must_use]
    pub fn with_measures(self, scaled: &ScaledDesign, measures: &PackingMeasures) -> Self {
        let units = scaled.units;
        let clusters = &scaled.design.blocks()[scaled.first_cluster()..];
        let block_area = measures.block_area.saturating_sub(clusters.iter().map(Block::area).sum());
        let has_cells = !clusters.is_empty() || scaled.cells.stand_ins > 0;
        let without_cells = || twice_wire_length(scaled, &self.placement(scaled).ok()?);
        let wire = has_cells.then(without_cells).flatten().unwrap_or(measures.twice_wire_length);
        let hpwl = units.value(PackingObjective::WireLength, wire);
        Self {
            origin: [units.length(measures.origin.x), units.length(measures.origin.y)],
            width: units.length(measures.width),
            height: units.length(measures.height),
            area: units.value(PackingObjective::Area, measures.area),
            block_area: units.value(PackingObjective::Area, block_area),
            hpwl: (!scaled.design.nets().is_empty()).then_some(hpwl),
            displacement: (!self.hint.is_empty() || measures.displacement > 0)
                .then(|| units.value(PackingObjective::Displacement, measures.displacement)),
            own_cost: measures.own_cost.map(|cost| units.value(self.objective, cost)),
            value: scaled.value(self.objective, measures.value),
            ..self
        }
    }

    /// The same record with the rules that its placement breaks, from the packer's `broken_rules`.
    #[must_use]
    pub fn with_broken(self, scaled: &ScaledDesign, broken: &[BrokenRule]) -> Self {
        let named = broken.iter().map(|broken| NamedBrokenRule::new(scaled, broken)).collect();
        Self { broken: (!scaled.constraints.rules.is_empty()).then_some(named), ..self }
    }

    /// The same record with the hint that its problem had, which its displacement counts from.
    #[must_use]
    pub fn with_hint(self, scaled: &ScaledDesign, hint: &[(BlockId, PlacedBlock)]) -> Self {
        let entry = |&(id, PlacedBlock { position: at, .. }): &(BlockId, PlacedBlock)| {
            Some((
                block_name(id.index(), scaled.design.block(id)?).into(),
                [at.x, at.y].map(|length| scaled.units.length(length)),
            ))
        };
        let displacement = self
            .displacement
            .or((!hint.is_empty() && !self.blocks.is_empty()).then(Decimal::default));
        Self { hint: hint.iter().filter_map(entry).collect(), displacement, ..self }
    }

    /// The lower bound in database units, for the packer's `check_bound`.
    ///
    /// # Errors
    /// The stored bound is no value of the objective at this scale.
    pub fn bound(&self, scaled: &ScaledDesign) -> Result<u128, ReadError> {
        let bound = scaled.value_from_file(self.objective, self.lower_bound);
        bound.ok_or_else(|| Cause::Invalid("the bound is no value of the objective".into()).into())
    }
}
