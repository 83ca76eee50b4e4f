use rand::Rng;
use rand::distr::Distribution;

use crate::class::Padded;
use crate::random::up_to;
use crate::{Class, Mosaic};

/// Draws exactly uniformly from a [`Class`], in expected O(f) time and O(f) memory for f faces.
///
/// ```
/// use mosaic_sample::{Class, Distribution, Sampler, Stream};
///
/// let sampler = Sampler::new(&Class::new(1000)?.with_north(12)?);
/// let mosaic = sampler.sample(&mut Stream::new(7, 0));
/// assert_eq!((mosaic.faces(), mosaic.north()), (1000, 12));
/// # Ok::<(), mosaic_sample::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sampler {
    class: Padded,
    /// The commonest number of vertical segments.
    mode: u64,
}

impl Sampler {
    /// The sampler for `class`. Takes O(log f) time and holds no tables.
    pub fn new(class: &Class) -> Self {
        let class = class.padded();
        let (mut low, mut high) = class.q.clone().into_inner();
        while low < high {
            let middle = low.midpoint(high);
            let growth = class.state(middle).growth();
            if growth.yes > growth.all {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        Self { class, mode: low }
    }

    /// Proposes a number uniformly, and keeps it with probability count(q) / count(mode). That is a
    /// product of ratios of neighbours, none above 1 since the counts are log-concave.
    fn vertical_segments<R: Rng + ?Sized>(&self, rng: &mut R) -> u64 {
        let (least, most) = self.class.q.clone().into_inner();
        let growth = |q| self.class.state(q).growth();
        loop {
            let proposed = least + up_to(most - least, rng);
            if (self.mode..proposed).all(|q| growth(q).toss(rng))
                && (proposed..self.mode).rev().all(|q| growth(q).inverse().toss(rng))
            {
                return proposed;
            }
        }
    }
}

impl Distribution<Mosaic> for Sampler {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Mosaic {
        let state = self.class.state(self.vertical_segments(rng));
        self.class.strip(state.walk(|_, odds| odds.toss(rng)))
    }
}
