use std::collections::BTreeMap;

use layout_core::{
    AspectRange, BlockDesign, BoxSide, Die, Orientations, PlacedBlock, Point, Polygon, Rect,
};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;

use super::pack_rules::{NamedAlignment, NamedSymmetry, add_missing_halos};
use crate::blocks::block_name;
use crate::error::quoted;
use crate::{Cause, Decimal, PackingUnits, ReadError, ScaledDesign, Warning};

/// The constraints on a packing, by name and in the file's units. Every key is optional.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PackConstraints {
    /// The lower left corner of each fixed block's bounding box. It lies as drawn.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub fixed: BTreeMap<String, [Decimal; 2]>,
    /// Rectangles `[x0, y0, x1, y1]` that no movable block may enter.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub keep_outs: Vec<[Decimal; 4]>,
    /// The least distance between two blocks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spacing: Option<Decimal>,
    /// The corners of the die, in place of any that the design has.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub die: Option<Vec<[Decimal; 2]>>,
    /// The width of a die that is open at the top.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub width: Option<Decimal>,
    /// The most that the box's longer side may be, over the shorter. In JSON, `"inf"` is read as
    /// [`ANY_ASPECT`](Self::ANY_ASPECT).
    #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "ratio")]
    pub max_aspect: Option<Decimal>,
    /// The orientations that any block may take.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub orientations: Option<Orientations>,
    /// The orientations that single blocks may take, in place of `orientations`.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub block_orientations: BTreeMap<String, Orientations>,
    /// The [grid](layout_core::PackingRule::Grid): its steps in x and y, perhaps followed by a point on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grid: Option<Vec<Decimal>>,
    /// A halo for each block that has none of its own: its margin in x, and that in y. In JSON, one
    /// number stands for both. Standard cells get none.
    #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "one_or_two")]
    pub halo: Option<[Decimal; 2]>,
    /// Each block's [halo](layout_core::PackingRule::Halo): left, bottom, right and top.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub halos: BTreeMap<String, [Decimal; 4]>,
    /// The rectangle `[x0, y0, x1, y1]` that each block must lie in.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub regions: BTreeMap<String, [Decimal; 4]>,
    /// The sides of the [boundary](layout_core::PackingRule::Boundary) that each block touches.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub boundary: BTreeMap<String, Vec<BoxSide>>,
    /// Groups of blocks that are one piece.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub abut: Vec<Vec<String>>,
    /// Groups of blocks with equal width and height.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub same_shape: Vec<Vec<String>>,
    /// Groups of blocks that are symmetric about one axis.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub symmetry: Vec<NamedSymmetry>,
    /// Groups of blocks with one edge level.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub align: Vec<NamedAlignment>,
    /// Makes the last five preferences. Each count of a broken one adds this share to the objective.
    /// It is rounded to millionths.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub penalty: Option<Decimal>,
}

/// Lengths with more digits than database units can hold are rounded to this many places.
const ROUNDED_PLACES: u32 = 6;

fn ratio<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Decimal>, D::Error> {
    let Some(value) = Option::<Box<RawValue>>::deserialize(deserializer)? else { return Ok(None) };
    let text = value.get().trim_matches('"');
    if text.parse() == Ok(f64::INFINITY) {
        return Ok(Some(PackConstraints::ANY_ASPECT.into()));
    }
    text.parse().map(Some).map_err(|_| serde::de::Error::custom("expected a ratio, or \"inf\""))
}

fn one_or_two<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<[Decimal; 2]>, D::Error> {
    let Some(value) = Option::<Box<RawValue>>::deserialize(deserializer)? else { return Ok(None) };
    let both = value
        .get()
        .parse()
        .map(|length| [length; 2])
        .or_else(|_| serde_json::from_str(value.get()));
    both.map(Some).map_err(|_| serde::de::Error::custom("expected a length, or a list of two"))
}

impl PackConstraints {
    /// A [`max_aspect`](Self::max_aspect) that every box within the coordinate limit meets.
    pub const ANY_ASPECT: i64 = 10_000_000_000_000;

    /// Rounds each length that has more digits than database units can hold, such as a script's
    /// 0.3333333333333333, to six places. The warning names the first that this changes.
    pub fn round_lengths(&mut self) -> Option<Warning> {
        let mut warning = None;
        for length in self.lengths_mut() {
            let given = length.without_float_error();
            let is_too_fine =
                given.digit_count() > 13 || given.places() > PackingUnits::MOST_PLACES;
            *length = if is_too_fine { given.with_places(ROUNDED_PLACES) } else { given };
            if *length != given && warning.is_none() {
                let message =
                    format!("lengths such as {given} are rounded to {ROUNDED_PLACES} places");
                warning = Some(Warning::new(None, message));
            }
        }
        warning
    }

