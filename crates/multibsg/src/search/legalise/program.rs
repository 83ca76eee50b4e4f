//! A linear program over positions, in which a soft block's two sides are tied by its area.
//!
//! It is solved approximately by the primal-dual hybrid gradient method, with diagonal step sizes.
//! Each row has a *force*, its dual variable, which grows while the row is violated and stays within
//! the row's range. The variables move along the sum of the forces. A range from 0 up makes a row
//! an inequality, an unlimited one an equation, and one from -w to w the cost w |row|.

use layout_core::search::Lane;

use crate::search::board::Board;
use crate::tuning::legaliser::DIFFERENCE_STEP;

/// Cost terms change slowly, so their forces are updated only once in this many iterations.
const COST_PERIOD: usize = 4;

/// A linear form of up to four variables. Unused places have coefficient 0.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub terms: [(usize, f64); 4],
    pub constant: f64,
    pub range: [f64; 2],
    pub force: f64,
}

/// A term of the cost in the difference of two variables, such as a net's length along one axis.
#[derive(Clone, Copy, Debug)]
pub struct Difference {
    pub plus: usize,
    pub minus: usize,
    pub constant: f64,
    pub range: [f64; 2],
    pub force: f64,
}

/// A width and a height whose product is `area`.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub sides: [usize; 2],
    pub area: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Variable {
    pub value: f64,
    pub range: [f64; 2],
    /// Its coefficient in the cost.
    pub cost: f64,
    /// The cost's, plus the forces on it.
    gradient: f64,
    /// One over its step size.
    mass: f64,
    /// Where it will be after one more step like the last, which is where rows look at it.
    ahead: f64,
}

#[derive(Default)]
pub struct Program {
    pub variables: Vec<Variable>,
    pub rows: Vec<Row>,
    pub differences: Vec<Difference>,
    pub shapes: Vec<Shape>,
    /// The step size of each row's force.
    row_steps: Vec<f64>,
    /// That of a difference, for each unit of its range.
    difference_step: f64,
    /// The step size of each variable that is no side of a shape.
    steps: Vec<f64>,
}

impl Program {
    pub fn add_variable(&mut self, value: f64, range: [f64; 2]) -> usize {
        self.variables.push(Variable { value, range, ahead: value, ..Variable::default() });
        self.variables.len() - 1
    }

    pub fn residual(&self, row: &Row) -> f64 {
        row.terms.iter().fold(row.constant, |sum, &(variable, factor)| {
            sum + factor * self.variables[variable].value
        })
    }

    /// Sets the step sizes, after any change to the rows or the costs. A row that is violated by
    /// `give` gains about `force` in an iteration.
    pub fn prepare(&mut self, force: f64, give: f64) {
        let (stiffness, variables) = (force / give, &mut self.variables);
        variables
            .iter_mut()
            .for_each(|own| (own.gradient, own.mass, own.ahead) = (own.cost, 0.0, own.value));
        self.row_steps.clear();
        for row in &self.rows {
            let mut norm = 0.0;
            for &(variable, factor) in &row.terms {
                let own = &mut variables[variable];
                own.gradient += factor * row.force;
                own.mass += factor.abs() * stiffness;
                norm += if own.range[0] < own.range[1] { factor.abs() } else { 0.0 };
            }
            self.row_steps.push(if norm > 0.0 { stiffness / norm } else { 0.0 });
        }
        self.difference_step = DIFFERENCE_STEP / give;
        for term in &self.differences {
            for (variable, sign) in [(term.plus, 1.0), (term.minus, -1.0)] {
                variables[variable].gradient += sign * term.force;
                variables[variable].mass +=
                    2.0 * COST_PERIOD as f64 * self.difference_step * term.range[1];
            }
        }
        variables
            .iter_mut()
            .for_each(|own| own.mass = if own.mass > 0.0 { own.mass } else { stiffness });
        self.steps = variables.iter().map(|own| 1.0 / own.mass).collect();
        self.shapes.iter().flat_map(|shape| shape.sides).for_each(|side| self.steps[side] = 0.0);
    }

    /// Runs at least so many iterations.
    pub async fn iterate(&mut self, iterations: u64, lane: &mut Lane<Board>) {
        let each = 5 * self.rows.len() + 2 * self.variables.len() + 6 * self.shapes.len();
        for _ in 0..iterations.div_ceil(COST_PERIOD as u64) {
            self.update_differences();
            lane.spend(3 * self.differences.len() as u64).await;
            for _ in 0..COST_PERIOD {
                self.update_rows();
                self.update_variables();
                lane.spend(each as u64).await;
            }
        }
    }

    fn update_differences(&mut self) {
        let variables = &mut self.variables[..];
        for term in &mut self.differences {
            let length = term.constant + variables[term.plus].ahead - variables[term.minus].ahead;
            let force =
                clamped(term.force + self.difference_step * term.range[1] * length, term.range);
            if force != term.force {
                variables[term.plus].gradient += force - term.force;
                variables[term.minus].gradient -= force - term.force;
                term.force = force;
            }
        }
    }

    fn update_rows(&mut self) {
        let variables = &mut self.variables[..];
        for (row, step) in self.rows.iter_mut().zip(&self.row_steps) {
            let residual = row.terms.iter().fold(row.constant, |sum, &(variable, factor)| {
                sum + factor * variables[variable].ahead
            });
            let force = clamped(row.force + step * residual, row.range);
            if force != row.force {
                row.terms.iter().for_each(|&(variable, factor)| {
                    variables[variable].gradient += factor * (force - row.force)
                });
                row.force = force;
            }
        }
    }

    fn update_variables(&mut self) {
        for (own, step) in self.variables.iter_mut().zip(&self.steps) {
            own.move_to(clamped(own.value - step * own.gradient, own.range));
        }
        // A shape moves along its curve, on which the height falls by `slope` as the width grows.
        for &Shape { sides: [across, up], area } in &self.shapes {
            let (width, height) = (self.variables[across], self.variables[up]);
            let slope = height.value / width.value;
            let step = (width.gradient - slope * height.gradient)
                / (width.mass + slope * slope * height.mass);
            let value = clamped(width.value - step, width.range);
            self.variables[across].move_to(value);
            self.variables[up].move_to(area / value);
        }
    }
}

impl Variable {
    #[inline]
    fn move_to(&mut self, value: f64) {
        (self.ahead, self.value) = (2.0 * value - self.value, value);
    }
}

/// `f64::clamp` without its test of the range.
#[inline]
fn clamped(value: f64, [least, most]: [f64; 2]) -> f64 {
    let value = if value < most { value } else { most };
    if value > least { value } else { least }
}
