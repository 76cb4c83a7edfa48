//! One thread's planes.

use std::ops::Range;

use stagger_machine::OutOfMemory;
use stagger_pressure::sweep::Sweeper;

use super::ghosts::Ghosts;
use super::level::{Around, Level};
use super::rows::{Columns, GHOSTS};
use super::scheme::Scheme;
use super::stage::Time;
use super::taps::Taps;
use super::terms::{Term, background_pairs, terms_of};
use crate::sampled::Points;
use crate::setup::{Advection, Setup, U, W, X, Z};
use crate::solid::Rim;

/// Leapfrog moves a level west at every step, and back once it has gone this share of its width.
const WIDTHS_OF_SLACK: usize = 16;

pub(crate) struct Block {
    /// Its planes in the whole grid.
    pub(crate) planes: Range<usize>,
    /// Whether its west and east ends are walls.
    pub(super) walls: [bool; 2],
    pub(super) old: Level,
    pub(super) now: Level,
    /// For each field.
    pub(super) terms: Vec<Vec<Term>>,
    pub(super) ghosts: Vec<Ghosts>,
    /// The buoyancy's [`background_pairs`], if the equations are those of [`leapfrog`](super::leapfrog).
    pub(super) plain_leapfrog: Option<Columns>,
    pub(super) sweeper: Sweeper,
    /// `None` if no cell is solid.
    pub(super) taps: Option<Taps>,
    /// Two planes, for predictions that replace no level.
    pub(super) spare: Columns,
    /// For WENO: the fluxes through the western faces of a plane, and the southern ones at one y.
    pub(super) fluxes: [Columns; 2],
    pub(super) divergence: Columns,
    /// A batch of pressure, and the batch before. Their padding stays zero.
    pub(super) pressures: [Columns; 2],
    /// The pressure in its last plane, which the block to the east needs.
    pub(super) last_pressure: Columns,
    /// The largest speed along each axis that the last stage left.
    pub(super) speeds: [f64; 3],
    /// Where a measure leaves its maxima, so as to allocate nothing.
    pub(super) maxima: [f64; 2],
}

impl AsMut<Sweeper> for Block {
    fn as_mut(&mut self) -> &mut Sweeper {
        &mut self.sweeper
    }
}

impl Block {
    pub(super) fn new(
        setup: &Setup,
        scheme: &Scheme,
        strips: Range<usize>,
        slab_start: usize,
        rim: Option<&Rim>,
    ) -> Result<Self, OutOfMemory> {
        let (layout, domain, sweeper) = (
            scheme.layout,
            &setup.domain,
            Sweeper::new(&scheme.plan, strips)?,
        );
        let planes = slab_start + sweeper.planes().start..slab_start + sweeper.planes().end;
        let (mut terms, mut ghosts) = (Vec::new(), Vec::new());
        for (index, field) in setup.fields().enumerate() {
            let points = Points::of(
                field,
                domain,
                setup.seed,
                planes.start..planes.end + usize::from(index == U),
            );
            terms.push(terms_of(setup, field, &points)?);
            ghosts.push(Ghosts::new(setup, (index, field), &points)?);
        }
        let only_buoyancy = terms
            .iter()
            .map(Vec::len)
            .eq((0..3).map(|field| usize::from(field == W)));
        let is_plain = setup.advection.is_leapfrog()
            && rim.is_none()
            && only_buoyancy
            && setup.b.buoyancy == 1.0
            && scheme.fields[U].diffusivity == scheme.fields[W].diffusivity
            && !domain.periodic[Z];

        let slack = (2 * layout.lag()).max(if setup.advection.is_leapfrog() {
            planes.len() / WIDTHS_OF_SLACK
        } else {
            0
        });
        let columns = |count: usize| Columns::zeros(layout.nz, count);
        let weno_fields = if setup.advection == Advection::Weno5 {
            layout.fields
        } else {
            0
        };
        let batch = || columns(scheme.plan.batch() * layout.ny);
        Ok(Self {
            walls: [planes.start == 0, planes.end == domain.cells[X]]
                .map(|is_end| is_end && !domain.periodic[X]),
            old: Level::zeros(layout, planes.len(), slack)?,
            now: Level::zeros(layout, planes.len(), slack)?,
            terms,
            ghosts,
            plain_leapfrog: is_plain
                .then(|| background_pairs(setup, &setup.b))
                .transpose()?,
            taps: rim
                .map(|rim| Taps::new(scheme, rim, &planes, &sweeper))
                .transpose()?,
            sweeper,
            spare: columns(2 * layout.plane / layout.stride)?,
            fluxes: [columns(weno_fields * layout.ny)?, columns(weno_fields)?],
            divergence: batch()?,
            pressures: [batch()?, batch()?],
            last_pressure: columns(layout.ny)?,
            speeds: [0.0; 3],
            maxima: [0.0; 2],
            planes,
        })
    }

