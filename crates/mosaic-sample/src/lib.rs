//! Count, list and uniformly sample mosaic floorplans.
