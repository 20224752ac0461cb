//! Criterion's timings of every kind of step, by every way of taking it.

mod cases;

use cases::{Case, DISTINCT, KINDS, Way};
use criterion::{Criterion, SamplingMode, Throughput};
use francois_umat::InstructionSet;
use std::time::Duration;

fn main() {
    let (warm_up, measurement) = (Duration::from_millis(300), Duration::from_secs(1));
    let mut criterion = Criterion::default()
        .warm_up_time(warm_up)
        .measurement_time(measurement)
        .sample_size(10)
        .configure_from_args();
    let mut run = |name: &str, amplitudes: &[f64], count: usize, way: Way| {
        let (mut group, mut case) = (criterion.benchmark_group(name), None);
        group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(count as u64));
        group.bench_function(format!("{way:?}/{count}"), |bencher| {
            let case = case.get_or_insert_with(|| Case::new(amplitudes, count, way));
            bencher.iter_custom(|iterations| (0..iterations).map(|_| case.time()).sum());
        });
    };
    for (name, amplitudes) in KINDS {
        for way in Way::serial() {
            run(name, amplitudes, DISTINCT, way);
        }
    }
    let (name, amplitudes) = KINDS[1];
    for count in [100_000, 1_000_000, 10_000_000] {
        run(name, amplitudes, count, Way::Batch(InstructionSet::best()));
        run(name, amplitudes, count, Way::Threads);
    }
    criterion.final_summary();
}
