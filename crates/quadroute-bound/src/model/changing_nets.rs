use std::collections::{BTreeMap, BTreeSet};

use layout_core::{NetId, RoutingDesign};

/// A design, with the nets that have been changed or added since. A change copies no other net.
#[derive(Clone, Debug)]
pub struct ChangingNets {
    base: RoutingDesign,
    /// Each is the only net of a design on the same grid.
    changed: BTreeMap<NetId, RoutingDesign>,
    count: usize,
    /// The nets whose routes stay.
    pub frozen: BTreeSet<NetId>,
}

impl ChangingNets {
    pub fn new(base: &RoutingDesign) -> Self {
        Self {
            base: base.clone(),
            changed: BTreeMap::new(),
            count: base.net_count(),
            frozen: BTreeSet::new(),
        }
    }

    /// The design before the changes, which has the grid and the layers.
    pub fn base(&self) -> &RoutingDesign {
        &self.base
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The design that has the net as it is now, and its id there.
    #[inline]
    pub fn get(&self, net: NetId) -> (&RoutingDesign, NetId) {
        self.changed.get(&net).map_or((&self.base, net), |own| (own, NetId::new(0)))
    }

    /// Replaces a net, or adds the next, by the only net of `own`.
    pub fn set(&mut self, net: NetId, own: RoutingDesign) {
        self.changed.insert(net, own);
        self.count = self.count.max(net.index() + 1);
    }

    /// All nets as one design.
    pub fn design(&self) -> RoutingDesign {
        match self.changed.is_empty() {
            true => self.base.clone(),
            false => self.base.with_nets((0..self.count).map(|net| self.get(NetId::new(net)))),
        }
    }
}
