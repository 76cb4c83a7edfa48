//! The longest step that the forcing, the sponge and the walls allow.
//!
//! A flow at rest gives no hint of what is about to push it, and a pulse can fall between any two
//! samples. So each formula is bounded over the coming steps by interval arithmetic, with the true
//! range of its steady parts on the grid.

use stagger_formula::{Formula, Program, Variable};

use super::REVIEW_EVERY;
use super::limits::Allowance;
use crate::Communicator;
use crate::sampled::{Points, Sampled, is_steady};
use crate::setup::{Field, OWN_VALUE, Rule, Setup, X};

/// The share of a cell by which a driver may move the fluid in a step.
const DISPLACEMENT: f64 = 0.25;
/// A driver's change in a step is judged against its range up to this many radians' worth of
/// steps ahead. Under 2, a steady ramp would allow no step at all.
const HORIZON: f64 = 3.0;
/// The steps that are searched, and the halvings of that range's logarithm: enough for 3%.
const STEPS: [f64; 2] = [1e-20, 1e30];
const HALVINGS: usize = 12;
/// The steps close in on a jump or a singularity until they are this share of the time, and then
/// cross it. A jump that is this share of the value is none.
const NEGLIGIBLE: f64 = 1e-9;

/// Everything that drives a flow and is not constant in [`Limits`](super::Limits).
#[derive(Debug)]
pub(crate) struct Drivers {
    drivers: Vec<Driver>,
    phase: f64,
    /// The sponge's largest rate at time 0.
    pub initial_sponge_rate: f64,
    /// The least and the greatest value of each field, if a forcing depends on them.
    pub field_ranges: Vec<[f64; 2]>,
}

#[derive(Debug)]
struct Driver {
    field: usize,
    /// The ranges of the formula's steady parts.
    parts: Vec<[f64; 2]>,
    value: Program,
    /// Its derivatives in time, and in the field's own value.
    change: Program,
    feedback: Program,
    /// A value `F` moves fluid by `gain · F · Δt^power` cells in a step.
    gain: f64,
    power: i32,
}

impl Drivers {
    /// Collective.
    pub(crate) fn new(setup: &Setup, communicator: &dyn Communicator) -> Self {
        let (domain, phase) = (&setup.domain, Allowance::of(setup.advection).phase);
        let finest = domain
            .axes()
            .iter()
            .map(|&axis| domain.spacing(axis))
            .fold(f64::MAX, f64::min);
        // A speed moves fluid in proportion to the step, and a buoyancy to its square. Their rates take one power more.
        let effect = |field: &Field| match field.component {
            Some(axis) if domain.axes().contains(&axis) => (1.0 / domain.spacing(axis), 1),
            _ => (field.buoyancy.abs() / finest, 2),
        };
        let (mut drivers, mut initial_sponge_rate) = (Vec::new(), 0.0);
        for (index, field) in setup.fields().enumerate() {
            let points = Points::of(
                field,
                domain,
                setup.seed,
                communicator.slab_of(domain.cells[X]),
            );
            let driver = |formula: &Formula, points: &Points, gain, power| {
                Driver::new(index, formula, points, communicator, (gain, power))
            };
            let (gain, power) = effect(field);
            drivers.extend(
                field
                    .forcing
                    .iter()
                    .map(|given| driver(&given.formula, &points, gain, power + 1)),
            );
            if let Some(rate) = &setup.sponge_rate {
                // Its rate times the step is held to the same phase as a wave's.
                let mut rate = driver(&rate.formula, &points, DISPLACEMENT / phase, 1);
                let at_start = size(bounds(&mut rate.value, &rate.parts, [0.0; 2], [0.0; 2]));
                initial_sponge_rate = f64::max(
                    initial_sponge_rate,
                    if at_start.is_finite() { at_start } else { 0.0 },
                );
                drivers.push(rate);
                // The rate's limit keeps a field from going more than that phase's share of the way in a step.
                let target = field
                    .sponge_target
                    .iter()
                    .map(|given| &given.formula - &field.background.formula);
                drivers.extend(
                    target.map(|departure| driver(&departure, &points, phase * gain, power)),
                );
            }
            for (axis, end, rule) in field.wall_rules(domain) {
                let wall = points.clone().on_wall(domain, axis, end);
                match rule {
                    Rule::Flux(given) => drivers.push(driver(
                        &given.formula,
                        &wall,
                        gain / domain.spacing(axis),
                        power + 1,
                    )),
                    Rule::Value(given) if given.formula.as_constant().is_none() => {
                        let departure = &given.formula - &field.background.formula;
                        drivers.push(driver(&departure, &wall, DISPLACEMENT * gain, power));
                    }
                    _ => {}
                }
            }
        }
        let feeds_back = |field: &Field| {
            field
                .forcing
                .iter()
                .any(|given| given.formula.depends_on(OWN_VALUE))
        };
        let ranges = if setup.fields().any(feeds_back) {
            setup.fields().count()
        } else {
            0
        };
        Self {
            drivers,
            phase,
            initial_sponge_rate,
            field_ranges: vec![[0.0; 2]; ranges],
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.drivers.is_empty()
    }

    /// The longest step from `time` until the next review. Allocates nothing.
    pub(crate) fn longest_step(&mut self, time: f64) -> f64 {
        let mut longest = f64::MAX;
        for driver in &mut self.drivers {
            let own = self
                .field_ranges
                .get(driver.field)
                .copied()
                .unwrap_or_default();
            // Where a bound is infinite even for an instant, it says nothing of the step.
            let is_bounded = driver
                .demands(time, 0.0, own, self.phase)
                .map(f64::is_finite);
            let mut allows = |step: f64| {
                let demands = driver.demands(time, step, own, self.phase);
                demands
                    .into_iter()
                    .zip(is_bounded)
                    .all(|(demand, is_bounded)| demand <= 1.0 || !is_bounded)
            };
            let [mut short, mut long] = STEPS;
            if allows(longest.min(long)) {
                continue;
            }
            for _ in 0..HALVINGS {
                let middle = (short * long).sqrt();
                *(if allows(middle) {
                    &mut short
                } else {
                    &mut long
                }) = middle;
            }
            longest = longest.min(short);
        }
        longest.max(NEGLIGIBLE * time)
    }
}

impl Driver {
    fn new(
        field: usize,
        formula: &Formula,
        points: &Points,
        communicator: &dyn Communicator,
        (gain, power): (f64, i32),
    ) -> Self {
        let mut parts = Vec::new();
        let rest = formula.hoist(is_steady, |part| {
            parts.push(negated_least_and_greatest(part, points));
            Some(Variable::Input(parts.len()).into())
        });
        communicator.max(parts.as_flattened_mut());
        let program = |formula: &Formula| Program::new(formula, 1, |_| false);
        Self {
            field,
            parts: parts
                .into_iter()
                .map(|[negated, greatest]| [-negated, greatest])
                .collect(),
            value: program(&rest),
            change: program(&rest.derivative(Variable::T)),
            feedback: program(&rest.derivative(OWN_VALUE)),
            gain,
            power,
        }
    }

