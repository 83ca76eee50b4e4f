//! Local moves between mosaic floorplans.
//!
//! An *axis* is 0 for x and 1 for y. Along one, a *side* or an *end* is 0 for the low one and 1 for
//! the high one.

use std::iter::successors;

use layout_core::SequencePair;
use rand::Rng;

use crate::geometry::Segments;
use crate::random::up_to;
use crate::{Error, Label, Mosaic};

/// Stands for the faces outside the box.
const OUTSIDE: u32 = u32::MAX;

/// One move of a [`FlipWalk`]. It is for the walk that it came from, as that stood then. After other
/// flips it is refused, until those are undone. On another walk it may mean another flip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Flip {
    cut: Recut,
    /// The number of the state that it is for and, if it undoes a flip, of the one that it restores.
    from: u64,
    to: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Recut {
    /// The face grows across its side `side` on `axis`, at the end `end` of that segment.
    face: u32,
    axis: usize,
    side: usize,
    end: usize,
}

/// A mosaic floorplan that changes by local flips, while its faces keep their numbers: the state of
/// an annealer, in which face i holds block i.
///
/// A flip takes the two faces on either side of a segment at one of its ends, and cuts their union
/// the other way. If that union is a rectangle it is a simple flip, and if it is an L a T-flip. A
/// floorplan of f faces has from f - 1 to 3(f - 1) flips, each flip has an inverse, and flips lead
/// from any floorplan to any other. Only [`new`](Self::new) allocates.
///
/// ```
/// use mosaic_sample::{Class, Distribution, FlipWalk, Sampler, Stream};
///
/// // Descends towards many faces on the north side.
/// let mut rng = Stream::new(7, 0);
/// let mut walk = FlipWalk::new(&Sampler::new(&Class::new(8)?).sample(&mut rng));
/// for _ in 0..2000 {
///     let before = walk.mosaic().north();
///     let undo = walk.apply(walk.random_flip(&mut rng).expect("there are two faces"))?;
///     if walk.mosaic().north() < before {
///         walk.apply(undo)?;
///     }
/// }
/// assert_eq!(walk.mosaic().north(), 8);
/// # Ok::<(), mosaic_sample::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FlipWalk {
    walls: Walls,
    /// The number of the present state, and the highest so far.
    state: u64,
    latest_state: u64,
    /// What was last written out.
    mosaic: Mosaic,
    pair: SequencePair,
}

/// Which faces lie on which segments. Segment 0 is the west side of the box.
#[derive(Clone, Debug)]
struct Walls {
    /// By face, axis and side: the segment there.
    sides: Vec<[[u32; 2]; 2]>,
    /// By segment, side and end: of the faces that have the segment on that side, the one at that end.
    ends: Vec<[[u32; 2]; 2]>,
}

impl FlipWalk {
    /// Starts at `mosaic`, with its numbers for the faces. Takes O(f log f) time.
    pub fn new(mosaic: &Mosaic) -> Self {
        let axes =
            Segments::of(&mosaic.floorplan()).expect("a canonical floorplan has no crossing");
        let sides = |face: u32| {
            [(&axes[0], 0), (&axes[1], axes[0].count())].map(|(axis, first)| {
                [axis.low(face), axis.high(face)].map(|at| (first + at) as u32)
            })
        };
        let ends =
            |faces: &[u32]| [faces.first(), faces.last()].map(|end| *end.unwrap_or(&OUTSIDE));
        let ends = axes.iter().flat_map(|axis| {
            (0..axis.count()).map(|segment| [ends(axis.after(segment)), ends(axis.before(segment))])
        });
        let walls =
            Walls { sides: (0..mosaic.faces() as u32).map(sides).collect(), ends: ends.collect() };
        Self {
            walls,
            state: 0,
            latest_state: 0,
            mosaic: mosaic.clone(),
            pair: mosaic.sequence_pair().into(),
        }
    }

    /// Every flip, in O(f) time in all. Each leads to another floorplan.
    pub fn flips(&self) -> impl Iterator<Item = Flip> {
        (0..8 * self.walls.sides.len() as u64).filter_map(|index| self.flip_at(index))
    }

    /// One of the [`flips`](Self::flips), each as likely as any other, in expected constant time. A
    /// single face has none.
    pub fn random_flip<R: Rng + ?Sized>(&self, rng: &mut R) -> Option<Flip> {
        let faces = self.walls.sides.len() as u64;
        let indices = std::iter::from_fn(|| (faces > 1).then(|| up_to(8 * faces - 1, rng)));
        indices.filter_map(|index| self.flip_at(index)).next()
    }

    fn flip_at(&self, index: u64) -> Option<Flip> {
        self.walls.flip_at(index).map(|cut| Flip { cut, from: self.state, to: None })
    }

    /// Makes a flip in constant time, and returns the flip that takes it back. Several flips can be
    /// taken back from the latest on.
    ///
    /// # Errors
    /// The flip is for another state of the walk, as one that was applied already is. Nothing has
    /// then changed.
    pub fn apply(&mut self, Flip { cut, from, to }: Flip) -> Result<Flip, Error> {
        let other =
            self.walls.partner(cut).filter(|_| from == self.state).ok_or(Error::NoSuchFlip)?;
        self.walls.recut(cut, other);
        self.latest_state += 1;
        self.state = to.unwrap_or(self.latest_state);
        let cut = Recut { face: other, axis: 1 - cut.axis, side: cut.end, end: cut.side };
        Ok(Flip { cut, from: self.state, to: Some(from) })
    }

