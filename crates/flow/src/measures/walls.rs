//! What passes through the walls.

use super::sum_where;
use crate::Model;
use crate::fast::GHOSTS;
use crate::sampled::Sampled;
use crate::setup::{Rule, X, Y, Z};

impl Model {
    /// The mean flux of a field that lies at centres through the wall at one `end` of `axis`, along
    /// the positive axis. It is 0 where there is no wall, and where the solid covers it.
    pub fn wall_flux(&self, field: usize, axis: usize, end: usize) -> f64 {
        let (domain, described) = (&self.setup.domain, self.field(field));
        if !domain.is_walled(axis) {
            return 0.0;
        }
        let wall = self.points(field).on_wall(domain, axis, end);
        let columns = wall.columns().filter(|[i, _]| self.planes().contains(i));
        let first_row = if axis == Z {
            end * (domain.cells[Z] - 1)
        } else {
            0
        };
        let fluid = |column| &self.slab.scheme.fluid_rows(column)[first_row..];
        let sum = match &described.walls[axis][end] {
            Rule::NoFlux => 0.0,
            Rule::Flux(flux) => {
                let mut flux = Sampled::new(&flux.formula, wall.clone());
                let passed = |column| {
                    sum_where(
                        &flux.column(column, self.time(), &[])[..wall.rows()],
                        fluid(column),
                    )
                };
                columns.map(passed).sum()
            }
            // From the ghosts that the step itself uses.
            Rule::Value(_) | Rule::Background => {
                let first = GHOSTS + first_row;
                let outward = 2 * end as isize - 1;
                let step = |along: usize| isize::from(axis == along) * outward;
                let fall = |[i, j]: [usize; 2]| {
                    let around = self.slab.block(i).around(i, j);
                    let ghosts = &around.column(field, [step(X), step(Y)])
                        [first.wrapping_add_signed(step(Z))..];
                    around.here(field)[first..first + wall.rows()]
                        .iter()
                        .zip(ghosts)
                        .zip(&fluid([i, j])[GHOSTS..])
                        .map(|((cell, ghost), counts)| counts * (cell - ghost))
                        .sum::<f64>()
                };
                columns.map(fall).sum::<f64>() * outward as f64 * described.diffusivity_along(axis)
                    / domain.spacing(axis)
            }
        };
        // Adding zero turns −0 into 0.
        self.total([sum]) * domain.cells[axis] as f64 / domain.cell_count() as f64 + 0.0
    }
}
