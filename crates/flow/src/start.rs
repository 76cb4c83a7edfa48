//! Making a model, and giving it its first level.

use stagger_machine::{MAX_THREADS, OutOfMemory};

use crate::fast::{GHOSTS, Scheme, Slab, Stage, Time};
use crate::flaw::LARGEST_VALUE;
use crate::measures::RestState;
use crate::sampled::{Points, Sampled};
use crate::setup::checks::require;
use crate::setup::{B, Domain, Rule, Setup, Topography, X, Z};
use crate::step::{Clock, Drivers, Limits};
use crate::{Communicator, Error, Model, Workers, plain};

/// The share of the stable step that a message advises.
const ADVISED_SHARE: f64 = 0.9;

/// One column of one field at time 0, as its formula gives it.
#[derive(Debug)]
pub struct InitialColumn<'a> {
    /// The field's index.
    pub field: usize,
    /// The plane, counted in the whole grid.
    pub i: usize,
    /// The x of the values.
    pub x: f64,
    /// The y of the values.
    pub y: f64,
    /// The z of each value.
    pub z: &'a [f64],
    /// From the bottom up.
    pub values: &'a mut [f64],
}

/// The first of a column's `values` that is too large or NaN, of those that walls and the solid leave free.
pub(crate) fn first_unusable<'a>(
    scheme: &Scheme,
    field: usize,
    column: [usize; 2],
    values: impl IntoIterator<Item = &'a f64>,
) -> Option<f64> {
    let free = &scheme.free_rows(field, column)[GHOSTS..];
    let used = values
        .into_iter()
        .zip(free)
        .filter(|(_, free)| **free > 0.0);
    used.map(|(value, _)| *value)
        .find(|value| !(0.0..=LARGEST_VALUE).contains(&value.abs()))
}

/// What an allocation gave, unless some rank was refused its own. Collective.
fn on_every_rank<T>(
    communicator: &dyn Communicator,
    own: Result<T, OutOfMemory>,
) -> Result<T, Error> {
    let mut refused = [own.as_ref().err().map_or(0.0, |error| error.0 as f64)];
    communicator.max(&mut refused);
    own.ok()
        .filter(|_| refused == [0.0])
        .ok_or(Error::Memory(refused[0] as usize))
}

impl Model {
    /// Allocates this process's part of `setup`. It holds no flow until it is [started](Self::start)
    /// or [restored](Self::restore). Collective.
    pub fn new(setup: &Setup, workers: &Workers) -> Result<Self, Error> {
        setup.validate()?;
        let (threads, nx, communicator) = (
            workers.threads,
            setup.domain.cells[X],
            &*workers.communicator,
        );
        require(
            (1..=MAX_THREADS).contains(&threads),
            "the number of threads",
            threads as f64,
            "from 1 to 1024",
        )?;
        let is_wide = nx / communicator.size() >= Domain::FEWEST_CELLS;
        require(
            is_wide,
            "domain.nx",
            nx as f64,
            "at least 4 for each process",
        )?;
        let setup = setup.with_manufactured_terms()?;

        let slab = on_every_rank(communicator, Slab::new(&setup, workers))?;
        let drivers = Drivers::new(&setup, communicator);
        let mut model = Self {
            rest: RestState::of_background(&setup),
            limits: Limits::new(&setup, drivers.initial_sponge_rate),
            drivers,
            setup,
            slab,
            clock: Clock::default(),
            safe_step: 0.0,
            failure: Some(Error::Snapshot("it has not been started")),
        };
        model.check_topography()?;
        on_every_rank(communicator, model.slab.plan_closure())?;
        Ok(model)
    }

    fn check_topography(&self) -> Result<(), Error> {
        for given in self.setup.topography.iter().flat_map(Topography::formulas) {
            self.check(given, B, &self.points(B), -LARGEST_VALUE)?;
        }
        if self.fluid_cells() > 0 {
            return Ok(());
        }
        let [bottom, top] = self.setup.domain.ends(Z).map(plain);
        Err(Error::Formula {
            key: "topography".into(),
            cause: format!("leaves no fluid in the box, which reaches from z = {bottom} to {top}"),
        })
    }

