//! The order in which blocks become items.

use layout_core::collections::Lists;
use layout_core::{BlockDesign, BlockPin};

use crate::tuning::analytic::embedding::MOST_PINS_FOR_A_HOP;

/// The blocks, breadth first along their nets. Neighbours on the chip then lie near each other in
/// memory, which halves the time of a design that outgrows the cache.
pub fn along_nets(design: &BlockDesign) -> Vec<usize> {
    let blocks_of = |net: usize| {
        design.nets()[net].pins().iter().filter_map(|pin| match pin {
            BlockPin::Block(id, _) => Some(id.index()),
            BlockPin::Pad(_) => None,
        })
    };
    let (count, nets) = (design.blocks().len(), 0..design.nets().len());
    let small = nets.filter(|&net| design.nets()[net].pins().len() <= MOST_PINS_FOR_A_HOP);
    let nets_of =
        Lists::grouped(count, small.flat_map(|net| blocks_of(net).map(move |it| (it, net))));
    let (mut order, mut is_new, mut next) = (Vec::new(), vec![true; count], 0);
    let mut claim = |block: &usize| std::mem::take(&mut is_new[*block]);
    for first in 0..count {
        order.extend(Some(first).filter(&mut claim));
        while let Some(&block) = order.get(next) {
            order.extend(nets_of[block].iter().flat_map(|&net| blocks_of(net)).filter(&mut claim));
            next += 1;
        }
    }
    order
}
