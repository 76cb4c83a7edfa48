//! The flows that the benchmarks time.

use std::f64::consts::TAU;
use std::time::{Duration, Instant};

use stagger_flow::{Advection, Formula, Keyed, Model, Setup, Topography, Variable, Workers, X};

pub(crate) const SCHEMES: [(&str, Advection); 3] = [
    ("leapfrog", Advection::PiacsekWilliams),
    ("centred", Advection::Centred),
    ("weno5", Advection::Weno5),
];

fn given(text: &str) -> Option<Keyed> {
    let variables = [Variable::X, Variable::Y, Variable::Z, Variable::T];
    let mut known = |name: &str| {
        Some(
            variables[["x", "y", "z", "t"]
                .iter()
                .position(|known| *known == name)?]
            .into(),
        )
    };
    Some(Keyed::new(text, Formula::parse(text, &mut known).unwrap()))
}

fn viscous(cells: [usize; 3], size: [f64; 3], advection: Advection) -> Setup {
    let mut setup = Setup {
        advection,
        time_step: Some(size[X] / cells[X] as f64 / 4.0),
        ..Setup::default()
    };
    (setup.domain.cells, setup.domain.size) = (cells, size);
    for field in [&mut setup.u, &mut setup.v, &mut setup.w, &mut setup.b] {
        field.diffusivity = 1.0 / 1600.0;
    }
    setup
}

/// A smooth collapse on 800 × 200 cells.
fn collapse(advection: Advection) -> Setup {
    let mut setup = viscous([800, 1, 200], [16.0, 1.0, 4.0], advection);
    setup.b.background = given("z").unwrap();
    setup.b.initial = given("z - (z - 3)*(1 - tanh((sqrt((x - 8)^2 + (z - 3)^2) - 0.8)/0.1))/2");
    setup
}

pub(crate) fn taylor_green(n: usize, advection: Advection) -> Setup {
    let mut setup = viscous([n; 3], [TAU; 3], advection);
    setup.domain.periodic = [true; 3];
    (setup.u.initial, setup.v.initial) = (
        given("sin(x)*cos(y)*cos(z)"),
        given("-cos(x)*sin(y)*cos(z)"),
    );
    setup.b.initial = given("1e-3*sin(x)*sin(y)*sin(z)");
    setup
}

/// Two pairs of named slices. The second of each pair has features that the first lacks.
pub(crate) fn slices(advection: Advection) -> [(&'static str, Setup); 4] {
    let walls = collapse(advection);
    let mut periodic = walls.clone();
    periodic.domain.periodic[X] = true;
    let mut with_v = periodic.clone();
    with_v.v.initial = given("0.1*cos(z)");
    let mut driven = with_v.clone();
    (driven.coriolis, driven.sponge_rate) = (0.1, given("0.5*max(abs(x - 8) - 6, 0)^2"));
    driven.u.forcing = given("1e-3*exp(-(x - 8)^2 - (z - 2)^2)*cos(t)");
    [
        ("walls", walls),
        ("periodic", periodic),
        ("with-v", with_v),
        ("rotation-sponge-forcing", driven),
    ]
}

/// For each size, an open box and the same with a ridge of half the depth.
pub(crate) fn ridges() -> [(&'static str, [Setup; 2]); 2] {
    let mut volume = taylor_green(128, Advection::Weno5);
    volume.domain.periodic = [true, true, false];
    let boxes = [
        ("800x200", collapse(Advection::Weno5), "2*exp(-(x - 8)^2/4)"),
        ("128x128x128", volume, "pi*exp(-(x - pi)^2)"),
    ];
    boxes.map(|(size, open, floor)| {
        let topography = Some(Topography {
            floor: given(floor),
            ..Topography::default()
        });
        (size, [open.clone(), Setup { topography, ..open }])
    })
}

pub(crate) fn started(setup: &Setup) -> Model {
    let mut model = Model::new(setup, &Workers::threads(1)).unwrap();
    model.start(&|_| {}).unwrap();
    model
}

pub(crate) fn time_of(model: &mut Model, steps: u64) -> Duration {
    let (end, start) = (1e9 * model.longest_step(), Instant::now());
    model.advance_toward(end, steps, |_| {}).unwrap();
    start.elapsed()
}
