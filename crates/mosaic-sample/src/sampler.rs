use rand::Rng;
use rand::distr::Distribution;

use crate::class::Padded;
use crate::random::{log_concave, mode};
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
        Self { mode: mode(class.q.clone(), |q| class.state(q).growth()), class }
    }
}

impl Distribution<Mosaic> for Sampler {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Mosaic {
        let growth = |q| self.class.state(q).growth();
        let state = self.class.state(log_concave(self.class.q.clone(), self.mode, growth, rng));
        self.class.strip(state.walk(|_, odds| odds.toss(rng)))
    }
}
