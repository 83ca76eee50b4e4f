use layout_core::collections::paced;
use layout_core::search::row_rules::{Candidate, Legality, RowModel, completed_hint, order_of};
use layout_core::{CellId, Netlist, RowError, RowRules, TrackLayout};

use crate::Error;
use crate::bounds::degree_bound;
use crate::model::Instance;
use crate::model::ruled::SizedRow;
use crate::search::{Standing, start};

/// A netlist to lay out in a row, and the cells that may not move.
///
/// Terminals, weights and the pin-level model are all stated on the [`Netlist`].
///
/// ```
/// use cutwidth_gs::{Netlist, Problem};
///
/// let path = Netlist::new(3, [[0, 1], [1, 2]])?;
/// let problem = Problem::new(&path)?.with_fixed([(1, 0)])?;
/// assert_eq!(problem.layout([1, 0, 2])?.track_count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) instance: Instance,
    /// The first layout and bound, made here so that a run has an answer however soon it is
    /// stopped.
    pub(crate) first: Standing,
    /// Each cell's width. Empty if all are 1.
    widths: Vec<u32>,
    rules: RowRules,
    /// Where the engines for rules run: their index, and the first legal layout.
    pub(crate) ruled: Option<(Legality, Candidate)>,
}

impl Problem {
    /// The problem of ordering a copy of `netlist`, in O(p log p) time for p pins.
    ///
    /// # Errors
    /// [`Error::PinArrangements`], which only the pin-level model can cause.
    pub fn new(netlist: &Netlist) -> Result<Self, Error> {
        Instance::new(netlist).map(Self::from_instance)
    }

    fn from_instance(instance: Instance) -> Self {
        let first = start::first(&instance, degree_bound(&instance.whole));
        Self { first, instance, widths: Vec::new(), rules: RowRules::default(), ruled: None }
    }

    /// Fixes each of these cells at its position, counted from 0, in place of any fixed before.
    ///
    /// # Errors
    /// A cell or a position does not exist, or is used in two ways; or as
    /// [`with_rules`](Self::with_rules).
    pub fn with_fixed(
        self,
        cells: impl IntoIterator<Item = (impl Into<CellId>, usize)>,
    ) -> Result<Self, Error> {
        let mut fixed: Vec<_> = cells.into_iter().map(|(cell, at)| (cell.into(), at)).collect();
        fixed.sort_unstable();
        fixed.dedup();
        if fixed == self.fixed() {
            return Ok(self);
        }
        let relaxed = Self::from_instance(self.instance.with_fixed(fixed)?);
        Self { widths: self.widths, rules: self.rules, ..relaxed }.with_first_legal_layout()
    }

    /// The netlist.
    pub fn netlist(&self) -> &Netlist {
        &self.instance.netlist
    }

    /// The fixed cells with their positions.
    pub fn fixed(&self) -> &[(CellId, usize)] {
        &self.instance.fixed
    }

    /// The narrowest layout with the cells in this order: the best pin order for each cell, and
    /// tracks by the left-edge rule. Use it to measure an order of your own, or to start from one.
    /// It takes O(p log p) time for p pins, times the arrangements of a cell's pins.
    ///
    /// # Errors
    /// The order is not each cell once, moves a fixed cell, or breaks a rule.
    pub fn layout(
        &self,
        order: impl IntoIterator<Item = impl Into<CellId>>,
    ) -> Result<TrackLayout, Error> {
        let layout = paced::complete(self.instance.layout(&self.instance.validated_order(order)?));
        self.rules.verify(&layout.positions(self.netlist())?)?;
        Ok(layout)
    }

    /// Gives these cells their widths, and all others a width of 1. Of two rows with the same
    /// tracks, the one with less wire between the cells' [centres](Self::coordinates) then wins.
    ///
    /// # Errors
    /// A cell does not exist, a width is 0, or the row is longer than `u32::MAX`.
    pub fn with_widths(
        self,
        cells: impl IntoIterator<Item = (impl Into<CellId>, u32)>,
    ) -> Result<Self, Error> {
        let mut widths = vec![1; self.netlist().cell_count()];
        for (cell, width) in cells {
            let cell = cell.into();
            *widths.get_mut(cell.index()).ok_or(Error::UnknownCell(cell))? = width;
        }
        self.netlist().cells().zip(&widths).try_fold(0_u32, |length, (cell, &width)| {
            length.checked_add(width).filter(|_| width > 0).ok_or(Error::Width(cell))
        })?;
        if widths.iter().all(|&width| width == 1) {
            widths = Vec::new();
        }
        Self { widths, ..self }.with_first_legal_layout()
    }

    /// A cell's width.
    pub fn width(&self, cell: CellId) -> u32 {
        self.widths.get(cell.index()).copied().unwrap_or(1)
    }

    /// Sets the groups that stay adjacent and the precedences, in place of any set before.
    ///
    /// It finds a first legal order, usually in O(p log p) time for p pins and rules. Overlapping
    /// groups and fixed positions can make that search hard, and its work is limited.
    ///
    /// ```
    /// use cutwidth_gs::{Netlist, Problem, RowRules};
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
        if !self.rules.is_empty() || !self.widths.is_empty() {
            let (legality, relaxed) = (self.legality()?, self.relaxed_layout());
            let first = Candidate::new(self.row(), &legality.repaired(&order_of(&relaxed))?);
            self.ruled = (self.netlist().cell_count() > 0).then_some((legality, first));
        }
        Ok(self)
    }

    fn legality(&self) -> Result<Legality, RowError> {
        Legality::new(self.netlist().cell_count(), &self.rules, self.fixed())
    }

    fn relaxed_layout(&self) -> TrackLayout {
        self.first.best().cloned().unwrap_or_default()
    }

    pub(crate) fn row(&self) -> SizedRow<'_> {
        SizedRow { instance: &self.instance, widths: &self.widths }
    }
}
