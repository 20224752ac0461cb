//! Compression, with and without confinement.

use super::{
    CONCRETES, FC, PEAK_STRAIN, axial, banded, element, restrained, solid, strength, usual,
};
use approx::assert_relative_eq;
use francois_umat::slots::{prop, statev};

#[test]
fn the_constants_have_the_strength_and_the_strain_that_were_asked_for() {
    let props = usual(50.0);
    let path = element(&props, (1, 0)).ramp(axial(-2.0 * PEAK_STRAIN), 1000);
    assert_relative_eq!(strength(&path), FC, max_relative = 1e-3);
    let failure = path.iter().find(|point| point.status() == 3).unwrap();
    assert_relative_eq!(failure.strain[0], -PEAK_STRAIN, max_relative = 5e-3);
}

#[test]
fn weak_and_strong_concretes_fail_in_equi_biaxial_compression_at_the_usual_stress() {
    for (props, fc) in CONCRETES.iter().zip([FC, 20.0, 68.0, 98.0]) {
        let props = banded(props, 50.0);
        let path = element(&props, (2, 1)).ramp([-6e-3, -6e-3, 0.0, 0.0, 0.0, 0.0], 600);
        assert!((1.08..1.25).contains(&(strength(&path) / fc)), "{fc}: {}", strength(&path));
        assert_eq!(path[599].status(), 3);
    }
}

#[test]
fn confinement_up_to_twice_the_strength_raises_it_and_locks_nothing() {
    let (props, mut last) = (usual(50.0), FC - 1.0);
    for pressure in [0.0, 0.1, 0.5, 1.0, 2.0].map(|share| share * FC) {
        let path = restrained(&solid(&props), [0.0, pressure], 2e-4, 1000);
        let (peak, end) = (strength(&path), &path[999]);
        assert!(last < peak && peak < FC + 6.0 * pressure + 0.1, "{peak} under {pressure}");
        assert!(end.status() == 3 && end.statev[statev::LOCKED] == 0.0);
        assert_relative_eq!(
            end.statev[statev::CONFINEMENT],
            pressure,
            max_relative = 0.03,
            epsilon = 1e-6
        );
        last = peak;
    }
}

#[test]
fn under_light_pressure_rubble_has_a_finite_angle_of_friction() {
    let props = usual(200.0);
    let slope = FC / props[prop::CONFINEMENT];
    for pressure in [0.05, 0.2] {
        let end = restrained(&solid(&props), [0.0, pressure], 2e-4, 300).pop().unwrap();
        // A thousandth of the cohesion is never lost.
        let friction = -end.stress[0] - pressure - 1e-3 * FC;
        assert_relative_eq!(friction, slope * pressure, max_relative = 0.03);
    }
}

#[test]
fn uniaxial_strain_stays_below_the_elastic_stress() {
    for props in CONCRETES.iter().map(|props| banded(props, 50.0)) {
        let modulus = solid(&props).call([0.0; 6]).tangent()[(0, 0)];
        for steps in [1, 200] {
            let path = solid(&props).ramp(axial(-1e-2), steps);
            assert!(
                path.iter()
                    .all(|point| point.stress[0] >= modulus * point.strain[0] * (1.0 + 1e-12))
            );
        }
    }
}

#[test]
fn twenty_steps_to_the_peak_are_within_a_percent_of_two_thousand() {
    for props in CONCRETES.iter().map(|props| banded(props, 50.0)) {
        let pressed = [0.0, 4.0, 15.0, 40.0].map(|pressure| [0.0, pressure]);
        for restraint in pressed.into_iter().chain([[300.0, 0.0], [1500.0, 0.0], [2000.0, 0.0]]) {
            let search = restrained(&solid(&props), restraint, 1e-4, 600);
            let steps = search.iter().position(|point| point.status() == 3).unwrap_or(600);
            let [coarse, fine] = [20, 2000].map(|count| {
                restrained(&solid(&props), restraint, 1e-4 * steps as f64 / count as f64, count)
            });
            let errors = coarse.iter().zip(fine[99..].iter().step_by(100));
            let worst = errors.map(|(a, b)| (a.stress[0] - b.stress[0]).abs()).fold(0.0, f64::max);
            println!("{restraint:?}: {:.2} % of the peak", 100.0 * worst / strength(&fine));
            assert!(worst < 0.01 * strength(&fine));
        }
    }
}

#[test]
fn a_crushed_cylinder_stays_short_and_reloads_to_where_it_was() {
    let props = usual(100.0);
    let crushed = element(&props, (1, 0)).ramp(axial(-2.0 * PEAK_STRAIN), 100).pop().unwrap();
    let permanent = crushed.statev[statev::PERMANENT_11];
    let unloaded = crushed.to(axial(permanent));
    assert!(unloaded.stress[0].abs() < 1e-9 && permanent < -0.7 * PEAK_STRAIN, "{unloaded:?}");
    assert_relative_eq!(
        unloaded.to(crushed.strain).stress[0],
        crushed.stress[0],
        max_relative = 1e-9
    );
}
