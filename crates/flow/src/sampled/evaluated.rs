//! A formula that is worked out for each column as it is asked for.

use stagger_formula::{Formula, Program, Variable};
use stagger_machine::MAX_LANES;

use super::points::Points;
use crate::setup::{X, Y, Z};

/// Gives a formula's values at its points. `Variable::Input(n)` is the `n`th column that the caller passes.
#[derive(Debug)]
pub(crate) struct Sampled {
    pub(crate) points: Points,
    program: Program,
    /// Empty unless the program needs it.
    noise: Vec<f64>,
    out: Vec<f64>,
}

impl Sampled {
    pub(crate) fn new(formula: &Formula, points: Points) -> Self {
        Self::with_uniform_inputs(formula, points, |_| false)
    }

    /// The inputs for which `is_uniform` holds are one value, and not a column.
    pub(super) fn with_uniform_inputs(
        formula: &Formula,
        points: Points,
        is_uniform: impl Fn(usize) -> bool,
    ) -> Self {
        let rows = points.rows();
        let is_column = |variable| match variable {
            Variable::Input(index) => !is_uniform(index),
            _ => matches!(variable, Variable::Z | Variable::Noise),
        };
        Self {
            program: Program::new(formula, rows, is_column),
            noise: vec![0.0; rows * usize::from(formula.depends_on(Variable::Noise))],
            out: vec![0.0; rows.next_multiple_of(MAX_LANES)],
            points,
        }
    }

    /// The values in column `j` of plane `i`, padded with zeros to whole vectors. Allocates nothing.
    pub(crate) fn column(&mut self, column: [usize; 2], time: f64, inputs: &[&[f64]]) -> &[f64] {
        self.column_by(column, time, |index| inputs[index])
    }

    #[inline]
    pub(super) fn column_by<'a>(
        &mut self,
        column: [usize; 2],
        time: f64,
        input: impl Fn(usize) -> &'a [f64],
    ) -> &[f64] {
        let (points, [i, j], time) = (&self.points, self.points.local(column), [time]);
        if !self.noise.is_empty() {
            points.fill_noise([i, j], &mut self.noise);
        }
        let argument = |variable| match variable {
            Variable::X => &points.positions[X][i..],
            Variable::Y => &points.positions[Y][j..],
            Variable::Z => &points.positions[Z][..],
            Variable::T => &time[..],
            Variable::Noise => &self.noise[..],
            Variable::Input(index) => input(index),
        };
        self.program
            .evaluate(argument, &mut self.out[..points.rows()]);
        &self.out
    }
}
