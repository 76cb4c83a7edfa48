//! Threads, ranks and saved states must not change the answer.

use ndarray::{Axis, Slice};
use stagger_collapse::{ThreadRank, workers};
use stagger_flow::{B, Model, Section, Setup, Topography, Variable, Workers, X, Y, Z};

use crate::mixes::Mixer;
use crate::{fields, keyed, largest, largest_difference, started, started_on, take_steps};

type Saved = (Vec<Section>, Vec<Vec<f64>>);

fn save(model: &Model) -> Saved {
    let plane = |i| {
        let mut values = Vec::new();
        model.save_plane(i, &mut values);
        values
    };
    (model.save_shared(), model.planes().map(plane).collect())
}

fn restored(setup: &Setup, workers: &Workers, (shared, planes): &Saved) -> Model {
    let mut model = Model::new(setup, workers).unwrap();
    let read = |i: usize, values: &mut [f64]| {
        values.copy_from_slice(&planes[i]);
        Ok(())
    };
    model.restore(shared, read, |error| error).unwrap();
    model
}

/// From this seed on, a mix has a lone hill, which leaves some threads and ranks with no rim at all.
const LONE_HILLS: u64 = 48;

/// With noise and a known solution, now and then a solid, and for every other round of the schemes an automatic step.
fn mix(seed: u64, cells: impl FnOnce(&mut Mixer) -> [usize; 3]) -> Setup {
    let mut mixer = Mixer::new(seed);
    mixer.noisy = true;
    let cells = cells(&mut mixer);
    let mut setup = if cells[Y] == 1 && seed % 5 == 4 {
        mixer.plain(cells)
    } else {
        mixer.setup(cells)
    };
    setup.time_step = setup.time_step.filter(|_| seed % 6 < 3);
    let (is_lone, width) = (seed >= LONE_HILLS, setup.domain.size[X]);
    if is_lone || seed % 7 % 3 == 1 {
        let floor = Some(keyed(&match is_lone {
            true => format!("-0.3 + 0.25*exp(-(12*x/{width} - 3)^2)"),
            false => "-0.3 + 0.25*sin(0.7*x + 3*y)^8".to_owned(),
        }));
        let no_slip = setup.u.diffusivity > 0.0;
        setup.topography = Some(Topography {
            floor,
            solid: (!is_lone).then(|| keyed("noise() > 0.995")),
            no_slip,
        });
    }
    setup.u.exact = setup.u.initial.clone();
    setup
}

/// One of each kind of measure.
fn measures(model: &mut Model) -> Vec<f64> {
    let (summary, extent, domain) = (model.summary(), model.extent(B), model.setup().domain);
    let mut all = vec![
        model.time(),
        summary.kinetic,
        summary.potential,
        summary.largest_potential,
    ];
    all.extend([
        extent.least,
        extent.greatest,
        extent.mean,
        model.dissipation(),
        model.error_of(0).unwrap(),
    ]);
    all.push(model.mean_of(&Variable::Input(0).into()));
    all.extend(
        [X, Y, Z]
            .into_iter()
            .flat_map(|axis| [0, 1].map(|end| model.wall_flux(B, axis, end))),
    );
    for share in [0.0, 0.25, 0.5, 1.0] {
        all.extend(model.probe([share * domain.size[X], 0.3 * domain.size[Y], 0.0]));
    }
    all
}

#[test]
fn the_bits_do_not_depend_on_the_threads() {
    // A thread needs 20,000 cells.
    let seeds = (0..6).chain([LONE_HILLS + 1, LONE_HILLS + 2]);
    for (seed, cells) in seeds.zip([[601, 1, 101], [67, 23, 41]].into_iter().cycle()) {
        let mut setup = mix(seed, |_| cells);
        setup.domain.periodic[X] = seed % 4 < 2;
        let outcome = |threads| {
            let mut model = started_on(&setup, &Workers::threads(threads));
            take_steps(
                &mut model,
                if setup.advection.is_leapfrog() { 6 } else { 2 },
            );
            (
                save(&model),
                model.pressure(),
                measures(&mut model),
                model.reference_potential(),
            )
        };
        assert!(
            outcome(1) == outcome(2 + seed as usize % 6 / 3),
            "seed {seed}"
        );
    }
}

#[test]
fn ranks_agree_to_round_off() {
    // Ranks differ only in how sums are grouped, the pressure's above all.
    const ROUNDING: f64 = 1e-11;
    for seed in 0..LONE_HILLS + 8 {
        let ranks = 1 + seed as usize % 4;
        let setup = mix(seed, |mixer| {
            let [nx, ny, nz] = mixer.cells();
            [
                if nx > 190 {
                    nx * ranks
                } else {
                    nx.max(4 * ranks)
                },
                ny,
                nz,
            ]
        });
        let outcome = |workers: &Workers| {
            let mut model = started_on(&setup, workers);
            take_steps(&mut model, 6);
            let mut arrays = fields(&model);
            arrays.push(model.pressure() * model.last_step());
            (model.planes().start, arrays, measures(&mut model))
        };
        let (_, whole, whole_measures) = outcome(&Workers::threads(1));
        for (first, arrays, measures) in ThreadRank::run(ranks, |rank| outcome(&workers(1, rank))) {
            for (index, (part, whole)) in arrays.iter().zip(&whole).enumerate() {
                let same =
                    whole.slice_axis(Axis(X), Slice::from(first..first + part.len_of(Axis(X))));
                let error = largest_difference(part.view(), same) / (1.0 + largest(whole.view()));
                assert!(
                    error < ROUNDING,
                    "seed {seed}: array {index} is off by {error:e}"
                );
            }
            for (index, (a, b)) in measures.iter().zip(&whole_measures).enumerate() {
                assert!(
                    (a - b).abs() < ROUNDING * (1.0 + b.abs()),
                    "seed {seed}: measure {index} is {a}, not {b}"
                );
            }
        }
    }
}

#[test]
fn a_restored_model_goes_on_with_the_same_bits() {
    for seed in 0..24 {
        let setup = mix(seed, Mixer::cells);
        let (mut straight, mut resumed) = (started(&setup), started(&setup));
        for step in 0..12 {
            resumed = restored(&setup, &Workers::threads(1), &save(&resumed));
            assert!(
                measures(&mut resumed) == measures(&mut straight),
                "seed {seed}, step {step}"
            );
            take_steps(&mut straight, 1);
            take_steps(&mut resumed, 1);
            assert!(
                save(&resumed) == save(&straight),
                "seed {seed}, step {step}"
            );
        }
        assert!(resumed.pressure() == straight.pressure(), "seed {seed}");
    }
}

#[test]
fn a_state_is_restored_on_any_number_of_ranks() {
    for seed in 0..6 {
        let setup = mix(seed, |_| [13, 1 + seed as usize % 2, 6]);
        let mut whole = started(&setup);
        take_steps(&mut whole, 4);
        let (saved, expected) = (save(&whole), fields(&whole));
        let restore = |rank| {
            let model = restored(&setup, &workers(1, rank), &saved);
            (model.planes().start, fields(&model))
        };
        for (first, parts) in ThreadRank::run(3, restore) {
            for (part, whole) in parts.iter().zip(&expected) {
                assert_eq!(
                    part,
                    whole.slice_axis(Axis(X), Slice::from(first..first + part.len_of(Axis(X))))
                );
            }
        }
    }
}
