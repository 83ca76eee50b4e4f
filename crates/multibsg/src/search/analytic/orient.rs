//! Turns and mirrors items in place, for shorter wires.

use crate::model::{Model, Pose, Wires};
use crate::search::meter::Meter;

/// Gives each item in turn the best of the variants that cover just what it does, and leaves `wires`
/// at the result.
pub async fn orient(
    model: &Model,
    wires: &mut Wires<'_>,
    poses: &mut [Pose],
    meter: &mut Meter<'_>,
) {
    wires.put_all(poses);
    meter.spend(wires.work()).await;
    let work = 20 + wires.shift_work();
    for (item, pose) in poses.iter_mut().enumerate() {
        let (own, given) = (&model.variants[pose.variant], *pose);
        let is_alike = |&other: &usize| {
            let other = &model.variants[other];
            other.repeats(own) && own.repeats(other)
        };
        let mut least = None;
        for variant in model.items[item]
            .variants
            .clone()
            .filter(|&other| other != given.variant)
            .filter(is_alike)
        {
            let before = least.unwrap_or_else(|| wires.length_at(item));
            wires.put(item, &Pose { variant, ..given });
            let length = wires.length_at(item);
            if length < before {
                pose.variant = variant;
            }
            least = Some(length.min(before));
            meter.spend(work).await;
        }
        wires.put(item, pose);
    }
}
