//! The sweeps of a slice, whose planes are single columns.
//!
//! Two vectors' worth of columns are transformed at once. Then one vector of modes for each of them stays in
//! registers from the transform's rows, through the recurrence, to the spectrum, or the other way.
#![allow(
    clippy::needless_range_loop,
    reason = "constant ranges unroll; iterators may not inline"
)]

use std::ops::Range;

use stagger_machine::{
    Buffer, Isa, Lookahead, MAX_LANES, OutOfMemory, Simd, SimdFloat, flush, lanes, load, splat,
    store, with_isa,
};

use super::columns::{Layout, gather, scatter};
use super::ratio::{FLOOR, power, ratio};
use super::shape::{BATCH, Shape};
use super::strip::Work;
use super::transform::{Pair, Transform, read_across, write_across};
use crate::fft::{Ahead, FftChoice, Order};

#[derive(Debug)]
pub(super) struct Slice {
    z: Transform,
    /// Pair k for each k up to nz/2. The last repeats to fill a vector.
    pairs: Vec<Pair>,
    /// What each mode is multiplied by on its way back.
    gains: Buffer,
    /// `r^j` at each column `j` of a strip where a transform starts, for the modes where it still matters.
    powers: Vec<Vec<f64>>,
}

impl Slice {
    /// Plans for strips of up to `widest` columns, and gives `r` for each mode.
    pub(super) fn new(
        isa: Isa,
        shape: Shape,
        widest: usize,
        fft: FftChoice,
    ) -> Result<(Self, Buffer), OutOfMemory> {
        let (nz, [dx, _, dz]) = (shape.cells[2], shape.spacing);
        let z = Transform::new(isa, nz, shape.periodic[2], Order::Any, fft);
        let ratios_of = |pair: usize| z.sines(pair.min(nz / 2)).map(|sine| ratio(sine * dx / dz));
        let modes = (2 * (nz / 2 + 1)).next_multiple_of(MAX_LANES);
        let ratios = Buffer::from_fn(modes, |mode| ratios_of(mode / 2)[mode % 2])?;
        let pair = |pair: usize| z.pair(pair.min(nz / 2));
        let gains = Buffer::from_fn(modes, |mode| -ratios[mode] * dx * dx * pair(mode / 2).1)?;
        let pairs = (0..modes / 2).map(|index| pair(index).0);
        let powers = (0..widest).step_by(2 * isa.lanes()).map(|column| {
            let live = ratios
                .chunks_exact(MAX_LANES)
                .take_while(|ratios| power(ratios[0], column) > 0.0);
            live.flatten().map(|&r| power(r, column)).collect()
        });
        Ok((
            Self {
                pairs: pairs.collect(),
                gains,
                powers: powers.collect(),
                z,
            },
            ratios,
        ))
    }

    pub(super) fn scratch(&self) -> usize {
        self.z.values()
    }

    /// The spectrum of each transform starts with the first vector of modes of each of its columns.
    pub(super) fn place_of_mean(lanes: usize, modes: usize, column: usize) -> usize {
        let within = column & (2 * lanes - 1);
        (column - within) * modes + within * lanes
    }

    pub(super) fn eastward(&self, mut work: Work, source: &[f64], stride: usize) {
        let (batch, (streams, hurried)) =
            (work.batch.clone(), lookahead(&work, work.batch.clone()));
        let mut ahead = Ahead::new(streams.as_slice(), hurried);
        if batch.start == work.strip.planes.start {
            work.strip.y.fill(0.0);
            work.strip.p.fill(0.0);
        }
        with_isa!(work.isa, simd => {
            let whole = 2 * lanes(simd);
            for first in batch.clone().step_by(whole) {
                let (columns, count) = (&source[(first - batch.start) * stride..], whole.min(batch.end - first));
                if work.rows.is_empty() {
                    work.scratch.fill(0.0);
                } else {
                    gather(simd, columns, Layout { stride, count }, &self.z.places, work.scratch);
                    self.z.fft.forward(work.scratch, &mut ahead);
                }
                // Only the end of a slab is short. The rest gets a copy of the loop in which the count is a constant.
                if count == whole {
                    self.carry_east(simd, &mut work, first, whole);
                } else {
                    self.carry_east(simd, &mut work, first, count);
                }
            }
        });
    }

