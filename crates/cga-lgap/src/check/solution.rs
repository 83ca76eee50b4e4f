use layout_core::Span;
use layout_core::{Netlist, Side, TrackLayout};

use crate::{Error, Objective, Problem};

/// What a layout measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Measures {
    /// The most weight that touches or crosses one gate's column.
    pub tracks: u64,
    /// The columns that each net covers, both ends included, times its weight, in all.
    pub wire_length: u64,
}

/// Verifies a layout's order and tracks, and measures it, in O(p log p) time for p pins.
///
/// ```
/// use cga_lgap::{Netlist, Problem, check};
///
/// let problem = Problem::new(&Netlist::new(3, [[0, 1], [1, 2]])?)?;
/// let measures = check(&problem, &problem.layout([1, 0, 2])?)?;
/// assert_eq!((measures.tracks, measures.wire_length), (2, 5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The order is not each gate once, moves a fixed gate or breaks a rule,
/// a net lacks its tracks, two nets meet on
/// a track, or the layout takes more tracks than it needs or than the objective allows.
pub fn check(problem: &Problem, layout: &TrackLayout) -> Result<Measures, Error> {
    let positions = layout.positions(problem.netlist())?;
    let first_right = positions.len() - problem.right().len();
    for (first, gates) in [(0, problem.left()), (first_right, problem.right())] {
        for (position, &gate) in (first..).zip(gates) {
            if positions[gate.index()] != position {
                return Err(Error::Moved { cell: gate, position });
            }
        }
    }
    problem.rules().verify(&positions)?;
    let spans = spans(problem.netlist(), &positions);
    layout.verify_tracks(&spans)?;
    let loads = loads(&spans, positions.len());
    let (tracks, taken) = (loads.iter().copied().max().unwrap_or(0), layout.track_count().into());
    if taken != tracks {
        return Err(Error::SpareTracks { taken, needed: tracks });
    }
    match track_limit(problem) {
        Some(limit) if tracks > limit => Err(Error::OverLimit { tracks, limit }),
        _ => Ok(Measures { tracks, wire_length: loads.iter().sum() }),
    }
}

pub(super) fn track_limit(problem: &Problem) -> Option<u64> {
    match problem.objective() {
        Objective::WireWithin(limit) => Some(limit),
        _ => None,
    }
}

/// The columns that each net covers, given each gate's position.
pub(super) fn spans(netlist: &Netlist, positions: &[usize]) -> Vec<Span> {
    let span = |net| {
        let columns = netlist.cells_of(net).iter().map(|gate| positions[gate.index()]);
        let left = netlist.reaches(net, Side::Left).then_some(0);
        let right = netlist.reaches(net, Side::Right).then_some(positions.len());
        match (left.or(columns.clone().min()), right.or(columns.max().map(|last| last + 1))) {
            (Some(start), Some(end)) => Span { start, end, weight: netlist.weight(net) },
            _ => Span::default(),
        }
    };
    netlist.nets().map(span).collect()
}

/// The weight that covers each column.
pub(super) fn loads(spans: &[Span], columns: usize) -> Vec<u64> {
    let (mut starting, mut ending) = (vec![0; columns + 1], vec![0; columns + 1]);
    for span in spans {
        starting[span.start] += u64::from(span.weight);
        ending[span.end] += u64::from(span.weight);
    }
    let mut load = 0;
    let step = |column: usize| {
        load = load + starting[column] - ending[column];
        load
    };
    (0..columns).map(step).collect()
}
