//! What one pass of the kernels is to do.

use super::level::Around;

/// One of the two stored time levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Time {
    Old,
    Now,
}

/// One prediction and its projection: `(1 − weight) · Now + weight · (start + span · tendency)`.
///
/// Whatever damps is taken from `start`, which leapfrog needs, and the rest of the tendency from
/// `source`. A stage whose two differ has a weight of 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stage {
    pub start: Time,
    pub source: Time,
    /// The level that the result replaces. With `None` only the pressure is wanted.
    pub target: Option<Time>,
    pub span: f64,
    pub weight: f64,
    pub source_time: f64,
    pub result_time: f64,
}

impl Stage {
    /// From `start` over `span` with the tendency of `source`, into the old level.
    pub(crate) fn leap(
        [start, source]: [Time; 2],
        span: f64,
        [source_time, result_time]: [f64; 2],
    ) -> Self {
        Self {
            start,
            source,
            target: Some(Time::Old),
            span,
            weight: 1.0,
            source_time,
            result_time,
        }
    }

    /// Euler's step from the present level, which is at `time`.
    pub(crate) fn forward(time: f64, span: f64) -> Self {
        Self::leap([Time::Now; 2], span, [time, time + span])
    }

    /// Euler's step from the old level, blended with the present one.
    pub(crate) fn blend(weight: f64, span: f64, times: [f64; 2]) -> Self {
        Self {
            weight,
            ..Self::leap([Time::Old; 2], span, times)
        }
    }

    /// Whether it is a second or third Runge–Kutta stage.
    pub(super) fn continues_a_step(&self) -> bool {
        self.weight < 1.0
    }

    pub(super) fn reads(&self, time: Time) -> bool {
        time == Time::Now || self.start == time || self.source == time
    }
}

/// One column of one field in a stage.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub stage: &'a Stage,
    pub field: usize,
    /// The plane in the whole grid, and the column in it.
    pub column: [usize; 2],
    /// The rows below this one are closed, and will be zeroed whatever a kernel leaves in them.
    pub lowest_open: usize,
    /// Not copies: a wide read of what was just written in parts waits for the whole of the last kernel.
    pub now: &'a Around<'a>,
    pub start: &'a Around<'a>,
    pub source: &'a Around<'a>,
}
