//! A formula on a grid of points, a column at a time.

mod evaluated;
mod points;
mod repeated;
mod table;

pub(crate) use evaluated::Sampled;
pub(crate) use points::Points;
pub(crate) use repeated::{Repeated, Scaled, is_steady};
