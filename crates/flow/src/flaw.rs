//! Finding a place where a formula has no usable value.

use stagger_formula::Variable;

use crate::sampled::{Points, Sampled};
use crate::setup::{Keyed, OWN_VALUE, Rule};
use crate::step::REVIEW_EVERY;
use crate::{Error, Model, plain, six_digits};

/// Products of several such values stay far from overflow.
pub(crate) const LARGEST_VALUE: f64 = 1e100;

impl Model {
    /// Refuses the first formula that drives the flow and is not finite somewhere, now or since the
    /// last review. Unless `fields_are_sound`, a forcing is tried without the parts that use its
    /// field's own value. Collective.
    pub(crate) fn check_drivers(&self, fields_are_sound: bool) -> Result<(), Error> {
        let (setup, domain) = (&self.setup, &self.setup.domain);
        for (index, field) in setup.fields().enumerate() {
            let points = self.points(index);
            let forcings = match &field.forcing {
                Some(forcing) if !fields_are_sound => parts_without_own_value(forcing),
                forcing => Vec::from_iter(forcing.clone()),
            };
            for given in forcings.iter().chain(&field.sponge_target) {
                self.check(given, index, &points, -LARGEST_VALUE)?;
            }
            if let Some(rate) = &setup.sponge_rate {
                self.check(rate, index, &points, 0.0)?;
            }
            for (axis, end, rule) in field.wall_rules(domain) {
                let given = match rule {
                    Rule::Value(given) | Rule::Flux(given) => given,
                    Rule::Background => &field.background,
                    Rule::NoFlux => continue,
                };
                self.check(
                    given,
                    index,
                    &points.clone().on_wall(domain, axis, end),
                    -LARGEST_VALUE,
                )?;
            }
        }
        Ok(())
    }

    /// Refuses a formula that is NaN, below `least` or too large at one of `points`, at a stage
    /// since the last review. Collective.
    pub(crate) fn check(
        &self,
        given: &Keyed,
        field: usize,
        points: &Points,
        least: f64,
    ) -> Result<(), Error> {
        let half_steps = match given.formula.depends_on(Variable::T) {
            true => 2 * self.steps().min(REVIEW_EVERY + 1),
            false => 0,
        };
        (0..=half_steps).rev().try_for_each(|back| {
            let time = (self.time() - back as f64 * self.last_step() / 2.0).max(0.0);
            self.check_at(time, given, field, points, least)
        })
    }

    fn check_at(
        &self,
        time: f64,
        given: &Keyed,
        field: usize,
        points: &Points,
        least: f64,
    ) -> Result<(), Error> {
        let uses_own = given.formula.depends_on(OWN_VALUE);
        let points = if uses_own {
            points.clone()
        } else {
            points.distinct_for(&given.formula)
        };
        let mut sampled = Sampled::new(&given.formula, points.clone());
        let flaw = points.columns().find_map(|[i, j]| {
            let own = if uses_own {
                self.column(field, i, j)
            } else {
                &[]
            };
            let values = &sampled.column([i, j], time, &[own])[..points.rows()];
            let k = values
                .iter()
                .position(|value| !(least..=LARGEST_VALUE).contains(value))?;
            let [x, y, z] = points.position([i, j], k);
            Some([values[k], x, y, z])
        });
        let Some([value, x, y, z]) = self.slab.communicator.first(flaw) else {
            return Ok(());
        };
        let shown = |value| plain(six_digits(value));
        let coordinates = [
            (Variable::X, "x", x),
            (Variable::Y, "y", y),
            (Variable::Z, "z", z),
            (Variable::T, "t", time),
        ];
        let matters = |variable| {
            let is_uniform =
                variable == Variable::T || variable == Variable::Y && self.setup.domain.is_slice();
            given.formula.depends_on(variable)
                || !is_uniform && (uses_own || given.formula.depends_on(Variable::Noise))
        };
        let place: Vec<_> = coordinates
            .into_iter()
            .filter(|(variable, ..)| matters(*variable))
            .map(|(_, name, position)| format!("{name} = {}", shown(position)))
            .collect();
        let place = if place.is_empty() {
            "everywhere".into()
        } else {
            format!("at {}", place.join(", "))
        };
        let requirement = if least == 0.0 {
            "zero or positive, and finite"
        } else {
            "finite, at most 1e100 in size"
        };
        Err(Error::Formula {
            key: given.key.clone(),
            cause: format!("is {} {place}, but must be {requirement}", shown(value)),
        })
    }
}

fn parts_without_own_value(forcing: &Keyed) -> Vec<Keyed> {
    let mut parts = Vec::new();
    forcing.formula.hoist(
        |variable| variable != OWN_VALUE,
        |part| {
            parts.push(Keyed::new(&forcing.key, part.clone()));
            None
        },
    );
    parts
}
