//! The path decomposition in the result for a graph.

use cga_lgap::pathwidth::{self, Decomposition};
use cga_lgap::{Netlist, TrackLayout};
use layout_formats::GatesRecord;

use crate::commands::claims;
use crate::failure::Failure;

pub fn store(
    record: &mut GatesRecord,
    matrix: &Netlist,
    layout: &TrackLayout,
) -> Result<(), Failure> {
    let decomposition = Decomposition::new(matrix, layout).map_err(Failure::refused)?;
    record.pathwidth = Some(decomposition.width());
    record.vertex_bags = ranges(&decomposition);
    Ok(())
}

/// Demands that a stored decomposition is that of the order, is valid, and has the stated width.
pub fn check(record: &GatesRecord, matrix: &Netlist, layout: &TrackLayout) -> Result<(), Failure> {
    if record.pathwidth.is_none() && record.vertex_bags.is_empty() {
        return Ok(());
    }
    let decomposition = Decomposition::new(matrix, layout).map_err(claims::wrong)?;
    let Some(claimed) = record.pathwidth.filter(|_| record.vertex_bags == ranges(&decomposition))
    else {
        return Err(claims::wrong("the path decomposition is not that of the order"));
    };
    let graph = matrix.transposed().map_err(claims::wrong)?;
    let width = pathwidth::check(&graph, decomposition.bags()).map_err(claims::wrong)?;
    claims::same("pathwidth", claimed, width)
}

fn ranges(decomposition: &Decomposition) -> Vec<[usize; 2]> {
    decomposition.ranges().iter().map(|bags| [bags.start, bags.end]).collect()
}
