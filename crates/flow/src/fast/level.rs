//! How a time level of all the fields lies in memory.
//!
//! A *plane* is everything at one x. It holds a column of each field for each y, with ghost columns
//! at both ends unless the grid is a slice. A velocity lies on the face before its cell.

use std::ops::Range;

use stagger_machine::OutOfMemory;

use super::rows::{Columns, GHOSTS, stride};
use crate::setup::{Setup, Y, Z};

/// In place of an axis, for a field that lies on no faces.
pub(super) const CENTRES: usize = 3;

/// The sizes that every level of a model shares.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub ny: usize,
    pub nz: usize,
    pub fields: usize,
    /// How many cells a stencil reaches.
    pub reach: usize,
    /// The values in one field's column, in all the fields' at one y, and in a plane.
    pub stride: usize,
    pub y_stride: usize,
    pub plane: usize,
    /// The ghost columns at each end of a plane.
    pub y_ghosts: usize,
    /// How far west of a plane its prediction can go without replacing one that is still needed.
    lag: usize,
}

impl Layout {
    pub(super) fn of(setup: &Setup) -> Self {
        let (ny, nz, reach) = (
            setup.domain.cells[Y],
            setup.domain.cells[Z],
            // A flux round a corner of the solid looks beyond the nearest point.
            setup
                .advection
                .reach()
                .max(2 * usize::from(setup.topography.is_some())),
        );
        let (fields, y_ghosts) = (setup.fields().count(), if ny == 1 { 0 } else { reach });
        let y_stride = fields * stride(nz);
        let plane = y_stride.saturating_mul(ny + 2 * y_ghosts);
        Self {
            ny,
            nz,
            fields,
            reach,
            stride: stride(nz),
            y_stride,
            plane,
            y_ghosts,
            // WENO carries its western flux over from the plane before, but not beside a solid.
            lag: (reach + usize::from(setup.topography.is_some())).max(2),
        }
    }

    /// How far ahead a kernel asks for memory: to the same field a few columns on. A column is too
    /// short a run for the processor to foresee.
    #[inline(always)]
    pub(super) fn ahead(&self) -> isize {
        const COLUMNS_AHEAD: usize = 2;
        (COLUMNS_AHEAD * self.y_stride) as isize
    }

    /// From one plane to the next and one column to the next, in a batch of pressure or divergence.
    #[inline(always)]
    pub(super) fn strides(&self) -> [usize; 2] {
        [self.ny * self.stride, self.stride]
    }

    /// Where a column lies in its plane.
    #[inline(always)]
    pub(super) fn column(&self, field: usize, j: isize) -> Range<usize> {
        let start = self.y_ghosts.wrapping_add_signed(j) * self.y_stride + field * self.stride;
        start..start + self.stride
    }

    /// The same without its ghosts and padding.
    pub(super) fn rows(&self, field: usize, j: usize) -> Range<usize> {
        let start = self.column(field, j as isize).start + GHOSTS;
        start..start + self.nz
    }

    /// The halo planes west and east of a block. It also predicts `u` in the first of the eastern ones.
    #[inline(always)]
    pub(super) fn halos(&self) -> [usize; 2] {
        [self.reach, self.reach + 1]
    }

    pub(super) fn lag(&self) -> usize {
        self.lag
    }
}

/// A block's planes with their halos. Plane 0 is the block's first.
///
/// A stage that reads the level that it writes moves the level west as it goes, into planes that it
/// has finished with. That saves both a third level and a copy.
#[derive(Debug)]
pub(super) struct Level {
    values: Columns,
    pub layout: Layout,
    width: usize,
    /// The spare planes west of the halo: at most, and now.
    slack: usize,
    room: usize,
}

impl Level {
    pub(super) fn zeros(layout: Layout, width: usize, slack: usize) -> Result<Self, OutOfMemory> {
        let planes = slack + width + layout.halos().iter().sum::<usize>();
        let values = Columns::zeros(
            layout.nz,
            planes.saturating_mul(layout.plane / layout.stride),
        )?;
        Ok(Self {
            values,
            layout,
            width,
            slack,
            room: slack,
        })
    }

    pub(super) fn clear(&mut self) {
        self.values.fill(0.0);
    }

    /// Its planes and halos.
    pub(super) fn extent(&self) -> Range<isize> {
        let [west, east] = self.layout.halos();
        -(west as isize)..(self.width + east) as isize
    }

