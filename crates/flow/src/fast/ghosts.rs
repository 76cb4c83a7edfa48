//! The sides of the box, as ghost rows, columns and planes: reflections in a wall, or copies from
//! the other end of a periodic axis.

use stagger_formula::{Formula, Variable};
use stagger_machine::OutOfMemory;

use super::ends::{Ends, Lid};
use super::level::{CENTRES, Layout, Level};
use super::rows::GHOSTS;
use super::scheme::Scheme;
use crate::sampled::{Points, Repeated};
use crate::setup::{Field, Rule, Setup, X, Y, Z};

/// How one wall reflects one field: a ghost is `2 · value − image`, or with no value the image itself.
#[derive(Debug)]
struct Reflection {
    value: Option<WallValue>,
    /// The cells inward from one ghost's image to the next's: 1, or 0 to repeat the wall's cell.
    spread: usize,
}

#[derive(Debug)]
enum WallValue {
    Uniform(f64),
    Varying(Box<Repeated>),
}

impl Reflection {
    fn new(
        setup: &Setup,
        field: &Field,
        points: &Points,
        [axis, end]: [usize; 2],
    ) -> Result<Self, OutOfMemory> {
        let value = wall_value(setup, field, axis, end);
        // A no-slip wall holds back a layer one cell thick. Its mirror image would make a spike
        // with no smooth stencil, on which WENO overshoots.
        let grips = |velocity: &Field| {
            velocity.component.is_some_and(|along| along != axis)
                && matches!(velocity.walls[axis][end], Rule::Value(_))
        };
        let repeats = value.is_none() && field.component.is_none() && setup.fields().any(grips);
        let sample = |formula: Formula| match formula.as_constant() {
            Some(value) => Ok(WallValue::Uniform(value)),
            None => Repeated::new(&formula, &points.clone().on_wall(&setup.domain, axis, end))
                .map(|sampled| WallValue::Varying(Box::new(sampled))),
        };
        Ok(Self {
            value: value.map(sample).transpose()?,
            spread: usize::from(!repeats),
        })
    }

    #[inline(always)]
    fn lid(&mut self, column: [usize; 2], time: f64) -> Lid {
        let (sign, offset) = match &mut self.value {
            None => (1.0, 0.0),
            Some(WallValue::Uniform(value)) => (-1.0, 2.0 * *value),
            Some(WallValue::Varying(sampled)) => (-1.0, 2.0 * value_on_lid(sampled, column, time)),
        };
        Lid {
            sign,
            offset,
            spread: self.spread,
        }
    }

    /// Reflects a whole column in a side wall, ghost rows included.
    fn reflect(
        &mut self,
        scheme: &Scheme,
        field: usize,
        column: [usize; 2],
        time: f64,
        [ghost, image]: [&mut [f64]; 2],
    ) {
        let Some(value) = &mut self.value else {
            return ghost.copy_from_slice(image);
        };
        ghost
            .iter_mut()
            .zip(&*image)
            .for_each(|(ghost, image)| *ghost = -image);
        let nz = scheme.layout.nz;
        // Probes in a corner need a ghost row too, but `w` stays zero on a lid.
        let is_closed = scheme.fields[field].faces == Z && !scheme.domain.periodic[Z];
        let rows = if is_closed {
            GHOSTS + 1..GHOSTS + nz
        } else {
            GHOSTS - 1..GHOSTS + nz + 1
        };
        match value {
            WallValue::Uniform(value) => ghost[rows]
                .iter_mut()
                .for_each(|ghost| *ghost += 2.0 * *value),
            WallValue::Varying(sampled) => {
                let values = sampled.column(column, time, &[]);
                for row in rows {
                    ghost[row] += 2.0
                        * match row.checked_sub(GHOSTS) {
                            None => 2.0 * values.at(0) - values.at(1),
                            Some(k) if k == nz => 2.0 * values.at(nz - 1) - values.at(nz - 2),
                            Some(k) => values.at(k),
                        };
                }
            }
        }
    }
}

/// Apart, so that the kernels that fill ghosts stay small.
#[inline(never)]
fn value_on_lid(formula: &mut Repeated, column: [usize; 2], time: f64) -> f64 {
    formula.column(column, time, &[]).at(0)
}

/// The value that a wall gives a field, if it gives one.
fn wall_value(setup: &Setup, field: &Field, axis: usize, end: usize) -> Option<Formula> {
    let domain = &setup.domain;
    if !domain.is_walled(axis) {
        return None;
    }
    if field.component == Some(axis) {
        return Some(Formula::default());
    }
    // Without diffusion a wall's value only lends WENO its ghosts. They should continue a
    // stratification, but must not make up new values beside a uniform fluid.
    let diffuses = field.diffusivity_along(axis) > 0.0 || setup.manufactured;
    let is_uniform = field.background_gradient() == Some(0.0);
    match &field.walls[axis][end] {
        Rule::Value(value) if diffuses => Some(value.formula.clone()),
        Rule::Value(_) | Rule::Background if diffuses || !is_uniform => Some(match axis {
            Z => field.background_at(domain.ends(Z)[end]).into(),
            _ => field.background.formula.clone(),
        }),
        _ => None,
    }
}

/// The ghosts of one field in one block.
#[derive(Debug)]
pub(super) struct Ghosts {
    field: usize,
    /// At the low and the high end of each axis.
    walls: [[Reflection; 2]; 3],
    /// Whether a wall's value changes with time.
    pub is_unsteady: bool,
}

