//! Order cells in a row for the fewest tracks, with a proved lower bound.
