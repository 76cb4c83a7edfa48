//! Solid cells: against the walls of a smaller box, and the sums that must hold on any shape.

use ndarray::{Axis, Slice, s};
use stagger_flow::{Advection, B, Field, Isa, Model, Rule, Setup, Topography, Workers, X, Y, Z};

use crate::mixes::Mixer;
use crate::{SCHEMES, fields, keyed, largest, largest_difference, started, take_steps};

/// Fields are of order 1. Each solve leaves a divergence of 1e-13 of speed over cell size, which a
/// long box sums up.
const ROUNDING: f64 = 1e-10;

fn solid(text: &str) -> Option<Topography> {
    Some(Topography {
        solid: Some(keyed(text)),
        ..Topography::default()
    })
}

/// Started with the capacitance matrix, or with the iteration in its place.
fn started_by(setup: &Setup, iterating: bool) -> Model {
    started_with(setup, Isa::best(), iterating)
}

fn started_with(setup: &Setup, isa: Isa, iterating: bool) -> Model {
    let mut model = Model::new(
        setup,
        &Workers {
            isa,
            ..Workers::threads(1)
        },
    )
    .unwrap();
    if iterating {
        model.iterate_at_most(2000);
    }
    model.start(&|_| {}).unwrap();
    model
}

fn all_fields(setup: &mut Setup) -> impl Iterator<Item = &mut Field> {
    [&mut setup.u, &mut setup.v, &mut setup.w, &mut setup.b]
        .into_iter()
        .chain(&mut setup.tracers)
}

#[test]
fn whole_layers_of_solid_are_walls() {
    for seed in 0..72 {
        let mut mixer = Mixer::new(seed);
        let cells = mixer.cells();
        let (mut small, no_slip) = (mixer.setup(cells), seed % 2 == 1);
        // The solid takes the place of the bed, or of the far wall in x or y.
        let axis = [Z, X, if cells[Y] > 2 { Y } else { Z }][seed as usize / 6 % 3];
        let (end, layers) = (usize::from(axis != Z), mixer.count(1, 5));
        small.domain.periodic[axis] = false;
        for field in all_fields(&mut small) {
            let grips = no_slip && field.component.is_some();
            // Where two walls meet, a stencil of WENO may be reflected in both, in either order.
            field.walls[axis] = [(); 2].map(|()| {
                if grips {
                    Rule::Value(keyed("0"))
                } else {
                    Rule::NoFlux
                }
            });
            field.diffusivity = field.diffusivity.max(if grips { 0.01 } else { 0.0 });
        }
        let (mut large, domain) = (small.clone(), small.domain);
        let (name, added) = (["x", "y", "z"][axis], layers as f64 * domain.spacing(axis));
        large.domain.cells[axis] += layers;
        large.domain.size[axis] += added;
        large.domain.bottom -= if axis == Z { added } else { 0.0 };
        large.topography = solid(&format!(
            "{name} {} {}",
            ["<", ">"][end],
            domain.ends(axis)[end]
        ));
        large.topography.as_mut().unwrap().no_slip = no_slip;

        let (mut small, mut large) = (started(&small), started_by(&large, seed % 4 < 2));
        take_steps(&mut small, 5);
        take_steps(&mut large, 5);
        let arrays = |model: &mut Model| {
            [fields(model), vec![model.pressure() * model.last_step()]].concat()
        };
        for (index, (small, large)) in arrays(&mut small)
            .iter()
            .zip(arrays(&mut large))
            .enumerate()
        {
            let first = layers * (1 - end);
            let same = large.slice_axis(
                Axis(axis),
                Slice::from(first..first + small.len_of(Axis(axis))),
            );
            let error = largest_difference(small.view(), same);
            assert!(
                error < ROUNDING,
                "seed {seed}: array {index} is off by {error:e}"
            );
        }
        let measures = |model: &mut Model| {
            let (b, mut beside_wall) = (
                model.extent(B),
                [0.4 * domain.size[X], 0.4 * domain.size[Y], -0.1],
            );
            beside_wall[axis] = domain.ends(axis)[end] + [0.2, -0.2][end] * domain.spacing(axis);
            let mean = model.mean_of(&crate::formula("own*z + x"));
            let sums = [
                model.summary().kinetic,
                model.dissipation(),
                b.least,
                b.greatest,
                b.mean,
                mean,
            ];
            [
                &sums[..],
                &model.probe(beside_wall),
                &[model.reference_potential() / 100.0],
            ]
            .concat()
        };
        for (index, (a, b)) in measures(&mut small)
            .into_iter()
            .zip(measures(&mut large))
            .enumerate()
        {
            assert!(
                (a - b).abs() < ROUNDING * (1.0 + a.abs()),
                "seed {seed}: measure {index} is {b}, not {a}"
            );
        }
    }
}

