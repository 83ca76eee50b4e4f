use layout_core::{
    Outcome, Routes, RoutingCertificate, RoutingMeasures, RoutingObjective, Verdict,
};
use serde::{Deserialize, Serialize};

use super::Record;
use crate::WriteError;

/// The quad-tree estimates of a design, as stored. Only `proved_density` is a bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct QuadtreeRecord {
    /// The level density.
    pub d0: u64,
    /// The propagation ratio, given or measured.
    pub sigma: f64,
    /// Theorem 3's estimate of the peak density.
    pub density: f64,
    /// Theorem 4's estimate of the wire length.
    pub wirelength: f64,
    /// A peak density that top-down routing reaches, if that was run.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proved_density: Option<u64>,
}

/// What is known of a routing problem, as stored.
///
/// Estimates alone have only `quadtree`, and bounds alone have no routes and no measures. A key
/// without a value is left out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RouteRecord {
    /// What was minimised.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub objective: Option<RoutingObjective>,
    /// Whether the design routes, if capacities were judged.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
    /// The grid that was laid over a placement, as far as it was given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub grid: Option<crate::GridSettings>,
    /// How many layers were summed, if several. The verdict is then two-dimensional.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub summed_layers: Option<u32>,
    /// No routing does better on the objective.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<u64>,
    /// No routing is shorter.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wirelength_lower_bound: Option<u64>,
    /// The total overflow of the routes, if the grid has capacities.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub overflow: Option<u64>,
    /// The peak density of the routes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub density: Option<u64>,
    /// The length of the routes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wirelength: Option<u64>,
    /// The estimates.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub quadtree: Option<QuadtreeRecord>,
    /// The argument behind the bounds.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate: Option<RoutingCertificate>,
    /// The witness.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub routes: Option<Routes>,
}

impl Record for RouteRecord {
    const KIND: &'static str = "route";
}

impl RouteRecord {
    /// The record of an outcome. `measures` are those of its best routes, from the router's `check`.
    /// With `None`, it holds the bounds alone.
    ///
    /// If the design came from a file, set `grid` and `summed_layers` to how it was read.
    ///
    /// # Errors
    /// The measures do not give the outcome's value.
    pub fn new<T>(
        objective: RoutingObjective,
        outcome: &Outcome<Routes, RoutingCertificate, T>,
        measures: Option<&RoutingMeasures>,
    ) -> Result<Self, WriteError> {
        let (routes, measures) = outcome.best().zip(measures).unzip();
        let overflow = measures.and_then(|measures| measures.overflow);
        let is_judged = objective == RoutingObjective::Overflow;
        let value = if is_judged { overflow } else { measures.map(|measures| measures.density) };
        if measures.is_some() && value != outcome.value() {
            return Err(WriteError::OtherMeasures);
        }
        Ok(Self {
            objective: Some(objective),
            verdict: is_judged.then(|| Verdict::new(outcome.lower_bound(), overflow)),
            lower_bound: Some(outcome.lower_bound()),
            wirelength_lower_bound: Some(outcome.certificate().wire_bound),
            overflow,
            density: measures.map(|measures| measures.density),
            wirelength: measures.map(|measures| measures.wire_length),
            certificate: Some(outcome.certificate().clone()),
            routes: routes.cloned(),
            ..Self::default()
        })
    }
}
