//! The solver's two sweeps, open so that a time step can fuse its own work into them.
//!
//! Internal to Stagger: any release may change this module.
//!
//! A *column* is the cells that share x and y, and a *plane* the cells that share x. Transforms in y and z turn a
//! plane into *modes*, and leave `p[i-1] − (r + 1/r) p[i] + p[i+1] = f[i]` for each, with `0 < r ≤ 1`. That factors
//! into two recurrences with constant coefficients, so there are no pivots to store: `y[i] = r y[i-1] + f[i]` going
//! east, and `p[i] = y[i] + r p[i+1]` going west, up to a gain. The plane's mean has `r = 1`, which is marching.
//!
//! ```text
//! west   | slab: one process's planes                                            | slab   east
//!        | strip                             | strip                             |
//!        | batch     | batch     | batch     | batch     | batch     | batch     |
//! ```
//!
//! A [`Sweeper`] takes one thread's *strips* through each sweep, a *batch* of planes at a time. Each strip runs the
//! first recurrence from zero, a [`Join`] works out what should have entered it at either end, and the second sweep
//! makes that good. The strips depend on the grid alone, so the bits do not depend on which thread runs which.

mod columns;
mod join;
mod mean;
mod plan;
mod ratio;
mod shape;
mod shelf;
mod slice;
mod strip;
mod summary;
mod sweeper;
mod transform;
mod volume;

pub use crate::fft::FftChoice;
pub use join::{Join, Neighbours};
pub(crate) use mean::{centre, total};
pub use plan::Plan;
pub use shape::{BATCH, Shape};
pub use shelf::Shelf;
pub use summary::Summary;
pub use sweeper::{Part, Sweeper};
