//! A tide and a steady wind over the low ridge h/(1 + x²/a²), against linear theory.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use stagger_plot::{Chart, ColourScale, Figure, Series};

use super::run::{CaseFile, Diagnostics, own_case};
use crate::basis::Basis::{Exact, Pinned};
use crate::claim::Claim;
use crate::group::Outcome;
use crate::measure::largest;

pub(super) const TIDE_ID: &str = "flows.internal-tide";
pub(super) const LEE_ID: &str = "flows.lee-waves";

pub(super) fn tide() -> Outcome<Claim> {
    const FILE: CaseFile = own_case!("tide");
    /// The case's U, ω, f, h and a, with N and the depth 1.
    const CONSTANTS: [f64; 5] = [1e-3, 0.5, 0.2, 0.05, 0.5];
    const ROWS_A_PERIOD: usize = 8;
    let [speed, omega, f, height, half_width] = CONSTANTS;
    let (above_inertial, below_buoyant) = (omega * omega - f * f, 1.0 - omega * omega);
    let first_mode = PI * (above_inertial / below_buoyant).sqrt() * half_width;
    let unbounded =
        PI / 8.0 * (speed * height).powi(2) * (above_inertial * below_buoyant).sqrt() / omega;
    let linear = unbounded * (first_mode / first_mode.sinh()).powi(2);

    let run = FILE.run(&[])?;
    let forces = run.diagnostics.series("force_x")?;
    let powers: Vec<_> = forces
        .iter()
        .map(|&(time, force)| {
            (
                time * omega / TAU,
                force * speed * (omega * time).sin() / linear,
            )
        })
        .collect();
    let mean = |rows: &[(f64, f64)]| {
        (
            rows[rows.len() - 1].0,
            rows.iter().map(|row| row.1).sum::<f64>() / rows.len() as f64,
        )
    };
    let conversion = mean(&powers[powers.len() - 3 * ROWS_A_PERIOD..]).1;
    let waves = run.section("u", 0.0)?.picture(1.0, |u, _| u / speed);
    let reason = "The staircase widens the ridge by a cell, an error of first order. The start has not quite died \
        away, which is worth 1%, and the terms that linear theory leaves out are smaller.";
    Ok(Claim::new(
        TIDE_ID,
        "Bell 1975, in a sea of finite depth as by Llewellyn Smith and Young 2002",
        "A weak tide over a low ridge loses (π/8) U²h²Q (k₁a/sinh k₁a)² to internal waves, where k₁ is the first \
         mode's wavenumber and Q = √((N² − ω²)(ω² − f²))/ω.",
    )
    .check(Exact.relative("conversion over linear theory's", 1.0, conversion, 0.05, reason))
    .check(Pinned.absolute(
        "the same, on this grid",
        1.023,
        conversion,
        0.005,
        "This holds our own value, with room for a change in the time steps.",
    ))
    .reproduced_with_note(format!(
        "It takes a fine grid. We get {:.1}% more with 16 columns in the ridge's half-width and 100 rows in its \
        height, and about twice that excess with half the columns. Ours is the mean over the last three periods of the \
        tide times the pressure's force on the ridge.",
        100.0 * (conversion - 1.0),
    ))
    .figure(
        "flows-internal-tide",
        FILE.caption("The waves after six periods, as the tide turns."),
        Figure::grid(1, [
            Chart::new("x", "z").heat_map(waves, ColourScale::diverging("u/U")),
            Chart::new("time (periods)", "conversion over linear theory's")
                .series(Series::line("mean over the last period", powers.windows(ROWS_A_PERIOD).map(mean))),
        ]),
    ))
}

/// The drag over its hydrostatic value: `4 ∫ s √(1 − (s/ratio)²) exp(−2s) ds` up to `ratio`, which is Na/U.
fn drag_factor(ratio: f64) -> f64 {
    const POINTS: u32 = 2000;
    // With s = ratio · sin θ the integrand is smooth.
    let integrand = |angle: f64| {
        ratio.powi(2) * angle.sin() * angle.cos().powi(2) * (-2.0 * ratio * angle.sin()).exp()
    };
    let width = FRAC_PI_2 / f64::from(POINTS);
    4.0 * width
        * (0..POINTS)
            .map(|index| integrand((f64::from(index) + 0.5) * width))
            .sum::<f64>()
}

pub(super) fn lee_waves() -> Outcome<Claim> {
    const FILE: CaseFile = own_case!("lee-waves");
    /// The case's U and h, with N and a 1.
    const CONSTANTS: [f64; 2] = [0.2, 0.0075];
    let [speed, height] = CONSTANTS;
    let linear = PI / 4.0 * speed * height * height * drag_factor(1.0 / speed);

    let coarse = FILE.simulate(&["domain.nx=384", "domain.nz=1600", "time.step=0.2"])?;
    let run = FILE.run(&[])?;
    let drags = [coarse.last("force_x")?, run.diagnostics.last("force_x")?];
    let rows = run.diagnostics.series("force_x")?;
    let swing = largest(
        rows[rows.len() * 7 / 8..]
            .iter()
            .map(|row| (row.1 / drags[1] - 1.0).abs()),
    );
    let curve = |label: &str, diagnostics: &Diagnostics| -> Outcome<Series> {
        let rows = diagnostics.series("force_x")?.into_iter();
        Ok(Series::line(
            label,
            rows.map(|(time, force)| (speed * time, force / linear)),
        ))
    };
    let lift = run.section("b", 0.0)?.picture(1.0, |b, z| (z - b) / height);
    let reason = "The staircase widens the ridge by a cell and roughens it, errors of first order that are worth about \
        2% each here. The box and its sponge are worth 1%.";
    Ok(Claim::new(
        LEE_ID,
        "Queney 1948",
        "A steady wind over a low ridge with Na/U = 5 feels the drag of linear lee waves, 0.968 × (π/4) N U h².",
    )
    .check(Exact.relative("drag per unit density", linear, drags[1], 0.05, reason))
    .check(Exact.at_most(
        "its change in the last eighth of the run",
        swing,
        0.01,
        "A drag that still swung might pass through the right value by chance.",
    ))
    .reproduced_with_note(format!(
        "It takes a fine grid. A ridge 8 cells high has {:.1}% too much drag, and one of 16 cells {:.1}%, with twice \
        as many columns too. Ours is the pressure's force on the ridge.",
        100.0 * (drags[0] / linear - 1.0),
        100.0 * (drags[1] / linear - 1.0),
    ))
    .figure(
        "flows-lee-waves",
        FILE.caption("The waves at Ut/a = 12.8, on the finer grid. A sponge takes them above z = 0.3."),
        Figure::grid(1, [
            Chart::new("x/a", "z/a").heat_map(lift, ColourScale::diverging("lift/h")),
            Chart::new("Ut/a", "drag over linear theory's")
                .series(curve("8 cells high", &coarse)?)
                .series(curve("16 cells high", &run.diagnostics)?),
        ]),
    ))
}

#[test]
fn the_drag_factor_agrees_with_an_independent_integral() {
    assert!(crate::check::rounds_to("0.96800", drag_factor(5.0)));
}
