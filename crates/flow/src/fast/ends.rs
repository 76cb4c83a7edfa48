//! The ghost rows below and above one column.

use super::rows::GHOSTS;

/// A ghost is `offset + sign · image`, and the images of two ghosts are `spread` rows apart.
#[derive(Clone, Copy)]
pub(super) struct Lid {
    pub sign: f64,
    pub offset: f64,
    pub spread: usize,
}

/// How a column of `nz` rows goes on for `reach` rows past each end.
#[derive(Clone, Copy)]
pub(super) enum Ends {
    Periodic {
        nz: usize,
        reach: usize,
        rise: f64,
    },
    /// `on_wall` is 1 for `w`, which is zero on a lid and reflects about that row.
    Lids {
        nz: usize,
        reach: usize,
        on_wall: usize,
        lids: [Lid; 2],
    },
}

impl Ends {
    #[inline(always)]
    pub(super) fn fill(self, column: &mut [f64]) {
        match self {
            Self::Periodic { nz, reach, rise } => {
                for ghost in ghosts(reach) {
                    column[GHOSTS - 1 - ghost] = column[GHOSTS + nz - 1 - ghost] - rise;
                    column[GHOSTS + nz + ghost] = column[GHOSTS + ghost] + rise;
                }
            }
            Self::Lids {
                nz,
                reach,
                on_wall,
                lids: [bottom, top],
            } => {
                // This is `w` on the top lid. Any other field overwrites it.
                column[GHOSTS + nz] = 0.0;
                for ghost in ghosts(reach - on_wall) {
                    column[GHOSTS - 1 - ghost] = bottom.offset
                        + bottom.sign * column[GHOSTS + on_wall + bottom.spread * ghost];
                    column[GHOSTS + nz + on_wall + ghost] =
                        top.offset + top.sign * column[GHOSTS + nz - 1 - top.spread * ghost];
                }
            }
        }
    }
}

/// `0..count`, with a bound that keeps the compiler from setting up a vector loop for so few.
#[inline(always)]
fn ghosts(count: usize) -> impl Iterator<Item = usize> {
    (0..GHOSTS).take_while(move |&ghost| ghost < count)
}
