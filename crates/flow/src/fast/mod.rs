//! The fused, vectorised and threaded step.
//!
//! A process holds a [`Slab`] of planes, and each of its threads a [`Block`] of the slab. A
//! [`Stage`] is two sweeps over a block. Eastward, each plane is predicted, and its divergence goes
//! into the pressure solver while it is still in cache. Westward, the pressure comes back and
//! corrects the velocity. Blocks and slabs meet only between sweeps.

mod beside;
mod block;
mod centred;
mod closing;
mod corners;
mod diffusion;
mod eastward;
mod ends;
mod exchange;
mod ghosts;
mod leapfrog;
mod level;
mod masks;
mod project;
mod rows;
mod sampler;
mod scheme;
mod slab;
mod stage;
mod taps;
mod terms;
mod weno;
mod weno_flux;
mod westward;

pub(crate) use beside::neighbours;
pub(crate) use block::Block;
pub(crate) use level::Around;
pub(crate) use rows::{GHOSTS, Rows, padded_column};
pub use sampler::Sampler;
pub(crate) use scheme::Scheme;
pub(crate) use slab::Slab;
pub(crate) use stage::{Stage, Time};
