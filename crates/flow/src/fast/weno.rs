//! Advection by WENO fluxes, with diffusion, for one column of one field.

use stagger_machine::{Simd, SimdBase, SimdFloat, Vector, lanes, splat};

use super::centred::{Carrier, blend, flush_scalar};
use super::diffusion::{Diffusion, Star};
use super::level::{Around, CENTRES};
use super::rows::{GHOSTS, Rows};
use super::scheme::Scheme;
use super::stage::Place;
use super::weno_flux::{Stencil, Weighed};
use crate::setup::{VELOCITY, W, X, Y, Z};

/// The six columns around the high face of a column along x or y, and the velocity through it.
#[derive(Clone, Copy)]
struct Face<'a> {
    columns: [&'a [f64]; 6],
    carrier: Carrier<'a>,
}

impl<'a> Face<'a> {
    #[inline(always)]
    fn of<const FACES: usize, const VOLUME: bool>(
        source: Around<'a>,
        field: usize,
        axis: usize,
    ) -> Self {
        let (x, y) = (isize::from(axis == X), isize::from(axis == Y && VOLUME));
        let columns = [
            source.column(field, [-2 * x, -2 * y]),
            source.column(field, [-x, -y]),
            source.here(field),
            source.column(field, [x, y]),
            source.column(field, [2 * x, 2 * y]),
            source.column(field, [3 * x, 3 * y]),
        ];
        Self {
            columns,
            carrier: Carrier::of::<FACES, VOLUME>(source, axis, 1),
        }
    }

    /// For twice the flux through it.
    #[inline(always)]
    fn stencil<S: Simd>(self, simd: S, rows: Rows<S>) -> Stencil<S> {
        let [a, b, c, d, e, f] = self.columns;
        Stencil::upwind(
            simd,
            self.carrier.load(rows),
            [
                rows.at(a),
                rows.at(b),
                rows.at(c),
                rows.at(d),
                rows.at(e),
                rows.at(f),
            ],
        )
    }
}

/// The eastern, northern and upper faces of a column. A slice has no northern ones.
#[derive(Clone, Copy)]
struct HighFaces<'a, const VOLUME: bool> {
    eastern: Face<'a>,
    northern: Face<'a>,
    column: &'a [f64],
    lifter: Carrier<'a>,
}

impl<const VOLUME: bool> HighFaces<'_, VOLUME> {
    #[inline(always)]
    fn stencils<S: Simd>(self, simd: S, rows: Rows<S>) -> [Stencil<S>; 3] {
        let q = self.column;
        let upward = [
            rows.shifted(q, -2),
            rows.below(q),
            rows.at(q),
            rows.above(q),
            rows.shifted(q, 2),
            rows.shifted(q, 3),
        ];
        let east = self.eastern.stencil(simd, rows);
        let north = if VOLUME {
            self.northern.stencil(simd, rows)
        } else {
            east
        };
        [
            east,
            north,
            Stencil::upwind(simd, self.lifter.load(rows), upward),
        ]
    }
}

#[inline(always)]
fn weigh<S: Simd>([east, north, up]: [Stencil<S>; 3]) -> [Weighed<S>; 3] {
    [east.weigh(), north.weigh(), up.weigh()]
}

/// A column on its way from fluxes to new values, from the bottom up.
struct Update<'a, S: Simd> {
    simd: S,
    star: Star<'a>,
    now: &'a [f64],
    carried: [&'a mut [f64]; 2],
    out: &'a mut [f64],
    diffusion: Diffusion<S>,
    /// What a difference of twice the fluxes along each axis is multiplied by.
    gains: [f64; 3],
    weight: Vector<S>,
    /// Twice the flux through the upper faces of the rows that were last done.
    upper: Vector<S>,
}

impl<S: Simd> Update<'_, S> {
    #[inline(always)]
    fn apply<const FACES: usize, const VOLUME: bool>(
        &mut self,
        rows: Rows<S>,
        [east, north, up]: [Weighed<S>; 3],
    ) {
        let ([western, southern], under) = (&mut self.carried, self.upper);
        let (east, upper) = (east.flux(), up.flux());
        let mut new = self.diffusion.apply::<VOLUME>(self.star.load(rows));
        new = (rows.at(western) - east).mul_add(self.gains[X], new);
        new = (lowered(self.simd, under, upper) - upper).mul_add(self.gains[Z], new);
        rows.set(western, east);
        if VOLUME {
            let north = north.flux();
            new = (rows.at(southern) - north).mul_add(self.gains[Y], new);
            rows.set(southern, north);
        }
        new = blend(rows.at(self.now), new, self.weight);
        rows.set(self.out, flush_scalar::<S, FACES>(self.simd, new));
        self.upper = upper;
    }
}

