//! The constants that every block of a model shares.

use std::ops::Range;

use stagger_machine::{Isa, OutOfMemory};
use stagger_pressure::sweep::{Plan, Shape};

use super::level::{CENTRES, Layout};
use super::masks::{Mask, Masks, Near};
use super::rows::{Columns, padded_column};
use crate::setup::{Advection, B, Domain, Setup, X, Y, Z};
use crate::solid::Solid;

/// Fields this small are flushed to zero, so that no product of two is denormal.
pub(super) const FLOOR: f64 = 1e-120;

#[derive(Debug)]
pub(crate) struct Scheme {
    pub isa: Isa,
    pub advection: Advection,
    pub domain: Domain,
    pub layout: Layout,
    /// One over the size of a cell.
    pub per: [f64; 3],
    pub fields: Vec<Carried>,
    /// 1 in the rows of the box, 0 in the padding.
    pub inside: Columns,
    /// The same for the faces below them, and 0 on a wall.
    pub between: Columns,
    /// `None` if no cell is solid.
    pub masks: Option<Masks>,
    pub(super) plan: Plan,
}

/// What advection and diffusion need to know of a field.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Carried {
    /// The axis on whose faces it lies, or [`CENTRES`].
    pub faces: usize,
    pub is_velocity: bool,
    pub diffusivity: [f64; 3],
    /// How much it rises over one period of z.
    pub rise: f64,
}

impl Scheme {
    pub(super) fn new(setup: &Setup, isa: Isa, planes: Range<usize>) -> Result<Self, OutOfMemory> {
        let (domain, nz) = (setup.domain, setup.domain.cells[Z]);
        let spacing = [X, Y, Z].map(|axis| domain.spacing(axis));
        let fields = setup.fields().map(|field| Carried {
            faces: field.faces(&domain).unwrap_or(CENTRES),
            is_velocity: field.component.is_some(),
            diffusivity: [X, Y, Z].map(|axis| field.diffusivity_along(axis)),
            rise: field.background_gradient().unwrap_or(0.0) * domain.size[Z],
        });
        let (layout, no_slip) = (
            Layout::of(setup),
            setup
                .topography
                .as_ref()
                .is_some_and(|topography| topography.no_slip),
        );
        let masks = |solid| {
            Masks::new(
                solid,
                no_slip,
                planes.clone(),
                [layout.ny, setup.advection.reach()],
                isa.lanes(),
            )
        };
        Ok(Self {
            masks: Solid::of(setup)?.map(masks).transpose()?,
            isa,
            advection: setup.advection,
            domain,
            layout,
            per: spacing.map(|spacing| 1.0 / spacing),
            fields: fields.collect(),
            inside: padded_column(nz, |_| 1.0)?,
            between: padded_column(nz, |k| f64::from(k > 0 || domain.periodic[Z]))?,
            plan: Plan::new(
                isa,
                Shape {
                    cells: domain.cells,
                    spacing,
                    periodic: domain.periodic,
                },
                planes.len(),
            )?,
        })
    }

    /// Whether the points of `field` in a column lie on a wall, through which it is the velocity.
    #[inline(always)]
    pub(crate) fn is_on_wall(&self, field: usize, column: [usize; 2]) -> bool {
        let axis = self.fields[field].faces;
        axis < Z
            && !self.domain.periodic[axis]
            && (column[axis] == 0 || column[axis] == self.domain.cells[axis])
    }

    /// 1 in the rows of a column where `field` is free, and 0 in the others.
    #[inline(always)]
    pub(crate) fn free_rows(&self, field: usize, column: [usize; 2]) -> &[f64] {
        let rows = match self.mask(field, column) {
            Some(mask) => mask.free(),
            None if self.fields[field].faces == Z => &self.between,
            None => &self.inside,
        };
        &rows[..self.layout.stride]
    }

    /// 1 in the fluid cells of a column, and 0 in the others.
    #[inline(always)]
    pub(crate) fn fluid_rows(&self, column: [usize; 2]) -> &[f64] {
        self.free_rows(B, column)
    }

    /// The rows that count among a field's values. A velocity's zeros on walls and in the solid do.
    #[inline(always)]
    pub(crate) fn counted_rows(&self, field: usize, column: [usize; 2]) -> &[f64] {
        match self.fields[field].faces {
            CENTRES => self.fluid_rows(column),
            _ => &self.inside[..self.layout.stride],
        }
    }

    /// `None` unless the solid closes some of the points of `field` in a column.
    #[inline(always)]
    pub(crate) fn mask(&self, field: usize, column: [usize; 2]) -> Option<Mask<'_>> {
        self.masks.as_ref()?.mask(self.fields[field].faces, column)
    }

    /// The vectors of a column in which the stencil of `field` reaches the solid, from the bottom up.
    #[inline(always)]
    pub(crate) fn near_solid(&self, field: usize, column: [usize; 2]) -> &[Near] {
        self.masks
            .as_ref()
            .map_or(&[], |masks| masks.near(self.fields[field].faces, column))
    }
}
