//! One thread's run of strips.

use std::ops::Range;
use std::sync::Arc;

use stagger_machine::{Buffer, Lookahead, OutOfMemory};

use super::plan::{Kernel, Plan};
use super::strip::{Strip, Work};

/// A sweeper with fewer cells stays in cache from one sweep to the next.
const CACHED_CELLS: usize = 16_000;

/// The cells of a batch that have a source, or whose pressure is wanted.
#[derive(Clone, Debug)]
pub struct Part {
    /// The batch.
    pub planes: Range<usize>,
    /// In the other rows the source must be zero, and the pressure may be left out.
    pub rows: Range<usize>,
}

/// A whole batch.
impl From<Range<usize>> for Part {
    fn from(planes: Range<usize>) -> Self {
        Self {
            planes,
            rows: 0..usize::MAX,
        }
    }
}

/// One thread's run of strips, and the space to solve them in.
///
/// In both sweeps, cell `(i, j, k)` is at `(i − batch.start) strides[0] + j strides[1] + k`, and no other value is
/// read or written. `ahead` is memory that the caller needs next, which the transforms fetch as they go.
#[derive(Debug)]
pub struct Sweeper {
    planes: Range<usize>,
    batch: usize,
    is_cached: bool,
    pub(super) strips: Vec<Strip>,
    /// `y` as it would be had nothing entered its strip.
    pub(super) spectrum: Buffer,
    scratch: Buffer,
}

impl AsMut<Self> for Sweeper {
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}

impl Sweeper {
    /// Allocates for one of the ranges that [`Plan::strips_by_thread`] gives.
    pub fn new(plan: &Plan, strips: Range<usize>) -> Result<Self, OutOfMemory> {
        let own = plan.strips[strips.start].0.start..plan.strips[strips.end - 1].0.end;
        let spectrum = Buffer::zeros(
            own.len()
                .next_multiple_of(plan.batch())
                .saturating_mul(plan.spectrum_of_a_plane()),
        )?;
        let strips = plan.strips[strips].iter().map(|(planes, response)| {
            Ok(Strip {
                planes: planes.start - own.start..planes.end - own.start,
                response: Arc::clone(response),
                y: Buffer::zeros(plan.modes())?,
                p: Buffer::zeros(plan.modes())?,
            })
        });
        Ok(Self {
            strips: strips.collect::<Result<_, _>>()?,
            spectrum,
            scratch: Buffer::zeros(plan.scratch())?,
            batch: plan.batch(),
            is_cached: own.len() * plan.shape.cells_in_a_plane() < CACHED_CELLS,
            planes: own,
        })
    }

    /// Its planes, counted from the first of the slab.
    pub fn planes(&self) -> Range<usize> {
        self.planes.clone()
    }

    /// Whether it is small enough to stay in cache from one sweep to the next.
    pub fn is_cached(&self) -> bool {
        self.is_cached
    }

    /// Its batches from west to east, counted from its own first plane.
    pub fn batches(&self) -> impl DoubleEndedIterator<Item = Range<usize>> + use<> {
        let (width, batch) = (self.planes.len(), self.batch);
        (0..width)
            .step_by(batch)
            .map(move |first| first..width.min(first + batch))
    }

    /// Takes in the source of one batch. Batches come from west to east.
    pub fn eastward(
        &mut self,
        plan: &Plan,
        batch: impl Into<Part>,
        source: &[f64],
        strides: [usize; 2],
        ahead: Lookahead,
    ) {
        let work = self.work(plan, batch.into(), ahead);
        match &plan.kernel {
            Kernel::Slice(slice) => slice.eastward(work, source, strides[0]),
            Kernel::Volume(volume) => volume.eastward(work, source, strides[1]),
        }
    }

    /// Gives out the pressure of one batch, once the strips are joined. Batches come from east to west.
    pub fn westward(
        &mut self,
        plan: &Plan,
        batch: impl Into<Part>,
        pressure: &mut [f64],
        strides: [usize; 2],
        ahead: Lookahead,
    ) {
        let work = self.work(plan, batch.into(), ahead);
        match &plan.kernel {
            Kernel::Slice(slice) => slice.westward(work, pressure, strides[0]),
            Kernel::Volume(volume) => volume.westward(work, pressure, strides[1]),
        }
    }

    /// Fills the scratch space with NaN, to show that no solve reads what it has not written.
    #[cfg(feature = "test-hooks")]
    pub fn poison(&mut self) {
        self.spectrum.fill(f64::NAN);
        self.scratch.fill(f64::NAN);
        for strip in &mut self.strips {
            strip.y.fill(f64::NAN);
            strip.p.fill(f64::NAN);
        }
    }

    #[inline(always)]
    fn work<'a>(&'a mut self, plan: &'a Plan, part: Part, ahead: Lookahead) -> Work<'a> {
        let holder = self
            .strips
            .partition_point(|strip| strip.planes.end <= part.planes.start);
        Work {
            isa: plan.isa,
            ratios: &plan.ratios,
            batch: part.planes,
            rows: part.rows,
            strip: &mut self.strips[holder],
            spectrum: &mut self.spectrum,
            scratch: &mut self.scratch,
            ahead: (!self.is_cached).then_some(ahead),
        }
    }
}

/// The strips of `sweepers`, from west to east.
pub(super) fn strips<T: AsMut<Sweeper>>(
    sweepers: &mut [T],
) -> impl DoubleEndedIterator<Item = &mut Strip> {
    sweepers
        .iter_mut()
        .flat_map(|sweeper| &mut sweeper.as_mut().strips)
}
