//! Items in a box, where they may overlap at a price.

use super::index::Index;
use crate::model::{Model, Pair, Piece, Spot};

/// Pairs beyond this many share weights, which only blurs the search.
const MOST_WEIGHTS: usize = 1 << 18;

/// Ids count the items and then the obstacles.
pub struct Floor<'a> {
    model: &'a Model,
    pub size: Pair,
    pub spots: Vec<Spot>,
    bounds: Vec<Piece>,
    /// The same in floating point, where both axes are worked on at once.
    corners: Vec<[[f64; 2]; 2]>,
    all_solid: bool,
    /// Whether the id fills its bounds.
    solid: Vec<bool>,
    index: Index,
    /// What each pair's overlap costs beyond its area.
    weights: Vec<f32>,
    /// The pairs whose weight is not 0.
    weighted: Vec<u32>,
}

impl<'a> Floor<'a> {
    /// A floor whose ids are still to be [entered](Self::enter).
    pub fn new(model: &'a Model, size: Pair, spots: Vec<Spot>) -> Self {
        let bounds: Vec<Piece> =
            spots.iter().map(Spot::bounds).chain(model.solid_obstacles()).collect();
        let is_solid =
            |id: usize| spots.get(id).is_none_or(|s| model.variants[s.variant].pieces.is_empty());
        let weights =
            vec![0.0; bounds.len().saturating_pow(2).min(MOST_WEIGHTS).next_power_of_two()];
        let all_solid = (0..bounds.len()).all(is_solid);
        let corners = bounds.iter().map(corners).collect();
        let (solid, index) =
            ((0..bounds.len()).map(is_solid).collect(), Index::new(bounds.len(), size));
        Self {
            model,
            size,
            spots,
            bounds,
            corners,
            all_solid,
            solid,
            index,
            weights,
            weighted: Vec::new(),
        }
    }

    pub fn ids(&self) -> usize {
        self.bounds.len()
    }

    pub fn enter(&mut self, id: usize) {
        self.index.insert(id, &self.bounds[id]);
    }

    /// About the work of one [`penalty`](Self::penalty).
    pub fn work(&self) -> u64 {
        let pieces = self.model.variants.iter().take(64).map(|v| v.pieces.len().max(1));
        let pieces = pieces.sum::<usize>().div_ceil(self.model.variants.len().clamp(1, 64));
        (30 * pieces * pieces + self.index.words() * 3 / 2) as u64
    }

    #[inline]
    fn pair(&self, a: usize, b: usize) -> usize {
        (a.min(b) * self.bounds.len() + a.max(b)) & (self.weights.len() - 1)
    }

    /// The area that `item` at `spot` shares with `other`.
    #[inline]
    fn overlap(&self, item: usize, spot: &Spot, other: usize) -> f64 {
        let area = spot.bounds().shared_area(&self.bounds[other]);
        if (self.solid[item] & self.solid[other]) || area == 0.0 {
            return area;
        }
        match self.spots.get(other) {
            Some(other) => self.shared_area(spot, other),
            None => self.pieces(spot).map(|piece| piece.shared_area(&self.bounds[other])).sum(),
        }
    }

    fn pieces(&self, spot: &Spot) -> impl Iterator<Item = Piece> {
        self.model.variants[spot.variant].pieces_at(spot)
    }

    fn shared_area(&self, a: &Spot, b: &Spot) -> f64 {
        self.pieces(a).map(|a| self.pieces(b).map(|b| a.shared_area(&b)).sum::<f64>()).sum()
    }

    #[inline]
    fn weight(&self, a: usize, b: usize) -> f64 {
        1.0 + f64::from(self.weights[self.pair(a, b)])
    }

    /// The weighted overlap of `item`, were it at `spot`, with all but `ignored`.
    #[inline]
    pub fn penalty(&self, item: usize, spot: &Spot, ignored: usize) -> f64 {
        let mut sum = 0.0;
        if self.all_solid {
            let [low, high] = corners(&spot.bounds());
            self.index.for_each_near(&spot.bounds(), |other| {
                let [from, to] = self.corners[other];
                let shared = |axis: usize| {
                    let end = if to[axis] < high[axis] { to[axis] } else { high[axis] };
                    let start = if from[axis] > low[axis] { from[axis] } else { low[axis] };
                    if end - start > 0.0 { end - start } else { 0.0 }
                };
                let counts = f64::from(u8::from((other != item) & (other != ignored)));
                sum += counts * self.weight(item, other) * (shared(0) * shared(1));
            });
            return sum;
        }
        self.index.for_each_near(&spot.bounds(), |other| {
            if other != item && other != ignored {
                sum += self.weight(item, other) * self.overlap(item, spot, other);
            }
        });
        sum
    }

    /// The weighted overlap of two items, were they at these spots.
    #[inline]
    pub fn mutual_penalty(&self, a: (usize, &Spot), b: (usize, &Spot)) -> f64 {
        if a.1.bounds().meets(&b.1.bounds()) {
            self.weight(a.0, b.0) * self.shared_area(a.1, b.1)
        } else {
            0.0
        }
    }

    #[inline]
    pub fn put(&mut self, item: usize, spot: Spot) {
        let bounds = spot.bounds();
        self.index.relocate(item, &self.bounds[item], &bounds);
        (self.spots[item], self.bounds[item]) = (spot, bounds);
        self.corners[item] = corners(&bounds);
    }

    /// The bounds of the ids near `piece`.
    #[inline]
    pub fn near(&self, piece: &Piece) -> impl Iterator<Item = (usize, &Piece)> + use<'_> {
        self.index.near(piece).map(|id| (id, &self.bounds[id]))
    }

    /// Says whether `item` overlaps anything, and raises the weight of each such pair by `rise`.
    pub fn blame(&mut self, item: usize, rise: f32) -> bool {
        let (spot, bounds, mut overlaps) = (self.spots[item], self.bounds[item], false);
        for other in self.index.near(&bounds) {
            if other == item || self.overlap(item, &spot, other) == 0.0 {
                continue;
            }
            overlaps = true;
            let pair = self.pair(item, other);
            if other > item && rise > 0.0 {
                self.weighted.extend((self.weights[pair] == 0.0).then_some(pair as u32));
                self.weights[pair] = (self.weights[pair] * (1.0 + rise) + rise).min(1e6);
            }
        }
        overlaps
    }

    /// Lets every weight fade to `share` of itself, and returns how many there are.
    pub fn forgive(&mut self, share: f32) -> usize {
        self.weighted.retain(|&pair| {
            let weight = &mut self.weights[pair as usize];
            *weight = if *weight < 0.005 { 0.0 } else { *weight * share };
            *weight > 0.0
        });
        self.weighted.len()
    }
}

#[inline]
fn corners(Piece { low, high }: &Piece) -> [[f64; 2]; 2] {
    [[low[0] as f64, low[1] as f64], [high[0] as f64, high[1] as f64]]
}
