use std::sync::Arc;

use super::layer::summed;
use super::nets::{Nets, PinLead};
use super::{
    Derating, Grid, GridCell, LayerCell, RoutingBuilder, RoutingError, RoutingLayer, RoutingPin,
    Tiling,
};
use crate::{MAX_PINS, NetId};

/// The most tracks that one net may take, and the highest priority: 1,024.
pub const MAX_NET_WEIGHT: u32 = 1 << 10;

/// Nets on a routing grid, perhaps with layers. Clones share the data.
///
/// To start from a die and pin coordinates, use a [`RoutingBuilder`]. For layers, and pins that have
/// shapes, use a [`LayeredBuilder`](super::LayeredBuilder).
///
/// ```
/// use layout_core::{Grid, NetId, RoutingDesign};
///
/// let design = RoutingDesign::new(Grid::new(4, 4)?, [vec![(3, 2), (0, 0), (3, 2)], vec![]])?;
/// assert_eq!((design.net_count(), design.net(NetId::new(0)).len()), (2, 2));
/// # Ok::<(), layout_core::RoutingError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RoutingDesign {
    capacities: Arc<Capacities>,
    tiling: Tiling,
    nets: Arc<Nets>,
    is_layered: bool,
    /// For each net, or empty if all are 1.
    tracks: Arc<[u16]>,
    priorities: Arc<[u16]>,
}

#[derive(Debug, PartialEq, Eq)]
struct Capacities {
    grid: Grid,
    /// Those that `grid` is the sum of. A derating needs them even where routes have no layers.
    layers: Vec<RoutingLayer>,
}

impl RoutingDesign {
    /// The design whose nets have pins in these cells.
    ///
    /// # Errors
    /// As [`RoutingBuilder::add_net_in_cells`].
    pub fn new(
        grid: Grid,
        nets: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<GridCell>>>,
    ) -> Result<Self, RoutingError> {
        let mut builder = RoutingBuilder::on_grid(grid);
        nets.into_iter().try_for_each(|net| builder.add_net_in_cells(net).map(drop))?;
        builder.build()
    }

    pub(super) fn of(grid: Grid, layers: Vec<RoutingLayer>, tiling: Tiling, nets: Nets) -> Self {
        Self {
            is_layered: !layers.is_empty(),
            capacities: Arc::new(Capacities { grid, layers }),
            tiling,
            nets: Arc::new(nets),
            tracks: Arc::default(),
            priorities: Arc::default(),
        }
    }

    /// The same design, in which these nets take so many tracks of each edge that they use: a bus,
    /// or a wide wire. Others keep what they had, which is 1 at first.
    ///
    /// # Errors
    /// There is no such net, a number is not from 1 to [`MAX_NET_WEIGHT`], or the pins, each
    /// counted for every track, are more than [`MAX_PINS`].
    pub fn with_tracks(
        mut self,
        tracks: impl IntoIterator<Item = (NetId, u32)>,
    ) -> Result<Self, RoutingError> {
        self.tracks = self.changed(&self.tracks, tracks)?;
        let pins = |net| self.pins(NetId::new(net)).flatten().count() as u64;
        let counted = self.tracks.iter().enumerate().map(|(net, &of)| pins(net) * u64::from(of));
        if counted.sum::<u64>() > MAX_PINS as u64 {
            let what = "pins, each counted for every track of its net";
            return Err(RoutingError::TooMany { what, limit: MAX_PINS });
        }
        Ok(self)
    }

    /// The same design, in which these nets' wire and vias count so many times in the
    /// [score](super::RoutingMeasures::score). So the nets of lower priority make the detours.
    ///
    /// # Errors
    /// There is no such net, or a priority is not from 1 to [`MAX_NET_WEIGHT`].
    pub fn with_priorities(
        mut self,
        priorities: impl IntoIterator<Item = (NetId, u32)>,
    ) -> Result<Self, RoutingError> {
        self.priorities = self.changed(&self.priorities, priorities)?;
        Ok(self)
    }

    fn changed(
        &self,
        old: &[u16],
        changes: impl IntoIterator<Item = (NetId, u32)>,
    ) -> Result<Arc<[u16]>, RoutingError> {
        let mut weights = old.to_vec();
        weights.resize(self.net_count(), 1);
        for (net, weight) in changes {
            if !(1..=MAX_NET_WEIGHT).contains(&weight) {
                return Err(RoutingError::NetWeight { net, weight: weight.into() });
            }
            *weights.get_mut(net.index()).ok_or(RoutingError::UnknownNet(net))? = weight as u16;
        }
        Ok(if weights.iter().all(|&weight| weight == 1) { Arc::default() } else { weights.into() })
    }

    /// The same design with a share of each layer's tracks held back. `derating` is asked for each
    /// layer by its number, and for 0 if the design never had layers.
    #[must_use]
    pub fn derated(&self, mut derating: impl FnMut(u32) -> Derating) -> Self {
        let Capacities { grid, layers } = &*self.capacities;
        let layers: Vec<_> = (0..).zip(layers).map(|(at, of)| of.derated(derating(at))).collect();
        let grid = if layers.is_empty() || !grid.has_capacities() {
            let derating = derating(0);
            grid.map_capacities(|tracks| derating.kept(tracks))
        } else {
            summed(&layers).expect("these sums are no larger than those that were valid")
        };
        Self { capacities: Arc::new(Capacities { grid, layers }), ..self.clone() }
    }

