//! A dense matrix, factored once and solved with at every stage.
//!
//! nalgebra factors it. Its own solves use no wide vectors, and take three times as long.

use std::ops::Range;

use nalgebra::{DMatrix, DVectorViewMut, Dyn, PermutationSequence};
use stagger_machine::{
    Buffer, Isa, MAX_LANES, OutOfMemory, Simd, SimdFloat, lanes, load, splat, store, with_isa,
};

#[derive(Debug)]
pub(super) struct Factors {
    isa: Isa,
    exchanges: PermutationSequence<Dyn>,
    /// The columns of L from the first and then those of U from the last, in the order that a solve reads them. Each
    /// is divided by its diagonal, and lacks it, and is padded with zeros to whole vectors.
    columns: Buffer,
    diagonal: Vec<f64>,
    solution: Buffer,
}

/// Each column of the two triangles in turn, and the rows that it has off the diagonal.
fn triangles(size: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
    let lower = (0..size).map(move |column| (column, column + 1..size));
    lower.chain((0..size).rev().map(|column| (column, 0..column)))
}

fn padded(rows: &Range<usize>) -> Range<usize> {
    rows.start / MAX_LANES * MAX_LANES..rows.end.next_multiple_of(MAX_LANES)
}

impl Factors {
    /// `None` if the matrix is singular.
    pub(super) fn of(isa: Isa, matrix: DMatrix<f64>) -> Result<Option<Self>, OutOfMemory> {
        let (size, lu) = (matrix.nrows(), matrix.lu());
        if !lu.is_invertible() {
            return Ok(None);
        }
        let ((exchanges, lower, upper), mut at) = (lu.unpack(), 0);
        let mut columns =
            Buffer::zeros(triangles(size).map(|(_, rows)| padded(&rows).len()).sum())?;
        for (column, rows) in triangles(size) {
            let (room, triangle) = (
                padded(&rows),
                if rows.start > column { &lower } else { &upper },
            );
            for row in rows {
                columns[at + row - room.start] =
                    triangle[(row, column)] / triangle[(column, column)];
            }
            at += room.len();
        }
        Ok(Some(Self {
            isa,
            exchanges,
            columns,
            diagonal: upper.diagonal().data.into(),
            solution: Buffer::zeros(size.next_multiple_of(MAX_LANES))?,
        }))
    }

    /// Replaces a right-hand side by its solution. Allocates nothing.
    pub(super) fn solve(&mut self, values: &mut [f64]) {
        let size = values.len();
        self.exchanges
            .permute_rows(&mut DVectorViewMut::from_slice(values, size));
        self.solution.fill(0.0);
        self.solution[..size].copy_from_slice(values);
        with_isa!(self.isa, simd => eliminate(simd, size, &self.columns, &mut self.solution));
        for ((value, scaled), pivot) in values.iter_mut().zip(&*self.solution).zip(&self.diagonal) {
            *value = scaled / pivot;
        }
    }
}

#[inline(always)]
fn eliminate<S: Simd>(simd: S, size: usize, mut columns: &[f64], solution: &mut [f64]) {
    for (column, rows) in triangles(size) {
        let (known, rows) = (splat(simd, -solution[column]), padded(&rows));
        let entries;
        (entries, columns) = columns.split_at(rows.len());
        for (out, entries) in solution[rows]
            .chunks_exact_mut(lanes(simd))
            .zip(entries.chunks_exact(lanes(simd)))
        {
            store(
                simd,
                out,
                0,
                load(simd, entries, 0).mul_add(known, load(simd, out, 0)),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::DVector;

    use super::*;

    #[test]
    fn a_solve_undoes_the_matrix_at_any_size() {
        for (size, isa) in (1..=2 * MAX_LANES + 1)
            .flat_map(|size| Isa::available().into_iter().map(move |isa| (size, isa)))
        {
            // Its largest entries lie off the diagonal, so rows must be exchanged. They keep its condition under 3.
            let entry = |row: usize, column: usize| {
                ((row * row + 7 * column) as f64).sin()
                    + f64::from((row + 1) % size == column) * 2.0 * size as f64
            };
            let (matrix, known) = (
                DMatrix::from_fn(size, size, entry),
                DVector::from_fn(size, |row, _| (row as f64).cos()),
            );
            let mut values = &matrix * &known;
            Factors::of(isa, matrix)
                .unwrap()
                .unwrap()
                .solve(values.as_mut_slice());
            assert!(
                (values - known).norm() < 1e-14 * size as f64,
                "{size}, {}",
                isa.name()
            );
        }
    }

    #[test]
    fn a_singular_matrix_has_no_factors() {
        assert!(
            Factors::of(Isa::best(), DMatrix::from_element(3, 3, 1.0))
                .unwrap()
                .is_none()
        );
    }
}
