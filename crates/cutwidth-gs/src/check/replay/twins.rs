//! **Twins.** Say that exchanging two cells maps the nets onto themselves, and S has neither. Then
//! S is alive with the one added exactly if it is with the other, since the exchange turns each
//! order of the first kind into one of the second with the same cuts. So only one need be tried.

use layout_core::Stop;
use layout_core::replay::Meter;

use super::parts::Part;

/// The work of looking at a candidate, and of comparing a net: in all, and for each cell.
const CANDIDATE_WORK: u64 = 5;
const NET_WORK: u64 = 60;
const PIN_WORK: u64 = 4;

/// For each cell, the nearest twin with a lower number, if one is found.
pub fn earlier_twins(part: &Part, meter: &mut Meter<'_>) -> Result<Vec<Option<usize>>, Stop> {
    let near = |cell: usize| part.nets_of[cell].iter().flat_map(|&net| &part.nets[net].cells);
    let mut twins = vec![None; part.cells.len()];
    for (cell, twin) in twins.iter_mut().enumerate() {
        // Any neighbour of a cell is its twin, or a neighbour of its twin.
        let Some(&neighbour) = near(cell).find(|&&other| other != cell) else { continue };
        for &other in near(neighbour).rev() {
            meter.spend(CANDIDATE_WORK)?;
            if other < cell
                && Some(other) > *twin
                && part.nets_of[other].len() == part.nets_of[cell].len()
                && own_nets(part, cell, other, meter)? == own_nets(part, other, cell, meter)?
            {
                *twin = Some(other);
            }
        }
    }
    Ok(twins)
}

/// A net as one of its cells sees it: its weight, the edges that it reaches, and its other cells.
type View = (i64, bool, bool, Vec<usize>);

/// The nets that are on `cell` and not on `other`, sorted.
fn own_nets(
    part: &Part,
    cell: usize,
    other: usize,
    meter: &mut Meter<'_>,
) -> Result<Vec<View>, Stop> {
    let mut views = Vec::new();
    for net in part.nets_of[cell].iter().map(|&net| &part.nets[net]) {
        meter.spend(NET_WORK + PIN_WORK * net.cells.len() as u64)?;
        if !net.cells.contains(&other) {
            let rest = net.cells.iter().copied().filter(|&end| end != cell).collect();
            views.push((net.weight, net.left, net.right, rest));
        }
    }
    views.sort_unstable();
    Ok(views)
}
