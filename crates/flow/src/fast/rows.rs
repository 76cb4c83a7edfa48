//! One field's column in memory, and vectors of its rows.
//!
//! A column has ghost rows below and above, and its row 0 starts a cache line.

use std::ops::{Deref, DerefMut, Range};

use stagger_machine::{
    Buffer, MAX_LANES, OutOfMemory, Simd, Vector, lanes, load, prefetch, splat, store,
};

/// The ghost rows below row 0. There are at least as many above the last row.
pub(crate) const GHOSTS: usize = MAX_LANES / 2;

/// The length of a column. An odd number of cache lines spreads a row over all the cache's sets.
pub(super) fn stride(nz: usize) -> usize {
    ((nz + 2 * GHOSTS).div_ceil(MAX_LANES) | 1) * MAX_LANES
}

/// Columns one after another.
#[derive(Debug)]
pub(crate) struct Columns(Buffer);

impl Columns {
    pub(super) fn zeros(nz: usize, count: usize) -> Result<Self, OutOfMemory> {
        Buffer::zeros(count.saturating_mul(stride(nz)).saturating_add(GHOSTS)).map(Self)
    }
}

impl Deref for Columns {
    type Target = [f64];

    #[inline(always)]
    fn deref(&self) -> &[f64] {
        &self.0[GHOSTS..]
    }
}

impl DerefMut for Columns {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.0[GHOSTS..]
    }
}

/// One column with `row(k)` in each of its `nz` rows, and zeros around them.
pub(crate) fn padded_column(nz: usize, row: impl Fn(usize) -> f64) -> Result<Columns, OutOfMemory> {
    let mut column = Columns::zeros(nz, 1)?;
    for (k, value) in column[GHOSTS..GHOSTS + nz].iter_mut().enumerate() {
        *value = row(k);
    }
    Ok(column)
}

/// Replaces the vectors of `column` that hold some `rows` by what `new` makes of the `inputs` and of them. The inputs
/// start at row 0. They are cut to one length first, or checks of bounds would be half the work of so short a kernel.
#[inline(always)]
pub(super) fn update<S: Simd, const N: usize>(
    simd: S,
    rows: Range<usize>,
    mut inputs: [&[f64]; N],
    column: &mut [f64],
    new: impl Fn([Vector<S>; N], Vector<S>) -> Vector<S>,
) {
    let width = lanes(simd);
    let first = rows.start / width * width;
    let out = &mut column[GHOSTS..][first..rows.end.next_multiple_of(width)];
    for input in &mut inputs {
        *input = &input[first..][..out.len()];
    }
    let mut at = 0;
    while at + width <= out.len() {
        let mut values = [splat(simd, 0.0); N];
        for (value, input) in values.iter_mut().zip(inputs) {
            *value = load(simd, input, at);
        }
        store(simd, out, at, new(values, load(simd, out, at)));
        at += width;
    }
}

/// One vector of rows, at the same height in any column.
#[derive(Clone, Copy)]
pub(crate) struct Rows<S> {
    simd: S,
    first: usize,
}

impl<S: Simd> Rows<S> {
    /// All the vectors of a column, from the bottom.
    #[inline(always)]
    pub(crate) fn of(simd: S, nz: usize) -> impl DoubleEndedIterator<Item = Self> {
        Self::over(simd, 0..nz)
    }

    /// The vectors that hold some `rows`.
    #[inline(always)]
    pub(super) fn over(simd: S, rows: Range<usize>) -> impl DoubleEndedIterator<Item = Self> {
        (rows.start / lanes(simd)..rows.end.div_ceil(lanes(simd))).map(move |index| Self {
            simd,
            first: index * lanes(simd),
        })
    }

    #[inline(always)]
    pub(super) fn from_row(simd: S, first: usize) -> Self {
        Self { simd, first }
    }

    #[inline(always)]
    pub(super) fn last(simd: S, nz: usize) -> Self {
        Self {
            simd,
            first: (nz - 1) / lanes(simd) * lanes(simd),
        }
    }

    #[inline(always)]
    pub(crate) fn first(self) -> usize {
        self.first
    }

    /// These rows of `column`, moved up by `shift`.
    #[inline(always)]
    pub(crate) fn shifted(self, column: &[f64], shift: isize) -> Vector<S> {
        // Every shift takes the same window, which leaves one bounds check for them all.
        let window = &column[self.first..self.first + 2 * GHOSTS + lanes(self.simd)];
        load(self.simd, window, GHOSTS.wrapping_add_signed(shift))
    }

    #[inline(always)]
    pub(crate) fn at(self, column: &[f64]) -> Vector<S> {
        self.shifted(column, 0)
    }

    #[inline(always)]
    pub(crate) fn above(self, column: &[f64]) -> Vector<S> {
        self.shifted(column, 1)
    }

    #[inline(always)]
    pub(crate) fn below(self, column: &[f64]) -> Vector<S> {
        self.shifted(column, -1)
    }

    /// The row just above these rows, in every lane.
    #[inline(always)]
    pub(super) fn next(self, column: &[f64]) -> Vector<S> {
        let window = &column[self.first..self.first + 2 * GHOSTS + lanes(self.simd)];
        splat(self.simd, window[GHOSTS + lanes(self.simd)])
    }

    /// Asks for the rows `shift` above these, which may lie in another column.
    #[inline(always)]
    pub(super) fn prefetch(self, column: &[f64], shift: isize) {
        prefetch(column, (GHOSTS + self.first) as isize + shift);
    }

    /// The same for several columns, once for each cache line.
    #[inline(always)]
    pub(super) fn prefetch_all<const N: usize>(self, columns: [&[f64]; N], shift: isize) {
        if self.first.is_multiple_of(MAX_LANES) {
            for column in columns {
                self.prefetch(column, shift);
            }
        }
    }

    #[inline(always)]
    pub(super) fn set(self, column: &mut [f64], vector: Vector<S>) {
        store(
            self.simd,
            &mut column[self.first..self.first + 2 * GHOSTS + lanes(self.simd)],
            GHOSTS,
            vector,
        );
    }
}
