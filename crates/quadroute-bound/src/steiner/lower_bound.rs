//! The lower bound on a net's length that a certificate states, and that the checker replays.

use layout_core::{GridCell, Point};

use super::{
    Bounded, Hanan, ascent, distance, half_perimeter, hanan, point_of, spanning_tree, table,
};
use crate::tuning::steiner::{MOST_ASCENT_NODES, MOST_ASCENT_PINS, MOST_SPANNED_PINS};

/// Bounds the shortest tree on distinct pins: exactly up to nine pins, and often beyond.
#[derive(Default)]
pub struct LengthBound {
    pins: Vec<GridCell>,
    hanan: Hanan,
    ascent: ascent::Ascent,
}

impl LengthBound {
    pub fn of(&mut self, pins: &[GridCell]) -> Bounded {
        let half_perimeter = half_perimeter(pins);
        if pins.len() <= 3 {
            return Bounded { length: half_perimeter, work: 15 };
        }
        let found = self.on_hanan_grid(pins).unwrap_or_else(|| self.of_samples(pins));
        let length = found.length.max(half_perimeter).max(pins.len() as u64 - 1);
        Bounded { length, work: found.work + 60 * pins.len() }
    }

    fn on_hanan_grid(&mut self, pins: &[GridCell]) -> Option<Bounded> {
        if pins.len() > MOST_ASCENT_PINS {
            return None;
        }
        self.pins.clear();
        self.pins.extend(pins);
        let trimmed = hanan::trim(&mut self.pins);
        if self.pins.len() <= table::MOST_PINS {
            let mut points = [Point::default(); table::MOST_PINS];
            points.iter_mut().zip(&self.pins).for_each(|(point, &pin)| *point = point_of(pin));
            let length = trimmed + table::length(&points[..self.pins.len()]);
            return Some(Bounded { length, work: 0 });
        }
        self.hanan.fill(&self.pins);
        if self.hanan.nodes() > MOST_ASCENT_NODES {
            return None;
        }
        let rest = self.ascent.bound(&self.hanan);
        Some(Bounded { length: trimmed + rest.length, ..rest })
    }

    /// A tree also joins any sample of its pins, and is at least 2/3 of their spanning tree (Hwang).
    fn of_samples(&mut self, pins: &[GridCell]) -> Bounded {
        let sample = |most: usize| -> Vec<GridCell> {
            pins.iter().step_by(pins.len().div_ceil(most)).copied().collect()
        };
        let (many, mut spanning) = (sample(MOST_SPANNED_PINS), 0);
        spanning_tree(&many, |a, b| spanning += u64::from(distance(a, b)));
        let few = self.of(&sample(MOST_ASCENT_NODES.isqrt()));
        let length = few.length.max((2 * spanning).div_ceil(3));
        Bounded { length, work: few.work + 600 * many.len() }
    }
}
