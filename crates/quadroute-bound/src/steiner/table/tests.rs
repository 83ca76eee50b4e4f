//! The committed files are those that the generator makes. To write them again:
//!
//! ```text
//! cargo test --release -p quadroute-bound --lib -- --ignored write_the_files
//! ```

use super::generate::{classes, file, trees};
use super::{FILES, MOST_PINS};

#[test]
fn the_smaller_files_are_what_the_generator_makes() {
    for pins in 4..MOST_PINS {
        assert!(file(pins) == FILES[pins - 4], "the file for {pins} pins differs");
    }
}

/// All its classes would take too long, so a sample of them stands in.
#[test]
fn the_largest_file_has_the_generators_patterns_and_trees() {
    let ((patterns, classes), file) = (classes(MOST_PINS), FILES[MOST_PINS - 4]);
    assert!(file.starts_with(&patterns));
    let starts = file[patterns.len()..].as_chunks().0;
    for (class, &start) in classes.iter().zip(starts).step_by(29) {
        let own = &file[u32::from_le_bytes(start) as usize..];
        assert!(own.starts_with(&trees(class, MOST_PINS - 2)), "{class:?} differs");
    }
}

#[test]
fn the_files_take_under_a_megabyte() {
    assert!(FILES.iter().map(|file| file.len()).sum::<usize>() < 1_000_000);
}

#[test]
#[ignore = "it writes into the source tree"]
fn write_the_files() {
    for pins in 4..=MOST_PINS {
        let path = format!("{}/src/steiner/table/{pins}.bin", env!("CARGO_MANIFEST_DIR"));
        std::fs::write(path, file(pins)).unwrap();
    }
}
