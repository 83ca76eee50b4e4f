use std::iter;

use crate::{Error, Label, Mosaic};

impl Mosaic {
    /// A code of at most 3f - 2 bits, padded with zeros to whole bytes. Takes O(f) time.
    ///
    /// Each label, in removal order, is 1 for up or 0 for left, a 1 for each face that it covers
    /// after the first, and a 0. One more 1 marks the end. Bytes fill from their highest bit.
    ///
    /// ```
    /// use mosaic_sample::{Label, Mosaic};
    ///
    /// let mosaic = Mosaic::from_labels([Label::Up(2), Label::Left(1)])?;
    /// assert_eq!(mosaic.code(), [0b1100_0100]);
    /// assert_eq!(Mosaic::from_code(&mosaic.code())?, mosaic);
    /// # Ok::<(), mosaic_sample::Error>(())
    /// ```
    pub fn code(&self) -> Vec<u8> {
        let bits = self.labels().iter().flat_map(|&it| iter::once(it.is_up()).chain(unary(it)));
        let mut bytes = Vec::new();
        for (index, bit) in bits.chain([true]).enumerate() {
            bytes.resize(index / 8 + 1, 0);
            bytes[index / 8] |= u8::from(bit) << (7 - index % 8);
        }
        bytes
    }

    /// The inverse of [`code`](Self::code), in O(f) time.
    ///
    /// # Errors
    /// The bytes are no floorplan's code.
    pub fn from_code(bytes: &[u8]) -> Result<Self, Error> {
        let (last, whole) =
            bytes.split_last().filter(|(last, _)| **last != 0).ok_or(Error::BadCode)?;
        let high_bits = |byte: u8, count: u32| (0..count).map(move |at| byte << at & 0x80 != 0);
        let mut bits = (whole.iter().flat_map(|&byte| high_bits(byte, 8)))
            .chain(high_bits(*last, 7 - last.trailing_zeros()));
        let mut cut_short = false;
        let mosaic = Self::from_labels(iter::from_fn(|| {
            let up = bits.next()?;
            let more = bits.position(|bit| !bit);
            cut_short = more.is_none();
            Some(Label::new(up, u32::try_from(more? + 1).unwrap_or(u32::MAX)))
        }));
        if cut_short { Err(Error::BadCode) } else { mosaic }
    }
}

/// A 1 for each face that the label covers after the first, then a 0.
pub(super) fn unary(label: Label) -> impl Iterator<Item = bool> {
    (1..=label.covered()).map(move |face| face < label.covered())
}
