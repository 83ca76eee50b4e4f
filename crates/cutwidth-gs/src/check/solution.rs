use layout_core::Span;
use layout_core::{CellId, NetId, Netlist, PinOrder, RowError, Side, TrackLayout};

use crate::{Error, Problem};

/// What a layout costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Measures {
    /// The most weight that crosses one gap, the two outer gaps included. In the pin-level model
    /// there is a gap between any two pins.
    pub width: u64,
    /// The gaps between cells that each net crosses, times its weight, summed.
    pub wire_length: u64,
}

/// Verifies a layout against a problem and measures it, in O(p log p) time for p pins.
///
/// ```
/// use cutwidth_gs::{Netlist, Problem, TrackLayout, check};
///
/// let problem = Problem::new(&Netlist::new(3, [[0, 1], [0, 2]])?)?;
/// assert_eq!(check(&problem, &problem.layout([0, 1, 2])?)?.width, 2);
/// let shorted = TrackLayout::new([0, 1, 2], [Some(0..1), Some(0..1)]);
/// assert!(check(&problem, &shorted).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The order is not each cell once, moves a fixed one or breaks a rule;
/// a pin order is not allowed; a net has the
/// wrong number of tracks or overlaps another; or the layout takes more tracks than its width.
pub fn check(problem: &Problem, layout: &TrackLayout) -> Result<Measures, Error> {
    let netlist = problem.netlist();
    let positions = layout.positions(netlist)?;
    for &(cell, position) in problem.fixed() {
        if positions[cell.index()] != position {
            return Err(Error::Moved { cell, position });
        }
    }
    problem.rules().verify(&positions)?;
    let between_cells = spans(netlist, layout.order().iter().map(|&cell| netlist.nets_of(cell)));
    let wire = |span: &Span| (span.end - span.start) as u64 * u64::from(span.weight);
    let wire_length = between_cells.iter().map(wire).sum();

    let pin_orders = layout.pin_orders();
    check_pin_orders(netlist, pin_orders)?;
    let spans = if netlist.has_pins() {
        spans(
            netlist,
            layout.order().iter().flat_map(|cell| pin_orders[cell.index()].nets.chunks(1)),
        )
    } else {
        between_cells
    };
    layout.verify_tracks(&spans)?;
    let (tracks, width) = (layout.track_count().into(), peak_load(&spans));
    if tracks != width {
        return Err(Error::SpareTracks { taken: tracks, needed: width });
    }
    Ok(Measures { width, wire_length })
}

/// In the pin-level model each cell has a pin order that it allows. At cell level there are none.
fn check_pin_orders(netlist: &Netlist, pin_orders: &[PinOrder]) -> Result<(), RowError> {
    let expected = if netlist.has_pins() { netlist.cell_count() } else { 0 };
    if pin_orders.len() != expected {
        return Err(RowError::PinOrder(pin_orders.len().min(expected).into()));
    }
    match netlist.cells().zip(pin_orders).find(|(cell, order)| !allows(netlist, *cell, order)) {
        Some((cell, _)) => Err(RowError::PinOrder(cell)),
        None => Ok(()),
    }
}

/// The gaps that each net crosses, given the nets at each place of the row. Gap 0 is the outer one.
pub(super) fn spans<'a>(netlist: &Netlist, places: impl Iterator<Item = &'a [NetId]>) -> Vec<Span> {
    let mut touched: Vec<Option<(usize, usize)>> = vec![None; netlist.net_count()];
    let mut right_edge = 1;
    for nets in places {
        for net in nets {
            touched[net.index()].get_or_insert((right_edge, right_edge)).1 = right_edge;
        }
        right_edge += 1;
    }
    let span = |(net, touched): (NetId, Option<(usize, usize)>)| {
        let left = netlist.reaches(net, Side::Left).then_some(0);
        let right = netlist.reaches(net, Side::Right).then_some(right_edge);
        let start = left.or(touched.map(|ends| ends.0)).or(right).unwrap_or(0);
        let end = right.or(touched.map(|ends| ends.1)).unwrap_or(0);
        Span { start, end, weight: netlist.weight(net) }
    };
    netlist.nets().zip(touched).map(span).collect()
}

pub(super) fn peak_load(spans: &[Span]) -> u64 {
    let mut steps = vec![0_i64; spans.iter().map(|span| span.end + 1).max().unwrap_or(0)];
    for span in spans {
        steps[span.start] += i64::from(span.weight);
        steps[span.end] -= i64::from(span.weight);
    }
    let loads = steps.iter().scan(0, |load, step| {
        *load += step;
        Some(load.unsigned_abs())
    });
    loads.max().unwrap_or(0)
}

/// Whether each group of commutative pins carries the nets that it should.
fn allows(netlist: &Netlist, cell: CellId, order: &PinOrder) -> bool {
    let pins = netlist.pins(cell);
    let by_group = |nets: &mut dyn Iterator<Item = &NetId>| {
        let group = |pin| pins.map_or(0, |pins| pins.group(pin));
        let mut pairs: Vec<_> = nets.enumerate().map(|(pin, &net)| (group(pin), net)).collect();
        pairs.sort_unstable();
        pairs
    };
    let library = by_group(&mut pins.map_or(netlist.nets_of(cell), |pins| pins.nets()).iter());
    if order.mirrored {
        pins.is_none_or(|pins| pins.is_mirrorable())
            && library == by_group(&mut order.nets.iter().rev())
    } else {
        library == by_group(&mut order.nets.iter())
    }
}
