//! A block's second sweep: take the pressure back, and correct the velocity.

use std::ops::Range;

use stagger_machine::{Lookahead, Simd, SimdBase, Vector, splat, with_isa};

use super::block::Block;
use super::ghosts::Ghosts;
use super::level::Level;
use super::project::{correct_across, correct_upward};
use super::rows::GHOSTS;
use super::scheme::Scheme;
use super::stage::Time;
use crate::setup::{U, V, W, X, Y, Z};

impl Block {
    /// Corrects the velocity of a predicted level, but for `u` on the block's western face.
    pub(super) fn sweep_west(&mut self, scheme: &Scheme, target: Time, time: f64) {
        let (layout, length) = (&scheme.layout, scheme.layout.ny * scheme.layout.stride);
        self.speeds = [0.0; 3];
        for batch in self.sweeper.batches().rev() {
            self.pressures.swap(0, 1);
            let velocities = match layout.ny {
                1 => Lookahead::strided(
                    self.level(target)
                        .planes(batch.start as isize..batch.end as isize),
                    2 * layout.stride,
                    layout.plane,
                ),
                _ => Lookahead::default(),
            };
            self.solve_batch(scheme, batch.clone(), velocities);
            let level = if target == Time::Old {
                &mut self.old
            } else {
                &mut self.now
            };
            let [own, eastern] = &self.pressures;
            let pressure = [&own[..batch.len() * length], &eastern[..length]];
            if batch.end == self.planes.len() {
                self.last_pressure
                    .copy_from_slice(&own[(batch.len() - 1) * length..][..length]);
            }
            let mut correction = Correction {
                scheme,
                ghosts: &mut self.ghosts,
                planes: self.planes.clone(),
                time,
            };
            let (batch, speeds) = (batch.clone(), self.speeds);
            self.speeds = if layout.ny == 1 && scheme.masks.is_none() {
                with_isa!(scheme.isa, simd => correction.batch::<_, true>(simd, batch, pressure, level, speeds))
            } else {
                with_isa!(scheme.isa, simd => correction.batch::<_, false>(simd, batch, pressure, level, speeds))
            };
        }
    }

    /// Leaves the pressure of `batch` in `self.pressures[0]`.
    pub(super) fn solve_batch(&mut self, scheme: &Scheme, batch: Range<usize>, ahead: Lookahead) {
        let (layout, pressures) = (&scheme.layout, &mut *self.pressures[0]);
        let columns = batch.len() * layout.ny;
        self.sweeper.westward(
            &scheme.plan,
            batch,
            &mut pressures[GHOSTS..],
            layout.strides(),
            ahead,
        );
        if scheme.domain.periodic[Z] {
            for column in pressures.chunks_exact_mut(layout.stride).take(columns) {
                column[GHOSTS - 1] = column[GHOSTS + layout.nz - 1];
            }
        }
    }

    /// Finishes [`Self::sweep_west`], given the pressure west of the block. A wall has none.
    pub(super) fn correct_western_face(
        &mut self,
        scheme: &Scheme,
        west: Option<&[f64]>,
        target: Time,
        time: f64,
    ) {
        let (first, level) = (
            &*self.pressures[0],
            if target == Time::Old {
                &mut self.old
            } else {
                &mut self.now
            },
        );
        let mut correction = Correction {
            scheme,
            ghosts: &mut self.ghosts,
            planes: self.planes.clone(),
            time,
        };
        self.speeds[X] = with_isa!(scheme.isa, simd => {
            let (mut fastest, sides) = (splat(simd, self.speeds[X]), [west.unwrap_or(first), first]);
            correction.across_planes::<_, false>(simd, self.planes.start, sides, level.plane_mut(0), &mut fastest);
            fastest.reduce_max()
        });
    }
}

/// The last work on a block's velocity: the pressure's gradient, its speed and its ghosts.
///
/// `PLAIN` is for a slice with no solid, whose planes are so small that any other work on each would show. Its
/// ghosts are filled for a whole batch at once.
struct Correction<'a> {
    scheme: &'a Scheme,
    ghosts: &'a mut [Ghosts],
    planes: Range<usize>,
    time: f64,
}

