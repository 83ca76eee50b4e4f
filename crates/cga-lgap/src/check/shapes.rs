//! The bounds from trees and meshes. Both rest on this: connected nets cover one unbroken range of
//! columns, and the ranges of two groups that share a gate meet.
//!
//! **Trees.** Say three branches each have a column that t of their groups cover. The two outer
//! branches and the centre are connected, so one of their groups covers the middle column too.
//!
//! **Meshes.** If the ranges of one family meet in pairs, they all share a column. If two of them
//! lie apart, then each range of the other family meets both, and so covers the columns between.

use std::ops::Range;

use layout_core::replay::{Halt, Meter};

use super::minor::Minor;
use crate::Error;

/// The tracks that the minor's groups need as a [`Tree`](crate::TrackArgument::Tree).
pub fn tree_bound(minor: &Minor<'_>, meter: &mut Meter<'_>) -> Result<u64, Halt<Error>> {
    let lightest = minor.weights.iter().min().unwrap_or(&0);
    Ok(minor.invariants.through + lightest * tree_tracks(minor, 0..minor.groups.len(), meter)?)
}

fn tree_tracks(
    minor: &Minor<'_>,
    groups: Range<usize>,
    meter: &mut Meter<'_>,
) -> Result<u64, Halt<Error>> {
    let (branches, length) = match groups.len() {
        2 => (1, 1),
        count if count > 1 && count % 3 == 1 => (3, count / 3),
        1 => return Ok(1),
        _ => return Err(Halt::Refuted(Error::Certificate("has a tree of the wrong size"))),
    };
    let (centre, mut is_met) = (groups.start, [false; 3]);
    minor.for_each_neighbour(centre, meter, |other| {
        if other != centre && groups.contains(&other) {
            is_met[(other - centre - 1) / length] = true;
        }
    })?;
    if is_met[..branches].contains(&false) {
        return Err(Halt::Refuted(Error::Certificate("has a tree that is not connected")));
    }
    let mut least = u64::MAX;
    for start in (centre + 1..groups.end).step_by(length) {
        least = least.min(tree_tracks(minor, start..start + length, meter)?);
    }
    Ok(least + 1)
}

/// The tracks that two minors need as a [`Mesh`](crate::TrackArgument::Mesh).
pub fn mesh_bound(
    rows: &Minor<'_>,
    columns: &Minor<'_>,
    meter: &mut Meter<'_>,
) -> Result<u64, Halt<Error>> {
    let mut met_by = vec![None; columns.groups.len()];
    for (row, nets) in rows.groups.iter().enumerate() {
        let mut met = 0;
        columns.for_each_group_near(nets, meter, |column| {
            met += usize::from(met_by[column].replace(row) != Some(row));
        })?;
        if met < columns.groups.len() {
            return Err(Halt::Refuted(Error::Certificate(
                "has a mesh whose paths do not all meet",
            )));
        }
    }
    let [across, down] = [rows, columns].map(|minor| minor.weights.iter().sum::<u64>());
    // Without a group there may be no column for the passing nets to cover.
    Ok(if across.min(down) == 0 { 0 } else { rows.invariants.through + across.min(down) })
}