/// In a unit box of 24 × 20 cells, or 12 × 6 × 10.
const SHAPES: [&str; 6] = [
    "z < 0.5*exp(-30*(x - 0.5)^2 - 3*y^2)",
    "(x - 0.4)^2 + (z - 0.5)^2 < 0.05",
    // A wall one cell thick that cuts the box in two, and one that leaves a gap.
    "abs(x - 0.53) < 0.02",
    "(abs(x - 0.53) < 0.02)*(z < 0.9)",
    // A closed pocket.
    "abs(sqrt((x - 0.5)^2 + (z - 0.5)^2) - 0.3) < 0.08",
    // Pockets of a single cell, and every kind of corner.
    "noise() > 0.2",
];

/// Every shape in a slice and a volume, walled and periodic, by both solvers.
fn each_shape(mut test: impl FnMut(Setup, bool)) {
    for (index, shape) in SHAPES.into_iter().enumerate() {
        for variant in 0..4 {
            let mut setup = Setup {
                topography: solid(shape),
                ..Setup::default()
            };
            setup.domain.cells = [[24, 1, 20], [12, 6, 10]][variant % 2];
            setup.domain.periodic = [variant >= 2, variant >= 2, variant == 2];
            setup.b.background = keyed("z");
            test(setup, (index + variant / 2) % 2 == 0);
        }
    }
}

fn stirred(mut setup: Setup) -> Setup {
    setup.u.initial = Some(keyed("cos(6*z) + 0.2*noise()"));
    setup.w.initial = Some(keyed("sin(6*x + y)"));
    setup.tracers = vec![Field {
        initial: Some(keyed("1 + sin(5*x*z)")),
        diffusivity: 1e-3,
        ..Field::tracer("dye")
    }];
    setup
}

#[test]
fn nothing_leaks_through_any_shape() {
    each_shape(|setup, iterating| {
        for advection in SCHEMES {
            let mut model = started_by(
                &Setup {
                    advection,
                    ..stirred(setup.clone())
                },
                iterating,
            );
            let dye = model.field_index("dye").unwrap();
            let before = model.extent(dye).mean;
            // The last step is a billionth of the others.
            for time in [0.2, 0.2 + 1e-11] {
                model.advance_to(time).unwrap();
                // Speed over cell size is about 50.
                let (divergence, gain) = (
                    model.summary().max_divergence,
                    model.extent(dye).mean - before,
                );
                assert!(
                    divergence < 1e-11 && gain.abs() < 1e-13,
                    "{divergence:e}, {gain:e}: {advection:?}, {:?}",
                    setup.topography
                );
            }
        }
    });
}

/// The solver skips the strips and the rows that have no rim, and the kernels skip the vectors in the bed. What is
/// skipped depends on the width of a vector.
#[test]
fn a_small_solid_in_a_large_box_gives_one_flow_by_every_route() {
    let shape = "(z < 0.6*exp(-400*(x - 0.4)^2 - y^2)) + ((x - 0.6)^2 + (z - 0.85)^2/9 < 5e-4)";
    for (index, advection) in SCHEMES.into_iter().chain(SCHEMES).enumerate() {
        let mut setup = stirred(Setup {
            topography: solid(shape),
            advection,
            time_step: Some(2e-4),
            ..Setup::default()
        });
        setup.domain.cells = [[400, 1, 43], [64, 3, 43]][index / 3];
        setup.domain.periodic = [index % 2 == 0, index == 4, index % 3 == 1];
        let mut first = None;
        for (route, isa) in Isa::available().into_iter().enumerate() {
            let mut model = started_with(&setup, isa, route % 2 == 1);
            let dye = model.field_index("dye").unwrap();
            let before = model.extent(dye).mean;
            take_steps(&mut model, 3);
            let case = format!("{advection:?}, {}, {:?}", isa.name(), setup.domain);
            // Speed over cell size is at most some 1,000.
            let (divergence, gain) = (
                model.summary().max_divergence,
                model.extent(dye).mean - before,
            );
            assert!(
                divergence < 1e-10 && gain.abs() < 1e-13,
                "{divergence:e}, {gain:e}: {case}"
            );
            for (first, own) in first
                .get_or_insert_with(|| fields(&model))
                .iter()
                .zip(fields(&model))
            {
                let error = largest_difference(first.view(), own.view());
                assert!(error < ROUNDING, "off by {error:e}: {case}");
            }
        }
    }
}

#[test]
fn pockets_that_meet_at_a_corner_have_their_own_levels_of_pressure() {
    for (sign, corners) in [("<", [[0, 0], [4, 4]]), (">", [[0, 4], [4, 0]])] {
        let mut setup = Setup {
            topography: solid(&format!("(x - 0.5)*(z - 0.5) {sign} 0")),
            ..Setup::default()
        };
        (setup.domain.cells, setup.domain.size, setup.domain.bottom) = ([8, 1, 8], [1.0; 3], 0.0);
        setup.b.initial = Some(keyed("z^2*(1 + 3*x)"));
        let pressure = started(&setup).pressure();
        for [i, k] in corners {
            let pocket = pressure.slice(s![i..i + 4, .., k..k + 4]);
            assert!(
                largest(pocket) > 1e-3 && pocket.sum().abs() < ROUNDING,
                "{pocket}"
            );
        }
    }
}

