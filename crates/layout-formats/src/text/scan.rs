//! Searches that look at eight bytes at a time. Words and lines are too short for `memchr`.

const ONES: u64 = u64::from_le_bytes([1; 8]);
const TOPS: u64 = ONES << 7;

/// Marks each ASCII byte below `limit` by its top bit. Only the lowest mark can be trusted.
#[inline(always)]
fn below(eight: u64, limit: u8) -> u64 {
    eight.wrapping_sub(ONES * u64::from(limit)) & !eight & TOPS
}

#[inline(always)]
fn equal(eight: u64, byte: u8) -> u64 {
    below(eight ^ (ONES * u64::from(byte)), 1)
}

/// The index of the first byte that `marks` marks, or else the length.
#[inline(always)]
fn first_marked(bytes: &[u8], marks: impl Fn(u64) -> u64) -> usize {
    let (chunks, tail) = bytes.as_chunks();
    for (index, &chunk) in chunks.iter().enumerate() {
        let marked = marks(u64::from_le_bytes(chunk));
        if marked != 0 {
            return 8 * index + marked.trailing_zeros() as usize / 8;
        }
    }
    bytes.len() - tail.len() + tail.iter().take_while(|&&b| marks(b.into()) & 0x80 == 0).count()
}

/// How many bytes come before a line end or one of `stops`.
#[inline]
pub(super) fn line_length(bytes: &[u8], stops: [u8; 2]) -> usize {
    first_marked(bytes, |eight| {
        equal(eight, b'\n') | equal(eight, b'\r') | equal(eight, stops[0]) | equal(eight, stops[1])
    })
}

/// How many bytes come before a space, a control character below it, a `;` or a wide character.
#[inline]
pub(super) fn plain_word_length(bytes: &[u8]) -> usize {
    first_marked(bytes, |eight| below(eight, b' ' + 1) | equal(eight, b';') | eight & TOPS)
}

/// Whether two words are the same in any case. Unlike the library's, it unrolls for a keyword.
#[inline(always)]
pub(super) fn is_same(text: &[u8], keyword: &str) -> bool {
    text.len() == keyword.len()
        && text.iter().zip(keyword.as_bytes()).all(|(a, b)| a.eq_ignore_ascii_case(b))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn each_search_agrees_with_a_plain_loop(bytes in prop::collection::vec(any::<u8>(), 0..40)) {
            let before = |stops: fn(&u8) -> bool| bytes.iter().position(stops).unwrap_or(bytes.len());
            prop_assert_eq!(line_length(&bytes, *b"#%"), before(|byte| b"\r\n#%".contains(byte)));
            prop_assert_eq!(plain_word_length(&bytes), before(|&byte| matches!(byte, 0..=b' ' | b';' | 0x80..)));
        }
    }
}
