//! Where a field has its values, and the noise there.

use std::ops::Range;

use stagger_formula::{Formula, Variable};

use crate::setup::{Domain, Field, X, Y, Z};

/// Where a field has its values in some planes of the grid, or on one wall.
#[derive(Clone, Debug)]
pub(crate) struct Points {
    /// The cell that is first along each axis, counted in the whole grid.
    first: [usize; 3],
    cells: [Vec<usize>; 3],
    pub(super) positions: [Vec<f64>; 3],
    noise_seed: u64,
}

impl Points {
    /// The points of `field` in `planes`, which may run past the end of a periodic x.
    pub(crate) fn of(field: &Field, domain: &Domain, seed: u64, planes: Range<usize>) -> Self {
        let faces = field.faces(domain);
        let cell = |axis: usize, index: usize| {
            let cell = index % domain.cells[axis];
            // A velocity through a wall is zero whatever its formula, which need have no value there.
            if faces == Some(axis) && domain.is_walled(axis) {
                cell.max(1)
            } else {
                cell
            }
        };
        let position = |axis, cell| {
            if faces == Some(axis) {
                domain.face(axis, cell)
            } else {
                domain.centre(axis, cell)
            }
        };
        let ranges = [planes, 0..domain.cells[Y], 0..domain.cells[Z]];
        let cells = [X, Y, Z].map(|axis| {
            ranges[axis]
                .clone()
                .map(|index| cell(axis, index))
                .collect::<Vec<_>>()
        });
        Self {
            first: ranges.map(|range| range.start),
            positions: [X, Y, Z].map(|axis| {
                cells[axis]
                    .iter()
                    .map(|&cell| position(axis, cell))
                    .collect()
            }),
            cells,
            noise_seed: field.name.bytes().map(u64::from).fold(mix(0, seed), mix),
        }
    }

    /// The points moved onto the wall at one `end` of `axis`, along which there is then one.
    pub(crate) fn on_wall(mut self, domain: &Domain, axis: usize, end: usize) -> Self {
        self.first[axis] = end * (domain.cells[axis] - 1);
        self.cells[axis] = vec![self.first[axis]];
        self.positions[axis] = vec![domain.ends(axis)[end]];
        self
    }

    /// The points less those that `formula` cannot tell apart.
    pub(crate) fn distinct_for(&self, formula: &Formula) -> Self {
        let mut points = self.clone();
        for (axis, variable) in [Variable::X, Variable::Y, Variable::Z]
            .into_iter()
            .enumerate()
        {
            if !formula.depends_on(variable) && !formula.depends_on(Variable::Noise) {
                points.cells[axis].truncate(1);
                points.positions[axis].truncate(1);
            }
        }
        points
    }

    /// The plane and the column in it, for each of its columns.
    pub(crate) fn columns(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let [planes, across] =
            [X, Y].map(|axis| self.first[axis]..self.first[axis] + self.cells[axis].len());
        planes.flat_map(move |i| across.clone().map(move |j| [i, j]))
    }

    /// How many there are along each axis.
    pub(crate) fn counts(&self) -> [usize; 3] {
        self.cells.each_ref().map(Vec::len)
    }

    pub(crate) fn rows(&self) -> usize {
        self.cells[Z].len()
    }

    /// The position of row `k` of a column.
    pub(crate) fn position(&self, [i, j]: [usize; 2], k: usize) -> [f64; 3] {
        let [i, j] = self.local([i, j]);
        [
            self.positions[X][i],
            self.positions[Y][j],
            self.positions[Z][k],
        ]
    }

    /// The plane and the column, counted in the whole grid, that come first.
    pub(crate) fn first_column(&self) -> [usize; 2] {
        [self.first[X], self.first[Y]]
    }

    /// A single point along an axis stands for all.
    #[inline(always)]
    pub(super) fn local(&self, [i, j]: [usize; 2]) -> [usize; 2] {
        let along = |axis: usize, index: usize| {
            if self.cells[axis].len() == 1 {
                0
            } else {
                index - self.first[axis]
            }
        };
        [along(X, i), along(Y, j)]
    }

    /// Uniform in ±1, and decided by the seed, the field and the cell alone.
    pub(super) fn fill_noise(&self, [i, j]: [usize; 2], out: &mut [f64]) {
        let column = mix(
            mix(self.noise_seed, self.cells[X][i] as u64),
            self.cells[Y][j] as u64,
        );
        for (value, &k) in out.iter_mut().zip(&self.cells[Z]) {
            *value = ((mix(column, k as u64) >> 11) as f64 + 0.5) * f64::EPSILON - 1.0;
        }
    }
}

/// A step of SplitMix64 (Steele, Lea and Flood 2014). Saved cases rely on its values.
fn mix(state: u64, word: u64) -> u64 {
    let mut bits = state.wrapping_add(word.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}
