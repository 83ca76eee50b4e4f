//! Read and write netlists, blocks, routing grids and layoutkit results.
