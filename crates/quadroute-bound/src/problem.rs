use std::ops::Range;
use std::sync::Arc;

use layout_core::{Derating, GridCell, NetId, Routes, RoutingDesign, RoutingError, Verdict};

use crate::bounds::length::QuickBound;
use crate::model::ScanNets;
use crate::{Certificate, Error, Objective, Outcome};

/// The most cells that one net may have pins in: 2^18.
pub const MAX_NET_CELLS: usize = 1 << 18;
/// The most cells on all layers together, for bounds and routes: 2^26.
pub const MAX_LAYER_CELLS: usize = 1 << 26;

/// A design, and what to minimise.
///
/// ```
/// use quadroute_bound::{Grid, Objective, Problem, RoutingDesign};
///
/// let grid = Grid::new(8, 8)?.with_capacities(2, 2)?;
/// let problem = Problem::new(&RoutingDesign::new(grid, [[(0, 0), (7, 5)]])?)?;
/// assert_eq!(problem.objective(), Objective::Overflow);
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    design: RoutingDesign,
    objective: Objective,
    hint: Option<Routes>,
    /// The sums of the nets' quick bounds.
    pub(crate) first_certificate: Certificate,
    pub(crate) scan_sets: Arc<ScanNets>,
}

impl Problem {
    /// The problem of least overflow, or of least density if the grid has no capacities. The second
    /// objective is the [score](crate::Measures::score). It shares the design's data.
    ///
    /// # Errors
    /// A net has pins in more than [`MAX_NET_CELLS`] cells, or the design has layers and no tracks.
    pub fn new(design: &RoutingDesign) -> Result<Self, Error> {
        let (mut quick, mut wire, mut score) = (QuickBound::new(design), 0, 0);
        let mut score_is_wire = design.layers().is_empty();
        for net in (0..design.net_count()).map(NetId::new) {
            if design.pins(net).flatten().nth(MAX_NET_CELLS).is_some() {
                return Err(Error::NetTooLarge(net));
            }
            let (least, priority) = (quick.of(net), u64::from(design.priority(net)));
            (wire, score) =
                (wire + least.wire, u64::saturating_add(score, priority * least.total()));
            score_is_wire &= priority == 1;
        }
        let mut first_certificate = Certificate::default();
        first_certificate.wire_bound = wire;
        first_certificate.score_bound = (!score_is_wire).then_some(score);
        let has_capacities = design.grid().has_capacities();
        if !has_capacities && !design.layers().is_empty() {
            return Err(Error::NoCapacities);
        }
        let objective = if has_capacities { Objective::Overflow } else { Objective::Density };
        let scan_sets = Arc::new(ScanNets::new(design));
        Ok(Self { design: design.clone(), objective, hint: None, first_certificate, scan_sets })
    }

    /// The same design with this objective.
    ///
    /// # Errors
    /// Overflow needs capacities, and density a design without layers.
    pub fn with_objective(self, objective: Objective) -> Result<Self, Error> {
        if !matches!(objective, Objective::Overflow | Objective::Density) {
            return Err(Error::UnknownObjective);
        }
        if objective == Objective::Overflow && !self.design.grid().has_capacities() {
            return Err(Error::NoCapacities);
        }
        if objective == Objective::Density && !self.design.layers().is_empty() {
            return Err(Error::DensityWithLayers);
        }
        Ok(Self { objective, ..self })
    }

    /// The same problem with routes to keep, such as those from before some cells moved. They need
    /// not be legal, complete or on layers. A [start](crate::Options::with_start) goes before them.
    ///
    /// A net whose route still joins its pins keeps it, unless it must give way to lower the
    /// overflow, and the run ends once the overflow is the least. If the hint serves fewer than half
    /// the nets, lacks the design's layers, or the objective is density, it only gives the search its
    /// first routes. To ask many times, use a [`Session`](crate::Session).
    #[must_use]
    pub fn with_hint(self, hint: Routes) -> Self {
        Self { hint: Some(hint), ..self }
    }

    pub(crate) fn hint(&self) -> Option<&Routes> {
        self.hint.as_ref()
    }

    /// The same problem with a share of every layer's tracks held back.
    pub(crate) fn derated(&self, derating: Derating) -> Self {
        Self { design: self.design.derated(|_| derating), ..self.clone() }
    }

    /// The cells on all layers, for a job that keeps a value for each.
    pub(crate) fn dense_nodes(&self) -> Result<usize, Error> {
        match self.design.grid().dense_cells()? * self.design.layers().len().max(1) {
            nodes @ ..=MAX_LAYER_CELLS => Ok(nodes),
            _ => Err(RoutingError::TooMany { what: "cells on all layers", limit: MAX_LAYER_CELLS }
                .into()),
        }
    }

    /// The numbers of the sets that the scan of windows counts.
    pub(crate) fn scan_nets(&self) -> Range<u32> {
        0..self.scan_sets.count(&self.design)
    }

    #[inline]
    pub(crate) fn scan_net(&self, set: u32) -> (&[GridCell], i16) {
        self.scan_sets.get(&self.design, set)
    }

    /// The cells of each net, once for every track that it takes.
    pub(crate) fn wires(&self) -> impl Iterator<Item = &[GridCell]> {
        let tracks = |net| self.design.tracks(NetId::new(net)) as usize;
        self.design
            .nets()
            .enumerate()
            .flat_map(move |(net, pins)| std::iter::repeat_n(pins, tracks(net)))
    }

    /// The grid and the nets.
    pub const fn design(&self) -> &RoutingDesign {
        &self.design
    }

    /// What is minimised first.
    pub const fn objective(&self) -> Objective {
        self.objective
    }

    /// What an outcome of this problem says of routability. The density objective ignores
    /// capacities, and so has no verdict.
    pub fn verdict(&self, outcome: &Outcome) -> Option<Verdict> {
        (self.objective == Objective::Overflow)
            .then(|| Verdict::new(outcome.lower_bound(), outcome.value()))
    }
}
