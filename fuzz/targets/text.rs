//! Bytes to text, and text to numbers.
#![no_main]

use layout_formats::{Decimal, read_text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(Ok(number)) = read_text(bytes).map(|text| text.parse::<Decimal>()) {
        assert_eq!(number.to_string().parse(), Ok(number));
    }
});