    /// Whether it has any key that format version 1 lacks.
    pub(super) fn has_rules(&self) -> bool {
        let Self { fixed, keep_outs, spacing, die, width, max_aspect, orientations, .. } =
            self.clone();
        let plain = Self {
            fixed,
            keep_outs,
            spacing,
            die,
            width,
            max_aspect,
            orientations,
            block_orientations: self.block_orientations.clone(),
            ..Self::default()
        };
        *self != plain
    }

    fn lengths_mut(&mut self) -> impl Iterator<Item = &mut Decimal> {
        let corners = self.fixed.values_mut().chain(self.die.iter_mut().flatten()).flatten();
        corners
            .chain(self.keep_outs.iter_mut().flatten())
            .chain(&mut self.spacing)
            .chain(&mut self.width)
            .chain(self.grid.iter_mut().flatten())
            .chain(self.halo.iter_mut().flatten())
            .chain(self.halos.values_mut().chain(self.regions.values_mut()).flatten())
    }

    /// Every length, for [`BlockDraft::scale`](crate::BlockDraft::scale).
    pub fn lengths(&self) -> impl Iterator<Item = Decimal> {
        let lengths: Vec<Decimal> = self.clone().lengths_mut().map(|length| *length).collect();
        lengths.into_iter()
    }

    /// Adds these constraints to a design that was scaled for their [`lengths`](Self::lengths). A
    /// grid, a halo or a region replaces the design's own, and a fixed block loses the design's
    /// region. Standard cells cannot be named.
    ///
    /// # Errors
    /// A name is no block's, the grid or the penalty is malformed, the die is no simple rectilinear polygon or is given twice, or a
    /// block is left with no orientation.
    pub fn apply(&self, scaled: ScaledDesign) -> Result<ScaledDesign, ReadError> {
        let macros = scaled.macro_count();
        let ScaledDesign { design, mut constraints, units, is_chip, cells } = scaled;
        let length = |length: Decimal| {
            let unfit =
                || Cause::Invalid(format!("the length {length} does not fit the design's units"));
            units.scale().to_database(length).ok_or_else(unfit)
        };
        let point = |&[x, y]: &[Decimal; 2]| Ok::<_, Cause>(Point::new(length(x)?, length(y)?));
        let blocks = design.blocks()[..macros].iter().enumerate();
        let ids: BTreeMap<_, _> =
            blocks.map(|(index, block)| (block_name(index, block), index)).collect();
        let find = |name: &str| ids.get(name).copied().ok_or_else(|| Cause::unknown("block", name));
        for (name, position) in &self.fixed {
            constraints = constraints.with_fixed(find(name)?, PlacedBlock::at(point(position)?));
        }
        for &[x0, y0, x1, y1] in &self.keep_outs {
            constraints.keep_outs.push(Rect::new(
                length(x0)?,
                length(y0)?,
                length(x1)?,
                length(y1)?,
            ));
        }
        constraints.spacing = self.spacing.map_or(Ok(constraints.spacing), length)?;
        constraints.die = match (&self.die, self.width) {
            (Some(_), Some(_)) => Err(Cause::Invalid("give a die or a width, not both".into()))?,
            (Some(corners), None) => {
                let outline =
                    Polygon::new(corners.iter().map(point).collect::<Result<Vec<_>, _>>()?);
                Die::Outline(outline.map_err(|cause| Cause::Invalid(format!("the die: {cause}")))?)
            }
            (None, Some(width)) => Die::Width(length(width)?),
            (None, None) => constraints.die,
        };
        if let Some(ratio) = self.max_aspect {
            let range = AspectRange::at_most(ratio.to_f64());
            constraints.aspect =
                Some(range.map_err(|_| Cause::Invalid("max_aspect must be 1 or more".into()))?);
        }
        self.add_rules(&mut constraints, &|name| find(name).map(Into::into), &length)?;
        if let Some(halo) = &self.halo {
            add_missing_halos(&mut constraints, macros, point(halo)?);
        }
        let mut allowed = vec![self.orientations.unwrap_or_default(); macros];
        allowed.resize(design.blocks().len(), Orientations::ALL);
        for (name, &orientations) in &self.block_orientations {
            allowed[find(name)?] = orientations;
        }
        for (index, (block, &allowed)) in design.blocks().iter().zip(&allowed).enumerate() {
            if block.orientations().intersection(allowed).is_empty() {
                let name = quoted(&block_name(index, block));
                return Err(Cause::Invalid(format!(
                    "the block {name} is left with no orientation"
                ))
                .into());
            }
        }
        let limited = design.blocks().iter().zip(allowed).map(|(block, allowed)| {
            block.clone().with_orientations(block.orientations().intersection(allowed))
        });
        let design =
            BlockDesign::new(limited)?.with_nets(design.pads().to_vec(), design.nets().to_vec())?;
        Ok(ScaledDesign { design, constraints, units, is_chip, cells })
    }
}
