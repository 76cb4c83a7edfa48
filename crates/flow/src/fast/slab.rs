//! One process's planes, and the stages that its threads run on them.

use std::ops::Range;
use std::sync::Arc;

use ndarray::{Array3, Axis, aview1, s};
use stagger_machine::{Lookahead, OutOfMemory, Team};
use stagger_pressure::sweep::Join;

use super::block::Block;
use super::exchange::{Exchange, fill_halos};
use super::level::{Layout, Level};
use super::rows::GHOSTS;
use super::scheme::Scheme;
use super::stage::{Stage, Time};
use crate::setup::{Setup, X, Z};
use crate::solid::Closure;
use crate::{Communicator, Workers};

pub(crate) struct Slab {
    pub(crate) planes: Range<usize>,
    pub(crate) communicator: Arc<dyn Communicator>,
    pub(crate) team: Team,
    pub(crate) scheme: Scheme,
    /// `None` if no cell is solid.
    pub(crate) closure: Option<Box<Closure>>,
    pub(super) blocks: Vec<Block>,
    join: Join,
    exchange: Exchange,
}

impl Slab {
    pub(crate) fn new(setup: &Setup, workers: &Workers) -> Result<Self, OutOfMemory> {
        let communicator = Arc::clone(&workers.communicator);
        let planes = communicator.slab_of(setup.domain.cells[X]);
        // Planning takes time in proportion to the grid, so a hopeless size is refused first.
        drop(Level::zeros(Layout::of(setup), 2 * planes.len(), 0)?);
        let scheme = Scheme::new(setup, workers.isa, planes.clone())?;
        let closure = scheme
            .masks
            .as_ref()
            .map(|masks| Box::new(Closure::new(&masks.solid)));
        let rim = closure.as_ref().map(|closure| &closure.rim);
        let block = |strips| Block::new(setup, &scheme, strips, planes.start, rim);
        let blocks: Vec<_> = scheme
            .plan
            .strips_by_thread(workers.threads)
            .into_iter()
            .map(block)
            .collect::<Result<_, _>>()?;
        Ok(Self {
            team: Team::new(blocks.len()),
            join: Join::new(&scheme.plan)?,
            exchange: Exchange::new(&scheme, communicator.size())?,
            planes,
            communicator,
            closure,
            blocks,
            scheme,
        })
    }

    /// The block with plane `i` of the grid, or the nearest one.
    #[inline(always)]
    pub(crate) fn block(&self, i: usize) -> &Block {
        &self.blocks[self.block_index(i)]
    }

    pub(crate) fn block_mut(&mut self, i: usize) -> &mut Block {
        let index = self.block_index(i);
        &mut self.blocks[index]
    }

    #[inline(always)]
    fn block_index(&self, i: usize) -> usize {
        self.blocks[1..].partition_point(|block| block.planes.start <= i)
    }

    /// See [`Model::column`](crate::Model::column).
    pub(crate) fn column(&self, field: usize, i: usize, j: usize) -> &[f64] {
        let rows = self.scheme.layout.nz + usize::from(self.scheme.fields[field].faces == Z);
        &self.block(i).around(i, j).here(field)[GHOSTS..GHOSTS + rows]
    }

    /// What `work` gives for each block, from west to east.
    pub(crate) fn map_blocks<R: Send>(
        &mut self,
        work: impl Fn(&Scheme, &mut Block) -> R + Sync,
    ) -> Vec<R> {
        let mut results: Vec<_> = self.blocks.iter_mut().map(|block| (block, None)).collect();
        self.team.each(&mut results, |(block, result)| {
            *result = Some(work(&self.scheme, block))
        });
        results
            .into_iter()
            .filter_map(|(_, result)| result)
            .collect()
    }

    /// The greatest in the whole grid of the two values that `work` gives for each block. Allocates nothing.
    pub(crate) fn maxima(&mut self, work: impl Fn(&Scheme, &Block) -> [f64; 2] + Sync) -> [f64; 2] {
        self.team.each(&mut self.blocks, |block| {
            block.maxima = work(&self.scheme, block)
        });
        self.greatest(|block| block.maxima)
    }

    /// The largest speed along each axis that the last stage left in the whole grid.
    pub(crate) fn speeds(&self) -> [f64; 3] {
        self.greatest(|block| block.speeds)
    }

