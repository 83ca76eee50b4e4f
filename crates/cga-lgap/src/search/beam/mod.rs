//! Beam search over the order in which nets finish, for one track fewer than the best.
//!
//! It has the exact search's states and moves, with the subset and commitment rules
//! ([`super::net_orders`]), but goes breadth first. A layer holds the states with equally many
//! finished nets, and only its best few are expanded. States rank by their load, less a look-ahead
//! credit for each unfinished net that would open few others. Dropping the rest is not sound, so a
//! miss proves nothing: the lane tries again with a wider beam and other credits.

mod layers;

pub use self::layers::beam;
use super::net_orders::{MAX_NETS, Verdict};
use super::subproblem::{Subproblem, Task, decide, set_up_work};
use super::{Lane, offer};
use crate::model::Instance;
use crate::tuning::beam::{FIRST_WIDTH, WIDTH_GROWTH_DIVISOR};

/// Asks for one track fewer than the best, with a wider beam after each miss.
pub async fn run(instance: &Instance, memory: usize, mut lane: Lane<'_>) {
    let (mut stream, mut width, mut current) = (lane.stream(), FIRST_WIDTH, None::<Subproblem>);
    'tasks: while let Some(Task { goal, mut order, overfull }) =
        Task::next(instance, &mut lane).await
    {
        for component in overfull {
            if current.as_ref().is_none_or(|subproblem| subproblem.component != component) {
                current = Subproblem::new(instance, component, MAX_NETS, &mut lane).await;
            }
            let Some(subproblem) = &current else { return };
            let nets = loop {
                lane.spend(set_up_work(&subproblem.graph)).await;
                let seed = stream.below_u64(u64::MAX);
                let Some(mut search) = beam(&subproblem.graph, width, memory, seed) else { return };
                match decide(search.as_mut(), goal, &mut lane).await {
                    Some(Verdict::Fits(nets)) => break nets,
                    Some(_) => width = width.saturating_add(width / WIDTH_GROWTH_DIVISOR),
                    None => continue 'tasks,
                }
            };
            subproblem.reorder(instance, &nets, &mut order).await;
        }
        offer(&mut lane, instance, &order).await;
    }
}
