//! Seeded properties of the law, with seven constants and past localisation, through `umat_`.

use crate::host::{HostPoint, distance, norm, paper, setting, with_band, work};
use crate::random::{Random, check};
use francois_umat::nalgebra::{Matrix3, Vector3};
use francois_umat::{Constants, Model, SymTensor};
use std::cell::RefCell;

fn model_of(props: &[f64]) -> Model {
    Model::new(Constants::from_array(*props.first_chunk().unwrap())).unwrap()
}

#[test]
fn a_rotated_history_gives_the_rotated_stress() {
    check(1000, |random| {
        let (props, rotation) = (random.constants_with_band(), random.rotation());
        let mut turned = HostPoint::new(&props);
        for point in &random.walk(HostPoint::new(&props), 4)[1..] {
            turned = turned
                .to(SymTensor::from_engineering(point.strain).rotated(&rotation).engineering());
            let expected = SymTensor::from_components(point.stress).rotated(&rotation).components();
            assert_same(point, &turned, distance(&turned.stress, &expected), 1.0);
        }
    });
}

#[test]
fn pascals_and_metres_give_what_megapascals_and_millimetres_do() {
    check(1000, |random| {
        let props = random.constants_with_band();
        let factors = [1e6, 1.0, 1e6, 1e6, 1.0, 1.0, 1.0, 1e3, 1e3, 1e-3];
        let si: Vec<_> = props.iter().zip(factors).map(|(value, factor)| value * factor).collect();
        let mut scaled = HostPoint::new(&si);
        for point in &random.walk(HostPoint::new(&props), 4)[1..] {
            scaled = scaled.to(point.strain);
            assert_same(
                point,
                &scaled,
                distance(&scaled.stress.map(|s| s / 1e6), &point.stress),
                1e6,
            );
        }
    });
}

/// Checks two runs of one history, the second with stresses `factor` times as large.
fn assert_same(point: &HostPoint, other: &HostPoint, stress_error: f64, factor: f64) {
    // A point may crush at a peak of damage, or where its crack gives way. Noise moves those more.
    let tolerance = if point.regime() == 2 { 1e-6 } else { 1e-9 };
    assert!(
        stress_error < tolerance * (norm(&point.stress) + point.props[2]),
        "{stress_error:e} {point:?}"
    );
    assert!(
        (other.damage() - point.damage()).abs() < tolerance && other.status() == point.status()
    );
    assert!((other.spd / factor - point.spd).abs() <= 1e-4 * point.spd, "{other:?} {point:?}");
}

#[test]
fn damage_dissipation_and_losses_never_fall_and_energy_is_never_negative() {
    check(3000, |random| {
        let props =
            if random.below(2) == 0 { random.constants() } else { random.constants_with_band() };
        for pair in random.walk(HostPoint::new(&props), 6).windows(2) {
            for slot in [0, 1, 10, 11, 12] {
                assert!(pair[1].statev[slot] >= pair[0].statev[slot], "slot {slot}: {pair:?}");
            }
            assert!(
                pair[1].sse >= 0.0 && pair[1].spd == pair[1].statev[12] && pair[1].damage() < 1.0
            );
        }
    });
}

#[test]
fn the_criterion_is_never_positive_outside_the_lock() {
    check(3000, |random| {
        let props = random.constants();
        let model = model_of(&props);
        for pair in random.walk(HostPoint::new(&props), 6).windows(2) {
            let (strain, damage) = (SymTensor::from_engineering(pair[1].strain), pair[1].damage());
            let stress = SymTensor::from_components(pair[1].stress);
            assert!((stress - model.stress(&strain, damage)).norm() <= 1e-12 * stress.norm());
            assert!(
                (pair[1].sse - model.free_energy(&strain, damage)).abs() <= 1e-12 * pair[1].sse
            );
            let excess = model.criterion(&stress, damage) / props[2];
            assert!(excess < 1e-9 || model.is_locked(&strain), "{excess:e} {pair:?}");
        }
    });
}