    /// Starts at time 0 from the setup's formulas, once `adjust` has had its way with each column.
    /// The part of the velocity that diverges or crosses a wall is dropped. Returns the share of
    /// the kinetic energy that went with it. Collective.
    ///
    /// After an error the model holds no usable state until a later call succeeds.
    pub fn start(&mut self, adjust: &(dyn Fn(InitialColumn) + Sync)) -> Result<f64, Error> {
        self.clock = Clock::default();
        let started = self.fill(adjust).and_then(|()| {
            let dropped = self.project();
            self.check_convergence()?;
            self.choose_first_step().map(|()| dropped)
        });
        self.failure = started.clone().err();
        started
    }

    fn fill(&mut self, adjust: &(dyn Fn(InitialColumn) + Sync)) -> Result<(), Error> {
        let setup = &self.setup;
        let unusable = self.slab.map_blocks(|scheme, block| {
            let mut unusable = None;
            block.clear();
            for (index, field) in setup.fields().enumerate() {
                let points = Points::of(field, &setup.domain, setup.seed, block.planes.clone());
                let z: Vec<f64> = (0..points.rows())
                    .map(|k| points.position([block.planes.start, 0], k)[Z])
                    .collect();
                let mut formula = Sampled::new(&field.initial_value().formula, points.clone());
                for [i, j] in points.columns() {
                    let (values, [x, y, _]) = (
                        block.rows_mut(Time::Now, index, i, j),
                        points.position([i, j], 0),
                    );
                    values.copy_from_slice(&formula.column([i, j], 0.0, &[])[..z.len()]);
                    adjust(InitialColumn {
                        field: index,
                        i,
                        x,
                        y,
                        z: &z,
                        values,
                    });
                    unusable = unusable.or(first_unusable(scheme, index, [i, j], &*values));
                }
            }
            unusable.map(|value| [value])
        });
        for (index, field) in setup.fields().enumerate() {
            self.check(&field.background, index, &self.points(B), -LARGEST_VALUE)?;
        }
        if let Some([value]) = self
            .slab
            .communicator
            .first(unusable.into_iter().flatten().next())
        {
            for (index, field) in setup.fields().enumerate() {
                self.check(
                    field.initial_value(),
                    index,
                    &self.points(index),
                    -LARGEST_VALUE,
                )?;
            }
            require(
                false,
                "a value of the initial fields",
                value,
                "finite, at most 1e100 in size",
            )?;
        }
        for (index, field) in setup.fields().enumerate() {
            field.exact.iter().try_for_each(|exact| {
                self.check(exact, index, &self.points(index), -LARGEST_VALUE)
            })?;
        }
        self.slab.close_walls();
        self.check_drivers(true)?;
        self.rest = RestState::of_initial(self);
        Ok(())
    }

    /// Returns the share of the kinetic energy that it takes.
    pub(crate) fn project(&mut self) -> f64 {
        self.slab.fill_ghosts(Time::Now, self.clock.time);
        let given = self.summary().kinetic;
        self.slab.run(Stage::forward(self.clock.time, 0.0));
        self.slab.swap_levels();
        if given > 0.0 {
            1.0 - self.summary().kinetic / given
        } else {
            0.0
        }
    }

    pub(crate) fn choose_first_step(&mut self) -> Result<(), Error> {
        self.look_ahead();
        let (speeds, reachable) = (self.slab.speeds(), self.reachable_speed());
        let stable = self.limits.stable_step(
            speeds.map(|speed| speed.hypot(reachable)),
            self.clock.gradient,
        );
        self.safe_step = ADVISED_SHARE * stable.min(self.clock.driven_step);
        match self.setup.time_step {
            Some(step) => {
                self.clock.longest = step;
                self.limits.admit(step, self.safe_step)
            }
            None => {
                self.adapt_step(speeds);
                Ok(())
            }
        }
    }

    /// The speed of the parcel with the most potential energy if it all turned kinetic, together
    /// with that of a free fall under the buoyancy that the walls impose.
    fn reachable_speed(&mut self) -> f64 {
        let (energy, domain, rows) = (
            self.summary().largest_potential,
            &self.setup.domain,
            &self.rest.rows,
        );
        let held = self
            .setup
            .b
            .wall_rules(domain)
            .filter_map(|(.., rule)| match rule {
                Rule::Value(given) => given.formula.as_constant(),
                _ => None,
            });
        let contrast = held
            .flat_map(|value| [value - rows[0], rows[rows.len() - 1] - value])
            .fold(0.0, f64::max);
        (2.0 * (energy + contrast * domain.size[Z])).sqrt()
    }
}
