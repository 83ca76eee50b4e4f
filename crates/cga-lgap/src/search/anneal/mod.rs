//! Simulated annealing of gate orders and of net orders.
//!
//! The state is an order of the gates, or the order in which the nets finish, with the load of each
//! column ([`row`]). The move is a heat-bath insertion: one item is taken out, every place within
//! reach is priced in one scan, and one of them is drawn with its Boltzmann probability. [`tracks`]
//! and [`wire`] differ in what a column costs. Nothing is pruned, and nothing proved.

mod row;
pub mod tracks;
pub mod wire;