#[test]
fn damage_does_not_grow_in_the_lock() {
    let props = paper();
    let squeezed = HostPoint::new(&props).call([-3e-3, -3e-3, -3e-3, 0.0, 0.0, 0.0]);
    let sheared = squeezed.call([0.0, 0.0, 0.0, 4e-3, 0.0, 0.0]);
    assert_eq!(sheared.damage(), 0.0);
    assert!(model_of(&props).criterion(&SymTensor::from_components(sheared.stress), 0.0) > 10.0);
}

/// The least det(n·H·n) over the sound one, by a grid of directions refined around the best.
fn brute_force_determinant(point: &HostPoint) -> f64 {
    const VOIGT: [[usize; 3]; 3] = [[0, 3, 4], [3, 1, 5], [4, 5, 2]];
    let tangent = point.tangent();
    let determinant = |n: &Vector3<f64>| {
        let entry = |i: usize, k: usize| {
            (0..9)
                .map(|m| n[m / 3] * tangent[(VOIGT[i][m / 3], VOIGT[k][m % 3])] * n[m % 3])
                .sum::<f64>()
        };
        Matrix3::from_fn(entry).determinant()
    };
    let grid = |centre: Vector3<f64>, spacing: f64, half: i32| {
        let offsets = move || (-half..=half).map(move |k| f64::from(k) * spacing);
        let cube = offsets().flat_map(move |x| {
            offsets().flat_map(move |y| offsets().map(move |z| Vector3::new(x, y, z)))
        });
        cube.filter_map(move |offset| (centre + offset).try_normalize(0.5))
            .map(|n| (determinant(&n), n))
    };
    let least = |a: &(f64, Vector3<f64>), b: &(f64, Vector3<f64>)| a.0.total_cmp(&b.0);
    let (mut best, mut spacing) = (grid(Vector3::zeros(), 0.1, 10).min_by(least).unwrap(), 0.1);
    while spacing > 1e-7 {
        let next = grid(best.1, spacing, 1).min_by(least).unwrap();
        if next.0 < best.0 { best = next } else { spacing *= 0.5 }
    }
    let model = model_of(point.props);
    best.0
        / (model.shear_modulus().powi(2)
            * (model.bulk_modulus() + 4.0 / 3.0 * model.shear_modulus()))
}

#[test]
fn the_closed_form_determinant_is_the_least_over_all_directions() {
    let counts = RefCell::new([0; 2]);
    check(400, |random| {
        let (props, size) = (random.constants(), random.log_uniform(5e-5, 2e-3));
        let path = HostPoint::new(&props).ramp(random.strain(size), 12);
        let Some(loaded) = path.iter().rfind(|point| point.status() == 1 && !point.cut_back())
        else {
            return;
        };
        for (kind, point) in
            [loaded.clone(), loaded.call(loaded.strain.map(|x| -0.05 * x))].iter().enumerate()
        {
            if point.status() == 1 {
                assert!(
                    (point.statev[2] - brute_force_determinant(point)).abs() < 1e-9,
                    "{point:?}"
                );
                counts.borrow_mut()[kind] += 1;
            }
        }
    });
    assert!(counts.into_inner().iter().all(|&count| count > 200));
}

#[test]
fn the_failure_point_does_not_depend_on_the_step_size() {
    let props = with_band(25.0);
    check(300, |random| {
        let size = random.log_uniform(2e-4, 5e-3);
        let strain = random.awkward_strain(size);
        let [one, many] =
            [1, 173].map(|steps| HostPoint::new(&props).ramp(strain, steps).pop().unwrap());
        assert_eq!(one.status(), many.status());
        if one.status() == 2 {
            assert!(distance(&one.statev[2..6], &many.statev[2..6]) < 1e-5, "{one:?} {many:?}");
            assert!((one.statev[15] - many.statev[15]).abs() < 1e-9, "the strength differs");
            assert!(one.statev[2] == 0.0 && (norm(&one.statev[3..6]) - 1.0).abs() < 1e-14);
        }
    });
}

