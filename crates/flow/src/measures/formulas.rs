//! Measures that a formula defines.

use stagger_formula::{Formula, Variable};

use super::sum_where;
use crate::Model;
use crate::fast::{Block, GHOSTS};
use crate::sampled::{Points, Sampled};
use crate::setup::{X, Y, Z};

impl Model {
    /// The mean over the fluid of a formula in which `Variable::Input(n)` is field `n`, with
    /// velocities averaged to the centres of the cells.
    pub fn mean_of(&mut self, formula: &Formula) -> f64 {
        let (setup, time) = (&self.setup, self.clock.time);
        let (fields, nz) = (setup.fields().count(), setup.domain.cells[Z]);
        let used: Vec<_> = (0..fields)
            .filter(|&field| formula.depends_on(Variable::Input(field)))
            .collect();
        let prepare = |block: &Block| {
            let centres = Points::of(&setup.b, &setup.domain, setup.seed, block.planes.clone());
            (Sampled::new(formula, centres), vec![vec![0.0; nz]; fields])
        };
        let planes = Self::by_plane(
            &mut self.slab,
            prepare,
            |scheme, block, (formula, centred), i| {
                let column_sum = |j| {
                    let around = block.around(i, j);
                    for &field in &used {
                        let step = |axis| usize::from(scheme.fields[field].faces == axis);
                        let after = &around.column(field, [step(X) as isize, step(Y) as isize])
                            [GHOSTS + step(Z)..];
                        for ((centre, before), after) in centred[field]
                            .iter_mut()
                            .zip(&around.here(field)[GHOSTS..])
                            .zip(after)
                        {
                            *centre = 0.5 * (before + after);
                        }
                    }
                    let inputs: Vec<&[f64]> = centred.iter().map(Vec::as_slice).collect();
                    sum_where(
                        &formula.column([i, j], time, &inputs)[..nz],
                        scheme.fluid_rows([i, j]),
                    )
                };
                (0..scheme.layout.ny).map(column_sum).sum::<f64>()
            },
        );
        self.total(planes) / self.fluid_cells() as f64
    }

    /// The root mean square of a field less its exact value, if it has one.
    pub fn error_of(&mut self, field: usize) -> Option<f64> {
        let (setup, time) = (&self.setup, self.clock.time);
        let described = setup.fields().nth(field)?;
        let exact = &described.exact.as_ref()?.formula;
        let prepare = |block: &Block| {
            Sampled::new(
                exact,
                Points::of(described, &setup.domain, setup.seed, block.planes.clone()),
            )
        };
        let planes = Self::by_plane(&mut self.slab, prepare, |scheme, block, exact, i| {
            let column_sum = |j| {
                let exact = &exact.column([i, j], time, &[])[..scheme.layout.nz];
                let rows = block
                    .around(i, j)
                    .here(field)
                    .iter()
                    .zip(scheme.free_rows(field, [i, j]))
                    .skip(GHOSTS);
                rows.zip(exact)
                    .filter(|((_, counted), _)| **counted > 0.0)
                    .map(|((value, _), exact)| (value - exact).powi(2))
                    .sum::<f64>()
            };
            (0..scheme.layout.ny)
                .filter(|&j| !scheme.is_on_wall(field, [i, j]))
                .map(column_sum)
                .sum::<f64>()
        });
        Some((self.total(planes) / self.fluid_cells() as f64).sqrt())
    }
}
