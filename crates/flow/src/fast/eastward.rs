//! A block's first sweep: predict, and feed the divergence to the pressure solver.

use std::ops::Range;

use stagger_machine::{Lookahead, with_isa};

use super::block::Block;
use super::level::{Around, CENTRES, Level};
use super::rows::{Columns, GHOSTS};
use super::scheme::Scheme;
use super::stage::{Place, Stage, Time};
use super::{beside, centred, leapfrog, project, weno};
use crate::setup::{Advection, B, U, X, Y, Z};

/// Runs `$body` with `FACES` and `VOLUME` as constants for `$field`, compiled for the instruction set.
macro_rules! for_location {
    ($scheme:expr, $field:expr, $simd:ident => $body:expr) => {
        match ($scheme.fields[$field].faces, !$scheme.domain.is_slice()) {
            (X, false) => for_location!(@at X, false, $scheme, $simd, $body),
            (Z, false) => for_location!(@at Z, false, $scheme, $simd, $body),
            (_, false) => for_location!(@at CENTRES, false, $scheme, $simd, $body),
            (X, true) => for_location!(@at X, true, $scheme, $simd, $body),
            (Y, true) => for_location!(@at Y, true, $scheme, $simd, $body),
            (Z, true) => for_location!(@at Z, true, $scheme, $simd, $body),
            (_, true) => for_location!(@at CENTRES, true, $scheme, $simd, $body),
        }
    };
    (@at $faces:expr, $volume:expr, $scheme:expr, $simd:ident, $body:expr) => {{
        const FACES: usize = $faces;
        const VOLUME: bool = $volume;
        with_isa!($scheme.isa, $simd => $body)
    }};
}

impl Block {
    /// Predicts every plane and feeds its divergence to the pressure solver.
    pub(super) fn sweep_east(&mut self, scheme: &Scheme, stage: &Stage) {
        let in_place = self.plain_leapfrog.is_some()
            && stage.start == Time::Old
            && stage.target == Some(Time::Old);
        if scheme.advection == Advection::Weno5 {
            self.start_fluxes(scheme, stage);
        }
        match stage.target.filter(|_| !in_place) {
            Some(target) if stage.reads(target) => self.level_mut(target).shift_west(),
            Some(target) => self.level_mut(target).reuse(),
            None => {}
        }
        if let Some(taps) = &mut self.taps {
            taps.crossing_rate = 0.0;
        }
        for batch in self.sweeper.batches() {
            if in_place {
                self.leapfrog(scheme, stage, batch.clone());
            } else {
                self.by_planes(scheme, stage, batch.clone());
            }
            let (divergence, strides) = (&*self.divergence, scheme.layout.strides());
            self.sweeper.eastward(
                &scheme.plan,
                batch.clone(),
                &divergence[GHOSTS..],
                strides,
                Lookahead::default(),
            );
            if let Some(taps) = &mut self.taps {
                taps.keep(scheme, &self.sweeper, batch, divergence);
            }
        }
    }

    fn start_fluxes(&mut self, scheme: &Scheme, stage: &Stage) {
        let (layout, source) = (
            &scheme.layout,
            if stage.source == Time::Old {
                &self.old
            } else {
                &self.now
            },
        );
        for (index, out) in self.fluxes[X].chunks_exact_mut(layout.stride).enumerate() {
            let (field, source) = (
                index % layout.fields,
                source
                    .around(0)
                    .moved([0, (index / layout.fields) as isize]),
            );
            first_flux(scheme, source, (field, X), out);
        }
    }

    fn by_planes(&mut self, scheme: &Scheme, stage: &Stage, planes: Range<usize>) {
        if planes.start == 0 {
            self.predict(scheme, stage, 0);
        }
        let length = scheme.layout.ny * scheme.layout.stride;
        for plane in planes.clone() {
            self.predict(scheme, stage, plane + 1);
            let predicted = |plane: usize| match stage.target {
                Some(Time::Old) => self.old.plane(plane as isize),
                Some(Time::Now) => self.now.plane(plane as isize),
                None => &self.spare[plane % 2 * scheme.layout.plane..][..scheme.layout.plane],
            };
            let out = &mut self.divergence[(plane - planes.start) * length..][..length];
            project::divergence(scheme, [predicted(plane), predicted(plane + 1)], out);
        }
    }

    /// Predicts one plane. In the plane after the block's last, that is `u` alone.
    fn predict(&mut self, scheme: &Scheme, stage: &Stage, plane: usize) {
        let (layout, i) = (&scheme.layout, self.planes.start + plane);
        let (out, old, now) = destination(
            stage,
            [&mut self.old, &mut self.now],
            &mut self.spare,
            plane,
        );
        let fields = if i == self.planes.end {
            U + 1
        } else {
            layout.fields
        };
        for j in 0..layout.ny {
            let (old, now) = (old.moved([0, j as isize]), now.moved([0, j as isize]));
            let level = |time| if time == Time::Old { &old } else { &now };
            let (start, source) = (level(stage.start), level(stage.source));
            for field in 0..fields {
                let (mask, out) = (
                    scheme.mask(field, [i, j]),
                    &mut out[layout.column(field, j as isize)],
                );
                let place = Place {
                    stage,
                    field,
                    column: [i, j],
                    lowest_open: mask.map_or(0, |mask| mask.lowest_open),
                    now: &now,
                    start,
                    source,
                };
                // The fluxes that a column on the low wall carries over are needed all the same.
                if !(self.walls[1] && i == self.planes.end) {
                    transport(scheme, &place, &mut self.fluxes, out);
                }
                if scheme.is_on_wall(field, place.column) {
                    out.fill(0.0);
                    continue;
                }
                if let (Some(taps), near @ [_, ..]) =
                    (&mut self.taps, scheme.near_solid(field, place.column))
                {
                    let rate = with_isa!(scheme.isa, simd => beside::transport(simd, scheme, &place, near, out));
                    taps.crossing_rate = taps.crossing_rate.max(rate);
                }
                for term in &mut self.terms[field] {
                    term.add(scheme, &place, out);
                }
                if let Some(mask) = mask {
                    mask.close(out);
                }
                close_column(scheme, field, out);
                if self.ghosts[field].is_scalar(scheme) {
                    self.ghosts[field].fill_rows(scheme, place.column, stage.result_time, out);
                }
            }
        }
        for ghosts in self.ghosts[..fields]
            .iter_mut()
            .filter(|ghosts| layout.ny > 1 && ghosts.is_scalar(scheme))
        {
            ghosts.fill_columns(scheme, i, stage.result_time, out);
        }
    }