#[test]
fn damage_keeps_a_peak_that_lies_inside_a_step() {
    // Lateral tension drives the damage at first, until dilatancy turns it into confinement.
    let props = paper();
    let [one, many] = [1, 2000].map(|steps| {
        HostPoint::new(&props).ramp([1.2e-3, 1.2e-3, -2.217e-3, 0.0, 0.0, 0.0], steps)
    });
    assert_eq!(many[1500].damage(), many[1999].damage());
    assert!((one[0].damage() - many[1999].damage()).abs() < 1e-6);
}

#[test]
fn damage_keeps_a_peak_after_which_it_dips_and_rises_again() {
    // The crack closes at 0.826 of the last step, and relieves the damage.
    let (props, mut random) = (setting(with_band(25.0), 11, 0.5), Random::new(11_606));
    random.below(4);
    let [.., from, to] = &random.walk(HostPoint::new(&props), 4)[..] else { panic!() };
    let step = from.step_to(to.strain);
    let damage = |share: f64| {
        HostPoint { dtime: share, ..from.clone() }.call(step.map(|x| share * x)).damage()
    };
    let damages: Vec<_> = (160..=200).map(|k| damage(f64::from(k) / 200.0)).collect();
    assert!(damages.is_sorted_by(|a, b| *a <= b + 1e-9), "{damages:?}");
}

#[test]
fn stress_is_continuous_in_strain_outside_the_lock() {
    check(200, |random| {
        let props = with_band(random.log_uniform(5.0, 100.0));
        let model = model_of(&props);
        let from = random.walk(HostPoint::new(&props), 2).pop().unwrap();
        let size = random.log_uniform(1e-4, 5e-3);
        let step = random.strain(size);
        let ends: Vec<_> =
            (0..=100).map(|k| from.call(step.map(|x| x * f64::from(k) / 100.0))).collect();
        if ends.iter().any(|end| {
            end.regime() < 2 && model.is_locked(&SymTensor::from_engineering(end.strain))
        }) {
            return;
        }
        // Close in on the largest change between neighbours. A jump would not shrink.
        let gap = |pair: &[HostPoint]| distance(&pair[0].stress, &pair[1].stress);
        let mut pair = ends.windows(2).max_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap().to_vec();
        for _ in 0..20 {
            let middle =
                from.to(std::array::from_fn(|i| 0.5 * (pair[0].strain[i] + pair[1].strain[i])));
            let three = [pair[0].clone(), middle, pair[1].clone()];
            pair = three.windows(2).max_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap().to_vec();
        }
        assert!(gap(&pair) < 1e-3, "{pair:?}");
    });
}

#[test]
fn no_closed_cycle_gives_out_energy_and_the_work_is_stored_or_dissipated() {
    check(150, |random| {
        let props = with_band(random.log_uniform(5.0, 100.0));
        let size = random.log_uniform(1e-4, 1e-2);
        let corners = [random.strain(size), random.strain(size), random.strain(size), [0.0; 6]];
        let (mut start, mut path) = (HostPoint::new(&props), vec![]);
        // The second lap starts from whatever the first one left.
        for _ in 0..2 {
            path.clear();
            for corner in corners {
                path.extend(path.last().unwrap_or(&start).ramp(corner, 1500));
            }
            let (end, most) =
                (path.last().unwrap(), path.iter().map(|point| point.sse).fold(0.0, f64::max));
            let (done, gained) = (work(&start, &path), end.sse + end.spd - start.sse - start.spd);
            // The allowances are for the trapezoidal rule.
            assert!(done > -1e-4 * most, "{done:e} of {most:e}");
            // Where the stress jumps, on leaving the lock, energy is lost that SPD does not count.
            let locked = path.iter().any(|point| {
                model_of(&props).is_locked(&SymTensor::from_engineering(point.strain))
            });
            let lost = (done - gained) / (most + gained.abs());
            assert!(lost > -5e-3 && (locked || lost < 5e-3), "{done:e} {gained:e} {most:e}");
            start = end.clone();
        }
    });
}
