//! A net's *terminals*: its pins, with those that share a node taken as one.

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
    /// For each pin, one that it is joined to and that comes no later.
    leaders: Vec<u32>,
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
        let Self { accesses, leaders } = self;
        accesses.clear();
        leaders.clear();
        // Until the end, `next` holds the number of a pin.
        for (next, pin) in (0..).zip(design.pins(net)) {
            pin.for_each(|at| accesses.push(Access { at: view(at), next }));
            leaders.push(next);
        }
        if accesses.len() == leaders.len() && accesses.is_sorted_by(|a, b| a.at < b.at) {
            return accesses;
        }
        accesses.sort_unstable_by_key(|access| (access.at, access.next));
        for pair in accesses.windows(2).filter(|pair| pair[0].at == pair[1].at) {
            let [a, b] = [pair[0].next, pair[1].next].map(|pin| leader(leaders, pin));
            leaders[a.max(b) as usize] = a.min(b);
        }
        accesses.dedup_by_key(|access| access.at);
        accesses.iter_mut().for_each(|access| access.next = leader(leaders, access.next));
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

fn leader(leaders: &mut [u32], mut pin: u32) -> u32 {
    while leaders[pin as usize] != pin {
        leaders[pin as usize] = leaders[leaders[pin as usize] as usize];
        pin = leaders[pin as usize];
    }
    pin
}
