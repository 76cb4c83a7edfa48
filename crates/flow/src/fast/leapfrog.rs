//! The one special kernel: an ordinary leapfrog step of the 1973 equations, with `u`, `w` and `b`
//! between two lids. It predicts a batch of planes in place and takes their divergence, to the same
//! bits as the general kernels.
//!
//! The inner loop runs east, so a cell's western and central values are still in the nearest cache
//! however tall the columns. The outer loop runs down, so `w` above is already predicted.

use stagger_machine::{Simd, SimdBase, SimdFloat, Vector, flush, lanes, splat};
use stagger_pressure::sweep::BATCH;

use super::centred::Advection;
use super::diffusion::{Cross, Diffusion, Star};
use super::project::partial_divergence;
use super::rows::Rows;
use super::scheme::{FLOOR, Scheme};
use crate::setup::{B, U, W, X, Z};

/// How many rows ahead the memory is asked for: about a microsecond's work.
const ROWS_AHEAD: usize = 32;

/// A batch of planes, and the two after it.
pub(super) struct Batch<'a> {
    /// The batch's first plane is already predicted. All the others but the last will be.
    pub old: &'a mut [f64],
    pub now: &'a [f64],
    /// The old values that the latest prediction replaced.
    pub replaced: &'a mut [f64],
    pub divergence: &'a mut [f64],
    pub background_pairs: &'a [f64],
    /// Whether the whole block stays in cache, so that to ask for memory would only cost time.
    pub is_cached: bool,
}

#[inline(always)]
pub(super) fn advance<S: Simd, const DIFFUSIVE: bool>(
    simd: S,
    scheme: &Scheme,
    span: f64,
    batch: Batch,
) {
    let (nz, stride, length) = (
        scheme.layout.nz,
        scheme.layout.stride,
        3 * scheme.layout.stride,
    );
    let (viscous, diffusive) = (
        Diffusion::new(simd, scheme, U, span),
        Diffusion::new(simd, scheme, B, span),
    );
    let (advection, force, [per_x, _, per_z]) = (
        Advection::new(simd, scheme, span),
        splat(simd, 0.5 * span),
        scheme.per,
    );
    let (first, old) = batch.old.split_at_mut(length);
    let (inside, between) = (&*scheme.inside, &*scheme.between);

    // The old values in the vector of rows above, which the last pass has overwritten.
    let mut old_above = [[splat(simd, 0.0); 3]; BATCH];
    for (above, plane) in old_above.iter_mut().zip(old.chunks_exact(length)) {
        let (top, [u, w, b]) = (Rows::last(simd, nz), fields(plane, stride));
        *above = [top.next(u), top.next(w), top.next(b)];
    }
    for rows in Rows::of(simd, nz).rev() {
        // Near the bottom, look ahead to the top of the next batch.
        let wraps = if rows.first() < ROWS_AHEAD {
            BATCH * length + nz.next_multiple_of(lanes(simd))
        } else {
            0
        };
        let ahead = wraps as isize - ROWS_AHEAD as isize;
        let (inside, between, background_pair) = (
            rows.at(inside),
            rows.at(between),
            rows.at(batch.background_pairs),
        );

        let (mut west, mut here) = (
            fields(batch.now, stride),
            fields(&batch.now[length..], stride),
        );
        let (mut old_plane, old_planes) = old.split_at_mut(length);
        let mut old_west = all_at(rows, fields(batch.replaced, stride));
        let mut partial = partial_divergence(
            scheme,
            rows,
            fields(first, stride)[U],
            fields(first, stride)[W],
        );

        let eastern = batch.now[2 * length..]
            .chunks_exact(length)
            .zip(old_planes.chunks_exact_mut(length));
        let outputs = batch
            .divergence
            .chunks_exact_mut(stride)
            .zip(&mut old_above);
        for ((now_east, old_east_plane), (divergence, old_above)) in eastern.zip(outputs) {
            let (east, old_east) = (fields(now_east, stride), fields(old_east_plane, stride));
            if !batch.is_cached {
                for field in [U, W, B] {
                    rows.prefetch(east[field], ahead);
                    rows.prefetch(old_east[field], ahead);
                }
            }
            let old_here = all_at(rows, fields(old_plane, stride));
            let out = fields_mut(old_plane, stride);

            let mut start = old_here;
            if DIFFUSIVE {
                for (field, diffusion) in [(U, viscous), (W, viscous), (B, diffusive)] {
                    let (here, across) =
                        (old_here[field], [old_west[field], rows.at(old_east[field])]);
                    let upward = [rows.below(out[field]), here.slide::<1>(old_above[field])];
                    start[field] = diffusion.apply::<false>(Cross {
                        here,
                        along: [across, [here; 2], upward],
                    });
                }
                *old_above = old_here;
            }
            let new = advect(rows, advection, [west, here, east], start);
            let lifted =
                (rows.at(here[B]) + rows.below(here[B]) - background_pair).mul_add(force, new[W]);
            let (u, w, b) = (
                new[U] * inside,
                lifted * between,
                flush(simd, new[B], FLOOR) * inside,
            );

            let w_above = w.slide::<1>(rows.next(out[W]));
            rows.set(divergence, u.mul_add(per_x, partial));
            partial = (w_above - w).mul_sub(per_z, u * per_x);
            rows.set(out[U], u);
            rows.set(out[W], w);
            rows.set(out[B], b);

            (west, here, old_west, old_plane) = (here, east, old_here, old_east_plane);
        }
        for (column, value) in fields_mut(batch.replaced, stride).into_iter().zip(old_west) {
            rows.set(column, value);
        }
    }
}

