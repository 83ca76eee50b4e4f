//! The order of a class: rank, unrank and the iterator.

use num_bigint::BigUint;

use crate::class::Padded;
use crate::walk::Question;
use crate::{Class, Error, Label, Mosaic};

impl Class {
    /// Every floorplan of the class, lazily, in O(f) time each.
    ///
    /// They are sorted by their number of vertical segments, then by their faces on the north side,
    /// then by those on the west side, then by their [labels](Mosaic::labels).
    ///
    /// ```
    /// let class = mosaic_sample::Class::new(5)?;
    /// assert_eq!(class.iter().filter(|mosaic| !mosaic.is_slicing()).count(), 2);
    /// # Ok::<(), mosaic_sample::Error>(())
    /// ```
    pub fn iter(&self) -> Mosaics {
        let class = self.padded();
        Mosaics { q: *class.q.start(), class, answers: Vec::new() }
    }

    /// The position of `mosaic` in [`iter`](Self::iter), from 0. Takes O(f) operations on numbers
    /// of O(f) bits.
    ///
    /// ```
    /// let class = mosaic_sample::Class::new(50)?;
    /// let rank = class.count()? / 3_u32;
    /// assert_eq!(class.rank(&class.unrank(&rank)?)?, rank);
    /// # Ok::<(), mosaic_sample::Error>(())
    /// ```
    ///
    /// # Errors
    /// It is not in the class, or has more than [`MAX_COUNTED_FACES`](crate::MAX_COUNTED_FACES).
    pub fn rank(&self, mosaic: &Mosaic) -> Result<BigUint, Error> {
        let class = self.countable()?;
        if !self.contains(mosaic) {
            return Err(Error::NotInClass);
        }
        let (labels, segments) = self.pad(mosaic);
        let (mut rank, mut left) = (BigUint::ZERO, BigUint::ZERO);
        for (_, count) in class.counts().take_while(|&(q, _)| q <= segments) {
            rank += std::mem::replace(&mut left, count);
        }
        class.state(segments).walk(|question, odds| {
            let yes = match question {
                Question::IsUp { label } => matches!(labels[label], Label::Up(_)),
                Question::CoversMore { label, faces } => labels[label].covered() > faces,
            };
            let before = &left * (odds.all - odds.yes) / odds.all;
            if yes {
                left -= &before;
                rank += before;
            } else {
                left = before;
            }
            yes
        });
        Ok(rank)
    }

    /// The floorplan at position `rank` of [`iter`](Self::iter): the inverse of
    /// [`rank`](Self::rank), at the same cost.
    ///
    /// # Errors
    /// `rank` is not below the count, or there are more than
    /// [`MAX_COUNTED_FACES`](crate::MAX_COUNTED_FACES) faces.
    pub fn unrank(&self, rank: &BigUint) -> Result<Mosaic, Error> {
        let class = self.countable()?;
        let mut rank = rank.clone();
        for (q, mut left) in class.counts() {
            if rank >= left {
                rank -= left;
                continue;
            }
            return Ok(class.strip(class.state(q).walk(|_, odds| {
                let before = &left * (odds.all - odds.yes) / odds.all;
                let yes = rank >= before;
                if yes {
                    left -= &before;
                    rank -= before;
                } else {
                    left = before;
                }
                yes
            })));
        }
        Err(Error::RankOutOfRange)
    }
}

impl IntoIterator for &Class {
    type Item = Mosaic;
    type IntoIter = Mosaics;

    fn into_iter(self) -> Mosaics {
        self.iter()
    }
}

/// The iterator of [`Class::iter`].
#[derive(Clone, Debug)]
pub struct Mosaics {
    class: Padded,
    q: u64,
    /// How the next floorplan starts: its answers to the questions that have two.
    answers: Vec<bool>,
}

impl Iterator for Mosaics {
    type Item = Mosaic;

    fn next(&mut self) -> Option<Mosaic> {
        if !self.class.q.contains(&self.q) {
            return None;
        }
        let mut asked = 0;
        let labels = self.class.state(self.q).walk(|_, odds| {
            if odds.yes == 0 || odds.yes == odds.all {
                return odds.yes > 0;
            }
            if asked == self.answers.len() {
                self.answers.push(false);
            }
            asked += 1;
            self.answers[asked - 1]
        });
        while self.answers.pop_if(|yes| *yes).is_some() {}
        match self.answers.last_mut() {
            Some(last) => *last = true,
            None => self.q += 1,
        }
        Some(self.class.strip(labels))
    }
}

impl std::iter::FusedIterator for Mosaics {}
