//! A DEF's rows with the sizes of their sites, and the core and grid that they give.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use layout_core::{MAX_COORDINATE, Orientation, Polygon, Rect};

use super::def::Def;
use super::def_floorplan::DefRow;
use super::lef_words::STEPS_PER_MICRON;
use crate::Warning;
use crate::blocks::chip::core::{Core, MacroBox};
use crate::blocks::chip::{Lines, Row};
use crate::error::quoted;
use crate::text::gcd;

impl Def<'_> {
    /// The die as disjoint rectangles. There are none if it is missing or malformed.
    pub(super) fn die_pieces(&self) -> Vec<Rect> {
        Polygon::new(self.die.iter().copied()).map_or_else(|_| Vec::new(), |die| die.rectangles())
    }

    /// The core of its rows, unless it has none or they are ignored.
    pub(super) fn core(&self, macros: &[MacroBox], warnings: &mut Vec<Warning>) -> Option<Core> {
        let die = self.die_pieces();
        // A malformed die is reported when the draft is scaled, so no core may take its place.
        let is_malformed = die.is_empty() && !self.die.is_empty();
        let rows = Vec::from_iter(self.rows(warnings).into_iter().map(|(row, _)| row));
        Core::new(&rows, &die, macros, warnings).filter(|_| !is_malformed)
    }

    /// The whole positions that lie on the manufacturing grid.
    pub(super) fn manufacturing_grid(&self) -> [Lines; 2] {
        let scaled = self.lef.manufacturing_grid.max(0) as u128 * self.units as u128;
        let step = scaled / gcd(scaled, STEPS_PER_MICRON as u128);
        [Lines::new(step.clamp(1, MAX_COORDINATE as u128) as i64, 0); 2]
    }

    /// The rows for standard cells, which those for pads are not.
    pub(super) fn rows(&self, warnings: &mut Vec<Warning>) -> Vec<(Row, Orientation)> {
        let mut by_site: BTreeMap<(&str, bool), Vec<&DefRow<'_>>> = BTreeMap::new();
        for row in &self.floorplan.rows {
            by_site.entry((row.site, row.orientation.swaps_axes())).or_default().push(row);
        }
        let (mut rows, mut lost) = (Vec::new(), Vec::new());
        for ((name, is_turned), own) in by_site {
            let site = self.lef.find_site(name, self.ignores_case());
            if site.is_some_and(|site| site.is_for_pads) {
                continue;
            }
            let mut given = site.map_or([0; 2], |site| [site.size.x, site.size.y]);
            given.rotate_left(usize::from(is_turned));
            let size = [0, 1].map(|axis| {
                Some(self.in_units(given[axis]))
                    .filter(|&side| side > 0)
                    .or_else(|| side(&own, axis))
            });
            for row in own {
                match size[0].zip(size[1]).and_then(|size| with_site(row, size.into())) {
                    Some(sized) => rows.push((sized, row.orientation)),
                    None => lost.push(name),
                }
            }
        }
        warnings.extend(lost.first().map(|site| {
            let (count, site) = (lost.len(), quoted(site));
            let text = format!(
                "{count} rows are ignored, since their height or length cannot be told; \
                 does a LEF file have the site {site}?"
            );
            Warning::new(None, text)
        }));
        rows
    }
}

/// The side of a site that no library has: the usual step along its rows, or else their spacing.
fn side(rows: &[&DefRow<'_>], axis: usize) -> Option<i64> {
    let along: Vec<i64> =
        rows.iter().filter(|row| row.count[axis] > 1).map(|row| row.step[axis]).collect();
    let levels = Vec::from_iter(rows.iter().map(|row| row.at[axis]).collect::<BTreeSet<_>>());
    let spacings = levels.windows(2).map(|pair| pair[1] - pair[0]);
    let mut counts = BTreeMap::<i64, usize>::new();
    let lengths = if along.is_empty() { spacings.collect() } else { along };
    lengths.into_iter().filter(|&it| it > 0).for_each(|it| *counts.entry(it).or_default() += 1);
    counts.into_iter().min_by_key(|&(_, count)| Reverse(count)).map(|(length, _)| length)
}

/// `None` if it ends beyond the coordinate limit.
fn with_site(row: &DefRow<'_>, site: [i64; 2]) -> Option<Row> {
    let step = [0, 1].map(|axis| if row.step[axis] > 0 { row.step[axis] } else { site[axis] });
    let is_short = |axis: usize| row.count[axis].saturating_mul(step[axis]) <= MAX_COORDINATE / 4;
    (is_short(0) && is_short(1)).then_some(Row { at: row.at, count: row.count, step, site })
}
