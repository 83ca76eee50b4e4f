use crate::error::require_faces;
use crate::{Error, Label, MAX_FACES, Mosaic};

/// Two orders of the faces. A face is west of those that follow it in both, and north of those that
/// follow it in `positive` and precede it in `negative`.
///
/// It converts `into` the [`layout_core::SequencePair`] that packers take, with face i for block i.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SequencePair {
    /// The faces from north-west to south-east.
    pub positive: Vec<usize>,
    /// The faces from south-west to north-east.
    pub negative: Vec<usize>,
}

impl From<SequencePair> for layout_core::SequencePair {
    fn from(SequencePair { positive, negative }: SequencePair) -> Self {
        Self { positive, negative }
    }
}

impl Mosaic {
    /// The Baxter permutation of `0..f`: the faces' numbers, read from south-west to north-east.
    /// Takes O(f) time.
    ///
    /// ```
    /// use mosaic_sample::Mosaic;
    ///
    /// let pinwheel = Mosaic::from_baxter_permutation(&[1, 4, 2, 0, 3])?;
    /// assert_eq!(pinwheel.baxter_permutation(), [1, 4, 2, 0, 3]);
    /// assert!(!pinwheel.is_slicing());
    /// assert!(Mosaic::from_baxter_permutation(&[1, 3, 0, 2]).is_err());
    /// # Ok::<(), mosaic_sample::Error>(())
    /// ```
    pub fn baxter_permutation(&self) -> Vec<usize> {
        let mut ring = Ring::of(&[0], self.faces());
        let mut sides = [vec![0], vec![0]];
        for (face, label) in (1..).zip(self.labels().iter().rev()) {
            let side = &mut sides[usize::from(label.is_up())];
            let kept = side.len() - label.covered() as usize;
            let furthest = side[kept];
            side.truncate(kept);
            ring.insert_after(if label.is_up() { furthest } else { ring.previous[furthest] }, face);
            sides.iter_mut().for_each(|side| side.push(face));
        }
        let order = std::iter::successors(Some(self.faces()), |&face| Some(ring.next[face]));
        order.skip(1).take(self.faces()).collect()
    }

    /// The inverse of [`baxter_permutation`](Self::baxter_permutation), in O(f) time.
    ///
    /// # Errors
    /// The values are no permutation of `0..f`, or no Baxter permutation, or there are none or over
    /// [`MAX_FACES`].
    pub fn from_baxter_permutation(values: &[usize]) -> Result<Self, Error> {
        require_faces(values.len(), MAX_FACES, "a mosaic floorplan")?;
        let position = inverse(values)?;
        // Unlinking from the largest down leaves each value its neighbours among the smaller ones.
        let mut ring = Ring::of(values, values.len());
        (1..values.len()).rev().for_each(|face| ring.link(ring.previous[face], ring.next[face]));
        let mut sides = [vec![0], vec![0]];
        let mut labels = Vec::with_capacity(values.len() - 1);
        for face in 1..values.len() {
            let up = position[face] > position[face - 1];
            let furthest = if up { ring.previous[face] } else { ring.next[face] };
            let side = &mut sides[usize::from(up)];
            let kept = side.iter().rposition(|&f| f == furthest).ok_or(Error::NotBaxter(face))?;
            labels.push(Label::new(up, (side.len() - kept) as u32));
            side.truncate(kept);
            sides.iter_mut().for_each(|side| side.push(face));
        }
        labels.reverse();
        Ok(Self::from_valid_labels(labels))
    }

    /// The sequence pair, in O(f) time. Its relations hold in every drawing of the floorplan.
    ///
    /// ```
    /// use mosaic_sample::{Label, Mosaic};
    ///
    /// let pair = Mosaic::from_labels([Label::Left(1)])?.sequence_pair();
    /// assert_eq!((pair.positive, pair.negative), (vec![1, 0], vec![1, 0]));
    /// # Ok::<(), mosaic_sample::Error>(())
    /// ```
    pub fn sequence_pair(&self) -> SequencePair {
        let positive = (0..self.faces()).rev().collect();
        SequencePair { positive, negative: self.baxter_permutation() }
    }

    /// Whether cuts right across, applied again to each piece, can make the floorplan. Takes O(f)
    /// time.
    pub fn is_slicing(&self) -> bool {
        // It is, when joining neighbouring runs of consecutive values leaves a single run.
        let mut runs: Vec<(usize, usize)> = Vec::new();
        for value in self.baxter_permutation() {
            let (mut low, mut high) = (value, value + 1);
            while let Some(run) = runs.pop_if(|run| run.1 == low || run.0 == high) {
                (low, high) = (low.min(run.0), high.max(run.1));
            }
            runs.push((low, high));
        }
        runs.len() == 1
    }
}

/// Where each value stands.
pub(super) fn inverse(values: &[usize]) -> Result<Vec<usize>, Error> {
    let mut position = vec![usize::MAX; values.len()];
    for (index, &value) in values.iter().enumerate() {
        let slot = position.get_mut(value).filter(|slot| **slot == usize::MAX);
        *slot.ok_or(Error::NotPermutation(value))? = index;
    }
    Ok(position)
}

/// A circular list of values below some `end`, which marks where it starts and stops.
struct Ring {
    next: Vec<usize>,
    previous: Vec<usize>,
}

impl Ring {
    fn of(values: &[usize], end: usize) -> Self {
        let mut ring = Self { next: vec![end; end + 1], previous: vec![end; end + 1] };
        values.iter().for_each(|&value| ring.insert_after(ring.previous[end], value));
        ring
    }

    fn link(&mut self, first: usize, second: usize) {
        (self.next[first], self.previous[second]) = (second, first);
    }

    fn insert_after(&mut self, member: usize, value: usize) {
        self.link(value, self.next[member]);
        self.link(member, value);
    }
}
