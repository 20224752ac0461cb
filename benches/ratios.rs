//! The batch's speed as ratios. The two sides of each run in turns, and each keeps its best time.

mod cases;

use cases::{Case, DISTINCT, KINDS, Way};
use francois_umat::InstructionSet;

/// The best time of each way, in nanoseconds a point.
fn best_times(amplitudes: &[f64], count: usize, ways: &[Way], turns: usize) -> Vec<f64> {
    let mut cases: Vec<_> = ways.iter().map(|&way| Case::new(amplitudes, count, way)).collect();
    let mut best = vec![f64::INFINITY; ways.len()];
    for _ in 0..turns {
        for (case, best) in cases.iter_mut().zip(&mut best) {
            *best = best.min(case.time().as_secs_f64() * 1e9 / count as f64);
        }
    }
    best
}

fn main() {
    let ways = Way::serial();
    println!(
        "A batch of {DISTINCT} points and its speed against loops over the UMAT and francois_update"
    );
    for (name, amplitudes) in KINDS {
        let times = best_times(amplitudes, DISTINCT, &ways, 3000);
        for (way, time) in ways.iter().zip(&times) {
            println!(
                "  {name:9} {:16} {time:6.1} ns  {:.2}  {:.2}",
                format!("{way:?}"),
                times[0] / time,
                times[1] / time
            );
        }
    }
    let ways = [Way::Batch(InstructionSet::best()), Way::Threads];
    println!("Damaging points, on one thread and on {}", rayon::current_num_threads());
    for (count, turns) in [(100_000, 400), (1_000_000, 40), (10_000_000, 10)] {
        let times = best_times(KINDS[1].1, count, &ways, turns);
        println!(
            "  {count:9} {:6.1} ns {:6.1} ns  {:.2} times as fast",
            times[0],
            times[1],
            times[0] / times[1]
        );
    }
}