/// Adds the advection of `u`, `w` and `b` to `start`.
#[inline(always)]
fn advect<S: Simd>(
    rows: Rows<S>,
    advection: Advection<S>,
    [west, here, east]: [[&[f64]; 3]; 3],
    start: [Vector<S>; 3],
) -> [Vector<S>; 3] {
    let star = |field: usize| Star {
        here: here[field],
        across: [[west[field], east[field]], [here[field]; 2]],
    };
    let (u, w, b) = (star(U).load(rows), star(W).load(rows), star(B).load(rows));
    let ([u_west, u_east], u_below, w_west, [w_below, w_above]) =
        (u.along[X], u.along[Z][0], w.along[X][0], w.along[Z]);
    let across = [
        advection.along(X, u, [u.here + u_west, u.here + u_east], start[U]),
        advection.along(
            X,
            w,
            [u.here + u_below, u_east + rows.below(east[U])],
            start[W],
        ),
        advection.along(X, b, [u.here + u.here, u_east + u_east], start[B]),
    ];
    [
        advection.along(
            Z,
            u,
            [w.here + w_west, w_above + rows.above(west[W])],
            across[U],
        ),
        advection.along(Z, w, [w.here + w_below, w.here + w_above], across[W]),
        advection.along(Z, b, [w.here + w.here, w_above + w_above], across[B]),
    ]
}

/// The three fields of a plane, each exactly `stride` long so that they share bounds checks.
#[inline(always)]
fn fields(plane: &[f64], stride: usize) -> [&[f64]; 3] {
    [
        &plane[..stride],
        &plane[stride..][..stride],
        &plane[2 * stride..][..stride],
    ]
}

#[inline(always)]
fn fields_mut(plane: &mut [f64], stride: usize) -> [&mut [f64]; 3] {
    let (u, rest) = plane.split_at_mut(stride);
    let (w, b) = rest.split_at_mut(stride);
    [u, w, &mut b[..stride]]
}

#[inline(always)]
fn all_at<S: Simd>(rows: Rows<S>, [u, w, b]: [&[f64]; 3]) -> [Vector<S>; 3] {
    [rows.at(u), rows.at(w), rows.at(b)]
}