    #[inline(always)]
    fn span(&self, planes: Range<isize>) -> Range<usize> {
        let start = |plane: isize| {
            (self.room + self.layout.halos()[0]).wrapping_add_signed(plane) * self.layout.plane
        };
        start(planes.start)..start(planes.end)
    }

    #[inline(always)]
    pub(super) fn planes(&self, planes: Range<isize>) -> &[f64] {
        &self.values[self.span(planes)]
    }

    #[inline(always)]
    pub(super) fn planes_mut(&mut self, planes: Range<isize>) -> &mut [f64] {
        let span = self.span(planes);
        &mut self.values[span]
    }

    #[inline(always)]
    pub(super) fn plane(&self, plane: isize) -> &[f64] {
        self.planes(plane..plane + 1)
    }

    #[inline(always)]
    pub(super) fn plane_mut(&mut self, plane: isize) -> &mut [f64] {
        self.planes_mut(plane..plane + 1)
    }

    /// Two runs of planes that do not overlap.
    pub(super) fn pair_mut(&mut self, runs: [Range<isize>; 2]) -> [&mut [f64]; 2] {
        let spans = runs.map(|planes| self.span(planes));
        self.values
            .get_disjoint_mut(spans)
            .expect("the runs are apart")
    }

    /// The neighbourhood of column 0 of a plane.
    #[inline(always)]
    pub(super) fn around(&self, plane: isize) -> Around<'_> {
        Around::new(
            &self.values,
            self.span(plane..plane + 1).start,
            &self.layout,
        )
    }

    /// Readies the level to be written afresh. Its present values are lost.
    pub(super) fn reuse(&mut self) {
        self.room = self.slack;
    }

    /// Readies the level to be written while it is read. Present plane `i` becomes plane `i + lag`.
    pub(super) fn shift_west(&mut self) {
        if self.room < self.layout.lag() {
            let present = self.span(self.extent());
            self.values
                .copy_within(present, self.slack * self.layout.plane);
            self.room = self.slack;
        }
        self.room -= self.layout.lag();
    }

    /// After [`Self::shift_west`]: a plane to write, and the neighbourhood that it had before.
    #[inline(always)]
    pub(super) fn new_and_old(&mut self, plane: isize) -> (&mut [f64], Around<'_>) {
        let (span, layout) = (self.span(plane..plane + 1), &self.layout);
        let (new, old) = self.values[span.start..].split_at_mut(layout.plane);
        (
            new,
            Around::new(old, (layout.lag() - 1) * layout.plane, layout),
        )
    }
}

/// The columns around one column.
#[derive(Clone, Copy)]
pub(crate) struct Around<'a> {
    values: &'a [f64],
    centre: usize,
    steps: [usize; 2],
    stride: usize,
}

impl<'a> Around<'a> {
    #[inline(always)]
    fn new(values: &'a [f64], plane_start: usize, layout: &Layout) -> Self {
        let centre = plane_start + layout.column(0, 0).start;
        Self {
            values,
            centre,
            steps: [layout.plane, layout.y_stride],
            stride: layout.stride,
        }
    }

    /// The neighbourhood so many columns east and north.
    #[inline(always)]
    pub(crate) fn moved(self, [east, north]: [isize; 2]) -> Self {
        let offset = east * self.steps[0] as isize + north * self.steps[1] as isize;
        Self {
            centre: self.centre.wrapping_add_signed(offset),
            ..self
        }
    }

    /// How far apart neighbours lie along each axis, for [`Self::point`].
    #[inline(always)]
    pub(super) fn steps(self) -> [isize; 3] {
        [self.steps[0] as isize, self.steps[1] as isize, 1]
    }

    /// A field's value so far from row 0 of this column.
    #[inline(always)]
    pub(super) fn point(self, field: usize, offset: isize) -> f64 {
        self.values[(self.centre + field * self.stride + GHOSTS).wrapping_add_signed(offset)]
    }

    /// A field's column so many columns east and north, ghost rows included.
    #[inline(always)]
    pub(crate) fn column(self, field: usize, offset: [isize; 2]) -> &'a [f64] {
        &self.values[self.moved(offset).centre + field * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub(crate) fn here(self, field: usize) -> &'a [f64] {
        self.column(field, [0, 0])
    }
}
