//! Momentum that slips round the solid's convex corners.
//!
//! A velocity on a face of the solid is zero. Beside a corner, fluid still passes through the open
//! half of that point's cell, and would stop dead there, so that a staircase would drag like a rough
//! bed and shed the flow from its lee (Gallus and Klemp 2000). With free slip, what enters such a
//! cell is instead handed on to where it leaves.

use super::level::CENTRES;
use super::masks::Corner;
use super::rows::GHOSTS;
use super::scheme::Scheme;
use super::stage::Place;
use crate::setup::{Advection, VELOCITY};

/// Adds to a column the momentum that its points exchange with the closed points at `corners`.
pub(super) fn pass_round(scheme: &Scheme, place: &Place, corners: &[Corner], out: &mut [f64]) {
    let (field, stage, source) = (place.field, place.stage, *place.source);
    debug_assert!(scheme.fields[field].faces != CENTRES);
    let steps = source.steps();
    let behind = steps[scheme.fields[field].faces];
    for corner in corners {
        let (open, axis, step) = (
            corner.row as isize,
            usize::from(corner.axis),
            isize::from(corner.step),
        );
        let closed = open + step * steps[axis];
        // Twice the flow into the closed point's cell from the side that lies `step` along `axis`.
        let inflow = |axis: usize, step: isize| {
            let face = closed + step.max(0) * steps[axis];
            let pair =
                source.point(VELOCITY[axis], face) + source.point(VELOCITY[axis], face - behind);
            -(step as f64) * pair * scheme.per[axis]
        };
        let (mut flow, mut entering, mut leaving) = (0.0, 0.0, 0.0);
        for &axis in scheme.domain.axes() {
            for step in [-1, 1] {
                let (inflow, q) = (
                    inflow(axis, step),
                    source.point(field, closed + step * steps[axis]),
                );
                flow += 0.5 * inflow.abs();
                entering += inflow.max(0.0) * q;
                leaving -= inflow.min(0.0) * q;
            }
        }
        let (given, flow) = (inflow(axis, -step), flow.max(f64::MIN_POSITIVE));
        let carried = match (scheme.advection, given > 0.0) {
            (Advection::Weno5, true) => source.point(field, open),
            (Advection::Weno5, false) => entering / flow,
            // Each side sees the mean of the other as its neighbour, so that these fluxes too do no work.
            (_, true) => 0.5 * leaving / flow,
            (_, false) => 0.5 * entering / flow,
        };
        out[GHOSTS + corner.row as usize] -= 0.5 * stage.weight * stage.span * given * carried;
    }
}
