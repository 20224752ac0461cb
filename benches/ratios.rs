//! The batch's speed as ratios. The two sides of each run in turns.
//!
//! With the file that `python -m validation.steps` writes as its argument, it times that member's points.

mod cases;

use cases::points::{DISTINCT, KINDS, Point, Sample};
use cases::{BLOCK, Case, Way};
use francois_umat::{InstructionSet, Material};

/// The time of each way in each turn, in nanoseconds a point.
fn times(sample: &Sample, count: usize, ways: &[Way], turns: usize) -> Vec<Vec<f64>> {
    let mut cases: Vec<_> = ways.iter().map(|&way| Case::new(sample, count, way)).collect();
    let per_point = |case: &mut Case| case.time().as_secs_f64() * 1e9 / count as f64;
    (0..turns).map(|_| cases.iter_mut().map(per_point).collect()).collect()
}

/// The best time of each way.
fn best(turns: &[Vec<f64>]) -> Vec<f64> {
    let least = |way: usize| turns.iter().map(|turn| turn[way]).fold(f64::INFINITY, f64::min);
    (0..turns[0].len()).map(least).collect()
}

/// Prints the time of every way that uses one thread, over that of the UMAT.
fn compare(name: &str, sample: &Sample, turns: usize) {
    let ways = Way::serial(sample);
    let times = best(&times(sample, sample.points.len(), &ways, turns));
    for (way, time) in ways.iter().zip(&times) {
        println!("  {name:14} {:20} {time:6.1}  {:.2}", format!("{way:?}"), times[0] / time);
    }
}

/// The points of a file, in whole blocks.
fn recorded(file: &str) -> Sample {
    let text = std::fs::read_to_string(file).expect("a file of points");
    let mut lines = text.lines().map(|line| -> Vec<f64> {
        line.split(' ').map(|number| number.parse().expect("a number")).collect()
    });
    let material = Material::from_props(&lines.next().expect("PROPS")).expect("valid constants");
    let point = |line: Vec<f64>| {
        let [strain, increment, stress] = [0, 1, 2].map(|k| line.as_chunks().0[k]);
        Point { strain, increment, stress, length: line[18], state: line[19..].to_vec() }
    };
    let mut points: Vec<_> = lines.map(point).collect();
    points.truncate(points.len() / BLOCK * BLOCK);
    Sample { material, plane_stress: false, points }
}

fn main() {
    println!("ns a point, and how many times as fast as a loop over the UMAT");
    if let Some(file) = std::env::args().skip(1).find(|argument| !argument.starts_with('-')) {
        return compare("member", &recorded(&file), 30);
    }
    println!("{DISTINCT} points of the paper's law");
    KINDS.iter().for_each(|&kind| compare(kind.name, &Sample::drawn(kind), 200));
    let ways = [Way::Batch(InstructionSet::best()), Way::Threads];
    println!("Damaging points, on one thread and on {}", rayon::current_num_threads());
    for (count, turns) in [(100_000, 400), (1_000_000, 40), (10_000_000, 10)] {
        let turns = times(&Sample::drawn(KINDS[1]), count, &ways, turns);
        // On a shared machine, one core is undisturbed more often than all are at once. That
        // lowers the ratio of the best times, but not the median of each turn's ratio.
        let mut ratios: Vec<_> = turns.iter().map(|turn| turn[0] / turn[1]).collect();
        ratios.sort_by(f64::total_cmp);
        let (best, median) = (best(&turns), ratios[ratios.len() / 2]);
        println!(
            "  {count:9} {:6.1} ns {:6.1} ns  {:.2} times as fast at best, {median:.2} in the median turn",
            best[0],
            best[1],
            best[0] / best[1]
        );
    }
}