#[test]
fn a_stratified_fluid_stays_at_rest() {
    each_shape(|mut setup, iterating| {
        // Away from its background, the pressure must hold the fluid up.
        let is_held = !setup.domain.periodic[Z];
        setup.b.initial = is_held.then(|| keyed("2*z + z^3"));
        for advection in SCHEMES {
            let mut model = started_by(
                &Setup {
                    advection,
                    ..setup.clone()
                },
                iterating,
            );
            model.advance_to(0.3).unwrap();
            let speed = largest(fields(&model)[0].view());
            assert!(
                speed <= if is_held { 1e-13 } else { 0.0 },
                "{speed:e}: {advection:?}, {:?}",
                setup.topography
            );
        }
    });
}

#[test]
fn centred_fluxes_lose_only_what_the_time_scheme_does() {
    each_shape(|mut setup, iterating| {
        (setup.advection, setup.coriolis) = (Advection::Centred, 2.0);
        // A background that rises through a periodic z exchanges no energy either.
        let loss = |step: f64| {
            let mut model = started_by(
                &Setup {
                    time_step: Some(step),
                    ..stirred(setup.clone())
                },
                iterating,
            );
            let before = model.summary();
            model.advance_to(0.02).unwrap();
            let after = model.summary();
            1.0 - (after.kinetic + after.potential) / (before.kinetic + before.potential)
        };
        let order = (loss(0.0004) / loss(0.0002)).log2();
        // A flux that did work would leave a loss of order 0.
        assert!(order > 2.9, "order {order}: {:?}", setup.topography);
    });
}

#[test]
fn not_a_bit_of_dye_crosses_a_wall_one_cell_thick() {
    for advection in SCHEMES {
        let mut setup = stirred(Setup {
            advection,
            topography: solid(SHAPES[2]),
            ..Setup::default()
        });
        setup.domain.cells = [24, 1, 20];
        // Nor does the formula need a value in the solid.
        setup.tracers[0].initial = Some(keyed("(x < 0.5)/(abs(x - 0.53) > 0.02)"));
        let mut model = started(&setup);
        model.advance_to(0.5).unwrap();
        let dye = &fields(&model)[3];
        assert_eq!(largest(dye.slice_axis(Axis(X), Slice::from(12..))), 0.0);
        assert!(
            dye.slice_axis(Axis(X), Slice::from(..12))
                .iter()
                .all(|dye| (dye - 1.0).abs() < 1e-12)
        );
    }
}

#[test]
fn a_stream_slips_over_a_gentle_staircase() {
    for advection in SCHEMES {
        let floor = Some(keyed("0.25*sin(pi*x/200)^2"));
        let mut setup = Setup {
            advection,
            topography: Some(Topography {
                floor,
                ..Topography::default()
            }),
            ..Setup::default()
        };
        (setup.domain.cells, setup.domain.size) = ([64, 1, 128], [200.0, 1.0, 4.0]);
        setup.domain.periodic[X] = true;
        setup.u.initial = Some(keyed("1"));
        let mut model = started(&setup);
        let potential_flow = fields(&model).swap_remove(0);
        // That is steady. It varies by Δz/Δx + Δz/H = 1.8% at each of 16 steps, which upwinding may lose.
        // A stream that stopped at a step would change by its whole speed.
        model.advance_to(200.0).unwrap();
        let change = largest_difference(fields(&model)[0].view(), potential_flow.view());
        assert!(change < 16.0 * 0.018, "{advection:?}: {change}");
    }
}

#[test]
fn the_force_on_a_body_in_lighter_fluid_is_archimedes() {
    let mut setup = Setup {
        topography: solid("(abs(x - 0.5) < 0.25)*(abs(z - 0.5) < 0.125)"),
        ..Setup::default()
    };
    setup.b.initial = Some(keyed("0.3"));
    let force = started(&setup).pressure_force().unwrap();
    // The pressure is that at the centres of the cells, half a cell above and below the body.
    let weight = 0.3 * 0.5 * (0.25 + setup.domain.spacing(Z));
    assert!(
        force[X].abs() < 1e-12 && (force[Z] + weight).abs() < 1e-12,
        "{force:?}"
    );
}

#[test]
fn an_iteration_that_does_not_converge_stops_the_run() {
    let mut model = started(&stirred(Setup {
        topography: solid(SHAPES[0]),
        ..Setup::default()
    }));
    model.iterate_at_most(3);
    let message = model.advance_to(1.0).unwrap_err().to_string();
    assert!(
        message.starts_with("topography keeps the pressure from converging: 3 iterations"),
        "{message}"
    );
}

#[test]
fn a_solid_that_cannot_be_used_is_refused() {
    for (shape, cause) in [
        ("1", "leaves no fluid"),
        ("x < t", "cannot move"),
        ("log(x - 0.5)", "is NaN at x = "),
    ] {
        let refusal = Model::new(
            &Setup {
                topography: solid(shape),
                ..Setup::default()
            },
            &Workers::threads(1),
        );
        let message = refusal.err().unwrap().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
