//! Criterion's timings of every kind of step, by every way of taking it.

mod cases;

use cases::points::{DISTINCT, KINDS, Kind, Sample};
use cases::{Case, Way};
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
    let mut run = |kind: Kind, count: usize, way: Way| {
        let (mut group, mut case) = (criterion.benchmark_group(kind.name), None);
        group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(count as u64));
        group.bench_function(format!("{way:?}/{count}"), |bencher| {
            let case = case.get_or_insert_with(|| Case::new(&Sample::drawn(kind), count, way));
            bencher.iter_custom(|iterations| (0..iterations).map(|_| case.time()).sum());
        });
    };
    for kind in KINDS {
        for way in Way::serial(&Sample::drawn(kind)) {
            run(kind, DISTINCT, way);
        }
    }
    let kind = KINDS[1];
    for count in [100_000, 1_000_000, 10_000_000] {
        run(kind, count, Way::Batch(InstructionSet::best()));
        run(kind, count, Way::Threads);
    }
    criterion.final_summary();
}
