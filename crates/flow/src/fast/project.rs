//! The two ends of the projection, for one plane: the divergence going in, the gradient coming out.

use stagger_machine::{Simd, SimdBase, SimdFloat, Vector, flush, with_isa};

use super::masks::Mask;
use super::rows::Rows;
use super::scheme::{FLOOR, Scheme};
use crate::setup::{U, V, VELOCITY, W, X, Y, Z};

/// The divergence of a column in x and z, but for the flow through its eastern face.
///
/// The divergence includes whatever the stage started with, which is Harlow and Welch's term: the
/// projection removes old round-off along with the new.
#[inline(always)]
pub(super) fn partial_divergence<S: Simd>(
    scheme: &Scheme,
    rows: Rows<S>,
    u: &[f64],
    w: &[f64],
) -> Vector<S> {
    (rows.above(w) - rows.at(w)).mul_sub(scheme.per[Z], rows.at(u) * scheme.per[X])
}

/// The divergence of a predicted plane, whose eastern neighbour is `east`.
pub(super) fn divergence(scheme: &Scheme, [plane, east]: [&[f64]; 2], out: &mut [f64]) {
    let (layout, [per_x, per_y, _]) = (&scheme.layout, scheme.per);
    with_isa!(scheme.isa, simd => {
        for (j, out) in (0..).zip(out.chunks_exact_mut(layout.stride)) {
            let (u, w) = (&plane[layout.column(U, j)][..out.len()], &plane[layout.column(W, j)][..out.len()]);
            let u_east = &east[layout.column(U, j)][..out.len()];
            if layout.ny == 1 {
                for rows in Rows::of(simd, layout.nz) {
                    rows.set(out, rows.at(u_east).mul_add(per_x, partial_divergence(scheme, rows, u, w)));
                }
                continue;
            }
            // After the last column comes the first, whether that is periodic or zero on a wall.
            let north = if j + 1 == layout.ny as isize { 0 } else { j + 1 };
            let (v, v_north) = (&plane[layout.column(V, j)][..out.len()], &plane[layout.column(V, north)][..out.len()]);
            for rows in Rows::of(simd, layout.nz) {
                let in_slice = rows.at(u_east).mul_add(per_x, partial_divergence(scheme, rows, u, w));
                rows.set(out, (rows.at(v_north) - rows.at(v)).mul_add(per_y, in_slice));
            }
        }
    });
}

/// Corrects the velocity along x or y between two columns of pressure, and raises `fastest` to its speed.
#[inline(always)]
pub(super) fn correct_across<S: Simd, const PLAIN: bool>(
    simd: S,
    scheme: &Scheme,
    (axis, column): (usize, [usize; 2]),
    [before, after]: [&[f64]; 2],
    velocity: &mut [f64],
    fastest: &mut Vector<S>,
) {
    debug_assert!(axis == X || axis == Y);
    let (before, after, per) = (
        &before[..velocity.len()],
        &after[..velocity.len()],
        scheme.per[axis],
    );
    let mask = if PLAIN {
        None
    } else {
        scheme.mask(VELOCITY[axis], column)
    };
    let ahead = 2 * scheme.layout.ahead();
    for rows in open_rows(simd, scheme, mask) {
        if !PLAIN {
            rows.prefetch(velocity, ahead);
        }
        let mut fall = rows.at(before) - rows.at(after);
        if let Some(mask) = mask.filter(|mask| rows.first() < mask.all_open_from) {
            fall *= rows.at(mask.free());
        }
        let corrected = flush(simd, fall.mul_add(per, rows.at(velocity)), FLOOR);
        *fastest = fastest.max(corrected.abs());
        rows.set(velocity, corrected);
    }
}

/// Corrects `w` within one column of pressure, and raises `fastest` to its speed.
#[inline(always)]
pub(super) fn correct_upward<S: Simd, const PLAIN: bool>(
    simd: S,
    scheme: &Scheme,
    column: [usize; 2],
    p: &[f64],
    w: &mut [f64],
    fastest: &mut Vector<S>,
) {
    let mask = if PLAIN { None } else { scheme.mask(W, column) };
    let (p, between, per) = (&p[..w.len()], &scheme.between[..w.len()], scheme.per[Z]);
    let ahead = 2 * scheme.layout.ahead();
    for rows in open_rows(simd, scheme, mask) {
        if !PLAIN {
            rows.prefetch(w, ahead);
        }
        let free = match mask {
            Some(mask) if rows.first() < mask.all_open_from => rows.at(mask.free()),
            _ => rows.at(between),
        };
        let corrected = flush(
            simd,
            (rows.below(p) - rows.at(p)).mul_add(free * per, rows.at(w)),
            FLOOR,
        );
        *fastest = fastest.max(corrected.abs() * free);
        rows.set(w, corrected);
    }
}

/// The vectors of a column, less those in the bed, where the velocity is already zero.
#[inline(always)]
fn open_rows<S: Simd>(
    simd: S,
    scheme: &Scheme,
    mask: Option<Mask>,
) -> impl Iterator<Item = Rows<S>> {
    Rows::over(
        simd,
        mask.map_or(0, |mask| mask.lowest_open)..scheme.layout.nz,
    )
}
