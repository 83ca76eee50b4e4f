//! Puts each item at the nearest free place, the largest first. It needs white space.

use layout_core::collections::paced;

use crate::model::{AxisRect, Model, Pose, Rules};
use crate::search::analytic::graph::{centre, centred};
use crate::search::meter::Meter;
use crate::search::occupied::Occupied;
use crate::tuning::analytic::nearest::{CLASS_RATIO, SPARE_ITEMS};

/// Poses without overlap in the die, on the grid and in their regions. `None` if some item finds no
/// place, or the mean item tries more than `tries`.
pub async fn legalise(
    model: &Model,
    rules: &Rules,
    wanted: &[Pose],
    tries: u64,
    meter: &mut Meter<'_>,
) -> Option<Vec<Pose>> {
    let (mut occupied, mut poses) =
        (Occupied::new(model, rules, wanted, meter).await, wanted.to_vec());
    // An item in a region has the least choice, and a hinted one the first claim. Among items of
    // about one size, a sweep from the left leaves fewer holes than a scattered order.
    let has_region =
        |item: usize| rules.windows[item].area() < AxisRect::sized(model.limit).area() / 2;
    let largest = model.largest_first.first().map_or(1.0, |&item| model.items[item].area);
    let class = |item: usize| ((largest / model.items[item].area) as u64).max(1).ilog(CLASS_RATIO);
    let key = |(rank, &item): (usize, &usize)| {
        (!has_region(item), rules.anchors[item].is_none(), class(item), wanted[item].at[0], rank)
    };
    let mut order = paced::collect(model.largest_first.iter().enumerate().map(key)).await;
    paced::sort(&mut order).await;
    meter.spend(100 * order.len() as u64).await;
    let most_tries = tries * (order.len() as u64 + SPARE_ITEMS);
    for item in order.into_iter().map(|(.., rank)| model.largest_first[rank]) {
        let (own, before) = (wanted[item], occupied.tries);
        let turned = model.items[item]
            .shapes
            .clone()
            .map(|variant| centred(model.pose(variant), centre(&own)));
        let mut shapes = std::iter::once(own).chain(turned.filter(|other| other.size != own.size));
        let found = shapes.find_map(|pose| occupied.nearest_free(pose, |_| true));
        let try_work = occupied.try_work(&own.bounds());
        meter.spend(150 + (occupied.tries - before) * try_work).await;
        poses[item] = found.filter(|_| occupied.tries <= most_tries)?;
        occupied.add(poses[item].bounds());
    }
    Some(poses)
}