    pub(super) fn westward(&self, mut work: Work, pressure: &mut [f64], stride: usize) {
        let batch = work.batch.clone();
        let (streams, hurried) = lookahead(&work, batch.start.saturating_sub(BATCH)..batch.start);
        let mut ahead = Ahead::new(streams.as_slice(), hurried);
        with_isa!(work.isa, simd => {
            let whole = 2 * lanes(simd);
            for first in batch.clone().step_by(whole).rev() {
                let (columns, count) = (&mut pressure[(first - batch.start) * stride..], whole.min(batch.end - first));
                if count == whole {
                    self.carry_west(simd, &mut work, first, whole);
                    if work.rows.is_empty() {
                        continue;
                    }
                    self.z.fft.inverse(work.scratch, &mut ahead);
                    scatter(simd, work.scratch, &self.z.places, columns, Layout { stride, count: whole });
                } else {
                    self.carry_west(simd, &mut work, first, count);
                    self.z.fft.inverse(work.scratch, &mut ahead);
                    scatter(simd, work.scratch, &self.z.places, columns, Layout { stride, count });
                }
            }
        });
    }

    /// Carries `y` east through `count` columns from `first`, and adds their part of `p` at the strip's first column.
    #[inline(always)]
    fn carry_east<S: Simd>(&self, simd: S, work: &mut Work, first: usize, count: usize) {
        let (width, ratios, rows) = (lanes(simd), work.ratios, &*work.scratch);
        let powers = &*self.powers[(first - work.strip.planes.start) / (2 * width)];
        let (carry, first_p) = (&mut *work.strip.y, &mut *work.strip.p);
        let spectrum = work.spectrum[first * ratios.len()..].chunks_exact_mut(2 * width * width);
        for (index, (spectrum, pairs)) in
            spectrum.zip(self.pairs.chunks_exact(width / 2)).enumerate()
        {
            let mode = index * width;
            let (ratio, mut y) = (load(simd, ratios, mode), load(simd, carry, mode));
            let mut values = read_across(simd, pairs, false, rows);
            for j in 0..2 * width {
                let value = &mut values[j / width][j % width];
                if j < count {
                    y = y.mul_add(ratio, *value);
                    *value = y;
                } else {
                    *value = splat(simd, 0.0);
                }
                store(simd, spectrum, j * width, *value);
            }
            store(simd, carry, mode, flush(simd, y, FLOOR));
            if mode < powers.len() {
                // Horner's rule on the odd and even columns apart halves the chain of latencies.
                let (square, mut sums) = (ratio * ratio, [splat(simd, 0.0); 2]);
                for j in (0..2 * width).rev() {
                    sums[j % 2] = sums[j % 2].mul_add(square, values[j / width][j % width]);
                }
                let sum = sums[1].mul_add(ratio, sums[0]);
                store(
                    simd,
                    first_p,
                    mode,
                    sum.mul_add(load(simd, powers, mode), load(simd, first_p, mode)),
                );
            }
        }
    }

    /// Adds what the `y` that entered the strip has become at each of the columns, and carries `p` west through them.
    #[inline(always)]
    fn carry_west<S: Simd>(&self, simd: S, work: &mut Work, first: usize, count: usize) {
        let (width, ratios, rows) = (lanes(simd), work.ratios, &mut *work.scratch);
        let powers = &*self.powers[(first - work.strip.planes.start) / (2 * width)];
        let (entering, carry) = (&*work.strip.y, &mut *work.strip.p);
        let spectrum = work.spectrum[first * ratios.len()..][..2 * width * ratios.len()]
            .chunks_exact(2 * width * width);
        for (index, (spectrum, pairs)) in spectrum
            .zip(self.pairs.chunks_exact(width / 2))
            .enumerate()
            .rev()
        {
            let mode = index * width;
            let (ratio, gain, mut p) = (
                load(simd, ratios, mode),
                load(simd, &self.gains, mode),
                load(simd, carry, mode),
            );
            let mut values = [[splat(simd, 0.0); MAX_LANES]; 2];
            for j in 0..2 * width {
                values[j / width][j % width] = load(simd, spectrum, j * width);
            }
            if mode < powers.len() {
                let arriving = load(simd, entering, mode) * load(simd, powers, mode);
                let (square, mut decayed) = (
                    ratio * ratio,
                    [arriving * ratio, arriving * (ratio * ratio)],
                );
                for j in 0..2 * width {
                    values[j / width][j % width] += decayed[j % 2];
                    decayed[j % 2] *= square;
                }
            }
            for j in (0..2 * width).rev() {
                let value = &mut values[j / width][j % width];
                if j < count {
                    p = p.mul_add(ratio, *value);
                }
                *value = p * gain;
            }
            store(simd, carry, mode, flush(simd, p, FLOOR));
            write_across(simd, values, pairs, false, rows);
        }
    }
}

/// The spectrum of `columns`, and then what the caller needs. The flag says whether the caller needs anything.
fn lookahead(work: &Work, columns: Range<usize>) -> (Option<Lookahead>, bool) {
    let spectrum =
        &work.spectrum[columns.start * work.ratios.len()..columns.end * work.ratios.len()];
    (
        work.ahead.map(|ahead| ahead.after(spectrum)),
        work.ahead.is_some_and(|ahead| !ahead.is_empty()),
    )
}
