//! A slicing floorplan is a direction for its first cuts, and a plane tree with a leaf for each
//! face. An inner node is a rectangle with all its parallel cuts, so it has two children or more,
//! and they are cut the other way.

use rand::Rng;
use rand::distr::Distribution;

use crate::error::require_faces;
use crate::random::{Odds, log_concave, mode, up_to};
use crate::{Error, Label, MAX_FACES, Mosaic};

/// Draws exactly uniformly from the [slicing](Mosaic::is_slicing) floorplans of f faces, in
/// expected O(f) time. The large Schröder numbers count them: 1, 2, 6, 22, 90 and so on.
///
/// ```
/// use mosaic_sample::{Distribution, SlicingSampler, Stream};
///
/// let (mut sampler, mut rng) = (SlicingSampler::new(1000)?, Stream::new(7, 0));
/// let mut mosaic = sampler.sample(&mut rng);
/// assert!(mosaic.is_slicing() && mosaic.faces() == 1000);
/// sampler.sample_into(&mut mosaic, &mut rng);
/// assert!(mosaic.is_slicing());
/// # Ok::<(), mosaic_sample::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SlicingSampler {
    faces: u64,
    /// The commonest number of inner nodes.
    mode: u64,
    /// The children of each node, in preorder.
    degrees: Vec<u32>,
    /// The inner nodes from the root down to the one that is being read.
    path: Vec<Node>,
}

/// A subtree, as far as it has been read.
#[derive(Clone, Copy, Debug)]
struct Node {
    first_leaf: u32,
    children_left: u32,
    /// Of its north and west sides: the faces on the one that is parallel to its cuts, and on the other.
    parallel: u32,
    crossing: u32,
}

impl SlicingSampler {
    /// The sampler for this many faces. Takes O(log f) time.
    ///
    /// # Errors
    /// There are no faces, or over [`MAX_FACES`].
    pub fn new(faces: usize) -> Result<Self, Error> {
        require_faces(faces, MAX_FACES, "a mosaic floorplan")?;
        let faces = faces as u64;
        let mode = mode(1..=faces - 1, |inner| growth(faces, inner));
        Ok(Self { faces, mode, degrees: Vec::new(), path: Vec::new() })
    }

    /// Replaces `mosaic` by the sample that [`sample`](Distribution::sample) would draw. It reuses
    /// the memory of `mosaic` and of the sampler, so only a first call allocates.
    pub fn sample_into<R: Rng + ?Sized>(&mut self, mosaic: &mut Mosaic, rng: &mut R) {
        mosaic.labels.clear();
        mosaic.labels.resize(self.faces as usize - 1, Label::Up(1));
        if self.faces > 1 {
            self.draw_tree(rng);
            self.write_labels(up_to(1, rng) as usize, &mut mosaic.labels);
        }
    }

    fn draw_tree<R: Rng + ?Sized>(&mut self, rng: &mut R) {
        let faces = self.faces;
        let inner = log_concave(1..=faces - 1, self.mode, |inner| growth(faces, inner), rng);
        // Which nodes are inner ones, and how they share the faces - 1 children after their first.
        let (mut nodes, mut cuts) =
            (Choice::new(inner, faces + inner), Choice::new(inner - 1, faces - 2));
        self.degrees.clear();
        self.degrees.reserve(2 * faces as usize);
        // By the cycle lemma just one rotation is a tree: it starts after the walk's first minimum.
        let (mut height, mut lowest, mut start) = (0, 0, 0);
        for index in 0..(faces + inner) as usize {
            let mut degree = 0;
            if nodes.next(rng) == Some(true) {
                degree = 2;
                while cuts.next(rng) == Some(false) {
                    degree += 1;
                }
            }
            self.degrees.push(degree);
            height += i64::from(degree) - 1;
            if height < lowest {
                (lowest, start) = (height, index + 1);
            }
        }
        self.degrees.rotate_left(start);
    }

    /// Preorder is removal order. The leaf before a subtree is removed across the cut between them,
    /// and covers the faces that the subtree has along it. `turn` says how the root is cut.
    fn write_labels(&mut self, turn: usize, labels: &mut [Label]) {
        self.path.reserve(labels.len());
        let mut leaves = 0;
        for &children_left in &self.degrees {
            let faces = u32::from(children_left == 0);
            let mut node =
                Node { first_leaf: leaves, children_left, parallel: faces, crossing: faces };
            leaves += faces;
            while node.children_left == 0 {
                let Some(mut parent) = self.path.pop() else { return };
                if node.first_leaf == parent.first_leaf {
                    parent.parallel = node.crossing;
                } else {
                    let is_up = self.path.len() % 2 == turn;
                    labels[node.first_leaf as usize - 1] = Label::new(is_up, node.crossing);
                }
                parent.crossing += node.parallel;
                parent.children_left -= 1;
                node = parent;
            }
            self.path.push(node);
        }
    }
}

impl Distribution<Mosaic> for SlicingSampler {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Mosaic {
        let mut mosaic = Mosaic::from_valid_labels(Vec::new());
        Self { degrees: Vec::new(), path: Vec::new(), ..*self }.sample_into(&mut mosaic, rng);
        mosaic
    }
}

/// The trees with k + 1 inner nodes over those with k, which number
/// binom(f - 2, k - 1) binom(f + k, k) / (f + k).
fn growth(faces: u64, inner: u64) -> Odds {
    Odds { yes: ((faces - 1 - inner) * (faces + inner)).into(), all: (inner * (inner + 1)).into() }
}

/// A uniform subset of a given size, decided one item at a time.
struct Choice {
    wanted: u64,
    left: u64,
}

impl Choice {
    const fn new(wanted: u64, left: u64) -> Self {
        Self { wanted, left }
    }

    /// Whether the next item is in it, if there is one.
    fn next<R: Rng + ?Sized>(&mut self, rng: &mut R) -> Option<bool> {
        let odds = Odds { yes: self.wanted.into(), all: self.left.into() };
        self.left = self.left.checked_sub(1)?;
        let is_chosen = odds.toss(rng);
        self.wanted -= u64::from(is_chosen);
        Some(is_chosen)
    }
}
