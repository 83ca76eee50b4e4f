use layout_core::collections::paced;
use layout_core::{CellId, RowError};

use super::operators::{Filling, Fitness, OPEN, defined, recombine};
use super::two_opt;
use crate::{Error, Problem};

/// An individual: for each position between the boundary gates, a movable gate or none (#).
///
/// ```
/// use cga_lgap::oliveira_lorena::Schema;
/// use cga_lgap::{Netlist, Problem};
///
/// let problem = Problem::new(&Netlist::new(3, [[0, 1], [1, 2]])?)?;
/// let schema = Schema::new(&problem, [Some(2), None, Some(0)])?;
/// assert_eq!(schema.cost(), 2 * 3 * 1 + 2);
/// assert!(schema.filled().is_structure());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Schema<'a> {
    pub(super) problem: &'a Problem,
    pub(super) genes: Vec<u32>,
}

impl<'a> Schema<'a> {
    /// The schema with these genes.
    ///
    /// # Errors
    /// There is not one position for each movable gate, or a gate is repeated. A boundary gate is no
    /// gene, and gives [`Error::UnknownCell`].
    pub fn new(
        problem: &'a Problem,
        genes: impl IntoIterator<Item = Option<impl Into<CellId>>>,
    ) -> Result<Self, Error> {
        let gates = &problem.instance.fixed_part.gates;
        let mut used = vec![false; gates.len()];
        let number = |gene: Option<CellId>| {
            let Some(gate) = gene else { return Ok(OPEN) };
            let number = gates.binary_search(&gate).map_err(|_| Error::UnknownCell(gate))?;
            match std::mem::replace(&mut used[number], true) {
                true => Err(Error::Layout(RowError::RepeatedCell(gate))),
                false => Ok(number as u32),
            }
        };
        let genes = genes.into_iter().take(gates.len() + 1).map(|gene| gene.map(Into::into));
        let genes: Vec<u32> = genes.map(number).collect::<Result<_, _>>()?;
        if genes.len() != gates.len() {
            return Err(Error::SchemaLength { found: genes.len(), expected: gates.len() });
        }
        Ok(Self { problem, genes })
    }

    /// The genes from left to right. For a [layout](Problem::layout), put the problem's
    /// [`left`](Problem::left) gates before them and its [`right`](Problem::right) ones after.
    pub fn genes(&self) -> impl ExactSizeIterator<Item = Option<CellId>> {
        self.genes
            .iter()
            .map(|&gene| self.problem.instance.fixed_part.gates.get(gene as usize).copied())
    }

    /// Whether no position is open.
    pub fn is_structure(&self) -> bool {
        !self.genes.contains(&OPEN)
    }

    /// The paper's g: nets times gates times tracks, plus wire. Open positions are skipped.
    pub fn cost(&self) -> u128 {
        Fitness::new(&self.problem.instance)
            .of(paced::complete(self.problem.instance.matrix.score(&defined(&self.genes))))
    }

    /// The paper's f over the whole neighbourhood: the least g of this schema and of those one
    /// 2-opt move away among its gates. It takes cubic time; the algorithm samples a window.
    pub fn trained_cost(&self) -> u128 {
        let fitness = Fitness::new(&self.problem.instance);
        let mut neighbourhood = two_opt::Neighbourhood::new(&self.problem.instance.matrix);
        paced::complete(neighbourhood.load(&self.genes));
        let (mut least, length) = (self.cost(), neighbourhood.order.len());
        for first in 0..length {
            neighbourhood.list_moves(first, length, &fitness);
            while let Some((_, last)) = neighbourhood.candidates.pop() {
                least = least.min(fitness.of(neighbourhood.score_move(first, last)));
            }
        }
        least
    }

    /// The child of this base and a guide: at each position the base's gate if the child lacks it,
    /// else the guide's, else none.
    ///
    /// # Errors
    /// The guide has another length, or other movable gates.
    pub fn recombined(&self, guide: &Self) -> Result<Self, Error> {
        let [own, theirs] = [self, guide].map(|it| &it.problem.instance.fixed_part.gates);
        match (guide.genes.len(), self.genes.len()) {
            (found, expected) if found != expected => Err(Error::SchemaLength { found, expected }),
            _ if !std::ptr::eq(own, theirs) && own != theirs => Err(Error::ForeignSchema),
            _ => Ok(Self { genes: recombine(&self.genes, &guide.genes), ..*self }),
        }
    }

    /// The structure with each open position given the gate that differs least, by XOR, from its
    /// neighbours. It takes one pass over the pins for each.
    #[must_use]
    pub fn filled(&self) -> Self {
        let mut filling = Filling::new(&self.problem.instance.matrix, self.genes.clone());
        while filling.step().is_some() {}
        Self { genes: filling.genes, ..*self }
    }

    /// The 2-opt move between two positions, if they exist and `first` is before `last`. Neighbours
    /// rotate the schema so that it starts at `last`; others reverse the stretch, both included.
    pub fn two_opt(&self, first: usize, last: usize) -> Option<Self> {
        (first < last && last < self.genes.len()).then(|| {
            let mut moved = self.clone();
            two_opt::apply(&mut moved.genes, first, last);
            moved
        })
    }
}
