//! Which cells are solid.

use std::collections::HashMap;
use std::ops::Range;

use stagger_machine::OutOfMemory;

use crate::sampled::{Points, Sampled};
use crate::setup::{Domain, Keyed, Setup, X, Y, Z};

#[derive(Debug)]
pub(crate) struct Solid {
    pub domain: Domain,
    /// The distinct columns. A bed has no more of them than there are rows.
    patterns: Vec<Pattern>,
    pattern_of: Vec<u32>,
    /// The number of fluid cells in each row.
    pub fluid_in_row: Vec<u64>,
}

#[derive(Debug)]
struct Pattern {
    is_fluid: Vec<bool>,
    runs: Vec<Range<usize>>,
}

impl Solid {
    /// `None` if no cell is solid.
    pub(crate) fn of(setup: &Setup) -> Result<Option<Self>, OutOfMemory> {
        let Some(topography) = &setup.topography else {
            return Ok(None);
        };
        let (domain, [nx, ny, nz]) = (setup.domain, setup.domain.cells);
        let centres = Points::of(&setup.b, &domain, setup.seed, 0..nx);
        let sample = |given: &Option<Keyed>, points: Points| {
            given
                .as_ref()
                .map(|given| Sampled::new(&given.formula, points))
        };
        let mut floor = sample(&topography.floor, centres.clone().on_wall(&domain, Z, 0));
        let mut obstacle = sample(&topography.solid, centres.clone());

        let mut solid = Self {
            domain,
            patterns: Vec::new(),
            pattern_of: Vec::new(),
            fluid_in_row: vec![0; nz],
        };
        solid
            .pattern_of
            .try_reserve_exact(nx * ny)
            .map_err(|_| OutOfMemory(4 * nx * ny))?;
        let (mut known, mut is_fluid) = (HashMap::new(), vec![true; nz]);
        for column in centres.columns() {
            let bed = floor
                .as_mut()
                .map_or(f64::MIN, |floor| floor.column(column, 0.0, &[])[0]);
            let inside = obstacle
                .as_mut()
                .map(|obstacle| obstacle.column(column, 0.0, &[]));
            for (k, is_fluid) in is_fluid.iter_mut().enumerate() {
                *is_fluid =
                    domain.centre(Z, k) >= bed && inside.is_none_or(|inside| inside[k] == 0.0);
                solid.fluid_in_row[k] += u64::from(*is_fluid);
            }
            let pattern = known.get(&is_fluid).copied().unwrap_or_else(|| {
                known.insert(is_fluid.clone(), solid.patterns.len() as u32);
                solid.patterns.push(Pattern {
                    runs: runs_of(&is_fluid, true),
                    is_fluid: is_fluid.clone(),
                });
                solid.patterns.len() as u32 - 1
            });
            solid.pattern_of.push(pattern);
        }
        Ok((solid.fluid_cells() < domain.cell_count()).then_some(solid))
    }

    pub(crate) fn fluid_cells(&self) -> u64 {
        self.fluid_in_row.iter().sum()
    }

    /// Equal for columns that are alike. Beyond a side lies the other end of the box, or its mirror image.
    pub(crate) fn pattern(&self, [i, j]: [isize; 2]) -> usize {
        self.pattern_of[self.folded(X, i) * self.domain.cells[Y] + self.folded(Y, j)] as usize
    }

    /// Whether each cell of a column is fluid.
    pub(crate) fn column(&self, column: [isize; 2]) -> &[bool] {
        &self.patterns[self.pattern(column)].is_fluid
    }

    /// The runs of fluid rows in a column.
    pub(super) fn runs(&self, column: [usize; 2]) -> &[Range<usize>] {
        &self.patterns[self.pattern(column.map(|index| index as isize))].runs
    }

    pub(crate) fn is_fluid(&self, [i, j, k]: [isize; 3]) -> bool {
        self.column([i, j])[self.folded(Z, k)]
    }

    /// Whether the cell at `point` is fluid and, for a field on `faces`, the one before it.
    pub(crate) fn touched(&self, faces: Option<usize>, point: [isize; 3]) -> [bool; 2] {
        let mut before = point;
        faces.into_iter().for_each(|axis| before[axis] -= 1);
        [self.is_fluid(point), self.is_fluid(before)]
    }

    pub(crate) fn is_open(&self, faces: Option<usize>, point: [isize; 3]) -> bool {
        self.touched(faces, point) == [true; 2]
    }

    /// Whether a point on the `faces` of an axis lies on the solid's surface, with an open one beside it.
    pub(crate) fn is_at_corner(&self, faces: usize, point: [isize; 3]) -> bool {
        let is_open = |(axis, step): (usize, isize)| {
            let mut beside = point;
            beside[axis] += step;
            self.is_open(Some(faces), beside)
        };
        let ([here, before], others) = (
            self.touched(Some(faces), point),
            self.domain.axes().iter().filter(|&&axis| axis != faces),
        );
        here != before
            && others
                .flat_map(|&axis| [(axis, -1), (axis, 1)])
                .any(is_open)
    }

    /// The cell of the box that stands for `index` along `axis`.
    pub(super) fn folded(&self, axis: usize, index: isize) -> usize {
        let cells = self.domain.cells[axis] as isize;
        if (0..cells).contains(&index) {
            index as usize
        } else if self.domain.periodic[axis] {
            index.rem_euclid(cells) as usize
        } else {
            let mirrored = index.rem_euclid(2 * cells);
            mirrored.min(2 * cells - 1 - mirrored) as usize
        }
    }

    /// The cell one `step` along `axis`, unless a wall lies between.
    pub(super) fn beside(
        &self,
        mut cell: [usize; 3],
        axis: usize,
        step: isize,
    ) -> Option<[usize; 3]> {
        let moved = self.folded(axis, cell[axis] as isize + step);
        (moved != std::mem::replace(&mut cell[axis], moved)).then_some(cell)
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let [nx, ny, _] = self.domain.cells;
        (0..nx).flat_map(move |i| (0..ny).map(move |j| [i, j]))
    }
}

/// The runs of `flags` that equal `wanted`.
pub(crate) fn runs_of(flags: &[bool], wanted: bool) -> Vec<Range<usize>> {
    let mut end = 0;
    let run = |same: &[bool]| {
        end += same.len();
        (same[0] == wanted).then(|| end - same.len()..end)
    };
    flags.chunk_by(|a, b| a == b).filter_map(run).collect()
}