    /// The floorplan, in O(f) time, **with other numbers for its faces**. A [`Mosaic`] numbers them by
    /// where they lie: its face i is the walk's face `positive[f - 1 - i]` of the
    /// [`sequence_pair`](Self::sequence_pair). To keep the walk's numbers, draw it with
    /// [`AreaFit::walk`](crate::AreaFit::walk), and save a state by cloning the walk.
    pub fn mosaic(&mut self) -> &Mosaic {
        let walls = &self.walls;
        let label = |face: u32| {
            let (axis, first) = walls.successor(face, 0)?;
            // The faces below, from the west; or those to the east, from the north.
            let covered = successors(Some(first), |&face| walls.along(face, axis, axis, axis));
            Some(Label::new(axis == 1, covered.count() as u32))
        };
        self.mosaic.labels.clear();
        self.mosaic.labels.extend(walls.eastwards(0).filter_map(label));
        &self.mosaic
    }

    /// The sequence pair, with the walk's numbers for the faces, in O(f) time. It is layout-core's
    /// type, which multibsg's `Compactor` takes as it is.
    pub fn sequence_pair(&mut self) -> &SequencePair {
        for (order, side) in [(&mut self.pair.positive, 0), (&mut self.pair.negative, 1)] {
            order.clear();
            order.extend(self.walls.eastwards(side).map(|face| face as usize));
        }
        &self.pair
    }
}

impl Mosaic {
    /// The floorplans that are one [flip](FlipWalk) away, each once, in O(f) time each. An annealer
    /// is better served by a [`FlipWalk`], which does not allocate.
    ///
    /// ```
    /// use mosaic_sample::Mosaic;
    ///
    /// let pinwheel = Mosaic::from_baxter_permutation(&[1, 4, 2, 0, 3])?;
    /// assert!(pinwheel.neighbours().all(|near| near.neighbours().any(|back| back == pinwheel)));
    /// assert_eq!(pinwheel.neighbours().count(), 8);
    /// # Ok::<(), mosaic_sample::Error>(())
    /// ```
    pub fn neighbours(&self) -> impl Iterator<Item = Self> + use<> {
        let mut walk = FlipWalk::new(self);
        Vec::from_iter(walk.flips()).into_iter().filter_map(move |flip| {
            let undo = walk.apply(flip).ok()?;
            let neighbour = walk.mosaic().clone();
            walk.apply(undo).ok().map(|_| neighbour)
        })
    }
}

impl Walls {
    fn segment(&self, face: u32, axis: usize, side: usize) -> usize {
        self.sides[face as usize][axis][side] as usize
    }

    /// Each face has eight indices: two segments at each corner.
    fn flip_at(&self, index: u64) -> Option<Recut> {
        let [axis, side, end] = [2, 1, 0].map(|place| (index >> place & 1) as usize);
        let flip = Recut { face: (index / 8) as u32, axis, side, end };
        self.partner(flip).map(|_| flip)
    }

    /// The other face of `flip`, if that is one.
    fn partner(&self, Recut { face, axis, side, end }: Recut) -> Option<u32> {
        let ends = self.ends[self.sides.get(face as usize)?[axis][side] as usize];
        let (own, others) = (ends[side], ends[1 - side]);
        // A face that has the whole segment cannot be the shorter one. A simple flip has four
        // descriptions, of which one counts.
        let is_allowed = own[0] != own[1] || (others[0] == others[1] && side + end == 2);
        (own[end] == face && others[end] != OUTSIDE && is_allowed).then_some(others[end])
    }

    fn recut(&mut self, flip @ Recut { face, axis, side, end }: Recut, other: u32) {
        let (across, old) = (1 - axis, self.segment(face, axis, side));
        // The segment that will part the two faces.
        let new = if let Some(next) = self.along(face, axis, side, 1 - end) {
            let extended = self.segment(face, across, 1 - end);
            self.ends[old][side][end] = next;
            self.ends[extended][end][side] = other;
            extended
        } else {
            self.grow(Recut { face: other, axis, side: 1 - side, end: 1 - end }, face, old);
            (self.ends[old][end], self.ends[old][1 - end]) = ([other; 2], [face; 2]);
            old
        };
        self.grow(flip, other, new);
    }

    /// The flip's face takes the far corner of `other`, which retreats to segment `new`.
    fn grow(&mut self, Recut { face, axis, side, end }: Recut, other: u32, new: usize) {
        for (axis, side, end) in [(axis, side, end), (1 - axis, end, side)] {
            let segment = self.segment(other, axis, side);
            let last = &mut self.ends[segment][side][end];
            *last = if *last == other { face } else { *last };
        }
        self.sides[face as usize][axis][side] = self.sides[other as usize][axis][side];
        self.sides[other as usize][1 - axis][end] = new as u32;
    }

    /// The next face towards `end` that has the same segment on that side.
    fn along(&self, face: u32, axis: usize, side: usize, end: usize) -> Option<u32> {
        let is_last = self.ends[self.segment(face, axis, side)][side][end] == face;
        (!is_last).then(|| self.ends[self.segment(face, 1 - axis, end)][1 - end][side])
    }

    /// The faces from west to east, and southwards for `side` 0 or northwards for 1.
    fn eastwards(&self, side: usize) -> impl Iterator<Item = u32> {
        let first = self.ends[0][0][1 - side];
        successors(Some(first), move |&face| Some(self.successor(face, side)?.1))
    }

    /// The next face in that order, and the axis on which it lies beyond this one. It is the first
    /// one past the segment that ends at the face's far corner.
    fn successor(&self, face: u32, side: usize) -> Option<(usize, u32)> {
        let level = self.ends[self.segment(face, 1, side)];
        let (axis, next) = if level[side][1] == face && level[1 - side][0] != OUTSIDE {
            (1, level[1 - side][0])
        } else {
            (0, self.ends[self.segment(face, 0, 1)][0][1 - side])
        };
        (next != OUTSIDE).then_some((axis, next))
    }
}
