use layout_core::{
    Derating, Headroom, HotSpot, LayerUse, LayeredRoutes, Outcome, Routes, RoutingCertificate,
    RoutingMeasures, RoutingObjective, Verdict,
};
use serde::{Deserialize, Serialize};

use super::Record;
use crate::routing::hint::by_name;
use crate::{LayerSettings, RoutingFile, WriteError};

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

/// The model under which a DEF was routed. A result that names none was made under the coarse one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum RoutingModel {
    /// Pins and obstructions have their true shapes.
    Metal,
}

/// What the routes take of one layer, as stored.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LayerRecord {
    /// The layer's name.
    pub name: String,
    /// Its figures.
    #[serde(flatten)]
    pub figures: LayerUse,
}

impl LayerRecord {
    /// The records of those of a file's layers that are routed on or used. `uses` has an entry for
    /// each of its design's layers, as the router's `check_layers` gives them.
    pub fn table(file: &RoutingFile, uses: &[LayerUse]) -> Vec<Self> {
        let layers = (0..).zip(file.design.layers().iter().zip(uses));
        let listed = layers.filter(|(at, (_, of))| {
            file.routed_layers.contains(at) || of.used > 0 || of.capacity > 0
        });
        listed.map(|(_, (layer, &figures))| Self { name: layer.name().into(), figures }).collect()
    }
}

/// A [`Headroom`], as stored.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HeadroomRecord {
    /// The highest derating that was found to route.
    pub routable: Option<Derating>,
    /// The lowest that is proved not to.
    pub unroutable: Option<Derating>,
    /// The proof of that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate: Option<RoutingCertificate>,
    /// The routes under `routable`, if they have no layers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub routes: Option<Routes>,
    /// The same if they have.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub layered_routes: Option<LayeredRoutes>,
}

impl HeadroomRecord {
    /// The routes under `routable`, with their layers if they have any.
    pub fn witness(&self) -> Option<Routes> {
        self.layered_routes.clone().map(Routes::from).or_else(|| self.routes.clone())
    }
}

impl From<&Headroom> for HeadroomRecord {
    fn from(headroom: &Headroom) -> Self {
        let (routable, routes) = headroom.routable.clone().unzip();
        let (unroutable, certificate) = headroom.unroutable.clone().unzip();
        let layered_routes = routes.as_ref().and_then(|routes| routes.layered().cloned());
        let routes = routes.filter(|_| layered_routes.is_none());
        Self { routable, unroutable, certificate, routes, layered_routes }
    }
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
    /// The layers that were chosen, and their deratings, if any were.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub layer_settings: Option<LayerSettings>,
    /// The model under which a DEF was read.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub model: Option<RoutingModel>,
    /// How many layers were summed, if several. The verdict is then two-dimensional.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub summed_layers: Option<u32>,
    /// No routing does better on the objective.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<u64>,
    /// No routing is shorter, unless it overflows more than these routes.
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
    /// Their vias, if they have layers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub vias: Option<u64>,
    /// Their score, where the certificate bounds it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub score: Option<u64>,
    /// What they take of each layer.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub layers: Vec<LayerRecord>,
    /// How much of its tracks the design can spare, if that was sought.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub headroom: Option<HeadroomRecord>,
    /// Where the routes are tightest, if that was asked.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub hot_spots: Vec<HotSpot>,
    /// The estimates.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub quadtree: Option<QuadtreeRecord>,
    /// The argument behind the bounds.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate: Option<RoutingCertificate>,
    /// The names of the nets that have these routes, if the design has names.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub net_names: Vec<String>,
    /// The witness, seen from above.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub routes: Option<Routes>,
    /// The witness with its layers and vias, if it has any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub layered_routes: Option<LayeredRoutes>,
}

impl Record for RouteRecord {
    const KIND: &'static str = "route";

    fn format_version(&self) -> u32 {
        let has_layers = self.layer_settings.is_some() || self.layered_routes.is_some();
        let proof = self.certificate.as_ref();
        let has_later_bound =
            proof.is_some_and(|proof| proof.score_bound.is_some() || !proof.weights.is_empty());
        1 + u32::from(
            has_layers || has_later_bound || self.model.is_some() || self.headroom.is_some(),
        )
    }
}

impl RouteRecord {
    /// The record of an outcome. `measures` are those of its best routes, from the router's `check`.
    /// With `None`, it holds the bounds alone.
    ///
    /// If the design came from a file, set `grid`, `layer_settings`, `model` and `summed_layers` to
    /// how it was read, fill `layers` from [`LayerRecord::table`], and copy its names to `net_names`.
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
        let layered = routes.and_then(Routes::layered);
        let mut record = Self {
            objective: Some(objective),
            verdict: is_judged.then(|| Verdict::new(outcome.lower_bound(), overflow)),
            lower_bound: Some(outcome.lower_bound()),
            overflow,
            density: measures.map(|measures| measures.density),
            wirelength: measures.map(|measures| measures.wire_length),
            certificate: Some(outcome.certificate().clone()),
            vias: measures.filter(|_| layered.is_some()).map(|measures| measures.vias),
            score: outcome.certificate().score_bound.and(measures).map(|measures| measures.score),
            routes: routes.map(Routes::without_layers),
            layered_routes: layered.cloned(),
            ..Self::default()
        };
        record.wirelength_lower_bound = record.wire_bound();
        Ok(record)
    }

    /// The certificate's bound on the wire length of routes that are no worse than these. Without
    /// overflow, it counts the detours.
    pub fn wire_bound(&self) -> Option<u64> {
        Some(self.certificate.as_ref()?.wire_bound.saturating_add(self.detours()))
    }

    fn detours(&self) -> u64 {
        self.certificate
            .as_ref()
            .filter(|_| self.overflow == Some(0))
            .map_or(0, |proof| proof.detours)
    }

    /// The certificate's bound on the score, if it holds for routes that are no worse than these.
    /// With layers it does so only without overflow.
    pub fn score_bound(&self) -> Option<u64> {
        let holds = self.layered_routes.is_none() || self.overflow == Some(0);
        Some(
            self.certificate
                .as_ref()?
                .score_bound
                .filter(|_| holds)?
                .saturating_add(self.detours()),
        )
    }

    /// The routes as a hint for the design in `file`, which may have changed. Nets are matched by
    /// name, or by position if the record or the file has no names.
    pub fn hint_for(&self, file: &RoutingFile) -> Option<Routes> {
        let routes = self.witness()?;
        let has_names = !self.net_names.is_empty() && !file.names.is_empty();
        Some(if has_names { by_name(&routes, &self.net_names, file) } else { routes })
    }

    /// The routes with their layers, if they have any, for the router's `check` or as its start.
    pub fn witness(&self) -> Option<Routes> {
        self.layered_routes.clone().map(Routes::from).or_else(|| self.routes.clone())
    }
}
