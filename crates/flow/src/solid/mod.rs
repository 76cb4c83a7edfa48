//! Which cells are solid, and what that means for the pressure. Every process knows the whole shape.
//!
//! A point of a field is *open* if the cells that it touches are fluid. A *body* is a connected
//! piece of fluid, and the *rim* is the fluid cells that share a face with the solid.

mod bodies;
mod cells;
mod closure;
mod factors;
mod rim;
mod sources;

pub(crate) use cells::{Solid, runs_of};
pub(crate) use closure::Closure;
pub(crate) use rim::Rim;
