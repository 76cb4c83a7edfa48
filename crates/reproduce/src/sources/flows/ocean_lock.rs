//! A lock exchange on an ocean model's grid, and the mixing that the scheme adds to it.

use stagger_flow::{Domain, X, Z};
use stagger_plot::{Chart, ColourScale, Figure, Series};

use super::run::{CaseFile, Diagnostics, Section};
use crate::basis::Basis::{Exact, Pinned, Printed};
use crate::claim::Claim;
use crate::group::Outcome;
use crate::measure::largest;

pub(super) const ID: &str = "flows.ocean-lock";
const FILE: CaseFile = CaseFile::Example("ocean-lock");

/// The hours, and the rise of the reference potential energy in per cent of the energy that the gate releases.
fn mixing(diagnostics: &Diagnostics) -> Outcome<Vec<(f64, f64)>> {
    let (start, released) = (
        diagnostics.first("reference_potential")?,
        diagnostics.first("potential")?,
    );
    let rows = diagnostics.series("reference_potential")?.into_iter();
    Ok(rows
        .map(|(time, energy)| (time / 3600.0, 100.0 * (energy - start) / released))
        .collect())
}

/// The x at which the floor's water is half dense. `share` gives that share from the buoyancy.
fn front(b: &Section, domain: &Domain, share: impl Fn(f64) -> f64) -> Outcome<f64> {
    let floor: Vec<_> = b
        .row(domain.centre(Z, 0))
        .map(|(x, b)| (x, share(b)))
        .collect();
    let nose = floor
        .array_windows()
        .rfind(|[behind, ahead]| behind.1 >= 0.5 && ahead.1 < 0.5);
    let [behind, ahead] = nose.ok_or("there is no front")?;
    Ok(behind.0 + (ahead.0 - behind.0) * (behind.1 - 0.5) / (behind.1 - ahead.1))
}

pub(super) fn claim() -> Outcome<Claim> {
    let run = FILE.run(&[])?;
    let (b, domain) = (run.section("b", 0.0)?, run.domain());
    let (dense, light) = (
        run.diagnostics.first("min_buoyancy")?,
        run.diagnostics.first("max_buoyancy")?,
    );
    let share = |b: f64| (light - b) / (light - dense);
    let finer = FILE.run(&["domain.nx=256", "domain.nz=40", "time.step=7.5"])?;
    let (front, finer_front) = (
        front(&b, domain, share)?,
        front(&finer.section("b", 0.0)?, finer.domain(), share)?,
    );
    let (gate, travel) = (
        domain.size[X] / 2.0,
        0.5 * ((light - dense) * domain.size[Z]).sqrt() * run.case.end(),
    );

    let (plain, viscous) = (
        mixing(&run.diagnostics)?,
        mixing(&FILE.simulate(&["fluid.viscosity=200"])?)?,
    );
    let last = |rows: &[(f64, f64)]| rows[rows.len() - 1].1;
    let least_rise = -largest(
        plain
            .array_windows()
            .map(|[earlier, later]| earlier.1 - later.1),
    );
    let reason = "This holds our own value, to half a cell.";
    Ok(Claim::new(
        ID,
        "Ilıcak, Adcroft, Griffies and Hallberg 2012; Benjamin 1968",
        "In a channel 20 m deep, the front moves at ½√(g′H) and is at 62.3 km after 17 hours. With no \
        diffusivity a scheme still mixes on cells 500 m wide, and less so where viscosity smooths the flow.",
    )
    .check(Exact.relative(
        "front's distance from the gate, on 256 × 40 cells (km)",
        travel / 1e3,
        (finer_front - gate) / 1e3,
        0.05,
        "The theory is for a current that loses no energy, and ours loses some to the scheme and to viscosity.",
    ))
    .check(Pinned.absolute("place of the front on the source's 128 × 20 cells (km)", 60.5, front / 1e3, 0.25, reason)
        .published(format!("{:.1}", (gate + travel) / 1e3)))
    .check(Exact.at_least("least mixing in 15 minutes (%)", least_rise, 0.0, "Mixing cannot be undone."))
    .check(Printed.at_most(
        "mixing at ν = 200 over that at 0.01",
        last(&viscous) / last(&plain),
        1.0,
        "The source finds less false mixing at a lower Reynolds number of the grid.",
    ))
    .reproduced_with_note(format!(
        "It takes a finer grid than the source's. On that one the front has gone {:.1}% less far from the gate than \
        the theory says, and on cells of half the size {:.1}%. Viscosity does lessen the false mixing: on the source's \
        grid it takes {:.1}% of the available energy in 17 hours, and {:.1}% at ν = 200 m²/s. We have no published \
        figures to hold these against.",
        100.0 * (1.0 - (front - gate) / travel),
        100.0 * (1.0 - (finer_front - gate) / travel),
        last(&plain),
        last(&viscous)
    ))
    .figure(
        "flows-ocean-lock",
        FILE.caption("The channel after 17 hours, and the rise of the reference potential energy."),
        Figure::grid(1, [
            Chart::new("x (km)", "z (m)")
                .heat_map(b.picture(1e3, |b, _| share(b)), ColourScale::sequential("share of dense water")),
            Chart::new("time (h)", "% of the available energy")
                .series(Series::line("ν = 0.01 m²/s", plain))
                .series(Series::line("ν = 200 m²/s", viscous)),
        ]),
    ))
}
