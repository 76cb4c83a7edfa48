//! The solid as the kernels see it, column by column.

use std::collections::HashMap;
use std::ops::Range;

use stagger_machine::{MAX_LANES, OutOfMemory};

use super::level::CENTRES;
use super::rows::{Columns, GHOSTS, padded_column};
use crate::setup::{X, Y, Z};
use crate::solid::{Solid, runs_of};

/// For the columns of one slab and of the plane after it.
#[derive(Debug)]
pub(crate) struct Masks {
    pub solid: Solid,
    pub no_slip: bool,
    first_plane: usize,
    /// For each column, at the faces of each axis and at the centres.
    entries: Vec<[Entry; 4]>,
    patterns: Vec<Pattern>,
    near: Vec<Near>,
    corners: Vec<Corner>,
}

#[derive(Clone, Debug, Default)]
struct Entry {
    /// `None` if every point is open.
    pattern: Option<u32>,
    /// The pattern's [`mixed`](Pattern::mixed) rows, so that few rows need to fetch the pattern itself.
    mixed: Range<u32>,
    near: Range<u32>,
    corners: Range<u32>,
}

/// Which points of a column are closed. Many columns share one.
#[derive(Debug)]
struct Pattern {
    /// 1 in the rows where the field is free, and 0 in the others.
    free: Columns,
    closed: Vec<Range<usize>>,
}

/// The points of one column that the solid closes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mask<'a> {
    pattern: &'a Pattern,
    /// The top row, if none is open.
    pub lowest_open: usize,
    /// The row after the highest closed one.
    pub all_open_from: usize,
}

impl<'a> Mask<'a> {
    /// 1 in the rows where the field is free, and 0 in the others.
    #[inline(always)]
    pub(crate) fn free(self) -> &'a [f64] {
        &self.pattern.free
    }

    /// Zeroes the closed rows.
    #[inline(always)]
    pub(crate) fn close(self, column: &mut [f64]) {
        if self.lowest_open == self.all_open_from {
            return column[GHOSTS..GHOSTS + self.lowest_open].fill(0.0);
        }
        for rows in &self.pattern.closed {
            column[GHOSTS + rows.start..GHOSTS + rows.end].fill(0.0);
        }
    }
}

/// A vector of rows in which some open point's stencil reaches a closed one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Near {
    pub first_row: u32,
    /// The open points in a row, up to the reach, before and after each lane along each axis.
    /// It is [`AT_CORNER`] for each [`Corner`].
    pub clearances: [[[i8; MAX_LANES]; 2]; 3],
}

const AT_CORNER: i8 = -1;

/// An open point of a velocity, and the way to its neighbour on a free-slip face beside a convex corner.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Corner {
    pub row: u32,
    pub axis: u8,
    pub step: i8,
}

impl Near {
    fn corners(&self) -> impl Iterator<Item = Corner> {
        let ways = (0..3).flat_map(|axis| [(axis, 0), (axis, 1)]);
        let all = ways.flat_map(|(axis, end)| (0..MAX_LANES).map(move |lane| (axis, end, lane)));
        all.filter(|&(axis, end, lane)| self.clearances[axis][end][lane] == AT_CORNER)
            .map(|(axis, end, lane)| Corner {
                row: self.first_row + lane as u32,
                axis: axis as u8,
                step: [-1, 1][end],
            })
    }
}

impl Masks {
    pub(super) fn new(
        solid: Solid,
        no_slip: bool,
        planes: Range<usize>,
        [ny, reach]: [usize; 2],
        lanes: usize,
    ) -> Result<Self, OutOfMemory> {
        let (domain, mut known) = (solid.domain, HashMap::new());
        let (mut entries, mut patterns, mut near, mut corners) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for column in
            (planes.start..=planes.end).flat_map(|i| (0..ny).map(move |j| [i as isize, j as isize]))
        {
            let mut entry: [Entry; 4] = Default::default();
            for &location in domain.axes().iter().chain(&[CENTRES]) {
                let faces = (location != CENTRES).then_some(location);
                let before = [
                    column[X] - isize::from(location == X),
                    column[Y] - isize::from(location == Y),
                ];
                let key = (solid.pattern(column), solid.pattern(before), location == Z);
                let pattern = match known.get(&key) {
                    Some(&pattern) => pattern,
                    None => {
                        let pattern = Pattern::new(&solid, faces, column)?.map(|pattern| {
                            patterns.push(pattern);
                            patterns.len() as u32 - 1
                        });
                        *known.entry(key).or_insert(pattern)
                    }
                };
                let (first, first_corner) = (near.len() as u32, corners.len() as u32);
                near.extend(near_vectors(
                    &solid,
                    (faces, !no_slip),
                    column,
                    reach as isize,
                    lanes,
                ));
                corners.extend(near[first as usize..].iter().flat_map(Near::corners));
                entry[location] = Entry {
                    pattern,
                    mixed: pattern.map_or(0..0, |index| {
                        patterns[index as usize].mixed(domain.cells[Z])
                    }),
                    near: first..near.len() as u32,
                    corners: first_corner..corners.len() as u32,
                };
            }
            entries.push(entry);
        }
        Ok(Self {
            solid,
            no_slip,
            first_plane: planes.start,
            entries,
            patterns,
            near,
            corners,
        })
    }