impl Correction<'_> {
    /// Finishes a batch but for `u` on its western face, and `u` on its eastern one, given its `own` pressure and
    /// that of the `eastern` plane. Returns `speeds`, raised to theirs.
    #[inline(always)]
    fn batch<S: Simd, const PLAIN: bool>(
        &mut self,
        simd: S,
        batch: Range<usize>,
        [own, eastern]: [&[f64]; 2],
        level: &mut Level,
        [u, v, w]: [f64; 3],
    ) -> [f64; 3] {
        let (mut across, mut within) = (splat(simd, u), [splat(simd, v), splat(simd, w)]);
        let values =
            level.planes_mut(batch.start as isize..self.planes.len().min(batch.end + 1) as isize);
        let (length, west) = (self.scheme.layout.plane, self.planes.start + batch.start);
        let (mut own, mut before) = (own.chunks_exact(eastern.len()), None);
        for (i, values) in (west..).zip(values.chunks_exact_mut(length)) {
            let here = own.next();
            if let Some(before) = before {
                self.across_planes::<S, PLAIN>(
                    simd,
                    i,
                    [before, here.unwrap_or(eastern)],
                    values,
                    &mut across,
                );
            }
            if let Some(here) = here {
                self.within_plane::<S, PLAIN>(simd, i, here, values, &mut within);
            }
            before = here;
        }
        if PLAIN {
            self.ghosts[U].fill_rows_of_slice(
                self.scheme,
                west + 1,
                self.time,
                &mut values[length..],
            );
            self.ghosts[W].fill_rows_of_slice(
                self.scheme,
                west,
                self.time,
                &mut values[..batch.len() * length],
            );
        }
        [
            across.reduce_max(),
            within[0].reduce_max(),
            within[1].reduce_max(),
        ]
    }

    /// Finishes `u`, given the pressure on either side.
    #[inline(always)]
    fn across_planes<S: Simd, const PLAIN: bool>(
        &mut self,
        simd: S,
        i: usize,
        [west, east]: [&[f64]; 2],
        plane: &mut [f64],
        fastest: &mut Vector<S>,
    ) {
        let (scheme, layout, ghosts) = (self.scheme, &self.scheme.layout, &mut self.ghosts[U]);
        let ny = if PLAIN { 1 } else { layout.ny };
        for j in 0..ny {
            let (u, at) = (&mut plane[layout.column(U, j as isize)], j * layout.stride);
            correct_across::<S, PLAIN>(
                simd,
                scheme,
                (X, [i, j]),
                [&west[at..], &east[at..]],
                u,
                fastest,
            );
            if !PLAIN {
                ghosts.fill_rows(scheme, [i, j], self.time, u);
            }
        }
        if ny > 1 {
            ghosts.fill_columns(scheme, i, self.time, plane);
        }
    }

    /// Finishes `w`, and `v` unless the grid is a slice.
    #[inline(always)]
    fn within_plane<S: Simd, const PLAIN: bool>(
        &mut self,
        simd: S,
        i: usize,
        pressure: &[f64],
        plane: &mut [f64],
        [fastest_v, fastest_w]: &mut [Vector<S>; 2],
    ) {
        let (scheme, layout) = (self.scheme, &self.scheme.layout);
        let ny = if PLAIN { 1 } else { layout.ny };
        for j in 0..ny {
            let (p, w) = (
                &pressure[j * layout.stride..],
                &mut plane[layout.column(W, j as isize)],
            );
            correct_upward::<S, PLAIN>(simd, scheme, [i, j], p, w, fastest_w);
            if !PLAIN {
                self.ghosts[W].fill_rows(scheme, [i, j], self.time, w);
            }
            if ny > 1 {
                let south =
                    j.checked_sub(1)
                        .unwrap_or(if scheme.domain.periodic[Y] { ny - 1 } else { 0 });
                let (v, sides) = (
                    &mut plane[layout.column(V, j as isize)],
                    [&pressure[south * layout.stride..], p],
                );
                correct_across::<S, PLAIN>(simd, scheme, (Y, [i, j]), sides, v, fastest_v);
                self.ghosts[V].fill_rows(scheme, [i, j], self.time, v);
            }
        }
        if ny > 1 {
            for field in [V, W] {
                self.ghosts[field].fill_columns(scheme, i, self.time, plane);
            }
        }
    }
}
