//! The terms of the equations besides advection, diffusion and pressure.
//!
//! Each is a function that says which fields it acts on, and gives the kernel that adds it to a
//! predicted column while that is still in the nearest cache. A term that is off costs nothing.

use std::ops::Range;

use stagger_formula::Formula;
use stagger_machine::{OutOfMemory, SimdFloat, splat, with_isa};

use super::rows::{Columns, GHOSTS, padded_column, update};
use super::scheme::Scheme;
use super::stage::Place;
use crate::sampled::{Points, Repeated, Scaled};
use crate::setup::{Field, Rule, Setup, U, V, X, Y, Z};

/// Adds an amount of a term to one column.
type Kernel = dyn FnMut(&Scheme, &Place, f64, &mut [f64]) + Send + Sync;

pub(super) struct Term {
    kernel: Box<Kernel>,
    /// Planes in which it is always zero. Even to ask the kernel would take a few misses of the cache.
    idle: Range<usize>,
}

type Terms = Result<Vec<Term>, OutOfMemory>;

impl Term {
    fn new(kernel: impl FnMut(&Scheme, &Place, f64, &mut [f64]) + Send + Sync + 'static) -> Self {
        Self {
            kernel: Box::new(kernel),
            idle: 0..0,
        }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, scheme: &Scheme, place: &Place, out: &mut [f64]) {
        if !self.idle.contains(&place.column[X]) {
            (self.kernel)(scheme, place, place.stage.weight * place.stage.span, out);
        }
    }
}

/// The longest run of planes in which `formula` is always zero.
fn idle_planes(formula: &Repeated, points: &Points) -> Range<usize> {
    let [first, _] = points.first_column();
    let mut busy: Vec<_> = points
        .columns()
        .filter(|&column| !formula.support(column).is_empty())
        .map(|[i, _]| i)
        .collect();
    busy.push(first + points.counts()[X]);
    let starts = std::iter::once(first).chain(busy.iter().map(|i| i + 1));
    let runs = starts.zip(&busy).map(|(start, &end)| start..end);
    runs.max_by_key(Range::len).unwrap_or_default()
}

/// What the factor of a formula multiplies. Level columns share one, which so stays in cache.
#[inline(always)]
fn shape<'a>(scheme: &'a Scheme, formula: Scaled<'a>) -> &'a [f64] {
    formula.shape.unwrap_or(&scheme.inside[GHOSTS..])
}

/// The terms of one field's equation, at some of its points.
pub(super) fn terms_of(setup: &Setup, field: &Field, points: &Points) -> Terms {
    let mut all = Vec::new();
    for terms in [buoyancy, coriolis, sponge, forcing, wall_fluxes] {
        all.extend(terms(setup, field, points)?);
    }
    Ok(all)
}

/// `w` gains each field's buoyancy times its departure from the background.
fn buoyancy(setup: &Setup, field: &Field, _: &Points) -> Terms {
    let active = setup
        .fields()
        .enumerate()
        .filter(|(_, other)| field.component == Some(Z) && other.buoyancy != 0.0);
    let term = |(index, other): (usize, &Field)| {
        let (pairs, force) = (background_pairs(setup, other)?, 0.5 * other.buoyancy);
        Ok(Term::new(move |scheme, place, amount, out| {
            with_isa!(scheme.isa, simd => {
                let (b, weight) = (place.source.here(index), splat(simd, force * amount));
                let inputs = [&b[GHOSTS..], &b[GHOSTS - 1..], &pairs[GHOSTS..]];
                update(simd, 0..scheme.layout.nz, inputs, out, |[b, below, pair], w| {
                    (b + below - pair).mul_add(weight, w)
                });
            })
        }))
    };
    active.map(term).collect()
}

/// The sum of a background in the two rows beside each face. Taking it out of the force leaves the
/// hydrostatic part out of the pressure, and fluid at rest exactly at rest.
pub(super) fn background_pairs(setup: &Setup, field: &Field) -> Result<Columns, OutOfMemory> {
    let (rows, domain) = (field.background_rows(&setup.domain), &setup.domain);
    let under_first =
        rows[rows.len() - 1] - field.background_gradient().unwrap_or(0.0) * domain.size[Z];
    padded_column(rows.len(), |k| {
        rows[k] + k.checked_sub(1).map_or(under_first, |below| rows[below])
    })
}