    #[inline(always)]
    fn entry(&self, location: usize, [i, j]: [usize; 2]) -> &Entry {
        &self.entries[(i - self.first_plane) * self.solid.domain.cells[Y] + j][location]
    }

    /// `None` if the solid closes no point of the column.
    #[inline(always)]
    pub(crate) fn mask(&self, location: usize, column: [usize; 2]) -> Option<Mask<'_>> {
        let entry = self.entry(location, column);
        Some(Mask {
            pattern: &self.patterns[entry.pattern? as usize],
            lowest_open: entry.mixed.start as usize,
            all_open_from: entry.mixed.end as usize,
        })
    }

    #[inline(always)]
    pub(super) fn corners(&self, location: usize, column: [usize; 2]) -> &[Corner] {
        let corners = &self.entry(location, column).corners;
        &self.corners[corners.start as usize..corners.end as usize]
    }

    #[inline(always)]
    pub(crate) fn near(&self, location: usize, column: [usize; 2]) -> &[Near] {
        let near = &self.entry(location, column).near;
        &self.near[near.start as usize..near.end as usize]
    }
}

impl Pattern {
    fn new(
        solid: &Solid,
        faces: Option<usize>,
        [i, j]: [isize; 2],
    ) -> Result<Option<Self>, OutOfMemory> {
        let is_open: Vec<_> = (0..solid.domain.cells[Z] as isize)
            .map(|k| solid.is_open(faces, [i, j, k]))
            .collect();
        let (closed, has_lid) = (
            runs_of(&is_open, false),
            faces == Some(Z) && !solid.domain.periodic[Z],
        );
        let free = || {
            padded_column(is_open.len(), |k| {
                f64::from(is_open[k] && (k > 0 || !has_lid))
            })
        };
        if closed.is_empty() {
            return Ok(None);
        }
        Ok(Some(Self {
            free: free()?,
            closed,
        }))
    }

    /// From the lowest open row of `nz` to the highest closed one, as in a [`Mask`].
    fn mixed(&self, nz: usize) -> Range<u32> {
        let (lowest, highest) = (&self.closed[0], &self.closed[self.closed.len() - 1]);
        let lowest_open = if lowest.start == 0 {
            lowest.end.min(nz - 1)
        } else {
            0
        };
        lowest_open as u32..highest.end as u32
    }
}

fn near_vectors(
    solid: &Solid,
    (faces, slips): (Option<usize>, bool),
    [i, j]: [isize; 2],
    reach: isize,
    lanes: usize,
) -> Vec<Near> {
    let (nz, axes) = (solid.domain.cells[Z], solid.domain.axes());
    let clearance = |k: usize, axis: usize, step: isize| {
        let point = |distance: isize| {
            let mut point = [i, j, k as isize];
            point[axis] += step * distance;
            point
        };
        match (1..=reach)
            .take_while(|&distance| solid.is_open(faces, point(distance)))
            .count()
        {
            0 if slips && faces.is_some_and(|faces| solid.is_at_corner(faces, point(1))) => {
                AT_CORNER
            }
            clear => clear as i8,
        }
    };
    // Most rows are far from any solid cell, which whole columns show quickly.
    let mut has_solid = vec![false; nz];
    let across = if solid.domain.is_slice() {
        0..=0
    } else {
        -reach - 1..=reach
    };
    let offsets =
        (-reach - 1..=reach).flat_map(|east| across.clone().map(move |north| [east, north]));
    let mut patterns: Vec<_> = offsets.map(|[east, north]| [i + east, j + north]).collect();
    patterns.sort_unstable_by_key(|&column| solid.pattern(column));
    patterns.dedup_by_key(|column| solid.pattern(*column));
    for column in patterns {
        has_solid
            .iter_mut()
            .zip(solid.column(column))
            .for_each(|(has_solid, is_fluid)| *has_solid |= !is_fluid);
    }
    let own = solid.column([i, j]);
    let vector = |first: usize| {
        let rows = first..nz.min(first + lanes);
        let mut within_reach = first as isize - reach - 1..rows.end as isize + reach;
        if !own[rows.clone()].contains(&true)
            || !within_reach.any(|k| has_solid[k.rem_euclid(nz as isize) as usize])
        {
            return None;
        }
        let clear = [[[reach as i8; MAX_LANES]; 2]; 3];
        let mut clearances = clear;
        for k in rows.filter(|&k| solid.is_open(faces, [i, j, k as isize])) {
            for (&axis, end) in axes.iter().flat_map(|axis| [(axis, 0), (axis, 1)]) {
                clearances[axis][end][k - first] = clearance(k, axis, [-1, 1][end]);
            }
        }
        (clearances != clear).then_some(Near {
            first_row: first as u32,
            clearances,
        })
    };
    (0..nz).step_by(lanes).filter_map(vector).collect()
}
