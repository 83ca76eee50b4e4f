use crate::tuning::multi_bsg::TEMPERATURES;

/// The choices that the paper leaves open.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameters {
    /// The rooms across and up, p and q. By default a square with 1.6 rooms a block, or 3 if some
    /// are no rectangles.
    pub grid: Option<(usize, usize)>,
    /// The first and last temperature of a round, as shares of the cost for each block.
    pub temperatures: (f64, f64),
    /// Whether to leave out all that [we have added](super#our-additions). False by default.
    pub as_printed: bool,
}

impl Default for Parameters {
    fn default() -> Self {
        Self { grid: None, temperatures: TEMPERATURES, as_printed: false }
    }
}

impl Parameters {
    /// The paper's algorithm, apart from its errors: its four moves and its layer assignment.
    ///
    /// ```
    /// use multibsg::multi_bsg::{self, Parameters};
    /// use multibsg::{Block, BlockDesign, Options, Problem};
    ///
    /// let l = Block::polygon([(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)])?;
    /// let problem = Problem::new(&BlockDesign::new(vec![l; 2])?)?;
    /// let outcome = multi_bsg::solve(&problem, &Parameters::as_printed(), &Options::default())?;
    /// assert_eq!((outcome.stats().area_ratio, outcome.stats().multiplicity), (Some(1.0), 5));
    /// # Ok::<(), multibsg::Error>(())
    /// ```
    pub fn as_printed() -> Self {
        Self { as_printed: true, ..Self::default() }
    }

    /// Sets the [`grid`](Self::grid).
    #[must_use]
    pub fn with_grid(self, p: usize, q: usize) -> Self {
        Self { grid: Some((p, q)), ..self }
    }

    /// Sets the [`temperatures`](Self::temperatures).
    #[must_use]
    pub fn with_temperatures(self, first: f64, last: f64) -> Self {
        Self { temperatures: (first, last), ..self }
    }
}
