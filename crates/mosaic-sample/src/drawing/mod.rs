//! Rectangular drawings, also called strong rectangulations: floorplans that differ as soon as other
//! faces touch.
//!
//! The box is filled from the north-west. The filled part is a staircase, and each move puts a face
//! into one of its inner corners. A rule on consecutive moves leaves one sequence for each drawing.

mod ceiling;
mod sampler;
mod staircase;
mod table;

use num_bigint::BigUint;
pub use sampler::{DrawingSampler, MAX_DRAWING_FACES};
use table::{Layer, Stair};

use crate::Error;
use crate::error::require_faces;

/// The most faces for which drawings are counted.
pub const MAX_COUNTED_DRAWING_FACES: usize = 1000;

/// The number of rectangular drawings with this many faces (OEIS A342141). Takes O(f³) additions of
/// numbers of O(f) bits, and holds O(f²) of them.
///
/// ```
/// assert_eq!(mosaic_sample::count_drawings(6)?, 642_u32.into());
/// # Ok::<(), mosaic_sample::Error>(())
/// ```
///
/// # Errors
/// `faces` is 0 or above [`MAX_COUNTED_DRAWING_FACES`].
pub fn count_drawings(faces: usize) -> Result<BigUint, Error> {
    require_faces(faces, MAX_COUNTED_DRAWING_FACES, "counting drawings")?;
    let top = (0..faces).fold(Layer::<BigUint>::last(), |layer, _| layer.earlier(faces, 0..=faces));
    Ok(top.completions(Stair::EMPTY).cloned().unwrap_or_default())
}
