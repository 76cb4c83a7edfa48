//! Takes a plane through the transform in y, to the rows of its transforms in z and back.
#![allow(
    clippy::needless_range_loop,
    reason = "constant ranges unroll; iterators may not inline"
)]

use std::ops::Range;

use stagger_machine::{
    Isa, Lookahead, MAX_LANES, Simd, lanes, load, prefetch, splat, store, with_isa,
};

use crate::fft::{Ahead, Complex};
use crate::sweep::transform::{Pair, Transform, read_across, write_across};

#[derive(Debug)]
pub(super) struct AlongY {
    isa: Isa,
    transform: Transform,
    /// Spare pairs fill out two vectors.
    pairs: Vec<Pair>,
    /// Where each cell of a column goes in a transform in z.
    z_places: Vec<u32>,
    /// The distance between those transforms.
    z_spacing: usize,
}

impl AlongY {
    pub(super) fn new(
        isa: Isa,
        transform: Transform,
        mut pairs: Vec<Pair>,
        z_places: Vec<u32>,
        z_spacing: usize,
    ) -> Self {
        // A spare pair writes to coefficient 0, which the first pair then overwrites.
        pairs.resize(
            pairs.len().next_multiple_of(isa.lanes()),
            transform.pair(0).0,
        );
        Self {
            isa,
            transform,
            pairs,
            z_places,
            z_spacing,
        }
    }

    pub(super) fn scratch(&self) -> usize {
        self.transform.values()
    }

    /// The source is zero outside the `sourced` cells of each column.
    pub(super) fn forward(
        &self,
        (source, stride): (&[f64], usize),
        sourced: Range<usize>,
        rows: &mut [f64],
        plane: &mut [f64],
        mut callers: Lookahead,
    ) {
        let rows = &mut rows[..self.scratch()];
        if sourced.len() < self.z_places.len() {
            plane.fill(0.0);
        }
        with_isa!(self.isa, simd => {
            let whole = 2 * lanes(simd);
            for cells in self.z_cells(whole, sourced) {
                self.gather(simd, &source[cells.start..], stride, cells.len(), rows);
                let [first, second] = self.rows_of(cells.clone(), whole, plane);
                let streams = [first, second, callers];
                let mut ahead = Ahead::new(&streams, !callers.is_empty());
                self.transform.fft.forward(rows, &mut ahead);
                callers = ahead.last();
                let next = (&source[cells.end..], stride);
                // The usual count gets a copy of the loop in which it is a constant.
                if cells.len() == whole {
                    self.turn_to_z(simd, rows, &self.z_places[cells.start..][..whole], plane, next);
                } else {
                    self.turn_to_z(simd, rows, &self.z_places, plane, next);
                }
            }
        });
    }

    /// It gives at least the `wanted` cells of each column.
    pub(super) fn inverse(
        &self,
        plane: &[f64],
        rows: &mut [f64],
        (pressure, stride): (&mut [f64], usize),
        wanted: Range<usize>,
        mut callers: Lookahead,
    ) {
        let rows = &mut rows[..self.scratch()];
        with_isa!(self.isa, simd => {
            let whole = 2 * lanes(simd);
            let mut later = self.z_cells(whole, wanted.clone()).skip(1);
            for cells in self.z_cells(whole, wanted) {
                let next = (&pressure[cells.start..], stride);
                if cells.len() == whole {
                    self.turn_to_y(simd, plane, &self.z_places[cells.start..][..whole], rows, next);
                } else {
                    self.turn_to_y(simd, plane, &self.z_places, rows, next);
                }
                let streams = later.next().map(|next| self.rows_of(next, whole, plane));
                let [first, second] = streams.unwrap_or_default();
                let streams = [first, second, callers];
                let mut ahead = Ahead::new(&streams, !callers.is_empty());
                self.transform.fft.inverse(rows, &mut ahead);
                callers = ahead.last();
                self.scatter(simd, rows, &mut pressure[cells.start..], stride, cells.len());
            }
        });
    }

    /// The cells in z of each transform in y that has `wanted` ones. The last overlap their neighbours rather than
    /// overrun the column.
    fn z_cells(
        &self,
        row: usize,
        wanted: Range<usize>,
    ) -> impl Iterator<Item = Range<usize>> + use<> {
        let nz = self.z_places.len();
        let count = nz.min(row);
        (wanted.start / count * count..wanted.end.min(nz))
            .step_by(count)
            .map(move |first| first.min(nz - count)..nz.min(first + count))
    }

    /// The rows that `cells` have in every transform in z. They lie in two runs between walls, and otherwise in one.
    fn rows_of(&self, cells: Range<usize>, row: usize, plane: &[f64]) -> [Lookahead; 2] {
        let places = &self.z_places[cells];
        let (first, last) = places.iter().fold((u32::MAX, 0), |(low, high), &place| {
            (low.min(place), high.max(place))
        });
        let run = places.len().div_ceil(2) * row;
        [first as usize, last as usize + row - run]
            .map(|start| Lookahead::strided(&plane[start..], run, self.z_spacing))
    }

