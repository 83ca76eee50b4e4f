//! The rows that the relations and the aspect range ask for.

use super::{ANY, Relaxation};
use crate::search::legalise::links::{Demand, Kind, Need};
use crate::search::legalise::program::Row;
use crate::tuning::analytic::macros::TIDY_FORCE;
use crate::tuning::legaliser::CONTACT_STRETCH;

impl Relaxation<'_> {
    /// Adds the demands' rows, and those of the aspect range. A preference gives way at `most_force`.
    pub fn add_demands(&mut self, demands: &[Demand], most_force: f64) {
        let stretch = (CONTACT_STRETCH * self.model.typical_side()).max(1.0);
        for (index, demand) in demands.iter().enumerate() {
            let most = match demand.need {
                Need::Required => f64::INFINITY,
                Need::Preferred => most_force,
                Need::Tidy => TIDY_FORCE * self.scale.force,
            };
            let mirrored = demand.links.iter().filter(|link| link.kind == Kind::Mirrored);
            let centres = Vec::from_iter(
                mirrored.flat_map(|link| link.edges.map(|edge| self.position(edge, link.axis))),
            );
            let mirror = (!centres.is_empty()).then(|| {
                self.program.add_variable(centres.iter().sum::<f64>() / centres.len() as f64, ANY)
            });
            for link in &demand.links {
                let mut row = self.row(
                    link,
                    [
                        if matches!(link.kind, Kind::Level | Kind::Mirrored) { -most } else { 0.0 },
                        most,
                    ],
                );
                row.constant += if link.kind == Kind::WellBefore { stretch } else { 0.0 };
                // A centre does not depend on the size, so that place is free.
                if let (Kind::Mirrored, Some(mirror)) = (link.kind, mirror) {
                    row.terms[1] = (mirror, -2.0);
                }
                self.program.rows.push(row);
                self.demand_of.push(index);
            }
        }
        if let Some(range) = self.model.constraints.aspect {
            // A little inside the range, so that rounding does not leave it.
            let inwards = (range.max() / range.min()).sqrt().min(1.001);
            let (corner, unused) = (2 * self.corner_node(), (2 * self.origin_node(), 0.0));
            for (side, most) in [(0, range.max() / inwards), (1, 1.0 / range.min() / inwards)]
                .into_iter()
                .filter(|&(_, most)| most < 1e6)
            {
                let terms = [
                    (corner + side, 1.0 / most.max(1.0)),
                    (corner + 1 - side, -most.min(1.0)),
                    unused,
                    unused,
                ];
                self.program.rows.push(Row {
                    terms,
                    constant: 0.0,
                    range: [0.0, f64::INFINITY],
                    force: 0.0,
                });
                self.demand_of.push(usize::MAX);
            }
        }
    }

    /// Frees the rows of each preference that is still missed by more than `tolerance`.
    pub fn give_up_preferences(&mut self, demands: &[Demand], tolerance: f64) {
        let mut is_missed = vec![false; demands.len()];
        for (row, &demand) in self
            .program
            .rows
            .iter()
            .zip(&self.demand_of)
            .filter(|&(_, &demand)| demand < demands.len())
        {
            let residual = self.program.residual(row);
            is_missed[demand] |=
                residual > tolerance || (row.range[0] < 0.0 && residual < -tolerance);
        }
        for (row, &demand) in self.program.rows.iter_mut().zip(&self.demand_of) {
            if demands
                .get(demand)
                .is_some_and(|own| is_missed[demand] && own.need != Need::Required)
            {
                (row.range, row.force) = ([0.0; 2], 0.0);
            }
        }
    }
}