    /// The two-dimensional design, in which each edge has the tracks of all layers. Pins keep their
    /// cells.
    #[must_use]
    pub fn without_layers(&self) -> Self {
        Self { nets: Arc::new(self.nets.flattened()), is_layered: false, ..self.clone() }
    }

    /// The same grid with one plain net, which has these pins. An error calls it `name`.
    #[doc(hidden)]
    pub fn with_one_net(
        &self,
        name: NetId,
        pins: impl Iterator<Item = RoutingPin>,
    ) -> Result<Self, RoutingError> {
        let (mut nets, mut pins) = (Nets::default(), pins.map(|pin| pin.0).collect());
        nets.push_pins(&mut pins, (self.grid(), self.layers().len().max(1))).map_err(|error| {
            match error {
                RoutingError::OutsideGrid { cell, .. } => {
                    RoutingError::OutsideGrid { net: name, cell }
                }
                other => other,
            }
        })?;
        let (tracks, priorities) = Default::default();
        Ok(Self { nets: Arc::new(nets), tracks, priorities, ..self.clone() })
    }

    /// The same grid with nets of other designs on it, and their tracks and priorities. The caller
    /// keeps them within the limits on nets and pins.
    #[doc(hidden)]
    pub fn with_nets<'a>(&self, taken: impl Iterator<Item = (&'a Self, NetId)> + Clone) -> Self {
        let has_wide_pin = |(of, net): (&Self, NetId)| of.pins(net).any(|pin| pin.count() > 1);
        let has_sets = self.is_layered || taken.clone().any(has_wide_pin);
        let mut nets = Nets::default();
        for (id, (of, net)) in (0..).map(NetId::new).zip(taken.clone()) {
            nets.cells.push(of.net(net).iter().copied());
            if has_sets {
                of.pins(net).for_each(|pin| nets.pins.push(pin));
                nets.ends.push(nets.pins.len() as u32);
            }
            let leads = &of.leads()[of.leads().partition_point(|lead| lead.net < net)..];
            nets.leads.extend(
                leads
                    .iter()
                    .take_while(|lead| lead.net == net)
                    .map(|&lead| PinLead { net: id, ..lead }),
            );
        }
        let [tracks, priorities] = [Self::tracks, Self::priority].map(|weight| {
            let weights = taken.clone().map(|(of, net)| weight(of, net) as u16);
            if weights.clone().all(|weight| weight == 1) {
                Arc::default()
            } else {
                weights.collect()
            }
        });
        Self { nets: Arc::new(nets), tracks, priorities, ..self.clone() }
    }

    /// The grid. With layers, its capacities are their sums.
    pub fn grid(&self) -> &Grid {
        &self.capacities.grid
    }

    /// The layers, from the bottom. A two-dimensional design has none.
    pub fn layers(&self) -> &[RoutingLayer] {
        if self.is_layered { &self.capacities.layers } else { &[] }
    }

    /// Where the cells lie on the die. Without a die, they are unit squares from the origin.
    pub fn tiling(&self) -> &Tiling {
        &self.tiling
    }

    /// How many nets there are, those within one cell included.
    pub fn net_count(&self) -> usize {
        self.nets.cells.len()
    }

    /// How many pins there are. A net's pins in one cell count once.
    pub fn pin_count(&self) -> usize {
        self.nets.cells.items().len()
    }

    /// The cells that hold a net's pins, each once, by column and then row. Empty if there is no
    /// such net. A pin of [several cells](Self::pins) gives the one nearest to the net's middle.
    #[inline]
    pub fn net(&self, net: NetId) -> &[GridCell] {
        &self.nets.cells[net.index()]
    }

    /// Every net, as [`net`](Self::net) gives it.
    pub fn nets(&self) -> impl ExactSizeIterator<Item = &[GridCell]> + Clone {
        self.nets.cells.iter()
    }

    /// A net's pins, each as the cells from which it can be reached. Without layers, they are on
    /// layer 0.
    ///
    /// A pin is metal, so it joins its own cells: a route may enter it in one and go on from another.
    /// Pins that share a cell on a layer are joined too.
    #[inline]
    pub fn pins(
        &self,
        net: NetId,
    ) -> impl Iterator<Item = impl Iterator<Item = LayerCell> + Clone> + Clone {
        let points = if self.nets.ends.is_empty() { self.net(net) } else { &[] };
        let points = points.iter().map(|&cell| (Some(LayerCell { cell, layer: 0 }), &[][..]));
        let sets = self.nets.pins_of(net.index()).map(|pin| (None, &self.nets.pins[pin]));
        points.chain(sets).map(|(point, set)| point.into_iter().chain(set.iter().copied()))
    }

    /// The tracks that a net takes of each edge that it uses.
    #[inline]
    pub fn tracks(&self, net: NetId) -> u32 {
        self.tracks.get(net.index()).map_or(1, |&tracks| tracks.into())
    }

    /// How many times a net's wire and vias count in the score.
    #[inline]
    pub fn priority(&self, net: NetId) -> u32 {
        self.priorities.get(net.index()).map_or(1, |&priority| priority.into())
    }

    /// The pins that are reached from a neighbouring cell, in the order of their nets.
    #[doc(hidden)]
    pub fn leads(&self) -> &[PinLead] {
        &self.nets.leads
    }
}
