use std::ops::Range;

use layout_core::collections::paced;
use layout_core::search::row_rules::{Candidate, Legality, RowModel, completed_hint, order_of};
use layout_core::{CellId, Netlist, RowError, RowRules, TrackLayout};

use crate::model::ruled::Columns;
use crate::model::{self, Instance};
use crate::search::start;
use crate::{Error, MAX_SIZE, Objective};

/// A gate matrix to lay out, its boundary gates and its objective.
///
/// The gates are the [`Netlist`]'s cells. A net with a terminal on the left or right side runs to
/// the first or last column. A net of weight w is a bus: it takes w tracks, and its wire counts w
/// times. A gate is one column, so vertical terminals and the order of pins change nothing.
///
/// ```
/// use cga_lgap::{Netlist, Objective, Problem};
///
/// let path = Netlist::new(4, [[0, 1], [1, 2], [2, 3]])?;
/// let problem = Problem::new(&path)?.with_boundary([1], [2])?.with_objective(Objective::Tracks)?;
/// assert_eq!(problem.layout([1, 0, 3, 2])?.track_count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) instance: Instance,
    /// The first layout, made here so that a run has an answer however soon it is stopped.
    pub(crate) first: model::Candidate,
    rules: RowRules,
    /// Where the engines for rules run: their index, and the first legal layout.
    pub(crate) ruled: Option<(Legality, Candidate)>,
}

impl Problem {
    /// The problem of ordering a copy of `netlist`, in O(p log p) time for p pins.
    ///
    /// # Errors
    /// [`Error::TooLarge`].
    pub fn new(netlist: &Netlist) -> Result<Self, Error> {
        let pins: usize = netlist.nets().map(|net| netlist.cells_of(net).len()).sum();
        match pins + netlist.cell_count() + netlist.net_count() {
            size if size > MAX_SIZE => Err(Error::TooLarge(size)),
            _ => Instance::new(netlist.clone(), Vec::new(), Vec::new()).map(Self::from_instance),
        }
    }

    fn from_instance(instance: Instance) -> Self {
        Self { first: start::first(&instance), instance, rules: RowRules::default(), ruled: None }
    }

    /// Fixes the first and the last columns, in place of any fixed before. Both lists read from
    /// left to right, so the last gate of `right` is the last of the layout.
    ///
    /// # Errors
    /// A gate does not exist, or is listed twice; or as [`with_rules`](Self::with_rules).
    pub fn with_boundary(
        self,
        left: impl IntoIterator<Item = impl Into<CellId>>,
        right: impl IntoIterator<Item = impl Into<CellId>>,
    ) -> Result<Self, Error> {
        let most = self.instance.netlist.cell_count() + 1;
        let left = left.into_iter().take(most).map(Into::into).collect();
        let right = right.into_iter().take(most).map(Into::into).collect();
        if (&left, &right) == (&self.instance.fixed_part.left, &self.instance.fixed_part.right) {
            return Ok(self);
        }
        let Instance { netlist, objective, .. } = self.instance;
        let relaxed =
            Self::from_instance(Instance { objective, ..Instance::new(netlist, left, right)? });
        Self { rules: self.rules, ..relaxed }.with_first_legal_layout()
    }

    /// Sets what to minimise: by default the tracks, and then the wire.
    ///
    /// # Errors
    /// [`Error::Parameter`] for an objective that this release does not know.
    pub fn with_objective(self, objective: Objective) -> Result<Self, Error> {
        match objective {
            Objective::TracksThenWire | Objective::Tracks | Objective::WireWithin(_) => {
                Ok(Self { instance: Instance { objective, ..self.instance }, ..self })
            }
            _ => Err(Error::Parameter("`objective` is of an unknown kind")),
        }
    }

    /// The netlist.
    pub fn netlist(&self) -> &Netlist {
        &self.instance.netlist
    }

    /// The gates in the first columns, from left to right.
    pub fn left(&self) -> &[CellId] {
        &self.instance.fixed_part.left
    }

    /// The gates in the last columns, from left to right.
    pub fn right(&self) -> &[CellId] {
        &self.instance.fixed_part.right
    }

