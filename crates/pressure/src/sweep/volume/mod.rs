//! The sweeps in three dimensions.
//!
//! The transform in y has cells of z in its lanes, just as they lie in memory. One transposition then puts modes of y
//! in the lanes for the transform in z, and there they stay: the recurrences treat every mode alike, in any order.
//!
//! Each plane is transformed in y as it comes or goes. The rest is done for a whole strip at once, in place in the
//! spectrum, so the ratios and the strip's ends are fetched once a strip and not once a plane.

mod along_y;
mod along_z;

use stagger_machine::{Buffer, Isa, OutOfMemory};

use super::ratio::ratio;
use super::shape::Shape;
use super::strip::Work;
use super::transform::Transform;
use crate::fft::{FftChoice, Order};
use along_y::AlongY;
use along_z::AlongZ;

#[derive(Debug)]
pub(super) struct Volume {
    y: AlongY,
    z: AlongZ,
}

impl Volume {
    /// Plans, and gives `r` for each mode. A spare mode has `r = 0`, so it comes back as zero.
    pub(super) fn new(
        isa: Isa,
        shape: Shape,
        fft: FftChoice,
    ) -> Result<(Self, Buffer), OutOfMemory> {
        let (row, [_, ny, nz], [dx, dy, dz]) = (2 * isa.lanes(), shape.cells, shape.spacing);
        let (z_transforms, z_modes) = (ny.div_ceil(row), nz.next_multiple_of(2));
        let mut ratios = Buffer::zeros((z_transforms * row).saturating_mul(z_modes))?;
        let (y, z) = (
            Transform::new(isa, ny, shape.periodic[1], Order::Any, fft),
            // Neighbouring cells must lie together, for the transform in y to fetch them.
            Transform::new(isa, nz, shape.periodic[2], Order::Natural, fft),
        );
        let (of_y, of_z) = (y.packed_pairs(), z.packed_pairs());
        for (index, ratios) in ratios.chunks_exact_mut(row).enumerate() {
            for (r, y_sine) in ratios.iter_mut().zip(&of_y.sines[index / z_modes * row..]) {
                let sines = y_sine.zip(of_z.sines[index % z_modes]);
                *r = sines.map_or(0.0, |(y_sine, z_sine)| {
                    ratio((y_sine * dx / dy).hypot(z_sine * dx / dz))
                });
            }
        }
        let y_gain = |mode: usize| of_y.gains.get(mode / 2).map_or(0.0, |gain| -dx * dx * gain);
        let y_gains = Buffer::from_fn(z_transforms * row, y_gain)?;
        let z_places = z.places.clone();
        let z = AlongZ::new(isa, z, of_z, y_gains);
        let y = AlongY::new(isa, y, of_y.pairs, z_places, z.spacing);
        Ok((Self { y, z }, ratios))
    }

    pub(super) fn scratch(&self) -> usize {
        self.y.scratch().max(self.z.scratch())
    }

    /// The distance between planes in the spectrum.
    pub(super) fn plane(&self) -> usize {
        self.z.plane
    }

    pub(super) fn eastward(&self, mut work: Work, source: &[f64], stride: usize) {
        let plane = &mut work.spectrum[work.batch.start * self.plane()..][..self.plane()];
        self.y.forward(
            (source, stride),
            work.rows.clone(),
            work.scratch,
            plane,
            work.ahead.unwrap_or_default(),
        );
        if work.batch.end == work.strip.planes.end {
            self.z.eastward(&mut work);
        }
    }

    pub(super) fn westward(&self, mut work: Work, pressure: &mut [f64], stride: usize) {
        if work.batch.end == work.strip.planes.end {
            self.z.westward(&mut work);
        }
        let plane = &work.spectrum[work.batch.start * self.plane()..][..self.plane()];
        self.y.inverse(
            plane,
            work.scratch,
            (pressure, stride),
            work.rows,
            work.ahead.unwrap_or_default(),
        );
    }
}
