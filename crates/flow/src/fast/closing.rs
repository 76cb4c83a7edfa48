//! Closing the solid's faces: the part of a stage that lies between its two sweeps.

use stagger_machine::OutOfMemory;

use super::slab::Slab;
use super::stage::Stage;
use crate::solid::Closure;

impl Slab {
    /// Does what can be done once for the whole run. Collective.
    pub(crate) fn plan_closure(&mut self) -> Result<(), OutOfMemory> {
        let Some(mut closure) = self.closure.take() else {
            return Ok(());
        };
        let Closure {
            rim,
            sources,
            at_taps,
            ..
        } = &mut *closure;
        let (isa, cells) = (self.scheme.isa, self.scheme.domain.cell_count());
        let planned = self.team.clone().while_awake(|| {
            sources.plan(rim, isa, cells, at_taps, &mut |at_taps| {
                self.solve_at_taps(at_taps)
            })
        });
        self.closure = Some(closure);
        planned
    }

    /// After the join of a stage, feeds the solver again so that its pressure passes nothing through
    /// the solid's faces. Returns whether that pressure is finite and has converged. Collective.
    pub(super) fn close_solid(&mut self, stage: &Stage) -> bool {
        let Some(mut closure) = self.closure.take() else {
            return true;
        };
        let Closure {
            rim,
            sources,
            at_taps,
            stall,
            ..
        } = &mut *closure;
        let [crossing_rate] =
            self.greatest(|block| [block.taps.as_ref().map_or(0.0, |taps| taps.crossing_rate)]);
        if !stage.continues_a_step() {
            sources.forget();
        }
        self.read_taps(at_taps);
        let found = sources.find(rim, crossing_rate, at_taps, &mut |at_taps| {
            self.solve_at_taps(at_taps)
        });
        *stall = stall.or(found.err());
        let finite = self.feed_taps(at_taps, true);
        self.closure = Some(closure);
        finite && found.is_ok()
    }

    fn solve_at_taps(&mut self, at_taps: &mut [f64]) {
        self.feed_taps(at_taps, false);
        self.read_taps(at_taps);
    }

    fn feed_taps(&mut self, sources: &[f64], with_divergence: bool) -> bool {
        self.team.each(&mut self.blocks, |block| {
            let Some(taps) = &mut block.taps else { return };
            taps.values
                .copy_from_slice(&sources[taps.among_all.clone()]);
            if with_divergence {
                taps.feed_with_divergence(&self.scheme, &mut block.sweeper);
            } else {
                taps.feed(&self.scheme, &mut block.sweeper);
            }
        });
        self.join_strips()
    }

    fn read_taps(&mut self, pressures: &mut [f64]) {
        self.team.each(&mut self.blocks, |block| {
            if let Some(taps) = &mut block.taps {
                taps.read(&self.scheme, &mut block.sweeper, &mut block.pressures[0]);
            }
        });
        pressures.fill(0.0);
        for taps in self.blocks.iter().flat_map(|block| &block.taps) {
            pressures[taps.among_all.clone()].copy_from_slice(&taps.values);
        }
        self.communicator.sum(pressures);
    }
}
