//! A block's part in the solves that close the solid's faces: sources in and pressures out, at the rim alone.

use std::ops::Range;

use stagger_machine::{Lookahead, OutOfMemory};
use stagger_pressure::sweep::{Part, Shelf, Sweeper};

use super::rows::{Columns, GHOSTS};
use super::scheme::Scheme;
use crate::setup::{X, Y, Z};
use crate::solid::Rim;

pub(super) struct Taps {
    /// Which of the rim's taps are this block's.
    pub among_all: Range<usize>,
    /// Where each lies in `divergence`, and its source or its pressure.
    places: Vec<usize>,
    pub values: Vec<f64>,
    /// The strips with no tap, and the batches of the others from west to east.
    shelf: Shelf,
    batches: Vec<Batch>,
    /// That of the whole block's prediction. The part in shelved strips is never written or read.
    divergence: Columns,
    /// A batch of zeros.
    blank: Columns,
    /// The prediction's largest speed over cell size beside the solid.
    pub crossing_rate: f64,
}

struct Batch {
    /// The rows in which it has taps.
    part: Part,
    taps: Range<usize>,
    /// Where it starts in the divergence.
    start: usize,
}

impl Taps {
    pub(super) fn new(
        scheme: &Scheme,
        rim: &Rim,
        planes: &Range<usize>,
        sweeper: &Sweeper,
    ) -> Result<Self, OutOfMemory> {
        let (layout, first_in) = (&scheme.layout, |plane| {
            rim.taps.partition_point(|tap| tap[X] < plane)
        });
        let among_all = first_in(planes.start)..first_in(planes.end);
        let place = |tap: &[usize; 3]| {
            ((tap[X] - planes.start) * layout.ny + tap[Y]) * layout.stride + GHOSTS + tap[Z]
        };
        let taps_in = |batch: &Range<usize>| {
            let [first, end] = [batch.start, batch.end]
                .map(|plane| first_in(planes.start + plane) - among_all.start);
            first..end
        };
        let batch = |planes: Range<usize>| {
            let taps = taps_in(&planes);
            let rows = rim.taps[among_all.clone()][taps.clone()]
                .iter()
                .map(|tap| tap[Z]);
            let rows = rows.clone().min().unwrap_or(0)..rows.max().map_or(0, |last| last + 1);
            Batch {
                start: planes.start * layout.strides()[0],
                part: Part { planes, rows },
                taps,
            }
        };
        let shelf = Shelf::new(sweeper, |strip| taps_in(strip).is_empty())?;
        Ok(Self {
            places: rim.taps[among_all.clone()].iter().map(place).collect(),
            values: vec![0.0; among_all.len()],
            batches: sweeper
                .batches()
                .filter(|batch| !shelf.holds(batch))
                .map(batch)
                .collect(),
            shelf,
            divergence: Columns::zeros(layout.nz, planes.len() * layout.ny)?,
            blank: Columns::zeros(layout.nz, scheme.plan.batch() * layout.ny)?,
            crossing_rate: 0.0,
            among_all,
        })
    }

    /// Keeps what it takes to feed the solver again, just after a `batch` of `divergence` has gone into it.
    pub(super) fn keep(
        &mut self,
        scheme: &Scheme,
        sweeper: &Sweeper,
        batch: Range<usize>,
        divergence: &[f64],
    ) {
        if !self.shelf.holds(&batch) {
            let [plane, _] = scheme.layout.strides();
            self.divergence[batch.start * plane..batch.end * plane]
                .copy_from_slice(&divergence[..batch.len() * plane]);
        }
        if batch.end == sweeper.planes().len() {
            self.shelf.keep(sweeper);
        }
    }

    /// Feeds the solver the taps' sources alone.
    pub(super) fn feed(&mut self, scheme: &Scheme, sweeper: &mut Sweeper) {
        self.shelf.blank(sweeper);
        for Batch { part, taps, start } in &self.batches {
            let places = &self.places[taps.clone()];
            for (place, value) in places.iter().zip(&self.values[taps.clone()]) {
                self.blank[place - start] = *value;
            }
            sweeper.eastward(
                &scheme.plan,
                part.clone(),
                &self.blank[GHOSTS..],
                scheme.layout.strides(),
                Lookahead::default(),
            );
            places
                .iter()
                .for_each(|place| self.blank[place - start] = 0.0);
        }
    }

    /// Feeds it those and the divergence.
    pub(super) fn feed_with_divergence(&mut self, scheme: &Scheme, sweeper: &mut Sweeper) {
        self.shelf.restore(sweeper);
        for (&place, value) in self.places.iter().zip(&self.values) {
            self.divergence[place] += value;
        }
        for Batch { part, start, .. } in &self.batches {
            sweeper.eastward(
                &scheme.plan,
                part.planes.clone(),
                &self.divergence[start + GHOSTS..],
                scheme.layout.strides(),
                Lookahead::default(),
            );
        }
    }

    /// Takes the pressure at the taps, once the strips are joined. `pressures` is room for a batch.
    pub(super) fn read(&mut self, scheme: &Scheme, sweeper: &mut Sweeper, pressures: &mut [f64]) {
        for Batch { part, taps, start } in self.batches.iter().rev() {
            sweeper.westward(
                &scheme.plan,
                part.clone(),
                &mut pressures[GHOSTS..],
                scheme.layout.strides(),
                Lookahead::default(),
            );
            for tap in taps.clone() {
                self.values[tap] = pressures[self.places[tap] - start];
            }
        }
    }
}
