//! The standing under rules or cell widths, beside that of the relaxation.

use layout_core::search::row_rules::Incumbent;

use super::Standing;
use crate::Certificate;

/// Brings `standing` up to date with the best legal layout, and with the bounds on both problems.
pub fn publish(standing: &mut Standing, incumbent: &mut Incumbent, relaxed: &Standing) {
    if relaxed.lower_bound() > standing.lower_bound() {
        standing.raise_bound(relaxed.lower_bound(), relaxed.certificate().clone());
    }
    incumbent.follow(relaxed.best(), relaxed.lower_bound());
    standing.raise_bound(incumbent.bound, Certificate::ConstrainedSearch);
    let (width, wire) = incumbent.best.score;
    standing.offer(width, wire, incumbent.best.layout.clone());
}
