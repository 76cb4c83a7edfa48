//! What each feature multiplies the time of a step by.
//!
//! A shared host changes speed from one second to the next, so the two flows of a ratio take short turns.

mod cases;

use cases::{SCHEMES, ridges, slices, started, time_of};
use stagger_flow::Setup;

/// Each pair of models lies differently in the caches, which moves the ratio by a few per cent.
const PAIRS: usize = 9;
const TURNS: usize = 7;
/// A turn is some tens of milliseconds, or else one step.
const CELLS_A_TURN: u64 = 2_000_000;

fn compare(name: &str, setups: [&Setup; 2]) {
    let steps = (CELLS_A_TURN / setups[0].domain.cell_count()).max(1);
    let mut ratios = Vec::new();
    for _ in 0..PAIRS {
        let mut models = setups.map(started);
        for _ in 0..TURNS {
            let [without, with] = models.each_mut().map(|model| {
                // The other model has had the cache.
                time_of(model, 1);
                time_of(model, steps)
            });
            ratios.push(with.div_duration_f64(without));
        }
    }
    ratios.sort_by(f64::total_cmp);
    let [low, median, high] = [1, 2, 3].map(|quarter| ratios[quarter * ratios.len() / 4]);
    println!("{name:<40} {median:.2}   quartiles {low:.2} to {high:.2}");
}

fn main() {
    // Other options are meant for criterion, as when `cargo xtask bench` lists every harness.
    if !std::env::args().skip(1).eq(["--bench"]) {
        return;
    }
    for (scheme, advection) in SCHEMES {
        for [(_, without), (name, with)] in slices(advection).as_chunks().0 {
            compare(&format!("{scheme}, {name}"), [without, with]);
        }
    }
    for (size, setups) in ridges() {
        compare(&format!("weno5, ridge on {size}"), setups.each_ref());
    }
}