    /// Copies `count` cells of each column to its row.
    #[inline(always)]
    fn gather<S: Simd>(
        &self,
        simd: S,
        cells: &[f64],
        stride: usize,
        count: usize,
        rows: &mut [f64],
    ) {
        let places = self.transform.places.iter().enumerate();
        if count == 2 * lanes(simd) {
            for (j, &place) in places {
                Complex::load(simd, cells, j * stride).store(simd, rows, place as usize);
            }
            return;
        }
        for (j, &place) in places {
            Complex::zero(simd).store(simd, rows, place as usize);
            rows[place as usize..][..count].copy_from_slice(&cells[j * stride..][..count]);
        }
    }

    /// Undoes [`Self::gather`].
    #[inline(always)]
    fn scatter<S: Simd>(
        &self,
        simd: S,
        rows: &[f64],
        cells: &mut [f64],
        stride: usize,
        count: usize,
    ) {
        let places = self.transform.places.iter().enumerate();
        if count == 2 * lanes(simd) {
            for (j, &place) in places {
                Complex::load(simd, rows, place as usize).store(simd, cells, j * stride);
            }
            return;
        }
        for (j, &place) in places {
            cells[j * stride..][..count].copy_from_slice(&rows[place as usize..][..count]);
        }
    }

    /// Hands two vectors of modes to each transform in z, as its cells at `places`.
    #[inline(always)]
    fn turn_to_z<S: Simd>(
        &self,
        simd: S,
        rows: &[f64],
        places: &[u32],
        plane: &mut [f64],
        next: (&[f64], usize),
    ) {
        let (width, (places, count)) = (lanes(simd), self.checked(simd, places));
        let transforms = plane
            .chunks_exact_mut(self.z_spacing)
            .zip(self.pairs.chunks_exact(width));
        for (index, (z_rows, pairs)) in transforms.enumerate() {
            for half in 0..2 {
                fetch_rows(simd, next, 2 * index + half);
                let values = read_across(simd, &pairs[half * width / 2..], index + half == 0, rows);
                for k in 0..2 * width {
                    if k < count {
                        let row = &mut z_rows[places[k]..places[k] + 2 * width];
                        store(simd, row, half * width, values[k / width][k % width]);
                    }
                }
            }
        }
    }

    /// Undoes [`Self::turn_to_z`].
    #[inline(always)]
    fn turn_to_y<S: Simd>(
        &self,
        simd: S,
        plane: &[f64],
        places: &[u32],
        rows: &mut [f64],
        next: (&[f64], usize),
    ) {
        let (width, (places, count)) = (lanes(simd), self.checked(simd, places));
        let transforms = plane
            .chunks_exact(self.z_spacing)
            .zip(self.pairs.chunks_exact(width));
        for (index, (z_rows, pairs)) in transforms.enumerate().rev() {
            for half in [1, 0] {
                fetch_rows(simd, next, 2 * index + half);
                let mut values = [[splat(simd, 0.0); MAX_LANES]; 2];
                for k in 0..2 * width {
                    if k < count {
                        let row = &z_rows[places[k]..places[k] + 2 * width];
                        values[k / width][k % width] = load(simd, row, half * width);
                    }
                }
                write_across(
                    simd,
                    values,
                    &pairs[half * width / 2..],
                    index + half == 0,
                    rows,
                );
            }
        }
    }

    /// A copy of `places`, and their number. Checking them here spares the loops that follow.
    #[inline(always)]
    fn checked<S: Simd>(&self, simd: S, places: &[u32]) -> ([usize; 2 * MAX_LANES], usize) {
        let mut copy = [0; 2 * MAX_LANES];
        for k in 0..2 * lanes(simd) {
            copy[k] = places.get(k).map_or(0, |&place| place as usize);
            assert!(copy[k] + 2 * lanes(simd) <= self.z_spacing);
        }
        (copy, places.len())
    }
}

/// Asks for a row's worth of `cells` in vector `index` of the columns. The processor does not foresee such strides.
#[inline(always)]
fn fetch_rows<S: Simd>(simd: S, (cells, stride): (&[f64], usize), index: usize) {
    for j in index * lanes(simd)..(index + 1) * lanes(simd) {
        // The last cell of each cache line's worth, since the columns need not start on a line.
        for line in 0..(2 * lanes(simd)).div_ceil(Ahead::VALUES_A_LINE) {
            prefetch(
                cells,
                (j * stride + 2 * lanes(simd) - 1 - line * Ahead::VALUES_A_LINE) as isize,
            );
        }
    }
}