/// `u` gains `f v`, and `v` loses `f u`. Each is averaged to the other's points, which does no work.
fn coriolis(setup: &Setup, field: &Field, _: &Points) -> Terms {
    let (other, f, towards) = match field.component {
        Some(X) if setup.coriolis != 0.0 => (V, setup.coriolis, [-1, 1]),
        Some(Y) if setup.coriolis != 0.0 => (U, -setup.coriolis, [1, -1]),
        _ => return Ok(Vec::new()),
    };
    let [east, north] = [
        towards[0],
        if setup.domain.is_slice() {
            0
        } else {
            towards[1]
        },
    ];
    Ok(vec![Term::new(move |scheme, place, amount, out| {
        with_isa!(scheme.isa, simd => {
            let (rows, weight) = (0..scheme.layout.nz, splat(simd, 0.25 * f * amount));
            let at = |offset| &place.source.column(other, offset)[GHOSTS..];
            if north == 0 {
                let weight = weight + weight;
                update(simd, rows, [at([0, 0]), at([east, 0])], out, |[a, b], own| (a + b).mul_add(weight, own));
            } else {
                let around = [at([0, 0]), at([east, 0]), at([0, north]), at([east, north])];
                update(simd, rows, around, out, |[a, b, c, d], own| ((a + b) + (c + d)).mul_add(weight, own));
            }
        })
    })])
}

/// Every field gains the sponge's rate times its distance from its target.
fn sponge(setup: &Setup, field: &Field, points: &Points) -> Terms {
    let Some(rate) = &setup.sponge_rate else {
        return Ok(Vec::new());
    };
    let target = field.sponge_target.as_ref().unwrap_or(&field.background);
    let (mut rate, mut target) = (
        Repeated::new(&rate.formula, points)?,
        Repeated::new(&target.formula, points)?,
    );
    let idle = idle_planes(&rate, points);
    let term = Term::new(move |scheme, place, amount, out| {
        // Most of a box lies outside its sponge.
        let inside = rate.support(place.column);
        if inside.is_empty() {
            return;
        }
        let rate = rate.column(place.column, place.stage.source_time, &[]);
        let target = target.column(place.column, place.stage.source_time, &[]);
        with_isa!(scheme.isa, simd => {
            let inputs = [shape(scheme, rate), shape(scheme, target), &place.start.here(place.field)[GHOSTS..]];
            let (amount, factor) = (splat(simd, amount * rate.factor), splat(simd, target.factor));
            update(simd, inside, inputs, out, |[rate, target, own], new| {
                (rate * amount).mul_add(target.mul_sub(factor, own), new)
            });
        })
    });
    Ok(vec![Term { idle, ..term }])
}

/// A field gains its forcing.
fn forcing(_: &Setup, field: &Field, points: &Points) -> Terms {
    let Some(forcing) = field.forcing.as_ref().filter(|forcing| !forcing.is_zero()) else {
        return Ok(Vec::new());
    };
    let mut forcing = Repeated::new(&forcing.formula, points)?;
    let idle = idle_planes(&forcing, points);
    let term = Term::new(move |scheme, place, amount, out| {
        let (forced, own) = (
            forcing.support(place.column),
            &place.start.here(place.field)[GHOSTS..],
        );
        let forcing = forcing.column(place.column, place.stage.source_time, own);
        with_isa!(scheme.isa, simd => {
            let amount = splat(simd, amount * forcing.factor);
            update(simd, forced, [shape(scheme, forcing)], out, |[shape], new| shape.mul_add(amount, new));
        })
    });
    Ok(vec![Term { idle, ..term }])
}

/// The cells along a wall gain the flux that enters through it.
fn wall_fluxes(setup: &Setup, field: &Field, points: &Points) -> Terms {
    let domain = &setup.domain;
    let term = |axis: usize, end: usize, flux: &Formula| {
        let mut flux = Repeated::new(flux, &points.clone().on_wall(domain, axis, end))?;
        let (cell, inward) = (
            end * (domain.cells[axis] - 1),
            [1.0, -1.0][end] / domain.spacing(axis),
        );
        let rows = if axis == Z {
            cell..cell + 1
        } else {
            0..domain.cells[Z]
        };
        Ok(Term::new(move |_, place, amount, out| {
            if axis == Z || place.column[axis] == cell {
                let flux = flux.column(place.column, place.stage.source_time, &[]);
                for (row, out) in out[GHOSTS..][rows.clone()].iter_mut().enumerate() {
                    *out += amount * inward * flux.at(row);
                }
            }
        }))
    };
    let given = field
        .wall_rules(domain)
        .filter_map(|(axis, end, rule)| match rule {
            Rule::Flux(flux) if !flux.is_zero() => Some(term(axis, end, &flux.formula)),
            _ => None,
        });
    given.collect()
}
