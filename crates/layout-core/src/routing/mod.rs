//! Routing grids, routes and cuts.
