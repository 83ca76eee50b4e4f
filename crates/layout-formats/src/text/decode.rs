use std::io::Read;

use crate::{Cause, ReadError};

/// The most bytes that [`read_text`] takes, after unzipping: 2^30.
pub const MAX_TEXT_BYTES: u64 = 1 << 30;
const HEAD_BYTES: u64 = 1 << 12;

/// Reads a file's bytes as text, however it was saved.
///
/// It takes UTF-8 and UTF-16, with or without a byte-order mark, and else Latin-1. With the `gzip`
/// feature it unzips.
///
/// ```
/// let utf16 = [0xff, 0xfe, b'h', 0, b'i', 0];
/// assert_eq!(layout_formats::read_text(&utf16[..])?, "hi");
/// # Ok::<(), layout_formats::ReadError>(())
/// ```
///
/// # Errors
/// The source fails, is no text, or is longer than [`MAX_TEXT_BYTES`].
pub fn read_text(mut source: impl Read) -> Result<String, ReadError> {
    let head = take(&mut source, Vec::new(), HEAD_BYTES)?;
    if !head.starts_with(&[0x1f, 0x8b]) {
        return decode(head, source, MAX_TEXT_BYTES);
    }
    #[cfg(feature = "gzip")]
    {
        let mut unzipped = flate2::read::MultiGzDecoder::new(head.as_slice().chain(source));
        decode(take(&mut unzipped, Vec::new(), HEAD_BYTES)?, unzipped, MAX_TEXT_BYTES)
    }
    #[cfg(not(feature = "gzip"))]
    Err(Cause::Unsupported("reading gzip needs layout-formats' `gzip` feature".into()).into())
}

fn take(source: impl Read, mut bytes: Vec<u8>, most: u64) -> Result<Vec<u8>, ReadError> {
    source.take(most).read_to_end(&mut bytes).map_err(|error| Cause::Io(error.to_string()))?;
    Ok(bytes)
}

fn decode(head: Vec<u8>, rest: impl Read, limit: u64) -> Result<String, ReadError> {
    let utf16 = utf16_order(&head);
    // Judging the head alone refuses an endless binary stream at once.
    if utf16.is_none() && is_binary(&head) {
        return Err(Cause::NotText.into());
    }
    let bytes = take(rest, head, limit)?;
    if bytes.len() as u64 > limit {
        return Err(Cause::Limit { what: "a file's size in bytes, unzipped,", limit }.into());
    }
    let mut text = match utf16 {
        Some(unit) => {
            let (pairs, []) = bytes.as_chunks() else { return Err(Cause::NotText.into()) };
            let characters = char::decode_utf16(pairs.iter().copied().map(unit));
            characters.collect::<Result<String, _>>().map_err(|_| Cause::NotText)?
        }
        None => String::from_utf8(bytes)
            .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect()),
    };
    // DOS ends a file with Ctrl-Z, and some tools pad one with zeros.
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    if text.contains('\0') {
        return Err(Cause::NotText.into());
    }
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    Ok(text)
}

fn is_binary(head: &[u8]) -> bool {
    let end = head.iter().rposition(|&byte| byte != 0).map_or(head.len(), |last| last + 1);
    head[..end].contains(&0)
}

/// How to join byte pairs, if this is UTF-16. Without a mark, the zero in each ASCII letter tells.
fn utf16_order(head: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match head {
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "a é\n";
        let wide = |mark: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
        };
        for bytes in [
            format!("\u{feff}{text}\u{1a}").into_bytes(),
            b"a \xe9\n\0\0".to_vec(),
            wide("\u{feff}", u16::to_le_bytes),
            wide("\u{feff}", u16::to_be_bytes),
            wide("", u16::to_le_bytes),
            wide("", u16::to_be_bytes),
        ] {
            assert_eq!(read_text(bytes.as_slice()).as_deref(), Ok(text));
        }
    }

    #[test]
    fn endless_input_is_refused() {
        assert_eq!(read_text(std::io::repeat(0)), Err(Cause::NotText.into()));
        let long = decode(b"a".to_vec(), std::io::repeat(b'a'), 100).unwrap_err();
        assert!(matches!(long.cause(), Cause::Limit { limit: 100, .. }));
    }

    #[cfg(feature = "gzip")]
    #[test]
    fn gzip_is_unzipped_unless_cut_short() {
        let mut zipped = Vec::new();
        let mut encoder = flate2::read::GzEncoder::new(&b"some text"[..], Default::default());
        encoder.read_to_end(&mut zipped).unwrap();
        assert_eq!(read_text(zipped.as_slice()).unwrap(), "some text");
        let cut = read_text(&zipped[..zipped.len() - 4]).unwrap_err();
        assert!(matches!(cut.cause(), Cause::Io(_)));
    }
}
