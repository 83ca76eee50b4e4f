//! Each lemma of the replay, against brute force on the netlist itself.

use layout_core::replay::Meter;
use layout_core::{CellId, NetId, Netlist, Side};
use layout_testkit::strategy::Netlists;
use proptest::prelude::*;

use super::chains::shortened;
use super::landmarks;
use super::parts::{Part, Parts};
use super::pins::{Pin, can_arrange};
use super::twins::earlier_twins;
use crate::test_support::netlists;

/// The cut after the cells in the bit set `placed`.
fn cut(netlist: &Netlist, placed: usize) -> i64 {
    let has = |net, side, bit| {
        netlist.reaches(net, side)
            || netlist.cells_of(net).iter().any(|cell| placed >> cell.index() & 1 == bit)
    };
    let crossing =
        netlist.nets().filter(|&net| has(net, Side::Left, 1) && has(net, Side::Right, 0));
    crossing.map(|net| i64::from(netlist.weight(net))).sum()
}

/// For each set of `items`, the least peak of `cost` over the orders that go on from it.
fn least_peaks(items: usize, cost: impl Fn(usize) -> i64) -> Vec<i64> {
    let mut peaks = vec![0; 1 << items];
    for set in (0..peaks.len()).rev() {
        let larger = (0..items).map(|item| set | 1 << item).filter(|&larger| larger != set);
        peaks[set] = cost(set).max(larger.map(|larger| peaks[larger]).min().unwrap_or(0));
    }
    peaks
}

/// The bit set of those of `cells` that are in the bit set `chosen`.
fn spread(cells: &[CellId], chosen: usize) -> usize {
    let members = cells.iter().enumerate().filter(|(at, _)| chosen >> at & 1 == 1);
    members.map(|(_, cell)| 1 << cell.index()).sum()
}

/// The least rise over every way to trade the nets on the pins from `settled` on.
fn least_rise(pins: &mut [Pin], settled: usize) -> i64 {
    if settled == pins.len() {
        let gap = |at: usize| {
            let is_in = |side: &[Pin], net| side.iter().any(|pin| pin.net == net);
            let first = |&(index, pin): &(usize, &Pin)| !is_in(&pins[..index], pin.net);
            let nets = pins.iter().enumerate().filter(first).map(|(_, pin)| pin);
            let crosses = |pin: &&Pin| {
                (pin.comes_in || is_in(&pins[..at], pin.net))
                    && (pin.goes_on || is_in(&pins[at..], pin.net))
            };
            nets.filter(crosses).map(|pin| pin.weight).sum::<i64>()
        };
        return (0..=pins.len()).map(gap).max().unwrap() - gap(0);
    }
    let mut least = i64::MAX;
    for other in settled..pins.len() {
        if pins[other].group == pins[settled].group {
            pins.swap(settled, other);
            least = least.min(least_rise(pins, settled + 1));
            pins.swap(settled, other);
        }
    }
    least
}

proptest! {
    #[test]
    fn a_cell_that_does_not_raise_the_cut_can_come_next(netlist in netlists(8)) {
        let cells = netlist.cell_count();
        let cuts: Vec<i64> = (0..1 << cells).map(|set| cut(&netlist, set)).collect();
        let peaks = least_peaks(cells, |set| cuts[set]);
        for (set, cell) in (0..1 << cells).flat_map(|set| (0..cells).map(move |cell| (set, cell))) {
            prop_assert!(cuts[set | 1 << cell] > cuts[set] || peaks[set | 1 << cell] <= peaks[set]);
        }
    }

    #[test]
    fn landmarks_fit_exactly_when_their_least_cuts_do(
        netlist in netlists(8),
        chosen in 0..256_usize,
    ) {
        let cells: Vec<CellId> =
            netlist.cells().filter(|cell| chosen >> cell.index() & 1 == 1).collect();
        let all = spread(&cells, usize::MAX);
        let least_cut = |set| {
            let sides =
                (0..1 << netlist.cell_count()).filter(|side| side & all == spread(&cells, set));
            sides.map(|side| cut(&netlist, side)).min().unwrap()
        };
        let least = least_peaks(cells.len(), least_cut)[0];
        prop_assert!(least <= least_peaks(netlist.cell_count(), |set| cut(&netlist, set))[0]);
        let fits = |limit| landmarks::fits(&netlist, &cells, limit, &mut Meter::unlimited());
        prop_assert_eq!((fits(least - 1), fits(least)), (Ok(false), Ok(true)));
    }

    #[test]
    fn the_widest_part_is_as_wide_as_the_whole(netlist in netlists(9)) {
        let meter = &mut Meter::unlimited();
        let parts = Parts::new(&netlist, true, meter).unwrap();
        let (mut before, mut widest) = (0, 0);
        for index in parts.indices() {
            let cells = parts.part(index, meter).unwrap().cells;
            let part_cut = |set| cut(&netlist, before | spread(&cells, set));
            widest = least_peaks(cells.len(), part_cut)[0].max(widest);
            before |= spread(&cells, usize::MAX);
        }
        prop_assert_eq!(before + 1, 1 << netlist.cell_count());
        prop_assert_eq!(widest, least_peaks(netlist.cell_count(), |set| cut(&netlist, set))[0]);
    }

    #[test]
    fn shortening_chains_keeps_the_least_width(
        netlist in Netlists::default().with_max_cells(8).with_max_nets(10).with_max_net_size(3),
    ) {
        let meter = &mut Meter::unlimited();
        let whole = Parts::new(&netlist, false, meter).unwrap().part(0, meter).unwrap();
        let Part { cells, nets, passing, .. } = shortened(whole);
        let shorter_cut = |set: usize| {
            let placed =
                |cells: &[usize]| cells.iter().filter(|&&cell| set >> cell & 1 == 1).count();
            passing + nets.iter().map(|net| net.cut(placed(&net.cells))).sum::<i64>()
        };
        let least = least_peaks(netlist.cell_count(), |set| cut(&netlist, set))[0];
        prop_assert_eq!(least_peaks(cells.len(), shorter_cut)[0], least);
    }

    #[test]
    fn exchanging_twins_changes_no_cut(netlist in netlists(7)) {
        let meter = &mut Meter::unlimited();
        let whole = Parts::new(&netlist, false, meter).unwrap().part(0, meter).unwrap();
        for (cell, twin) in earlier_twins(&whole, meter).unwrap().into_iter().enumerate() {
            let Some(twin) = twin else { continue };
            let both = 1 << cell | 1 << twin;
            for set in (0..1 << netlist.cell_count()).filter(|set| set & both == 0) {
                prop_assert_eq!(cut(&netlist, set | 1 << cell), cut(&netlist, set | 1 << twin));
            }
        }
    }

    #[test]
    fn sorted_pins_rise_as_little_as_any(
        nets in prop::array::uniform6((0..5_i64, any::<bool>(), any::<bool>())),
        pins in prop::collection::vec((0..2_usize, 0..6_usize), 0..8),
    ) {
        let pin = |&(group, net): &(usize, usize)| {
            let (weight, comes_in, goes_on) = nets[net];
            Pin { group, net: NetId::new(net), weight, comes_in, goes_on }
        };
        let mut pins: Vec<Pin> = pins.iter().map(pin).collect();
        let least = least_rise(&mut pins, 0);
        let fits = |headroom| can_arrange(pins.clone(), headroom, &mut Meter::unlimited()).unwrap();
        prop_assert!(fits(least) && (least == 0 || !fits(least - 1)));
    }
}
