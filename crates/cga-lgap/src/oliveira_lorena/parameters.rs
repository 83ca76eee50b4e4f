use crate::Error;

/// The genetic algorithm's settings. The defaults are the paper's, where it gives any.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameters {
    /// How much the rejection threshold rises in a generation: 0.005.
    pub epsilon: f64,
    /// The paper's d, the part of gmax that g - f is expected to stay below: 0.15.
    pub deviation: f64,
    /// The part of a first schema's positions that are open: 0.5.
    pub open_share: f64,
    /// The part of the population, from its best, that bases are drawn from: 0.1.
    pub base_share: f64,
    /// The chance that a structure is mutated: 1.
    pub mutation_rate: f64,
    /// The paper's nw, the positions in the window of 2-opt moves: 20.
    pub neighbourhood_width: usize,
    /// The first population, for each gate: 1.
    pub first_population: usize,
    /// The most individuals, for each gate: 1, our choice. The memory cap may allow fewer.
    pub population_cap: usize,
    /// The bases drawn in a generation: 30, our choice.
    pub recombinations: usize,
    /// A trial ends after this many generations, if its population lasts: 500, our choice.
    pub generations: u64,
    /// The independent trials: 10.
    pub trials: u64,
    /// Whether to leave out [our additions](super#our-additions), apart from the cap above: false.
    pub as_printed: bool,
}

impl Default for Parameters {
    fn default() -> Self {
        Self {
            epsilon: 0.005,
            deviation: 0.15,
            open_share: 0.5,
            base_share: 0.1,
            mutation_rate: 1.0,
            neighbourhood_width: 20,
            first_population: 1,
            population_cap: 1,
            recombinations: 30,
            generations: 500,
            trials: 10,
            as_printed: false,
        }
    }
}

macro_rules! setters {
    ($($setter:ident $field:ident $kind:ty,)*) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $setter(self, $field: $kind) -> Self {
            Self { $field, ..self }
        }
    )*};
}

impl Parameters {
    /// The paper's algorithm, apart from its errors. As there, only memory limits its population.
    ///
    /// It finds far worse layouts than the default, and does not reach the published results.
    ///
    /// ```
    /// use cga_lgap::oliveira_lorena::{Parameters, solve};
    /// use cga_lgap::{Netlist, Options, Problem};
    ///
    /// let ring = Netlist::new(6, (0..6).map(|gate| [gate, (gate + 1) % 6]))?;
    /// let outcome = solve(&Problem::new(&ring)?, &Parameters::as_printed(), &Options::default())?;
    /// assert_eq!(outcome.value(), Some(3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_printed() -> Self {
        Self { as_printed: true, population_cap: usize::MAX, ..Self::default() }
    }

    setters! {
        with_epsilon epsilon f64,
        with_deviation deviation f64,
        with_open_share open_share f64,
        with_base_share base_share f64,
        with_mutation_rate mutation_rate f64,
        with_neighbourhood_width neighbourhood_width usize,
        with_first_population first_population usize,
        with_population_cap population_cap usize,
        with_recombinations recombinations usize,
        with_generations generations u64,
        with_trials trials u64,
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        let is_share = |share: f64| (0.0..=1.0).contains(&share);
        let demands = [
            (self.epsilon > 0.0 && self.epsilon.is_finite(), "epsilon must be above 0"),
            (self.deviation > 0.0 && self.deviation <= 1.0, "deviation must be above 0, up to 1"),
            (is_share(self.open_share), "open_share must be from 0 to 1"),
            (is_share(self.base_share), "base_share must be from 0 to 1"),
            (is_share(self.mutation_rate), "mutation_rate must be from 0 to 1"),
            (self.neighbourhood_width >= 2, "neighbourhood_width must be 2 or more"),
            (self.first_population >= 1, "first_population must be 1 or more"),
            (self.population_cap >= 1, "population_cap must be 1 or more"),
        ];
        demands
            .iter()
            .find(|(holds, _)| !holds)
            .map_or(Ok(()), |(_, why)| Err(Error::Parameter(why)))
    }
}
