//! The nets of placed blocks.

use super::{MAX_NET_WEIGHT, RoutingError};
use crate::{BlockDesign, BlockNet, BlockPin, NetId, Placement, Point, Rect};

/// Calls `add` with the positions of each net's pins, in order. A pad beside the die goes to its rim.
/// Returns the id that `add` gives to each net, with the tracks that its weight stands for.
pub(super) fn add_nets(
    (design, placement): (&BlockDesign, &Placement),
    die: Rect,
    keeps_weights: bool,
    mut add: impl FnMut(&mut dyn Iterator<Item = Point>) -> Result<NetId, RoutingError>,
) -> Result<Vec<(NetId, u32)>, RoutingError> {
    let boxes: Vec<Rect> =
        design.outlines(placement)?.iter().map(|outline| outline.bounding_box()).collect();
    let position = |pin: &BlockPin| match *pin {
        BlockPin::Pad(pad) => {
            let Point { x, y } = design.pads()[pad.index()].position();
            Point::new(x.clamp(die.x0(), die.x1()), y.clamp(die.y0(), die.y1()))
        }
        BlockPin::Block(block, offset) => {
            let (rect, turn) =
                (boxes[block.index()], placement.blocks()[block.index()].orientation);
            let (across, up) = (rect.width() as i64, rect.height() as i64);
            let (width, height) = if turn.swaps_axes() { (up, across) } else { (across, up) };
            let twice = offset.twice_from_centre(width, height, turn);
            let (x, y) = (rect.x0() + rect.x1() + twice.x, rect.y0() + rect.y1() + twice.y);
            Point::new(x.div_euclid(2), y.div_euclid(2))
        }
    };
    let tracks = |net: &BlockNet| if keeps_weights { net.weight().max(1) } else { 1 };
    if let Some(net) = design.nets().iter().position(|net| tracks(net) > MAX_NET_WEIGHT.into()) {
        let weight = design.nets()[net].weight();
        return Err(RoutingError::NetWeight { net: NetId::new(net), weight });
    }
    let added =
        |net: &BlockNet| Ok((add(&mut net.pins().iter().map(position))?, tracks(net) as u32));
    design.nets().iter().map(added).collect()
}
