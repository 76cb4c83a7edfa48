//! Strips that are swept east once, while the others are solved again and again with other sources.

use std::ops::Range;

use stagger_machine::{Buffer, OutOfMemory};

use super::sweeper::Sweeper;

/// Keeps what a join overwrites in some strips of a sweeper. Their spectra last until they are swept west.
#[derive(Debug)]
pub struct Shelf(Vec<Shelved>);

#[derive(Debug)]
struct Shelved {
    strip: usize,
    planes: Range<usize>,
    y: Buffer,
    p: Buffer,
}

impl Shelf {
    /// For the strips whose planes are `idle`.
    pub fn new(
        sweeper: &Sweeper,
        idle: impl Fn(&Range<usize>) -> bool,
    ) -> Result<Self, OutOfMemory> {
        let strips = sweeper.strips.iter().enumerate();
        let shelved = strips
            .filter(|(_, strip)| idle(&strip.planes))
            .map(|(index, strip)| {
                Ok(Shelved {
                    strip: index,
                    planes: strip.planes.clone(),
                    y: Buffer::zeros(strip.y.len())?,
                    p: Buffer::zeros(strip.p.len())?,
                })
            });
        shelved.collect::<Result<_, _>>().map(Self)
    }

    /// Whether a batch lies in one of its strips.
    pub fn holds(&self, batch: &Range<usize>) -> bool {
        self.0
            .iter()
            .any(|shelved| shelved.planes.contains(&batch.start))
    }

    /// Call it between the eastward sweep and the first join.
    pub fn keep(&mut self, sweeper: &Sweeper) {
        for shelved in &mut self.0 {
            shelved.y.copy_from_slice(&sweeper.strips[shelved.strip].y);
            shelved.p.copy_from_slice(&sweeper.strips[shelved.strip].p);
        }
    }

    /// Readies its strips for a join as if they had no source. They must not be swept west after that one.
    pub fn blank(&self, sweeper: &mut Sweeper) {
        for shelved in &self.0 {
            sweeper.strips[shelved.strip].y.fill(0.0);
            sweeper.strips[shelved.strip].p.fill(0.0);
        }
    }

    /// Readies them for a join with the source that was kept.
    pub fn restore(&self, sweeper: &mut Sweeper) {
        for shelved in &self.0 {
            sweeper.strips[shelved.strip].y.copy_from_slice(&shelved.y);
            sweeper.strips[shelved.strip].p.copy_from_slice(&shelved.p);
        }
    }
}
