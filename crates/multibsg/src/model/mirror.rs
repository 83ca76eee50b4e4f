//! Which ways of lying make two blocks each other's mirror image.

use layout_core::{Orientation, PinOffset, PlacedBlock, Shape};

use super::{Model, Pose, Rules};

/// The mirror image in x, and that in y.
const MIRRORS: [Orientation; 2] = [Orientation::FN, Orientation::FS];

impl Model {
    /// How well two placed blocks mirror each other on `axis`: not in outline (`None`), or else
    /// whether in their pins, and whether in their orientations.
    pub fn mirror_grade(
        &self,
        pair: [(usize, &PlacedBlock); 2],
        axis: usize,
    ) -> Option<(bool, bool)> {
        let [first, second] =
            pair.map(|(block, placed)| self.design.blocks()[block].outline(placed).ok());
        let mirrored = first?.placed(MIRRORS[axis], pair[1].1.position).ok()?;
        let corner = |placed: &PlacedBlock| placed.orientation.apply((1, 2).into(), 0, 0);
        let in_orientation = MIRRORS[axis].apply(corner(pair[0].1), 0, 0) == corner(pair[1].1);
        (mirrored == second?).then(|| (self.pins_mirror(pair, axis), in_orientation))
    }

    fn pins_mirror(&self, pair: [(usize, &PlacedBlock); 2], axis: usize) -> bool {
        let [mut first, mut second] = pair.map(|(block, placed)| {
            let (width, height) =
                self.design.blocks()[block].placed_size(placed).unwrap_or_default();
            let from_centre =
                |pin: &PinOffset| pin.twice_from_centre(width, height, placed.orientation);
            Vec::from_iter(self.pair_pins[&block].iter().map(from_centre).map(|at| [at.x, at.y]))
        });
        first.iter_mut().for_each(|at| at[axis] = -at[axis]);
        for pins in [&mut first, &mut second] {
            pins.sort_unstable();
            pins.dedup();
        }
        first == second
    }

    /// The best pairs of variants for two movable hard blocks that mirror each other. A centred
    /// block has each of its outlines, twice. Empty for other blocks.
    pub fn mirror_variants(&self, rules: &Rules, pair: [usize; 2], axis: usize) -> Vec<[usize; 2]> {
        let is_hard = |block: usize| matches!(self.design.blocks()[block].shape(), Shape::Hard(_));
        let [Some(a), Some(b)] = pair.map(|block| rules.item_of[block].filter(|_| is_hard(block)))
        else {
            return Vec::new();
        };
        if a == b {
            return self.items[a].shapes.clone().map(|variant| [variant; 2]).collect();
        }
        let mut graded = Vec::new();
        for first in self.items[a].variants.clone() {
            for second in self.items[b].variants.clone() {
                let placed = [first, second]
                    .map(|variant| self.placed(&Pose { at: [0; 2], ..self.pose(variant) }));
                let grade = self.mirror_grade([(pair[0], &placed[0]), (pair[1], &placed[1])], axis);
                graded.extend(grade.map(|grade| (grade, [first, second])));
            }
        }
        let best = graded.iter().map(|&(grade, _)| grade).max();
        graded
            .into_iter()
            .filter(|&(grade, _)| Some(grade) == best)
            .map(|(_, couple)| couple)
            .collect()
    }
}