impl Ghosts {
    pub(super) fn new(
        setup: &Setup,
        (index, field): (usize, &Field),
        points: &Points,
    ) -> Result<Self, OutOfMemory> {
        let ends = |axis| {
            Ok([
                Reflection::new(setup, field, points, [axis, 0])?,
                Reflection::new(setup, field, points, [axis, 1])?,
            ])
        };
        let changes = |(.., rule): (_, _, &Rule)| match rule {
            Rule::Value(value) => value.formula.depends_on(Variable::T),
            _ => false,
        };
        Ok(Self {
            field: index,
            walls: [ends(X)?, ends(Y)?, ends(Z)?],
            is_unsteady: field.wall_rules(&setup.domain).any(changes),
        })
    }

    /// Fills the ghost rows of one column.
    #[inline(always)]
    pub(super) fn fill_rows(
        &mut self,
        scheme: &Scheme,
        column: [usize; 2],
        time: f64,
        values: &mut [f64],
    ) {
        self.ends(scheme, column, time).fill(values);
    }

    /// The same for whole `planes` of a slice, from plane `west` on.
    #[inline(always)]
    pub(super) fn fill_rows_of_slice(
        &mut self,
        scheme: &Scheme,
        west: usize,
        time: f64,
        planes: &mut [f64],
    ) {
        let own = scheme.layout.column(self.field, 0);
        let columns = planes
            .chunks_exact_mut(scheme.layout.plane)
            .map(|plane| &mut plane[own.clone()]);
        if self.walls[Z]
            .iter()
            .any(|lid| matches!(lid.value, Some(WallValue::Varying(_))))
        {
            for (i, column) in (west..).zip(columns) {
                self.fill_rows(scheme, [i, 0], time, column);
            }
        } else {
            let ends = self.ends(scheme, [west, 0], time);
            for column in columns {
                ends.fill(column);
            }
        }
    }

    #[inline(always)]
    fn ends(&mut self, scheme: &Scheme, column: [usize; 2], time: f64) -> Ends {
        let (Layout { nz, reach, .. }, carried) = (scheme.layout, &scheme.fields[self.field]);
        if scheme.domain.periodic[Z] {
            return Ends::Periodic {
                nz,
                reach,
                rise: carried.rise,
            };
        }
        let [bottom, top] = &mut self.walls[Z];
        Ends::Lids {
            nz,
            reach,
            on_wall: usize::from(carried.faces == Z),
            lids: [bottom.lid(column, time), top.lid(column, time)],
        }
    }

    /// Fills the ghost columns of plane `i`, whose own columns have their ghost rows.
    pub(super) fn fill_columns(&mut self, scheme: &Scheme, i: usize, time: f64, plane: &mut [f64]) {
        let (layout, field) = (&scheme.layout, self.field);
        let (ny, on_wall) = (
            layout.ny as isize,
            isize::from(scheme.fields[field].faces == Y),
        );
        // In a narrow box the image of one ghost may be a nearer ghost of the other side.
        for (ghost, end) in (0..layout.y_ghosts as isize).flat_map(|ghost| [(ghost, 0), (ghost, 1)])
        {
            let (wall, outside) = (&mut self.walls[Y][end], [-1 - ghost, ny + ghost][end]);
            let inward = wall.spread as isize * ghost;
            if scheme.domain.periodic[Y] {
                plane.copy_within(
                    layout.column(field, outside.rem_euclid(ny)),
                    layout.column(field, outside).start,
                );
            } else if on_wall == 1 && outside == ny {
                plane[layout.column(field, ny)].fill(0.0);
            } else {
                let image = [on_wall + inward, ny - 1 + on_wall - inward][end];
                let pair = plane
                    .get_disjoint_mut([layout.column(field, outside), layout.column(field, image)]);
                wall.reflect(
                    scheme,
                    field,
                    [i, 0],
                    time,
                    pair.expect("the wall lies between them"),
                );
            }
        }
    }

    /// Fills the ghost planes beyond the western (0) or eastern (1) wall, which lies before plane `at`.
    pub(super) fn fill_planes(
        &mut self,
        scheme: &Scheme,
        [end, at]: [usize; 2],
        time: f64,
        level: &mut Level,
    ) {
        let (layout, field, wall) = (&scheme.layout, self.field, &mut self.walls[X][end]);
        let (at, on_wall, y_ghosts) = (
            at as isize,
            isize::from(scheme.fields[field].faces == X),
            layout.y_ghosts as isize,
        );
        for (ghost, j) in (0..layout.reach as isize)
            .flat_map(|ghost| (-y_ghosts..layout.ny as isize + y_ghosts).map(move |j| (ghost, j)))
        {
            let (inward, column) = (wall.spread as isize * ghost, layout.column(field, j));
            let [outside, image] = [
                [at - 1 - ghost, at + on_wall + inward],
                [at + ghost, at - 1 + on_wall - inward],
            ][end];
            if outside == image {
                level.plane_mut(at)[column].fill(0.0);
                continue;
            }
            let pair = level
                .pair_mut([outside..outside + 1, image..image + 1])
                .map(|plane| &mut plane[column.clone()]);
            wall.reflect(
                scheme,
                field,
                [0, j.clamp(0, layout.ny as isize - 1) as usize],
                time,
                pair,
            );
        }
    }

    /// Whether the field is final once predicted, since no pressure corrects it.
    #[inline(always)]
    pub(super) fn is_scalar(&self, scheme: &Scheme) -> bool {
        scheme.fields[self.field].faces == CENTRES
    }
}
