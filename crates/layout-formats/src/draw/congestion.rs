//! A congestion map.