    #[inline(always)]
    pub(super) fn level(&self, time: Time) -> &Level {
        if time == Time::Old {
            &self.old
        } else {
            &self.now
        }
    }

    pub(super) fn level_mut(&mut self, time: Time) -> &mut Level {
        if time == Time::Old {
            &mut self.old
        } else {
            &mut self.now
        }
    }

    /// The present neighbourhood of column `j` of plane `i` of the whole grid.
    #[inline(always)]
    pub(crate) fn around(&self, i: usize, j: usize) -> Around<'_> {
        self.now
            .around((i - self.planes.start) as isize)
            .moved([0, j as isize])
    }

    /// The `nz` rows of one column.
    pub(crate) fn rows(&self, time: Time, field: usize, i: usize, j: usize) -> &[f64] {
        let level = self.level(time);
        &level.plane((i - self.planes.start) as isize)[level.layout.rows(field, j)]
    }

    pub(crate) fn rows_mut(&mut self, time: Time, field: usize, i: usize, j: usize) -> &mut [f64] {
        let (plane, rows) = (
            (i - self.planes.start) as isize,
            self.now.layout.rows(field, j),
        );
        &mut self.level_mut(time).plane_mut(plane)[rows]
    }

    /// Zeroes both levels. A blow-up leaves NaN in the padding too.
    pub(crate) fn clear(&mut self) {
        self.old.clear();
        self.now.clear();
        let [west, south] = &mut self.fluxes;
        for scratch in [&mut self.spare, &mut self.divergence, west, south]
            .into_iter()
            .chain(&mut self.pressures)
        {
            scratch.fill(0.0);
        }
    }

    /// Zeroes the present velocity through the walls, and every field in the solid.
    pub(super) fn close_walls(&mut self, scheme: &Scheme) {
        for (i, j, field) in self.columns(scheme) {
            let rows = self.rows_mut(Time::Now, field, i, j);
            if scheme.is_on_wall(field, [i, j]) {
                rows.fill(0.0);
            } else {
                let free = &scheme.free_rows(field, [i, j])[GHOSTS..];
                rows.iter_mut()
                    .zip(free)
                    .filter(|(_, free)| **free == 0.0)
                    .for_each(|(value, _)| *value = 0.0);
            }
        }
    }

    fn columns(&self, scheme: &Scheme) -> impl Iterator<Item = (usize, usize, usize)> + use<> {
        let (ny, fields) = (scheme.layout.ny, scheme.layout.fields);
        self.planes.clone().flat_map(move |i| {
            (0..ny).flat_map(move |j| (0..fields).map(move |field| (i, j, field)))
        })
    }

    /// Replaces the old level by the mean of the two.
    pub(super) fn average(&mut self, scheme: &Scheme) {
        let (old, now) = (
            self.old.planes_mut(self.now.extent()),
            self.now.planes(self.now.extent()),
        );
        stagger_machine::with_isa!(scheme.isa, _simd => {
            old.iter_mut().zip(now).for_each(|(old, now)| *old = 0.5 * (*old + now));
        });
    }

    /// Fills the ghost rows and columns of its own planes, in the level that is at `time`.
    pub(super) fn fill_ghosts(&mut self, scheme: &Scheme, level: Time, time: f64) {
        let level = if level == Time::Old {
            &mut self.old
        } else {
            &mut self.now
        };
        for (local, i) in (0..).zip(self.planes.clone()) {
            let plane = level.plane_mut(local);
            for (field, ghosts) in self.ghosts.iter_mut().enumerate() {
                for j in 0..scheme.layout.ny {
                    ghosts.fill_rows(
                        scheme,
                        [i, j],
                        time,
                        &mut plane[scheme.layout.column(field, j as isize)],
                    );
                }
                ghosts.fill_columns(scheme, i, time, plane);
            }
        }
    }

    /// Fills the halo at one `end`, which is a wall.
    pub(super) fn reflect_in_wall(&mut self, scheme: &Scheme, end: usize, level: Time, time: f64) {
        let level = if level == Time::Old {
            &mut self.old
        } else {
            &mut self.now
        };
        for ghosts in &mut self.ghosts {
            ghosts.fill_planes(scheme, [end, end * self.planes.len()], time, level);
        }
    }

    /// Fills the rows of the scratch space with NaN.
    #[cfg(feature = "test-hooks")]
    pub(super) fn poison(&mut self, scheme: &Scheme) {
        self.sweeper.poison();
        for scratch in [
            &mut self.spare,
            &mut self.divergence,
            &mut self.last_pressure,
        ]
        .into_iter()
        .chain(&mut self.fluxes)
        .chain(&mut self.pressures)
        {
            for column in scratch.chunks_exact_mut(scheme.layout.stride) {
                column[GHOSTS..GHOSTS + scheme.layout.nz].fill(f64::NAN);
            }
        }
    }
}
