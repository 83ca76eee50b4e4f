//! Works out the bounds on wire length and score again, net by net. docs/quadroute-bound.md proves
//! the lemmas, which are named here as they are there.

mod ascent;
mod exact;
mod net;
mod points;

use layout_core::replay::{Halt, Meter};
use layout_core::{NetId, RoutingDesign};

use crate::{Certificate, Error};
use net::Net;

/// Verifies the certificate's `wire_bound` and `score_bound`. Steiner trees are bounded only until
/// both are reached.
pub fn confirm(
    design: &RoutingDesign,
    certificate: &Certificate,
    meter: &mut Meter<'_>,
) -> Result<(), Halt<Error>> {
    let nets = (0..design.net_count()).map(NetId::new);
    let priority = |net| u64::from(design.priority(net));
    let (mut wire, mut score) = (0_u64, 0_u64);
    for id in nets.clone() {
        let net = Net::new(design, id);
        wire += net.open_lines().iter().sum::<u64>();
        let least = net.open_lines().iter().sum::<u64>() + net.least_vias(design);
        score = score.saturating_add(priority(id) * least);
    }
    let claims = [certificate.wire_bound, certificate.score_bound.unwrap_or(0)];
    for id in nets {
        if claims[0] <= wire && claims[1] <= score {
            break;
        }
        // Up to three points have a tree that crosses each line of their box once.
        if design.pins(id).flatten().nth(3).is_some() || design.pins(id).any(|pin| pin.count() > 1)
        {
            let net = Net::new(design, id);
            let more = net.least_tree(meter)?.saturating_sub(net.open_lines().iter().sum());
            (wire, score) = (wire + more, score.saturating_add(priority(id) * more));
        }
    }
    for (measure, claimed, proved) in
        [("wire length", claims[0], wire), ("score", claims[1], score)]
    {
        if proved < claimed {
            return Err(Halt::Refuted(Error::Unproved { measure, claimed, proved }));
        }
    }
    Ok(())
}
