//! The replay of the search under rules, over sets of gates.
//!
//! **Commitment.** Let gate v fit after the set S, and finish at least the weight that it opens. If
//! the rules let it move forward, no other gate need be tried. A column that v passes gains at most
//! the nets that v opens after S, and loses all that it finishes there. A net that v alone has is
//! on both sides of that count and in neither of the column's.

use layout_core::collections::bits;
use layout_core::replay::{Admission, Meter, admissions, reaches_goal};
use layout_core::{CellId, NetId, Side, Stop};

use crate::Problem;

/// The work of recounting a set, for each gate, net and pin.
const ITEM_WORK: u64 = 6;

/// Whether some order keeps the rules and the boundary, in at most `limit` tracks.
pub fn fits(problem: &Problem, limit: u64, meter: &mut Meter<'_>) -> Result<bool, Stop> {
    let (netlist, left, right) = (problem.netlist(), problem.left(), problem.right());
    let (gates, mut is_fixed) = (netlist.cell_count(), vec![false; netlist.cell_count()]);
    left.iter().chain(right).for_each(|gate| is_fixed[gate.index()] = true);
    let size = gates + netlist.nets().map(|net| 1 + netlist.cells_of(net).len()).sum::<usize>();
    let weight = |net: NetId| u64::from(netlist.weight(net));
    reaches_goal(bits::words_for(gates), meter, |set, pending, meter| {
        let position = bits::count(set);
        if position == gates {
            return Ok(true);
        }
        meter.spend(ITEM_WORK * size as u64)?;
        // For each net, whether it has begun, and how many of its ends are to come.
        let progress = |net| {
            let own = netlist.cells_of(net);
            let placed = own.iter().filter(|gate| bits::contains(set, gate.index())).count();
            let to_come = own.len() - placed + usize::from(netlist.reaches(net, Side::Right));
            (placed > 0 || netlist.reaches(net, Side::Left), to_come)
        };
        let nets: Vec<(bool, usize)> = netlist.nets().map(progress).collect();
        let cut: u64 =
            netlist.nets().filter(|net| matches!(nets[net.index()], (true, 1..))).map(weight).sum();
        let forced = left.get(position).or(right.get((position + right.len()).wrapping_sub(gates)));
        let mut steps = Vec::new();
        for (index, admission) in
            admissions(problem.rules(), gates, set, meter)?.into_iter().enumerate()
        {
            let own = netlist.nets_of(CellId::new(index)).iter().copied();
            let opened: u64 = own.clone().filter(|net| !nets[net.index()].0).map(weight).sum();
            let finished: u64 = own.filter(|net| nets[net.index()].1 == 1).map(weight).sum();
            let is_in_place = forced.map_or(!is_fixed[index], |gate| gate.index() == index);
            if admission == Admission::Barred || !is_in_place || cut + opened > limit {
                continue;
            }
            // A gate that moves forward stays between the two boundaries.
            if admission == Admission::Free && opened <= finished {
                steps = vec![index];
                break;
            }
            steps.push(index);
        }
        meter.require_memory(16 * (steps.len() * set.len()) as u64)?;
        meter.spend((steps.len() * set.len()) as u64)?;
        steps.into_iter().for_each(|gate| bits::insert(pending.push(set), gate));
        Ok(false)
    })
}