    pub(super) fn greatest<const N: usize>(&self, values: fn(&Block) -> [f64; N]) -> [f64; N] {
        let mut most = std::array::from_fn(|index| {
            self.blocks
                .iter()
                .map(|block| values(block)[index])
                .fold(f64::MIN, f64::max)
        });
        self.communicator.max(&mut most);
        most
    }

    /// Runs a stage. Returns whether the velocity is still finite, on every rank alike.
    pub(crate) fn run(&mut self, stage: Stage) -> bool {
        self.team.each(&mut self.blocks, |block| {
            block.sweep_east(&self.scheme, &stage)
        });
        let finite = self.join_strips() && self.close_solid(&stage);
        if let Some(target) = stage.target {
            let (communicator, result) = (&*self.communicator, (target, stage.result_time));
            self.team.each(&mut self.blocks, |block| {
                block.sweep_west(&self.scheme, target, stage.result_time)
            });
            self.exchange.correct_western_faces(
                communicator,
                &self.scheme,
                &mut self.blocks,
                result,
            );
            fill_halos(communicator, &self.scheme, &mut self.blocks, result);
        }
        finite
    }

    /// Returns whether the pressure is finite.
    pub(super) fn join_strips(&mut self) -> bool {
        let neighbours = self
            .exchange
            .neighbours(&*self.communicator, &mut self.blocks);
        self.join
            .join(&self.scheme.plan, &mut self.blocks, neighbours)
    }

    /// Makes the old level the present one, and the present one the old.
    pub(crate) fn swap_levels(&mut self) {
        for block in &mut self.blocks {
            std::mem::swap(&mut block.old, &mut block.now);
        }
    }

    /// Replaces the old level by the mean of the two.
    pub(crate) fn average(&mut self) {
        self.team
            .each(&mut self.blocks, |block| block.average(&self.scheme));
    }

    /// Zeroes the present velocity through the walls, and every field in the solid.
    pub(crate) fn close_walls(&mut self) {
        self.team
            .each(&mut self.blocks, |block| block.close_walls(&self.scheme));
    }

    /// Derives all the ghosts and halos of a level from its own cells, and from the walls at `time`.
    pub(crate) fn fill_ghosts(&mut self, level: Time, time: f64) {
        self.team.each(&mut self.blocks, |block| {
            block.fill_ghosts(&self.scheme, level, time)
        });
        fill_halos(
            &*self.communicator,
            &self.scheme,
            &mut self.blocks,
            (level, time),
        );
    }

    /// Like [`Self::fill_ghosts`], where walls change with time. A restored level then has the same bits.
    pub(crate) fn refresh_walls(&mut self, level: Time, time: f64) {
        if self.blocks[0]
            .ghosts
            .iter()
            .any(|ghosts| ghosts.is_unsteady)
        {
            self.fill_ghosts(level, time);
        }
    }

    /// The pressure of the present level, up to a constant: what a forward step of `span` would need.
    pub(crate) fn pressure(&mut self, span: f64, time: f64) -> Array3<f64> {
        self.run(Stage {
            target: None,
            ..Stage::forward(time, span)
        });
        let (scheme, Layout { ny, nz, stride, .. }) = (&self.scheme, self.scheme.layout);
        let mut pressure = Array3::zeros((self.planes.len(), ny, nz));
        self.team.each_with(
            &mut self.blocks,
            pressure.view_mut(),
            |planes, first| {
                planes.split_at(Axis(0), first.iter().map(|block| block.planes.len()).sum())
            },
            |block, mut planes| {
                for batch in block.sweeper.batches().rev() {
                    block.solve_batch(scheme, batch.clone(), Lookahead::default());
                    let (mut out, impulses) = (
                        planes.slice_mut(s![batch, .., ..]),
                        block.pressures[0].chunks_exact(stride),
                    );
                    for (mut column, impulse) in out.rows_mut().into_iter().zip(impulses) {
                        column
                            .zip_mut_with(&aview1(&impulse[GHOSTS..GHOSTS + nz]), |p, impulse| {
                                *p = impulse / span
                            });
                    }
                }
            },
        );
        pressure
    }

    #[cfg(feature = "test-hooks")]
    pub(crate) fn poison(&mut self) {
        self.blocks
            .iter_mut()
            .for_each(|block| block.poison(&self.scheme));
    }
}
