//! Turns the blocks of symmetric pairs to face each other.

use super::shapes::Shapes;
use crate::constraint::Relation;
use crate::model::{Bodies, Pose};

impl Shapes<'_> {
    /// Turns the blocks of each symmetric pair, within their bounding boxes, to mirror each other.
    pub fn mirror(&self, poses: &mut [Pose]) {
        let (model, bodies) = (self.model, Bodies::of(self.model, poses));
        for relation in &self.rules.relations {
            let Relation::Symmetry { pairs, axes } = relation else { continue };
            let axis = bodies.symmetry(pairs, *axes).1;
            for &pair in pairs.iter().filter(|[a, b]| a != b) {
                let [first, second] = pair.map(|block| self.turns(block, poses));
                let choices = first.iter().enumerate().flat_map(|(i, a)| {
                    second.iter().enumerate().map(move |(j, b)| (i.min(1) + j.min(1), [a, b]))
                });
                let grade = |&(changed, [a, b]): &(usize, [&(_, _); 2])| {
                    (
                        model.mirror_grade([(pair[0], &a.0), (pair[1], &b.0)], axis),
                        std::cmp::Reverse(changed),
                    )
                };
                for pose in choices
                    .max_by_key(grade)
                    .into_iter()
                    .flat_map(|(_, both)| both)
                    .filter_map(|(_, pose)| *pose)
                {
                    poses[model.variants[pose.variant].item] = pose;
                }
            }
        }
    }

    /// The ways in which a block can lie in its present bounding box, the present one first. A fixed
    /// block has no pose.
    fn turns(&self, block: usize, poses: &[Pose]) -> Vec<(layout_core::PlacedBlock, Option<Pose>)> {
        let Some(item) = self.rules.item_of[block] else {
            return Vec::from_iter(self.model.fixed(block).map(|&fixed| (fixed, None)));
        };
        let (present, body) = (poses[item], self.model.body(&poses[item]));
        let turned = |variant: usize| {
            let at =
                [0, 1].map(|axis| body.low[axis] - self.model.variants[variant].margins[0][axis]);
            let [low, high] = self.model.variants[variant].margins;
            let size = [0, 1].map(|axis| body.size()[axis] + low[axis] + high[axis]);
            self.resized(&Pose { variant, at, size }, body.size())
                .filter(|pose| pose.variant == variant)
        };
        let others = self.model.items[item].variants.clone().filter_map(turned);
        std::iter::once(present)
            .chain(others)
            .map(|pose| (self.model.placed(&pose), Some(pose)))
            .collect()
    }
}
