//! The values of a steady formula, kept along the axes that it depends on.

use std::ops::Range;

use stagger_formula::Formula;
use stagger_machine::{Buffer, MAX_LANES, OutOfMemory, prefetch};

use super::evaluated::Sampled;
use super::points::Points;

/// How far ahead the supports are asked for: two cache lines.
const COLUMNS_AHEAD: isize = 8;

#[derive(Debug)]
pub(super) struct Table {
    values: Buffer,
    first: [usize; 2],
    /// The columns from one plane to the next, and from one y to the next. 0 where nothing varies.
    strides: [usize; 2],
    /// The values kept for a column: one if it is level, and otherwise whole vectors.
    length: usize,
    /// For each column, the rows outside which it is zero.
    supports: Vec<Range<usize>>,
}

impl Table {
    pub(super) fn new(formula: &Formula, points: &Points) -> Result<Self, OutOfMemory> {
        let mut sampled = Sampled::new(formula, points.distinct_for(formula));
        let [planes, across, rows] = sampled.points.counts();
        let length = if rows == 1 {
            1
        } else {
            rows.next_multiple_of(MAX_LANES)
        };
        let mut values = Buffer::zeros((planes * across).saturating_mul(length))?;
        for (column, out) in sampled
            .points
            .columns()
            .zip(values.chunks_exact_mut(length))
        {
            out.copy_from_slice(&sampled.column(column, 0.0, &[])[..length]);
        }
        let (is_nonzero, rows_a_value) = (|value: &f64| *value != 0.0, points.rows() / rows);
        let support = |column: &[f64]| {
            let end = column
                .iter()
                .rposition(is_nonzero)
                .map_or(0, |last| last + 1);
            column.iter().position(is_nonzero).unwrap_or(0)..end * rows_a_value
        };
        Ok(Self {
            supports: values.chunks_exact(length).map(support).collect(),
            values,
            first: points.first_column(),
            strides: [usize::from(planes > 1) * across, usize::from(across > 1)],
            length,
        })
    }

    /// Whether one value stands for each whole column.
    #[inline(always)]
    pub(super) fn is_level(&self) -> bool {
        self.length == 1
    }

    #[inline(always)]
    fn index(&self, [i, j]: [usize; 2]) -> usize {
        i.wrapping_sub(self.first[0]) * self.strides[0]
            + j.wrapping_sub(self.first[1]) * self.strides[1]
    }

    #[inline(always)]
    pub(super) fn column(&self, column: [usize; 2]) -> &[f64] {
        &self.values[self.index(column) * self.length..][..self.length]
    }

    /// The rows outside which a column is zero.
    #[inline(always)]
    pub(super) fn support(&self, column: [usize; 2]) -> Range<usize> {
        let index = self.index(column);
        prefetch(&self.supports, index as isize + COLUMNS_AHEAD);
        self.supports[index].clone()
    }

    /// Asks for the column that a sweep reads next. The processor loses so thin a stream among those of the fields.
    #[inline(always)]
    pub(super) fn prefetch_after(&self, column: [usize; 2]) {
        let next = self.index(column) + 1;
        let rows = self.supports.get(next).filter(|_| !self.is_level());
        for row in rows.cloned().unwrap_or_default().step_by(MAX_LANES) {
            prefetch(&self.values, (next * self.length + row) as isize);
        }
    }
}
