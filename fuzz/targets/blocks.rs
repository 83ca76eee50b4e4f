//! Every reader of blocks, with companion files after lines of `===`.
#![no_main]

use layout_formats::{BlockFormat, Format, read_blocks};

libfuzzer_sys::fuzz_target!(|text: &str| {
    BlockFormat::detect("", text);
    for &format in BlockFormat::ALL {
        let mut files = text.split("===\n");
        let Ok(mut read) = read_blocks(files.next().unwrap_or(""), format) else { continue };
        for (&companion, text) in format.companions().iter().zip(files) {
            let _ = read.value.read(companion, text);
        }
        let _ = read.value.scale([]);
    }
});
