//! Works out a weighted cut and the bounds on wire length and score again, net by net. docs/quadroute-bound.md proves
//! the lemmas, which are named here as they are there.

mod ascent;
mod exact;
mod net;
mod points;
mod weights;

use layout_core::replay::{Halt, Meter};
use layout_core::{NetId, RoutingDesign};

use crate::{Certificate, Error};
use net::Net;
use weights::Weights;

const UNIT: i128 = Certificate::UNIT_WEIGHT as i128;

/// The overflow that the certificate's weights prove.
pub fn weighted_overflow(
    design: &RoutingDesign,
    certificate: &Certificate,
    meter: &mut Meter<'_>,
) -> Result<u64, Halt<Error>> {
    let mut weights = Weights::new(design, certificate, 0, meter)?;
    let mut sum = -weights.worth;
    for net in (0..design.net_count()).map(NetId::new) {
        sum += i128::from(weights.least_tree(net, meter)?);
    }
    Ok(rounded_up(sum))
}

/// Verifies that a routing without overflow is `detours` above both `wire_bound` and `score_bound`.
pub fn confirm_detours(
    design: &RoutingDesign,
    certificate: &Certificate,
    meter: &mut Meter<'_>,
) -> Result<(), Halt<Error>> {
    let mut weights = Weights::new(design, certificate, UNIT as u64, meter)?;
    let (mut wire, mut score) = (-weights.worth, -weights.worth);
    for id in (0..design.net_count()).map(NetId::new) {
        let net = Net::new(design, id);
        let least = i128::from(net.least_tree(meter)?.max(net.open_lines().iter().sum()));
        let dearer = (i128::from(weights.least_tree(id, meter)?) - UNIT * least).max(0);
        wire += UNIT * least + dearer;
        score +=
            UNIT * i128::from(design.priority(id)) * (least + i128::from(net.least_vias(design)))
                + dearer;
    }
    let claims = [Some(certificate.wire_bound), certificate.score_bound];
    let claims =
        claims.map(|claim| claim.map_or(0, |claim| claim.saturating_add(certificate.detours)));
    require([
        ("wire length with detours", claims[0], rounded_up(wire)),
        ("score with detours", claims[1], rounded_up(score)),
    ])
}

fn rounded_up(weight: i128) -> u64 {
    u64::try_from((weight.max(0) + UNIT - 1) / UNIT).unwrap_or(u64::MAX)
}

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
    require([("wire length", claims[0], wire), ("score", claims[1], score)])
}

fn require(bounds: [(&'static str, u64, u64); 2]) -> Result<(), Halt<Error>> {
    for (measure, claimed, proved) in bounds {
        if proved < claimed {
            return Err(Halt::Refuted(Error::Unproved { measure, claimed, proved }));
        }
    }
    Ok(())
}
