//! Batches, whose points with fixed cracks are gathered into lanes, against one point at a time.

use super::options::{COMPACTION, having};
use super::{both, element, fixed};
use crate::host::{HostPoint, norm, setting};
use crate::random::Random;
use francois_umat::slots::{prop, statev};
use francois_umat::{Batch, Code, InstructionSet, Material};

/// A point and its next step.
type Stepped<'a> = (HostPoint<'a>, [f64; 6]);
/// Its code, and the bits of its stress, its free energy and its state after that.
type Answer = (Code, Vec<u64>);

/// Points in every regime, shuffled. Their steps are from an explicit solver's to an implicit one's,
/// and some are plane.
fn points<'a>(start: &HostPoint<'a>, count: usize) -> Vec<Stepped<'a>> {
    let mut random = Random::new(24);
    let point = |_| {
        let (steps, is_plane) = (random.below(8).div_ceil(2), random.below(3) == 0);
        let mut point = start.clone();
        let strain = |random: &mut Random, size| {
            let strain = random.awkward_strain(size);
            std::array::from_fn(|i| if is_plane && i > 3 { 0.0 } else { strain[i] })
        };
        for _ in 0..steps {
            let size = random.log_uniform(3e-5, 2e-2);
            point = point.call(strain(&mut random, size));
        }
        let share = random.log_uniform(1e-5, 0.1) * f64::from(random.below(30) > 0);
        let noise: [f64; 6] = strain(&mut random, 0.3 * share * norm(&point.strain) + 1e-9 * share);
        let onward = share * [1.0, 1.0, -1.0][random.below(3)];
        let step = std::array::from_fn(|i| onward * point.strain[i] + noise[i]);
        (point, step)
    };
    (0..count).map(point).collect()
}

/// The host's components, among the six.
fn driven(point: &HostPoint) -> &'static [usize] {
    if point.ntens() == 3 { &[0, 1, 3] } else { &[0, 1, 2, 3, 4, 5] }
}

/// One batch without tangents.
fn together(points: &[Stepped], set: InstructionSet) -> Vec<Answer> {
    let (first, n) = (&points[0].0, points.len());
    let material = Material::from_props(first.props).unwrap();
    let (mut strain, mut increment) = (vec![0.0; 6 * n], vec![0.0; 6 * n]);
    let mut state = vec![0.0; material.state_count() * n];
    for (i, (point, step)) in points.iter().enumerate() {
        for (k, c) in driven(first).iter().enumerate() {
            (strain[c * n + i], increment[c * n + i]) = (point.strain[k], step[k]);
        }
        state.chunks_mut(n).zip(point.statev).for_each(|(column, value)| column[i] = value);
    }
    let (mut stress, mut energy, mut codes) = (vec![0.0; 6 * n], vec![0.0; n], vec![Code::Ok; n]);
    let batch = Batch::new(&strain, &increment, &mut state, &mut stress, &mut codes).unwrap();
    let batch = batch.with_free_energy(&mut energy).unwrap().with_instruction_set(set);
    let result = if first.ntens() == 3 { batch.in_plane_stress() } else { batch }.update(&material);
    assert_eq!(result.is_ok(), codes.iter().all(|&code| code == Code::Ok));
    let answer = |i: usize| {
        let stress = driven(first).iter().map(|c| stress[c * n + i]);
        let values = stress.chain([energy[i]]).chain(state.chunks(n).map(|column| column[i]));
        (codes[i], values.map(f64::to_bits).collect())
    };
    (0..n).map(answer).collect()
}

fn vector_sets() -> impl Iterator<Item = InstructionSet> {
    InstructionSet::available()
        .filter(|&set| set != InstructionSet::Portable || set == InstructionSet::best())
}

#[test]
fn a_point_ends_with_the_bits_of_the_umat_whatever_its_place_and_its_neighbours() {
    let [rotating, plain] = both(25.0);
    let (viscous, porous) = (setting(plain.clone(), 11, 0.5), having(&plain, &[COMPACTION]));
    for props in [&rotating, &plain, &viscous, &porous] {
        let count = Material::from_props(props).unwrap().state_count();
        for kind in [(3, 3), (2, 1)] {
            let points = points(&element(props, kind), 4000);
            let (mut seen, mut expected) = ([0; 4], Vec::new());
            for (point, step) in &points {
                let end = point.call(*step);
                seen[usize::from(end.status())] += 1;
                let values =
                    [&end.stress[..end.ntens()], &[end.sse], &end.statev[..count]].concat();
                expected.push((Code::Ok, values.into_iter().map(f64::to_bits).collect()));
            }
            assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
            for (set, size) in vector_sets().flat_map(|set| [(set, 4000), (set, 125), (set, 13)]) {
                let found = points.chunks(size).flat_map(|points| together(points, set));
                for (i, (found, expected)) in found.zip(&expected).enumerate() {
                    assert_eq!(&found, expected, "{set:?}, {size} at once: {:?}", points[i]);
                }
            }
        }
    }
}

#[test]
fn a_corrupt_point_is_answered_as_it_is_alone_and_spoils_no_other() {
    let props = having(&setting(fixed(25.0), prop::BAND_WIDTH + 1, 0.0), &[COMPACTION]);
    let sound = points(&HostPoint { celent: 25.0, ..element(&props, (3, 3)) }, 96);
    for slot in 0..=statev::COMPACTED {
        for value in [f64::NAN, f64::INFINITY, -1.0, 0.0, 0.5, 1e300] {
            let mut points = sound.clone();
            points.iter_mut().step_by(5).for_each(|(point, _)| point.statev[slot] = value);
            let best = InstructionSet::best();
            let alone: Vec<_> = points.chunks(1).flat_map(|point| together(point, best)).collect();
            // A sound point does not read its pores.
            let is_refused = alone.iter().step_by(5).all(|it| it.0 != Code::Ok);
            assert!(is_refused || !value.is_nan() || slot == statev::COMPACTED, "{slot}");
            for set in vector_sets() {
                let differs = together(&points, set).iter().zip(&alone).position(|(a, b)| a != b);
                assert_eq!(
                    differs.map(|i| &points[i]).map(|it| &it.0.statev),
                    None,
                    "{value} in {slot} on {set:?}"
                );
            }
        }
    }
}
