//! A formula that every stage needs, with what does not change worked out once.

use std::ops::Range;

use stagger_formula::{Formula, Program, Variable};
use stagger_machine::OutOfMemory;

use super::evaluated::Sampled;
use super::points::Points;
use super::table::Table;

/// A formula may keep this many values of its steady parts, or two for each point if that is more.
const TABLE_VALUES: usize = 1 << 22;

/// Whether a variable keeps its value throughout a run.
pub(crate) fn is_steady(variable: Variable) -> bool {
    !matches!(variable, Variable::T | Variable::Input(_))
}

/// A formula's values in one column, as a product that the reader multiplies out on its way through them.
#[derive(Clone, Copy)]
pub(crate) struct Scaled<'a> {
    /// Padded with zeros to whole vectors. `None` if the column is level.
    pub shape: Option<&'a [f64]>,
    pub factor: f64,
}

impl Scaled<'_> {
    #[inline(always)]
    pub(crate) fn at(self, row: usize) -> f64 {
        self.shape
            .map_or(self.factor, |shape| shape[row] * self.factor)
    }
}

/// Gives a formula's values at its points. `Variable::Input(0)` is a column that the caller passes.
#[derive(Debug)]
pub(crate) struct Repeated(Form);

#[derive(Debug)]
enum Form {
    /// A steady table times a function of time, which takes no pass over the column.
    Separable {
        table: Table,
        amplitude: Option<Box<Amplitude>>,
    },
    /// The inputs after the caller's are the tables.
    Mixed {
        rest: Box<Sampled>,
        tables: Vec<Table>,
    },
}

/// A function of time alone, and its latest value.
#[derive(Debug)]
struct Amplitude {
    program: Program,
    time: f64,
    value: f64,
}

impl Amplitude {
    #[inline(always)]
    fn at(&mut self, time: f64) -> f64 {
        if time != self.time {
            self.time = time;
            let (time, value) = ([time], std::slice::from_mut(&mut self.value));
            self.program.evaluate(|_| &time, value);
        }
        self.value
    }
}

impl Repeated {
    pub(crate) fn new(formula: &Formula, points: &Points) -> Result<Self, OutOfMemory> {
        let [steady, changing] = formula.factors(is_steady);
        if changing
            .variables()
            .iter()
            .any(|&variable| variable != Variable::T)
        {
            return Self::mixed(formula, points);
        }
        let amplitude = || Amplitude {
            program: Program::new(&changing, 1, |_| false),
            time: f64::NAN,
            value: f64::NAN,
        };
        Ok(Self(Form::Separable {
            table: Table::new(&steady, points)?,
            amplitude: (changing.as_constant() != Some(1.0)).then(|| Box::new(amplitude())),
        }))
    }

    fn mixed(formula: &Formula, points: &Points) -> Result<Self, OutOfMemory> {
        let count = |points: &Points| points.counts().into_iter().product::<usize>();
        let (mut room, mut parts) = (TABLE_VALUES.max(2 * count(points)), Vec::new());
        let rest = formula.hoist(is_steady, |part| {
            room = room.checked_sub(count(&points.distinct_for(part)))?;
            parts.push(part.clone());
            Some(Variable::Input(parts.len()).into())
        });
        let tables: Vec<_> = parts
            .iter()
            .map(|part| Table::new(part, points))
            .collect::<Result<_, _>>()?;
        let is_uniform = |input: usize| input > 0 && tables[input - 1].is_level();
        let rest = Box::new(Sampled::with_uniform_inputs(
            &rest,
            points.clone(),
            is_uniform,
        ));
        Ok(Self(Form::Mixed { rest, tables }))
    }

    /// The rows of a column outside which the formula is always zero.
    #[inline(always)]
    pub(crate) fn support(&self, column: [usize; 2]) -> Range<usize> {
        match &self.0 {
            Form::Separable { table, .. } => table.support(column),
            Form::Mixed { rest, .. } => 0..rest.points.rows(),
        }
    }

    /// The values in column `j` of plane `i`. Allocates nothing.
    #[inline(always)]
    pub(crate) fn column(&mut self, column: [usize; 2], time: f64, input: &[f64]) -> Scaled<'_> {
        match &mut self.0 {
            Form::Separable { table, amplitude } => {
                let factor = amplitude
                    .as_mut()
                    .map_or(1.0, |amplitude| amplitude.at(time));
                table.prefetch_after(column);
                match table.column(column) {
                    [level] => Scaled {
                        shape: None,
                        factor: level * factor,
                    },
                    shape => Scaled {
                        shape: Some(shape),
                        factor,
                    },
                }
            }
            Form::Mixed { rest, tables } => Scaled {
                shape: Some(evaluate(rest, tables, column, time, input)),
                factor: 1.0,
            },
        }
    }
}

/// Apart, so that the callers' own code stays small.
#[inline(never)]
fn evaluate<'a>(
    rest: &'a mut Sampled,
    tables: &[Table],
    column: [usize; 2],
    time: f64,
    input: &[f64],
) -> &'a [f64] {
    tables.iter().for_each(|table| table.prefetch_after(column));
    rest.column_by(column, time, |index| {
        index
            .checked_sub(1)
            .map_or(input, |table| tables[table].column(column))
    })
}
