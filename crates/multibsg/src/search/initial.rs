use layout_core::Stream;
use layout_core::collections::paced;

use super::analytic::first_packing;
use super::shelves::shelves;
use crate::model::{Model, Rigid, Scored};
use crate::tuning::rules::MOST_ITEMS_WITHOUT_SHELVES;
use crate::{Certificate, Objective, bounds};

/// What is known of a problem without a search.
#[derive(Debug)]
pub struct Initial {
    pub lower_bound: u128,
    /// A proof that nothing fits.
    pub refutation: Option<Certificate>,
    /// The first packing, which may break rules.
    pub shelves: Option<Scored>,
    /// The first packing that takes the nets into account, where they count.
    pub wired: Option<Scored>,
    /// The hint itself, if it is a whole and legal packing.
    pub hint: Option<Scored>,
    /// Whether the skyline can honour every constraint.
    pub suits_skyline: bool,
}

impl Initial {
    pub fn new(model: &Model) -> Self {
        let rigid = Rigid::new(model, &mut Stream::new(0, 0));
        // Shelves may have less area than any packing near a hint, and so would replace them all.
        // A large design needs them even so, since its first anneal may outlast the budget.
        let wants_shelves = model.hint.is_empty()
            || model.objective == Objective::Displacement
            || model.items.len() > MOST_ITEMS_WITHOUT_SHELVES;
        let on_shelves = |rigid: &Rigid<'_>| paced::complete(rigid.score(&shelves(&rigid.model)));
        let shelves = match &rigid {
            Some(rigid) => on_shelves(rigid),
            None if !wants_shelves => None,
            None => Rigid::without_relations(model)
                .map_or_else(|| model.score(&shelves(model)), |rigid| on_shelves(&rigid)),
        };
        Self {
            lower_bound: bounds::lower_bound(model),
            refutation: bounds::refutation(model),
            shelves,
            wired: (model.counts_wire() && !model.items.is_empty())
                .then(|| first_packing(model))
                .flatten(),
            hint: model
                .hinted_poses()
                .into_iter()
                .collect::<Option<Vec<_>>>()
                .filter(|_| !model.hint.is_empty())
                .and_then(|poses| model.score(&poses))
                // A miss may overlap, which the checker looks at only later.
                .filter(|scored| matches!(scored, Scored::Legal { .. })),
            suits_skyline: model.rules.is_none() || rigid.is_some(),
        }
    }
}
