//! The changes that a session takes.

use layout_core::{MAX_NETS, MAX_PINS, NetId, RoutingDesign, RoutingError, RoutingPin};

use super::Session;
use crate::bounds::windows::tracks_across;
use crate::{Error, MAX_NET_CELLS, Objective};

/// The id of a net in a design of its own.
const ONLY: NetId = NetId::new(0);

/// The cells of a net's pins, each counted for every track that it takes.
pub fn pin_tracks((design, net): (&RoutingDesign, NetId)) -> u64 {
    design.pins(net).flatten().count() as u64 * u64::from(design.tracks(net))
}

/// Each change takes time in proportion to the net's pins and the cuts of the last proof. One that
/// fails leaves the session as it was.
impl Session {
    /// Gives a net other pins: cells as `(x, y)`, cells on a layer as `(x, y, layer)`, or
    /// [sets of cells](RoutingPin). It keeps its tracks and its priority.
    ///
    /// # Errors
    /// There is no such net, a pin lies off the grid or its layers, or there are too many pins.
    pub fn move_net(
        &mut self,
        net: NetId,
        pins: impl IntoIterator<Item = impl Into<RoutingPin>>,
    ) -> Result<(), Error> {
        let (design, id) = self.existing(net)?;
        let own = self.nets.base().with_one_net(net, pins.into_iter().map(Into::into))?;
        let own = own.with_tracks([(ONLY, design.tracks(id))])?;
        self.replace(net, own.with_priorities([(ONLY, design.priority(id))])?)
    }

    /// Adds a net of one track and priority 1, with pins as for [`move_net`](Self::move_net).
    ///
    /// # Errors
    /// There are too many nets, or as for `move_net`.
    pub fn add_net(
        &mut self,
        pins: impl IntoIterator<Item = impl Into<RoutingPin>>,
    ) -> Result<NetId, Error> {
        if self.nets.count() == MAX_NETS {
            return Err(RoutingError::TooMany { what: "nets", limit: MAX_NETS }.into());
        }
        let net = NetId::new(self.nets.count());
        self.replace(net, self.nets.base().with_one_net(net, pins.into_iter().map(Into::into))?)?;
        Ok(net)
    }

    /// Takes a net's pins away. Its id stays, so that the others keep theirs.
    ///
    /// # Errors
    /// There is no such net.
    pub fn remove_net(&mut self, net: NetId) -> Result<(), Error> {
        self.move_net(net, std::iter::empty::<RoutingPin>())
    }

    /// Sets how many tracks a net takes, and its priority, as [`RoutingDesign::with_tracks`] and
    /// [`RoutingDesign::with_priorities`] do.
    ///
    /// # Errors
    /// As those two.
    pub fn set_demand(&mut self, net: NetId, tracks: u32, priority: u32) -> Result<(), Error> {
        let own = self.nets.base().with_nets(std::iter::once(self.existing(net)?));
        let own = own
            .with_tracks([(ONLY, tracks)])
            .and_then(|own| own.with_priorities([(ONLY, priority)]));
        let own = own.map_err(|error| match error {
            RoutingError::NetWeight { weight, .. } => RoutingError::NetWeight { net, weight },
            other => other,
        })?;
        self.replace(net, own)
    }

    /// Keeps a net's route as it is, whatever overflows. A net that has none yet, or whose own pins
    /// are moved, is routed once and then kept again.
    ///
    /// # Errors
    /// There is no such net.
    pub fn freeze(&mut self, net: NetId) -> Result<(), Error> {
        self.existing(net)?;
        self.nets.frozen.insert(net);
        Ok(())
    }

    /// Lets a frozen net's route change again.
    ///
    /// # Errors
    /// There is no such net.
    pub fn unfreeze(&mut self, net: NetId) -> Result<(), Error> {
        self.existing(net)?;
        self.nets.frozen.remove(&net);
        Ok(())
    }

    fn existing(&self, net: NetId) -> Result<(&RoutingDesign, NetId), Error> {
        (net.index() < self.nets.count()).then(|| self.nets.get(net)).ok_or(Error::UnknownNet(net))
    }

    fn replace(&mut self, net: NetId, own: RoutingDesign) -> Result<(), Error> {
        let (design, id) = self.nets.get(net);
        let all = self.pin_tracks - pin_tracks((design, id)) + pin_tracks((&own, ONLY));
        if own.pins(ONLY).flatten().nth(MAX_NET_CELLS).is_some() {
            return Err(Error::NetTooLarge(net));
        } else if all > MAX_PINS as u64 {
            let what = "pins, each counted for every track of its net";
            return Err(RoutingError::TooMany { what, limit: MAX_PINS }.into());
        }
        // Windows are quick to count again, and a weighted cut is not.
        self.proof.weights = Vec::new();
        for cut in &mut self.proof.cuts {
            cut.nets = cut.nets + tracks_across(&own, ONLY, cut.window)
                - tracks_across(design, id, cut.window);
        }
        self.lower_bound = self.proof.cuts.iter().map(|cut| cut.bound(Objective::Overflow)).sum();
        self.pin_tracks = all;
        self.nets.set(net, own);
        if let Some(repair) = &mut self.repair {
            repair.waiting.insert(net);
        }
        Ok(())
    }
}
