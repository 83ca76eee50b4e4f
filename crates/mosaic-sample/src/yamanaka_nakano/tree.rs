//! Sections 3 to 5: the classification trees, and Algorithms 1 and 2.

use num_bigint::BigUint;
use rand::Rng;
use rand::distr::Distribution;

use super::lemma::sum_over_segments;
use crate::count::binomial;
use crate::error::require_faces;
use crate::random::big_below;
use crate::{Class, Error, Label, Mosaic};

/// The most faces that a [`TreeSampler`] takes.
pub const MAX_TREE_FACES: usize = 128;

/// Draws exactly uniformly by descending the classification tree of a class, taking each child in
/// proportion to the leaves below it.
///
/// ```
/// use mosaic_sample::yamanaka_nakano::TreeSampler;
/// use mosaic_sample::{Class, Distribution, Label, Stream};
///
/// let tree = TreeSampler::new(&Class::new(4)?)?;
/// assert_eq!(tree.leaves(&[]), 22_u32.into());
/// assert_eq!(tree.leaves(&[Label::Up(1)]), 6_u32.into());
/// assert_eq!(tree.sample(&mut Stream::new(1, 0)).faces(), 4);
/// # Ok::<(), mosaic_sample::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TreeSampler {
    class: Class,
    /// The leaves below each vertex, by its faces, north and west, each less one.
    leaves: Vec<Vec<Vec<BigUint>>>,
}

/// What the floorplan that is still to be chosen must have. A side's number is exact if the class
/// gives that side, and else a lower bound.
#[derive(Clone, Copy)]
struct Vertex {
    faces: usize,
    north: usize,
    west: usize,
}

impl TreeSampler {
    /// The sampler for `class`. Takes O(f⁴) operations on big integers, and holds O(f³) of them.
    ///
    /// # Errors
    /// The class has more than [`MAX_TREE_FACES`] faces, or fixes the vertical segments.
    pub fn new(class: &Class) -> Result<Self, Error> {
        require_faces(class.faces(), MAX_TREE_FACES, "the classification tree")?;
        if class.vertical_segments().is_some() {
            return Err(Error::NoTreeForSegments);
        }
        let row = |n: u64| (0..=n).map(|k| binomial(n, k)).collect();
        let pascal: Vec<Vec<BigUint>> = (0..=class.faces() as u64 + 1).map(row).collect();
        let leaves = (1..=class.faces()).map(|faces| level(class, faces, &pascal)).collect();
        Ok(Self { class: *class, leaves })
    }

    /// |S(f, L)|: the floorplans of the class whose first removing labels are `prefix`.
    pub fn leaves(&self, prefix: &[Label]) -> BigUint {
        let vertex = prefix.iter().try_fold(self.root(), |at, &label| self.child(at, label));
        vertex.map_or(BigUint::ZERO, |vertex| self.below(vertex).clone())
    }

    fn root(&self) -> Vertex {
        let [north, west] = [self.class.north(), self.class.west()].map(|side| side.unwrap_or(1));
        Vertex { faces: self.class.faces(), north, west }
    }

    /// The child by `label`, unless it asks for more faces than are left or for an empty side.
    fn child(&self, parent: Vertex, label: Label) -> Option<Vertex> {
        let grown = |side: usize| side.checked_add(label.covered().checked_sub(1)? as usize);
        let shrunk = |side: usize, given: Option<usize>| match given {
            Some(_) => Some(side - 1).filter(|&side| side > 0),
            None => Some((side - 1).max(1)),
        };
        let (north, west) = match label {
            Label::Up(_) => (grown(parent.north)?, shrunk(parent.west, self.class.west())?),
            Label::Left(_) => (shrunk(parent.north, self.class.north())?, grown(parent.west)?),
        };
        let faces = parent.faces - 1;
        (north.saturating_add(west) <= faces + 1).then_some(Vertex { faces, north, west })
    }

    fn below(&self, vertex: Vertex) -> &BigUint {
        &self.leaves[vertex.faces - 1][vertex.north - 1][vertex.west - 1]
    }
}

/// Equation (1), (2) or (3) for every vertex with this many faces.
fn level(class: &Class, faces: usize, pascal: &[Vec<BigUint>]) -> Vec<Vec<BigUint>> {
    let exact = |n: usize, w: usize| {
        sum_over_segments(faces, n, w, n - 1..=faces - w, |n, k| pascal[n][k].clone())
    };
    let mut level: Vec<Vec<BigUint>> = Vec::with_capacity(faces);
    for n in (1..=faces).rev() {
        let mut row: Vec<BigUint> = (1..=faces + 1 - n).map(|w| exact(n, w)).collect();
        if class.west().is_none() {
            (1..row.len()).rev().for_each(|w| row[w - 1] = &row[w - 1] + &row[w]);
        }
        if let (None, Some(wider)) = (class.north(), level.last()) {
            row.iter_mut().zip(wider).for_each(|(sum, more)| *sum += more);
        }
        level.push(row);
    }
    level.reverse();
    level
}

impl Distribution<Mosaic> for TreeSampler {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Mosaic {
        let (mut vertex, mut labels) = (self.root(), Vec::new());
        while vertex.faces > 1 {
            let (drawn, mut passed) = (big_below(self.below(vertex), rng), BigUint::ZERO);
            let (label, child) = (1..vertex.faces as u32)
                .flat_map(|covered| [Label::Up(covered), Label::Left(covered)])
                .filter_map(|label| Some((label, self.child(vertex, label)?)))
                .find(|&(_, child)| {
                    passed += self.below(child);
                    drawn < passed
                })
                .expect("a vertex's children share out its leaves");
            labels.push(label);
            vertex = child;
        }
        Mosaic::from_valid_labels(labels)
    }
}
