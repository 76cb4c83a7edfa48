//! The sources on the rim that make the box's pressure the fluid's.
//!
//! The box's solver lets fluid leak through the solid's faces. Its Laplacian `L` differs from the
//! fluid's only on the rim, so the fluid's pressure is `L⁻¹(f + σ)` for some σ on the rim alone, which
//! must equal the leak that results: `σ − leak(L⁻¹σ) = leak(L⁻¹f)`. A short rim has that capacitance
//! matrix factored once (Buzbee, Dorr, George and Golub 1971). A long one takes conjugate gradients
//! with `L⁻¹` as the preconditioner, whose residuals never leave the rim.

use nalgebra::DMatrix;
use stagger_machine::{Isa, OutOfMemory};

use super::factors::Factors;
use super::rim::Rim;

/// A longer rim would take more than seconds to factor.
const LONGEST_FACTORED: usize = 3000;
/// With more entries than this for each cell, the matrix costs as much as the iterations that it saves.
const ENTRIES_A_CELL: u64 = 100;
/// The divergence that the iteration may leave, as a share of speed over cell size: some 500 roundings.
const TOLERANCE: f64 = 1e-13;
const MOST_ITERATIONS: usize = 2000;

/// Replaces sources at the rim's taps by the box's pressure there.
pub(crate) type BoxSolve<'a> = &'a mut dyn FnMut(&mut [f64]);

/// An iteration that did not converge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stall {
    iterations: usize,
    share_left: f64,
}

