//! The bounds on wire length and vias. Each net is at least as long as its shortest Steiner tree.

use std::sync::Arc;

use layout_core::{GridCell, NetId, RoutingDesign};

use crate::Problem;
use crate::model::{Access, Numbering, Terminals, each_terminal};
use crate::search::{Report, Worker};
use crate::steiner::{Bounded, LengthBound, distance, spanning_tree};
use crate::tuning::steiner::MOST_SPANNED_PINS;

/// The steps for each cell of a net with wide terminals.
const WIDE_STEPS: usize = 100;
/// What has been gained is posted after so many steps.
const STEPS_UNPOSTED: u64 = 1 << 13;

/// The bounds on a net's edges, and on its edges and vias together.
#[derive(Clone, Copy)]
pub struct NetBound {
    pub wire: u32,
    pub total: u32,
}

/// What one net needs at least.
#[derive(Clone, Copy)]
pub struct Least {
    pub wire: u64,
    /// These hold for routes that keep to layers with tracks.
    pub vias: u64,
}

impl Least {
    pub fn total(self) -> u64 {
        self.wire + self.vias
    }
}

/// Bounds a net in about the time of sorting its pins.
pub struct QuickBound<'a> {
    design: &'a RoutingDesign,
    /// The lowest layer with tracks in each direction.
    lowest: [u32; 2],
    flat: Terminals,
    spans: Vec<[u32; 2]>,
    /// For each cell of a pin, the pin's highest layer.
    tops: Vec<(GridCell, u32)>,
}

impl<'a> QuickBound<'a> {
    pub fn new(design: &'a RoutingDesign) -> Self {
        let (flat, spans, tops) = Default::default();
        let lowest = Numbering::lowest_layers(design);
        Self { design, lowest, flat, spans, tops }
    }

    pub fn of(&mut self, net: NetId) -> Least {
        let accesses = self.flat.flat(self.design, net);
        let gaps = [|at: GridCell| at.x, |at: GridCell| at.y]
            .map(|along| gaps(accesses, along, &mut self.spans));
        let (wire, [across, up]) = (gaps[0] + gaps[1], self.lowest);
        if across.max(up) == 0 || each_terminal(accesses).nth(1).is_none() {
            return Least { wire, vias: 0 };
        }
        self.tops.clear();
        let cells = self.design.pins(net).flatten();
        self.tops.extend(cells.filter(|at| at.layer > 0).map(|at| (at.cell, at.layer)));
        self.tops.sort_unstable();
        let top_in = |access: &Access| {
            let up_to = &self.tops[..self.tops.partition_point(|top| top.0 <= access.at.cell)];
            up_to.last().filter(|top| top.0 == access.at.cell).map_or(0, |top| top.1)
        };
        // Each terminal climbs to the lowest tracks by vias of its own.
        let (floor, mut highest, mut vias) = (across.min(up), 0, 0);
        for terminal in each_terminal(accesses) {
            let top = terminal.iter().map(top_in).max().unwrap_or(0);
            (highest, vias) = (highest.max(top), vias + floor.saturating_sub(top));
        }
        // A wire that must run above every pin is climbed to, and left again.
        let needed = (0..2).filter(|&way| gaps[way] > 0).map(|way| self.lowest[way]).max();
        vias += 2 * needed.unwrap_or(0).saturating_sub(highest.max(floor));
        Least { wire, vias: vias.into() }
    }
}

/// How many grid lines across one axis have terminals on both sides and part none. For terminals
/// of one cell, that is the side of their box.
fn gaps(accesses: &[Access], along: fn(GridCell) -> u32, spans: &mut Vec<[u32; 2]>) -> u64 {
    let span = |cells: &[Access]| {
        let places = cells.iter().map(|access| along(access.at.cell));
        places.fold([u32::MAX, 0], |[low, high], at| [low.min(at), high.max(at)])
    };
    let [mut reached, end] = span(accesses);
    spans.clear();
    spans.extend(each_terminal(accesses).filter(|cells| cells.len() > 1).map(span));
    spans.sort_unstable();
    let mut lines = 0;
    for &[low, high] in spans.iter().chain([&[end; 2]]) {
        (lines, reached) = (lines + low.saturating_sub(reached), reached.max(high));
    }
    lines.into()
}

/// Posts by how much the bounds of this lane's nets exceed their quick ones. Returns the bounds.
pub async fn run(problem: &Problem, worker: &mut Worker) -> Arc<[NetBound]> {
    let design = problem.design();
    let (mut wire, mut score, mut next_post) = (0, 0, 0);
    let (mut quick, mut steiner) = (QuickBound::new(design), LengthBound::default());
    let (mut terminals, mut cells, mut lengths) = (Terminals::default(), Vec::new(), Vec::new());
    for (net, _) in worker.nets(design) {
        let (least, accesses) = (quick.of(net), terminals.flat(design, net));
        // A route and a spanning tree of each terminal together join all the terminals' cells. A huge
        // terminal would take the checker too long, and leaves its net with the quick bound.
        let (mut within, mut wide_cells) = (0, 0);
        for terminal in each_terminal(accesses).filter(|terminal| terminal.len() > 1) {
            if terminal.len() > MOST_SPANNED_PINS {
                within = u64::MAX;
                break;
            }
            cells.clear();
            cells.extend(terminal.iter().map(|access| access.at.cell));
            spanning_tree(&cells, |a, b| within += u64::from(distance(a, b)));
            wide_cells += cells.len();
        }
        cells.clear();
        cells.extend(accesses.iter().map(|access| access.at.cell));
        cells.sort_unstable();
        let Bounded { length, work } = steiner.of(&cells);
        let longer = length.saturating_sub(within).saturating_sub(least.wire);
        (wire, score) = (wire + longer, score + longer * u64::from(design.priority(net)));
        if wire > 0 && worker.steps() >= next_post {
            worker.lane.post(Report::LengthBoundRaisedBy { wire, score });
            (wire, score, next_post) = (0, 0, worker.steps() + STEPS_UNPOSTED);
        }
        lengths.push(NetBound {
            wire: (least.wire + longer) as u32,
            total: (least.total() + longer) as u32,
        });
        worker.spend(work + WIDE_STEPS * wide_cells).await;
    }
    worker.lane.post(Report::LengthBoundRaisedBy { wire, score });
    lengths.into()
}
