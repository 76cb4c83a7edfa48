//! A run of planes whose recurrences start from zero.

use std::ops::Range;
use std::sync::Arc;

use stagger_machine::{Buffer, Isa, Lookahead, OutOfMemory};

use super::ratio::{odd_powers, power};

/// How a number of planes pass on what enters them: `t` and `s` of a [`Summary`](super::Summary).
#[derive(Debug)]
pub(super) struct Response {
    pub t: Buffer,
    pub s: Buffer,
}

impl Response {
    pub(super) fn new(ratios: &[f64], planes: usize) -> Result<Self, OutOfMemory> {
        Ok(Self {
            t: Buffer::from_fn(ratios.len(), |mode| power(ratios[mode], planes))?,
            s: Buffer::from_fn(ratios.len(), |mode| odd_powers(ratios[mode], planes))?,
        })
    }
}

#[derive(Debug)]
pub(super) struct Strip {
    /// Counted from the first plane of the sweeper.
    pub planes: Range<usize>,
    /// Strips of one width share it.
    pub response: Arc<Response>,
    /// The eastward sweep leaves `y` at the last plane. The join replaces it by `y` just west of the strip.
    pub y: Buffer,
    /// The eastward sweep leaves `p` at the first plane. The join replaces it by `p` just east of the strip, which
    /// the westward sweep carries on.
    pub p: Buffer,
}

impl Strip {
    /// `Y`, `P`, `t` and `s` of its [`Summary`](super::Summary), until the join.
    #[inline(always)]
    pub(super) fn parts(&self) -> [&[f64]; 4] {
        [&self.y, &self.p, &self.response.t, &self.response.s]
    }
}

/// What a kernel needs to take one batch through a sweep.
pub(super) struct Work<'a> {
    pub isa: Isa,
    pub ratios: &'a [f64],
    pub batch: Range<usize>,
    /// See [`Part`](super::Part).
    pub rows: Range<usize>,
    /// The strip that holds the batch.
    pub strip: &'a mut Strip,
    /// The whole sweeper's.
    pub spectrum: &'a mut [f64],
    pub scratch: &'a mut [f64],
    /// What the caller needs next, or nothing if the sweeper is small enough to stay in cache.
    pub ahead: Option<Lookahead>,
}