    /// How far steps of this length go towards its limits on displacement, change, jumps and feedback.
    /// 1 is all the way.
    fn demands(&mut self, time: f64, step: f64, own: [f64; 2], phase: f64) -> [f64; 4] {
        let steps = (REVIEW_EVERY + 1) as f64;
        let (soon, so_far) = (
            [time, time + steps * step],
            [0.0, time + HORIZON / phase * step],
        );
        let over = |program: &mut Program, times| bounds(program, &self.parts, times, own);
        let (value, change) = (
            size(over(&mut self.value, soon)),
            size(over(&mut self.change, soon)),
        );
        let swing = half_width(over(&mut self.value, so_far)).max(f64::MIN_POSITIVE);
        let feedback = size(over(&mut self.feedback, soon));

        // A derivative misses the jumps of a comparison, so they are what it leaves unexplained.
        // One at time 0 is part of the start.
        let moved = 2.0 * half_width(self.at_strongest(soon.map(|time| time + STEPS[0]), own));
        let range = self.at_strongest(so_far, own);
        let least_swing = (NEGLIGIBLE * size(range)).max(f64::MIN_POSITIVE);
        let jump = (moved - steps * step * change).max(0.0) / half_width(range).max(least_swing);
        [
            self.gain * value * step.powi(self.power) / DISPLACEMENT,
            step * change / swing / phase,
            jump / (steps * phase),
            step * feedback / phase,
        ]
    }

    /// Its bounds with each steady part at its largest size, so that only time widens them.
    fn at_strongest(&mut self, times: [f64; 2], own: [f64; 2]) -> [f64; 2] {
        let strongest =
            |[least, greatest]: [f64; 2]| [if -least > greatest { least } else { greatest }; 2];
        self.value.bounds(|variable| match variable {
            OWN_VALUE => strongest(own),
            Variable::Input(index) => strongest(self.parts[index - 1]),
            _ => times,
        })
    }
}

fn bounds(program: &mut Program, parts: &[[f64; 2]], times: [f64; 2], own: [f64; 2]) -> [f64; 2] {
    program.bounds(|variable| match variable {
        OWN_VALUE => own,
        Variable::Input(index) => parts[index - 1],
        _ => times,
    })
}

fn size([least, greatest]: [f64; 2]) -> f64 {
    least.abs().max(greatest.abs())
}

fn half_width([least, greatest]: [f64; 2]) -> f64 {
    ((greatest - least) / 2.0).min(f64::MAX)
}

/// The least value is negated, so that one maximum over the processes finds both.
fn negated_least_and_greatest(steady: &Formula, points: &Points) -> [f64; 2] {
    let points = points.distinct_for(steady);
    let (mut sampled, mut range) = (Sampled::new(steady, points.clone()), [f64::MIN; 2]);
    for column in points.columns() {
        for &value in &sampled.column(column, 0.0, &[])[..points.rows()] {
            range = [range[0].max(-value), range[1].max(value)];
        }
    }
    range
}