    /// What to minimise.
    pub fn objective(&self) -> Objective {
        self.instance.objective
    }

    /// The layout with the gates in this order, and tracks by the left-edge rule. Use it to measure
    /// an order of your own, or to start from one. It takes O(p log p) time for p pins.
    ///
    /// # Errors
    /// The order is not each gate once, moves a fixed gate, or breaks a rule.
    pub fn layout(
        &self,
        order: impl IntoIterator<Item = impl Into<CellId>>,
    ) -> Result<TrackLayout, Error> {
        let layout =
            TrackLayout::unrouted(order.into_iter().take(self.instance.netlist.cell_count() + 1));
        self.rules.verify(&layout.positions(self.netlist())?)?;
        Ok(paced::complete(self.instance.layout(&self.instance.movable_order(&layout)?)))
    }

    /// For each net, the columns that it covers in a layout. It takes linear time.
    ///
    /// # Errors
    /// The order is not each gate once.
    pub fn spans(&self, layout: &TrackLayout) -> Result<Vec<Range<usize>>, Error> {
        layout.positions(self.netlist())?;
        let spans = paced::complete(model::spans(self.netlist(), layout.order()));
        Ok(spans.iter().map(|span| span.start.min(span.end)..span.end).collect())
    }

    /// Sets the groups that stay adjacent and the precedences, in place of any set before.
    ///
    /// It finds a first legal order, usually in O(p log p) time for p pins and rules. Overlapping
    /// groups and fixed positions can make that search hard, and its work is limited.
    ///
    /// ```
    /// use cga_lgap::{Netlist, Problem, RowRules};
    ///
    /// let rules = RowRules::default().with_adjacent([0, 2]).with_before(2, 1);
    /// let problem = Problem::new(&Netlist::new(3, [[0, 1], [1, 2]])?)?.with_rules(rules)?;
    /// assert!(problem.layout([0, 2, 1]).is_ok() && problem.layout([0, 1, 2]).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Layout`]: a rule names an unknown cell, no order is legal, or the search gave up.
    pub fn with_rules(self, rules: RowRules) -> Result<Self, Error> {
        Self { rules, ..self }.with_first_legal_layout()
    }

    /// The groups that stay adjacent, and the precedences.
    pub fn rules(&self) -> &RowRules {
        &self.rules
    }

    /// A legal layout near a hint, to [start](crate::Options::with_start) from.
    ///
    /// The hint may be partial or illegal, and unknown or repeated cells are skipped. A cell that it
    /// lacks goes beside a neighbour, and a legal order is kept as it is. If the search for a legal
    /// order gives up, the answer is the problem's own first layout. The time is that of
    /// [`with_rules`](Self::with_rules).
    pub fn layout_near(&self, hint: impl IntoIterator<Item = impl Into<CellId>>) -> TrackLayout {
        let order = completed_hint(self.netlist(), hint.into_iter().map(Into::into));
        match self.legality().and_then(|legality| legality.repaired(&order)) {
            Ok(order) => paced::complete(self.row().layout(&order)),
            Err(_) => {
                self.ruled.as_ref().map_or_else(|| self.relaxed_layout(), |it| it.1.layout.clone())
            }
        }
    }

    fn with_first_legal_layout(mut self) -> Result<Self, Error> {
        self.ruled = None;
        if !self.rules.is_empty() {
            let (legality, relaxed) = (self.legality()?, self.relaxed_layout());
            let first = Candidate::new(self.row(), &legality.repaired(&order_of(&relaxed))?);
            self.ruled = (self.netlist().cell_count() > 0).then_some((legality, first));
        }
        Ok(self)
    }

    fn legality(&self) -> Result<Legality, RowError> {
        let gates = self.netlist().cell_count();
        let right = self.right().iter().copied().zip(gates - self.right().len()..);
        let fixed: Vec<_> = self.left().iter().copied().zip(0..).chain(right).collect();
        Legality::new(gates, &self.rules, &fixed)
    }

    fn relaxed_layout(&self) -> TrackLayout {
        self.first.layout.clone()
    }

    pub(crate) fn row(&self) -> Columns<'_> {
        Columns::new(self.netlist())
    }
}
