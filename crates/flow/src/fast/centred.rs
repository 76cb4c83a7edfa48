//! Centred advection (Piacsek and Williams 1970), with diffusion, for one column of one field.
//!
//! In `−δx(ū q̄) + ½ q δx ū` the terms in the central `q` cancel, which leaves each neighbour times
//! the velocity between it and the centre.

use stagger_machine::{Simd, SimdFloat, Vector, flush, splat};

use super::diffusion::{Cross, Diffusion, Star};
use super::level::{Around, CENTRES};
use super::rows::Rows;
use super::scheme::{FLOOR, Scheme};
use super::stage::Place;
use crate::setup::{VELOCITY, X, Y, Z};

/// Twice the velocity through one face of a field's cells: the sum of the two nearest values.
#[derive(Clone, Copy)]
pub(super) struct Carrier<'a>([(&'a [f64], isize); 2]);

impl<'a> Carrier<'a> {
    /// Through the low (0) or high (1) `end` along `axis`, for a field on the faces of axis `FACES`.
    #[inline(always)]
    pub(super) fn of<const FACES: usize, const VOLUME: bool>(
        source: Around<'a>,
        axis: usize,
        end: isize,
    ) -> Self {
        if axis == Y && !VOLUME {
            return Self([(source.here(0), 0); 2]);
        }
        Self::at(FACES, source, axis, end)
    }

    #[inline(always)]
    pub(super) fn at(faces: usize, source: Around<'a>, axis: usize, end: isize) -> Self {
        let mut first = [0; 3];
        first[axis] = end;
        let mut second = first;
        if faces != CENTRES {
            second[faces] -= 1;
        }
        Self([
            (
                source.column(VELOCITY[axis], [first[X], first[Y]]),
                first[Z],
            ),
            (
                source.column(VELOCITY[axis], [second[X], second[Y]]),
                second[Z],
            ),
        ])
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(self, rows: Rows<S>) -> Vector<S> {
        let [(first, first_shift), (second, second_shift)] = self.0;
        rows.shifted(first, first_shift) + rows.shifted(second, second_shift)
    }
}

/// The weights of one span of advection.
#[derive(Clone, Copy)]
pub(super) struct Advection<S: Simd>([Vector<S>; 3]);

impl<S: Simd> Advection<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, scheme: &Scheme, span: f64) -> Self {
        let [x, y, z] = scheme.per;
        Self([
            splat(simd, -0.25 * span * x),
            splat(simd, -0.25 * span * y),
            splat(simd, -0.25 * span * z),
        ])
    }

    /// Adds to `start` the advection of `q` along `axis` by twice the velocities through its two faces.
    #[inline(always)]
    pub(super) fn along(
        self,
        axis: usize,
        q: Cross<S>,
        [low, high]: [Vector<S>; 2],
        start: Vector<S>,
    ) -> Vector<S> {
        let [before, after] = q.along[axis];
        high.mul_sub(after, low * before)
            .mul_add(self.0[axis], start)
    }
}

/// Writes the column that advection and diffusion give. `LAGGED` is whether the stage starts from
/// another level than its source.
#[inline(always)]
pub(super) fn transport<S: Simd, const FACES: usize, const VOLUME: bool, const LAGGED: bool>(
    simd: S,
    scheme: &Scheme,
    place: &Place,
    out: &mut [f64],
) {
    let (field, stage) = (
        if FACES == CENTRES {
            place.field
        } else {
            VELOCITY[FACES]
        },
        place.stage,
    );
    let (advection, diffusion) = (
        Advection::new(simd, scheme, stage.span),
        Diffusion::new(simd, scheme, field, stage.span),
    );
    let source = Star::of::<VOLUME>(*place.source, field);
    let start = if LAGGED {
        Star::of::<VOLUME>(*place.start, field)
    } else {
        source
    };
    let (now, weight) = (
        &place.now.here(field)[..source.here.len()],
        splat(simd, stage.weight),
    );
    let carrier = Carrier::of::<FACES, VOLUME>;
    let (west, east) = (carrier(*place.source, X, 0), carrier(*place.source, X, 1));
    let (south, north) = (carrier(*place.source, Y, 0), carrier(*place.source, Y, 1));
    let (below, above) = (carrier(*place.source, Z, 0), carrier(*place.source, Z, 1));
    let out = &mut out[..now.len()];
    let (ahead, [[behind, leading], _]) = (scheme.layout.ahead(), source.across);
    let other_level = if LAGGED { start.across[X][1] } else { now };
    for rows in Rows::over(simd, place.lowest_open..scheme.layout.nz) {
        rows.prefetch_all([leading, other_level, out], ahead);
        if VOLUME {
            // A plane does not stay in the nearer caches.
            rows.prefetch_all([behind, source.here], ahead);
        }
        let (q, mut new) = (
            source.load(rows),
            diffusion.apply::<VOLUME>(start.load(rows)),
        );
        new = advection.along(X, q, [west.load(rows), east.load(rows)], new);
        new = advection.along(Z, q, [below.load(rows), above.load(rows)], new);
        if VOLUME {
            new = advection.along(Y, q, [south.load(rows), north.load(rows)], new);
        }
        if !LAGGED {
            new = blend(rows.at(now), new, weight);
        }
        rows.set(out, flush_scalar::<S, FACES>(simd, new));
    }
}

/// `(1 − weight) · now + weight · new`, which is exactly `now` where the two are equal.
#[inline(always)]
pub(super) fn blend<S: Simd, V: SimdFloat<S>>(now: V, new: V, weight: V) -> V {
    (new - now).mul_add(weight, now)
}

/// Flushes a prediction that is final. A velocity's waits until the pressure has corrected it.
#[inline(always)]
pub(super) fn flush_scalar<S: Simd, const FACES: usize>(simd: S, new: Vector<S>) -> Vector<S> {
    if FACES == CENTRES {
        flush(simd, new, FLOOR)
    } else {
        new
    }
}