    fn leapfrog(&mut self, scheme: &Scheme, stage: &Stage, planes: Range<usize>) {
        let (layout, first, end) = (&scheme.layout, planes.start as isize, planes.end as isize);
        if first == 0 {
            self.predict(
                scheme,
                &Stage {
                    target: None,
                    ..*stage
                },
                0,
            );
            self.spare[..layout.plane].swap_with_slice(self.old.plane_mut(0));
        }
        let batch = leapfrog::Batch {
            old: self.old.planes_mut(first..end + 2),
            now: self.now.planes(first..end + 2),
            replaced: &mut self.spare[..layout.plane],
            divergence: &mut self.divergence[..planes.len() * layout.stride],
            background_pairs: self.plain_leapfrog.as_deref().unwrap_or_default(),
            is_cached: self.sweeper.is_cached(),
        };
        if scheme
            .fields
            .iter()
            .all(|field| field.diffusivity == [0.0; 3])
        {
            with_isa!(scheme.isa, simd => leapfrog::advance::<_, false>(simd, scheme, stage.span, batch));
        } else {
            with_isa!(scheme.isa, simd => leapfrog::advance::<_, true>(simd, scheme, stage.span, batch));
        }
        if self.walls[1] && planes.end == self.planes.len() {
            self.old.plane_mut(end)[layout.column(U, 0)].fill(0.0);
            let out = &mut self.divergence[(planes.len() - 1) * layout.stride..][..layout.stride];
            project::divergence(scheme, [self.old.plane(end - 1), self.old.plane(end)], out);
        }
        let (west, values) = (
            self.planes.start + planes.start,
            self.old.planes_mut(first..end),
        );
        self.ghosts[B].fill_rows_of_slice(scheme, west, stage.result_time, values);
    }
}

/// Where the prediction of a plane goes, and that plane's old and present neighbourhoods.
#[inline(always)]
fn destination<'a>(
    stage: &Stage,
    [old, now]: [&'a mut Level; 2],
    spare: &'a mut Columns,
    plane: usize,
) -> (&'a mut [f64], Around<'a>, Around<'a>) {
    let (length, at) = (now.layout.plane, plane as isize);
    match stage.target {
        None => (
            &mut spare[plane % 2 * length..][..length],
            old.around(at),
            now.around(at),
        ),
        Some(Time::Old) if !stage.reads(Time::Old) => {
            (old.plane_mut(at), now.around(at), now.around(at))
        }
        Some(Time::Old) => {
            let (out, old) = old.new_and_old(at);
            (out, old, now.around(at))
        }
        Some(Time::Now) => {
            let (out, now) = now.new_and_old(at);
            (out, old.around(at), now)
        }
    }
}

fn first_flux(scheme: &Scheme, source: Around, (field, axis): (usize, usize), out: &mut [f64]) {
    for_location!(scheme, field, simd => {
        weno::first_flux::<_, FACES, VOLUME>(simd, scheme, source, (field, axis), out)
    });
}

/// Advects and diffuses one column.
#[inline(always)]
fn transport(
    scheme: &Scheme,
    place: &Place,
    [western, southern]: &mut [Columns; 2],
    out: &mut [f64],
) {
    let (field, j, layout) = (place.field, place.column[Y], &scheme.layout);
    if scheme.advection == Advection::Weno5 {
        let (western, southern) = (
            &mut western[j * layout.y_stride + field * layout.stride..],
            &mut southern[field * layout.stride..],
        );
        if j == 0 && layout.ny > 1 {
            first_flux(scheme, *place.source, (field, Y), southern);
        }
        for_location!(scheme, field, simd => {
            weno::transport::<_, FACES, VOLUME>(simd, scheme, place, [western, southern], out)
        });
    } else if place.stage.start == place.stage.source {
        for_location!(scheme, field, simd => centred::transport::<_, FACES, VOLUME, false>(simd, scheme, place, out));
    } else {
        for_location!(scheme, field, simd => centred::transport::<_, FACES, VOLUME, true>(simd, scheme, place, out));
    }
}

/// Zeroes what the kernels wrote above the last row and on a lid, and gives `w` its value at the top.
#[inline(always)]
fn close_column(scheme: &Scheme, field: usize, column: &mut [f64]) {
    let nz = scheme.layout.nz;
    column[GHOSTS + nz..GHOSTS + nz.next_multiple_of(stagger_machine::MAX_LANES)].fill(0.0);
    if scheme.fields[field].faces == Z {
        if !scheme.domain.periodic[Z] {
            column[GHOSTS] = 0.0;
        }
        column[GHOSTS + nz] = column[GHOSTS];
    }
}