impl From<Stall> for crate::Error {
    fn from(
        Stall {
            iterations,
            share_left,
        }: Stall,
    ) -> Self {
        Self::Formula {
            key: "topography".into(),
            cause: format!(
                "keeps the pressure from converging: {iterations} iterations left a divergence of {share_left:.1e} \
                 of speed over cell size, and {TOLERANCE:e} is allowed; squarer cells or fewer thin walls would \
                 help"
            ),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Sources {
    factors: Option<Factors>,
    most_iterations: usize,
    /// For each of the rim's cells: the source, and the divergence that it leaves.
    source: Vec<f64>,
    residual: Vec<f64>,
    /// The direction of search: its source, its pressure, and the fluid's Laplacian of that.
    direction: [Vec<f64>; 3],
    means: Vec<f64>,
    /// Sources from this step's earlier stages, and the divergences that they remove, which are orthonormal.
    earlier: [[Vec<f64>; 2]; 2],
    known: usize,
}

impl Sources {
    pub(crate) fn iterative(rim: &Rim) -> Self {
        let zeros = || vec![0.0; rim.cells.len()];
        Self {
            factors: None,
            most_iterations: MOST_ITERATIONS,
            source: zeros(),
            residual: zeros(),
            direction: [zeros(), zeros(), zeros()],
            means: vec![0.0; rim.bodies()],
            earlier: [[zeros(), zeros()], [zeros(), zeros()]],
            known: 0,
        }
    }

    /// Factors the capacitance matrix if that pays in a box of so many cells.
    pub(crate) fn plan(
        &mut self,
        rim: &Rim,
        isa: Isa,
        box_cells: u64,
        at_taps: &mut [f64],
        solve: BoxSolve,
    ) -> Result<(), OutOfMemory> {
        let count = rim.cells.len();
        if count > LONGEST_FACTORED
            || (count * count) as u64 > ENTRIES_A_CELL.saturating_mul(box_cells)
        {
            return Ok(());
        }
        // A body's sources sum to zero. The matrix is the identity for the part that does not.
        let mut matrix = DMatrix::<f64>::identity(count, count);
        for column in matrix.as_mut_slice().chunks_exact_mut(count) {
            self.source.copy_from_slice(column);
            rim.centre(&mut self.source, &mut self.means);
            spread(rim, &self.source, at_taps);
            solve(at_taps);
            self.measure_leak(rim, at_taps);
            column
                .iter_mut()
                .zip(&self.residual)
                .for_each(|(entry, leak)| *entry -= leak);
        }
        self.factors = Factors::of(isa, matrix)?;
        Ok(())
    }

    /// Starts the next iteration from nothing. Every step does, so that a saved state need hold no sources.
    pub(crate) fn forget(&mut self) {
        self.known = 0;
    }

    /// Replaces the box's pressure at the taps by the sources that stop its leak. `crossing_rate` is
    /// the largest speed over cell size beside the solid. Allocates nothing.
    pub(crate) fn find(
        &mut self,
        rim: &Rim,
        crossing_rate: f64,
        at_taps: &mut [f64],
        solve: BoxSolve,
    ) -> Result<(), Stall> {
        self.measure_leak(rim, at_taps);
        let outcome = match &mut self.factors {
            Some(factors) => {
                self.source.copy_from_slice(&self.residual);
                factors.solve(&mut self.source);
                Ok(())
            }
            None => self.iterate(rim, crossing_rate, at_taps, solve),
        };
        spread(rim, &self.source, at_taps);
        outcome
    }

    /// Sets the residual to what the pressure `at_taps` lets into the solid, less each body's mean.
    fn measure_leak(&mut self, rim: &Rim, at_taps: &[f64]) {
        self.residual.fill(0.0);
        rim.add_leaks(1.0, at_taps, &mut self.residual);
        rim.centre(&mut self.residual, &mut self.means);
    }

    fn iterate(
        &mut self,
        rim: &Rim,
        crossing_rate: f64,
        at_taps: &mut [f64],
        solve: BoxSolve,
    ) -> Result<(), Stall> {
        let largest = |values: &[f64]| values.iter().fold(0.0, |most, value| value.abs().max(most));
        // Scaled, so that the products of a faint flow do not underflow.
        let scale = crossing_rate
            .max(largest(&self.residual))
            .max(f64::MIN_POSITIVE);
        self.residual.iter_mut().for_each(|value| *value /= scale);
        self.source.fill(0.0);
        for [source, removed] in &self.earlier[..self.known] {
            let share = dot(removed, &self.residual);
            add(&mut self.residual, -share, removed);
            add(&mut self.source, scale * share, source);
        }
        if let Some([source, removed]) = self.earlier.get_mut(self.known) {
            source.copy_from_slice(&self.source);
            removed.copy_from_slice(&self.residual);
        }
        self.direction.iter_mut().for_each(|part| part.fill(0.0));

        let ([source, pressure, laplacian], mut last_product) =
            (&mut self.direction, f64::INFINITY);
        for iterations in 0.. {
            let share_left = largest(&self.residual);
            if share_left <= TOLERANCE {
                break;
            } else if iterations == self.most_iterations {
                return Err(Stall {
                    iterations,
                    share_left,
                });
            }
            spread(rim, &self.residual, at_taps);
            solve(at_taps);
            let product: f64 = rim
                .cells
                .iter()
                .zip(&self.residual)
                .map(|(cell, residual)| at_taps[cell.tap] * residual)
                .sum();
            let kept = product / std::mem::replace(&mut last_product, product);
            for (index, (cell, residual)) in rim.cells.iter().zip(&self.residual).enumerate() {
                source[index] = residual + kept * source[index];
                pressure[index] = at_taps[cell.tap] + kept * pressure[index];
                laplacian[index] = residual + kept * laplacian[index];
            }
            rim.add_leaks(-1.0, at_taps, laplacian);
            let length = product / dot(pressure, laplacian);
            add(&mut self.source, scale * length, source);
            add(&mut self.residual, -length, laplacian);
            rim.centre(&mut self.residual, &mut self.means);
        }
        self.remember(scale);
        Ok(())
    }

    /// Keeps what the iteration has added to its first guess, unless that is too little to stand above its error.
    fn remember(&mut self, scale: f64) {
        let Some([source, removed]) = self.earlier.get_mut(self.known) else {
            return;
        };
        add(removed, -1.0, &self.residual);
        let size = dot(removed, removed).sqrt();
        if size > TOLERANCE.sqrt() {
            removed.iter_mut().for_each(|value| *value /= size);
            for (guess, total) in source.iter_mut().zip(&self.source) {
                *guess = (total - *guess) / scale / size;
            }
            self.known += 1;
        }
    }

    /// Makes it iterate, and give up after so many iterations.
    #[cfg(feature = "test-hooks")]
    pub(crate) fn iterate_at_most(&mut self, iterations: usize) {
        (self.factors, self.most_iterations) = (None, iterations);
    }
}

fn spread(rim: &Rim, values: &[f64], at_taps: &mut [f64]) {
    at_taps.fill(0.0);
    rim.cells
        .iter()
        .zip(values)
        .for_each(|(cell, value)| at_taps[cell.tap] = *value);
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add(total: &mut [f64], factor: f64, values: &[f64]) {
    total
        .iter_mut()
        .zip(values)
        .for_each(|(total, value)| *total += factor * value);
}
