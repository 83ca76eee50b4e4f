//! The replay of the exact search, over all cells, with their pins and fixed positions.

use std::collections::BTreeMap;

use layout_core::collections::bits;
use layout_core::replay::{Admission, Meter, Pending, admissions, all_fit, reaches_goal};
use layout_core::{NetId, RowRules, Stop};

use super::chains::shortened;
use super::parts::{Part, Parts};
use super::pins::{Pin, can_arrange};
use super::push_each;
use super::twins::earlier_twins;
use crate::Problem;

/// The work of moving a cell across the gap, for each of its nets and each cell that this affects.
const NET_WORK: u64 = 10;
const AFFECTED_WORK: u64 = 2;
/// The work of looking at a cell that may come next.
const CELL_WORK: u64 = 3;

/// Whether some layout that keeps `rules` is no wider than `limit`.
pub fn fits(
    problem: &Problem,
    rules: &RowRules,
    limit: i64,
    meter: &mut Meter<'_>,
) -> Result<bool, Stop> {
    // Parts, chains and twins know nothing of pins, fixed positions and rules.
    let is_plain = rules.is_empty() && problem.fixed().is_empty() && !problem.netlist().has_pins();
    let parts = Parts::new(problem.netlist(), is_plain, meter)?;
    all_fit(parts.indices(), meter, |&index, meter| {
        let mut part = parts.part(index, meter)?;
        let mut twins = vec![None; part.cells.len()];
        if is_plain {
            part = shortened(part);
            twins = earlier_twins(&part, meter)?;
        }
        let mut row = Row::new(problem, &part, twins, limit);
        reaches_goal(row.placed.len(), meter, |set, pending, meter| {
            row.expand(set, rules, pending, meter)
        })
    })
}

/// A part whose cells lie on either side of one gap.
struct Row<'a> {
    problem: &'a Problem,
    part: &'a Part,
    limit: i64,
    /// The cell that is fixed at each position. A part with fixed cells is the whole netlist.
    fixed_at: BTreeMap<usize, usize>,
    is_fixed: Vec<bool>,
    earlier_twins: Vec<Option<usize>>,
    /// The cells on the left, and how many of them each net has.
    placed: Vec<u64>,
    counts: Vec<usize>,
    cut: i64,
    /// For each cell on the right, what moving it to the left adds to the cut.
    changes: Vec<i64>,
    steps: Vec<(i64, usize)>,
}

impl<'a> Row<'a> {
    fn new(
        problem: &'a Problem,
        part: &'a Part,
        earlier_twins: Vec<Option<usize>>,
        limit: i64,
    ) -> Self {
        let mut is_fixed = vec![false; part.cells.len()];
        problem.fixed().iter().for_each(|(cell, _)| is_fixed[cell.index()] = true);
        let change = |nets: &[usize]| nets.iter().map(|&net| part.nets[net].change(0)).sum();
        Self {
            problem,
            part,
            limit,
            fixed_at: problem.fixed().iter().map(|&(cell, at)| (at, cell.index())).collect(),
            is_fixed,
            earlier_twins,
            placed: vec![0; bits::words_for(part.cells.len())],
            counts: vec![0; part.nets.len()],
            cut: part.passing + part.nets.iter().map(|net| net.cut(0)).sum::<i64>(),
            changes: part.nets_of.iter().map(change).collect(),
            steps: Vec::new(),
        }
    }

    /// Says whether an order within the limit is complete, or else pushes the sets after `set`.
    fn expand(
        &mut self,
        set: &[u64],
        rules: &RowRules,
        pending: &mut Pending,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Stop> {
        for (word, &wanted) in set.iter().enumerate() {
            for bit in bits::members([wanted ^ self.placed[word]]) {
                meter.spend(self.move_across(64 * word + bit))?;
            }
        }
        let (position, cells) = (bits::count(set), self.part.cells.len());
        if self.cut > self.limit || position == cells {
            return Ok(self.cut <= self.limit);
        }
        meter.spend(CELL_WORK * (cells - position) as u64)?;
        let forced = self.fixed_at.get(&position).copied();
        // Moving a cell forward would push a fixed one off its position.
        let may_commit = self.fixed_at.range(position..).next().is_none();
        let admissions =
            if rules.is_empty() { Vec::new() } else { admissions(rules, cells, set, meter)? };
        for cell in bits::members(set.iter().map(|word| !word)).take_while(|&cell| cell < cells) {
            let change = self.changes[cell];
            let admission = admissions.get(cell).copied().unwrap_or(Admission::Free);
            if self.cut + change > self.limit
                || admission == Admission::Barred
                || forced.map_or(self.is_fixed[cell], |forced| forced != cell)
                || self.earlier_twins[cell].is_some_and(|twin| !bits::contains(set, twin))
                || !self.pins_fit(cell, meter)?
            {
                continue;
            }
            if change <= 0 && may_commit && admission == Admission::Free {
                self.steps.clear();
                self.steps.push((change, cell));
                break;
            }
            self.steps.push((change, cell));
        }
        push_each(set, &mut self.steps, pending, meter).map(|()| false)
    }

    /// Moves a cell to the other side of the gap, and returns the work.
    fn move_across(&mut self, cell: usize) -> u64 {
        let (part, mut work) = (self.part, 0);
        let was_placed = bits::contains(&self.placed, cell);
        self.placed[cell / 64] ^= 1 << (cell % 64);
        for &index in &part.nets_of[cell] {
            let (net, old) = (&part.nets[index], self.counts[index]);
            let new = if was_placed { old - 1 } else { old + 1 };
            self.counts[index] = new;
            self.cut += net.cut(new) - net.cut(old);
            let difference = net.change(new) - net.change(old);
            let affected = if difference == 0 { &[] } else { &net.cells[..] };
            affected.iter().for_each(|&other| self.changes[other] += difference);
            work += NET_WORK + AFFECTED_WORK * affected.len() as u64;
        }
        work
    }

    /// Whether the gaps between the pins of `cell` can keep within the limit, if it comes next.
    fn pins_fit(&self, cell: usize, meter: &mut Meter<'_>) -> Result<bool, Stop> {
        let netlist = self.problem.netlist();
        if !netlist.has_pins() {
            return Ok(true);
        }
        let (id, headroom) = (self.part.cells[cell], self.limit - self.cut);
        let described = netlist.pins(id);
        let nets = described.map_or(netlist.nets_of(id), |pins| pins.nets());
        let pin = |(at, &id): (usize, &NetId)| {
            let group = described.map_or(0, |pins| pins.group(at));
            let mut pin = Pin { group, net: id, weight: 0, comes_in: false, goes_on: false };
            if let Ok(index) = self.part.nets.binary_search_by_key(&id, |net| net.id) {
                let (net, count) = (&self.part.nets[index], self.counts[index]);
                pin.weight = net.weight;
                pin.comes_in = net.left || count > 0;
                pin.goes_on = net.right || count + 1 < net.cells.len();
            }
            pin
        };
        let mut pins: Vec<Pin> = nets.iter().enumerate().map(pin).collect();
        if can_arrange(pins.clone(), headroom, meter)? {
            return Ok(true);
        }
        pins.reverse();
        Ok(described.is_some_and(|pins| pins.is_mirrorable())
            && can_arrange(pins, headroom, meter)?)
    }
}
