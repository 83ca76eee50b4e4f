//! The layout and the bounds that a run starts from.

use layout_core::collections::paced;
use layout_core::search::row_anneal::greedy_order;

use super::Incumbent;
use crate::model::{Candidate, Instance};
use crate::{Error, Options};

/// The greedy order's layout.
pub fn first(instance: &Instance) -> Candidate {
    paced::complete(async {
        instance.candidate(&greedy_order(&instance.matrix.hypergraph().await).await).await
    })
}

/// The trivial bounds, and the better of `first` and the caller's start, which wins a tie.
pub fn incumbent<'a>(
    instance: &'a Instance,
    first: Candidate,
    options: &Options,
) -> Result<Incumbent<'a>, Error> {
    let mut incumbent = Incumbent::new(instance);
    if let Some(start) = options.start() {
        incumbent.offer(paced::complete(instance.candidate(&instance.movable_order(start)?)));
    }
    incumbent.offer(first);
    incumbent.publish();
    Ok(incumbent)
}
