//! A net's *terminals*: its pins, with those that share a node taken as one.

use layout_core::collections::DisjointSets;
use layout_core::{LayerCell, NetId, RoutingDesign};

/// A node of a terminal. Those of one terminal follow each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Access {
    pub at: LayerCell,
    /// The place of the terminal's next node. After the last comes the first.
    pub next: u32,
}

/// The nodes of each terminal.
pub fn each_terminal(accesses: &[Access]) -> impl Iterator<Item = &[Access]> + Clone {
    let mut start = 0;
    std::iter::from_fn(move || {
        let end = 1 + (start..accesses.len()).find(|&at| accesses[at].next as usize <= at)?;
        Some(&accesses[std::mem::replace(&mut start, end)..end])
    })
}

/// The buffers for finding terminals.
#[derive(Default)]
pub struct Terminals {
    accesses: Vec<Access>,
    pins: DisjointSets,
}

impl Terminals {
    /// The terminals on the layers.
    pub fn of(&mut self, design: &RoutingDesign, net: NetId) -> &[Access] {
        self.merge(design, net, |at| at)
    }

    /// The terminals as seen from above, on layer 0.
    pub fn flat(&mut self, design: &RoutingDesign, net: NetId) -> &[Access] {
        self.merge(design, net, |at| LayerCell { layer: 0, ..at })
    }

    fn merge(
        &mut self,
        design: &RoutingDesign,
        net: NetId,
        view: impl Fn(LayerCell) -> LayerCell,
    ) -> &[Access] {
        let Self { accesses, pins } = self;
        accesses.clear();
        let mut count = 0;
        // Until the end, `next` holds the number of a pin.
        for (next, pin) in (0..).zip(design.pins(net)) {
            pin.for_each(|at| accesses.push(Access { at: view(at), next }));
            count += 1;
        }
        if accesses.len() == count && accesses.is_sorted_by(|a, b| a.at < b.at) {
            return accesses;
        }
        accesses.sort_unstable_by_key(|access| (access.at, access.next));
        pins.clear();
        pins.add(count);
        for pair in accesses.windows(2).filter(|pair| pair[0].at == pair[1].at) {
            pins.join(pair[0].next as usize, pair[1].next as usize);
        }
        accesses.dedup_by_key(|access| access.at);
        accesses.iter_mut().for_each(|access| access.next = pins.find(access.next as usize) as u32);
        accesses.sort_unstable_by_key(|access| (access.next, access.at));
        let mut start = 0;
        for terminal in accesses.chunk_by_mut(|a, b| a.next == b.next) {
            let count = terminal.len() as u32;
            (1..).zip(terminal).for_each(|(after, access)| access.next = start + after % count);
            start += count;
        }
        accesses
    }
}