/// Writes twice the flux through the low face of a column along x or y, for [`transport`] to start from.
#[inline(always)]
pub(super) fn first_flux<S: Simd, const FACES: usize, const VOLUME: bool>(
    simd: S,
    scheme: &Scheme,
    source: Around,
    (field, axis): (usize, usize),
    out: &mut [f64],
) {
    let before = source.moved([-isize::from(axis == X), -isize::from(axis == Y)]);
    let face = if axis == X {
        Face::of::<FACES, VOLUME>(before, field, X)
    } else {
        Face::of::<FACES, VOLUME>(before, field, Y)
    };
    for rows in Rows::of(simd, scheme.layout.nz) {
        rows.set(out, face.stencil(simd, rows).weigh().flux());
    }
}

/// Writes the column that advection and diffusion give. `carried` starts as twice the fluxes
/// through its western and southern faces, and ends as those through the eastern and northern.
///
/// Vectors in the bed are skipped, so the fluxes from them into their neighbours are wrong. An open point beside a
/// closed one is always in a vector that [`beside`](super::beside) replaces.
#[inline(always)]
pub(super) fn transport<S: Simd, const FACES: usize, const VOLUME: bool>(
    simd: S,
    scheme: &Scheme,
    place: &Place,
    carried: [&mut [f64]; 2],
    out: &mut [f64],
) {
    let (field, stage, nz) = (
        if FACES == CENTRES {
            place.field
        } else {
            VELOCITY[FACES]
        },
        place.stage,
        scheme.layout.nz,
    );
    let star = Star::of::<VOLUME>(*place.source, field);
    let faces = HighFaces::<VOLUME> {
        eastern: Face::of::<FACES, VOLUME>(*place.source, field, X),
        northern: Face::of::<FACES, VOLUME>(*place.source, field, Y),
        column: star.here,
        lifter: Carrier::of::<FACES, VOLUME>(*place.source, Z, 1),
    };
    let ([western, southern], length) = (carried, star.here.len());
    let (half_span, [per_x, per_y, per_z]) = (0.5 * stage.span, scheme.per);
    let mut update = Update {
        simd,
        star,
        now: &place.now.here(field)[..length],
        carried: [&mut western[..length], &mut southern[..length]],
        out: &mut out[..length],
        diffusion: Diffusion::new(simd, scheme, field, stage.span),
        gains: [half_span * per_x, half_span * per_y, half_span * per_z],
        weight: splat(simd, stage.weight),
        upper: splat(simd, 0.0),
    };

    // A flux is a chain of some hundred cycles. Each vector of rows is finished while the next is
    // begun, which gives the processor other work to fill the waits.
    let first = place.lowest_open / lanes(simd) * lanes(simd);
    let (mut begun, ahead) = (Rows::from_row(simd, first), scheme.layout.ahead());
    let mut weighed = weigh(faces.stencils(simd, begun));
    begun.prefetch_all([faces.eastern.columns[5], update.now, update.out], ahead);
    for rows in Rows::over(simd, first + lanes(simd)..nz) {
        rows.prefetch_all([faces.eastern.columns[5], update.now, update.out], ahead);
        let stencils = faces.stencils(simd, rows);
        update.apply::<FACES, VOLUME>(begun, weighed);
        (begun, weighed) = (rows, weigh(stencils));
    }
    update.apply::<FACES, VOLUME>(begun, weighed);
    if scheme.domain.periodic[Z] {
        // What leaves at the top comes in at the bottom, less the background's rise.
        let shed = 2.0 * place.source.here(W)[GHOSTS] * scheme.fields[field].rise;
        let leaving = update.upper[(nz - 1) % lanes(simd)];
        out[GHOSTS] += (leaving - shed) * (stage.weight * half_span * per_z);
    }
}

/// The rows one below those of `upper`, given the vector `under` it.
#[inline(always)]
fn lowered<S: Simd>(simd: S, under: Vector<S>, upper: Vector<S>) -> Vector<S> {
    match lanes(simd) {
        8 => under.slide::<7>(upper),
        4 => under.slide::<3>(upper),
        _ => under.slide::<1>(upper),
    }
}
