//! Order the gates of a gate matrix for the fewest tracks, then the least wire.
