//! The step in three dimensions, and what each feature adds to it.
#![allow(
    missing_docs,
    reason = "criterion's macros make undocumented functions"
)]

mod cases;

use std::cell::LazyCell;
use std::time::Duration;

use cases::{SCHEMES, ridges, slices, started, taylor_green, time_of};
use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use stagger_flow::Setup;

/// Models are made only for the benchmarks that run, since the large ones take seconds.
fn time_steps(criterion: &mut Criterion, group: &str, name: &str, setup: &Setup) {
    let mut model = LazyCell::new(|| started(setup));
    let mut group = criterion.benchmark_group(group);
    group
        .sample_size(10)
        .sampling_mode(SamplingMode::Flat)
        .throughput(Throughput::Elements(setup.domain.cell_count()));
    group
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    group.bench_function(name, |bencher| {
        let model = &mut *model;
        bencher.iter_custom(|steps| time_of(model, steps))
    });
}

fn features(criterion: &mut Criterion) {
    for (scheme, advection) in SCHEMES {
        for (name, setup) in slices(advection) {
            time_steps(criterion, &format!("slice-{scheme}"), name, &setup);
        }
    }
}

fn volume(criterion: &mut Criterion) {
    for (scheme, advection) in SCHEMES {
        for n in [64, 128] {
            time_steps(
                criterion,
                &format!("volume-{scheme}"),
                &format!("{n}x{n}x{n}"),
                &taylor_green(n, advection),
            );
        }
    }
}

fn topography(criterion: &mut Criterion) {
    for (size, [open, ridge]) in ridges() {
        time_steps(criterion, "open-box", size, &open);
        time_steps(criterion, "ridge", size, &ridge);
    }
}

criterion_group!(benches, features, volume, topography);
criterion_main!(benches);
