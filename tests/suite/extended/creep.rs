//! Creep and shrinkage. validation/ holds them against the Model Code's formulas.

use super::options::{CREEP, DAY, SHRINKAGE, YEAR, having, taking};
use super::{ELEMENTS, FT, axial, both, element, fixed};
use crate::host::{HostPoint, setting, work};
use approx::assert_relative_eq;
use francois_umat::slots::{prop, statev};

const LOAD: f64 = -10.0;

fn truss(props: &[f64]) -> HostPoint<'_> {
    element(props, ELEMENTS[3])
}

/// The lengths of steps that grow from a minute to the `last` time, so many to a decade.
fn growing(per_decade: u32, last: f64) -> Vec<f64> {
    let count = (f64::from(per_decade) * (last / 60.0).log10()).ceil();
    let time = |n: u32| 60.0 * (last / 60.0).powf(f64::from(n) / count);
    (0..=count as u32).map(|n| if n == 0 { 60.0 } else { time(n) - time(n - 1) }).collect()
}

/// A step of a truss to a `stress`, which must converge as a consistent tangent does.
fn loaded<'a>(start: &HostPoint<'a>, stress: f64, seconds: f64) -> HostPoint<'a> {
    let (start, mut step) = (taking(start, seconds), 0.0);
    for _ in 0..8 {
        let end = start.call(axial(step));
        if (end.stress[0] - stress).abs() < 1e-10 {
            return end;
        }
        step -= (end.stress[0] - stress) / end.ddsdde[0];
    }
    panic!("no equilibrium from {start:?}")
}

/// A stress that is put on in a second, and held over these `steps`.
fn held<'a>(start: &HostPoint<'a>, stress: f64, steps: &[f64]) -> Vec<HostPoint<'a>> {
    let mut path = vec![loaded(start, stress, 1.0)];
    steps.iter().for_each(|&step| path.push(loaded(path.last().unwrap(), stress, step)));
    path
}

/// The point after each of these `steps`, with its strain held.
fn relaxed<'a>(start: &HostPoint<'a>, steps: &[f64]) -> Vec<HostPoint<'a>> {
    let mut path = vec![start.clone()];
    steps.iter().for_each(|&step| path.push(taking(path.last().unwrap(), step).call([0.0; 6])));
    path
}

/// The compliance at the time `end` of a point that has rested until the time `start`.
fn compliance(props: &[f64], start: f64, end: f64) -> f64 {
    let rested = taking(&truss(props), start).call([0.0; 6]);
    held(&rested, LOAD, &[end - start])[1].strain[0] / LOAD
}

#[test]
fn four_steps_to_a_decade_give_what_fine_ones_do() {
    for (age, last) in [7.0, 28.0, 365.0]
        .into_iter()
        .flat_map(|age| [DAY, YEAR, 100.0 * YEAR].map(|last| (age, last)))
    {
        let props = having(&fixed(20.0), &[CREEP, (prop::AGE_DAYS, age)]);
        let start = truss(&props).call(axial(-3e-4));
        let [coarse, fine] = [4, 200].map(|count| {
            let steps = growing(count, last);
            [held(&truss(&props), LOAD, &steps), relaxed(&start, &steps)].map(|path| {
                path.last().unwrap().statev[statev::CREEP_11] - path[0].statev[statev::CREEP_11]
            })
        });
        println!(
            "{age} days, {last:e} s: creep {:.5}, relaxation {:.5}",
            coarse[0] / fine[0],
            coarse[1] / fine[1]
        );
        assert_relative_eq!(coarse[..], fine[..], max_relative = 0.02);
    }
}

#[test]
fn recovery_and_relaxation_are_sums_of_creep_curves() {
    let (props, end) = (having(&fixed(20.0), &[CREEP]), 10.0 * YEAR);
    let loaded = held(&truss(&props), LOAD, &[100.0 * DAY]).pop().unwrap();
    let recovered = held(&loaded, 0.0, &[end - 100.0 * DAY]).pop().unwrap();
    let sum = LOAD * (compliance(&props, 0.0, end) - compliance(&props, 100.0 * DAY, end));
    assert_relative_eq!(recovered.strain[0], sum, max_relative = 1e-5);

    let path = relaxed(&truss(&props).call(axial(-3e-4)), &growing(50, end));
    let time = |point: &HostPoint| point.statev[statev::SECONDS];
    let later = path.windows(2).map(|pair| {
        let middle = 0.5 * (time(&pair[0]) + time(&pair[1]));
        (pair[1].stress[0] - pair[0].stress[0]) * compliance(&props, middle, end)
    });
    let strain = path[0].stress[0] * compliance(&props, 0.0, end) + later.sum::<f64>();
    assert_relative_eq!(strain, -3e-4, max_relative = 1e-3);
}

#[test]
fn a_modulus_that_rises_with_age_does_not_raise_the_stress_of_a_point_that_is_held() {
    for factor in [0.01, 1.0] {
        let props = having(&fixed(20.0), &[(prop::CREEP, factor), (prop::AGE_DAYS, 3.0)]);
        let path = relaxed(&truss(&props).call(axial(-1e-4)), &growing(8, YEAR));
        assert!(path.windows(2).all(|pair| pair[1].stress[0] > pair[0].stress[0]));
        let modulus = |point: &HostPoint| taking(point, 0.0).call([0.0; 6]).ddsdde[0];
        assert!(modulus(path.last().unwrap()) > 1.3 * modulus(&path[0]));
    }
}

#[test]
fn the_work_is_the_free_energy_and_the_dissipation() {
    let props = having(&fixed(20.0), &[CREEP]);
    let mut path = held(&truss(&props), LOAD, &growing(8, YEAR));
    path.extend(held(path.last().unwrap(), 0.0, &growing(8, 50.0 * YEAR)));
    for (i, point) in path.iter().enumerate() {
        assert_relative_eq!(
            work(&truss(&props), &path[..=i]),
            point.sse + point.spd,
            max_relative = 1e-9
        );
    }
    let last = path.last().unwrap();
    assert!(last.spd > 2.0 * last.sse && last.sse > 0.0, "{last:?}");
}

#[test]
fn an_initial_stress_and_one_from_before_a_restart_creep_as_if_just_put_on() {
    let (plain, steps) = (fixed(20.0), growing(4, YEAR));
    let props = having(&plain, &[CREEP]);
    let strain = LOAD / props[0];
    let expected = relaxed(&truss(&props).call(axial(strain)), &steps).pop().unwrap().stress[0];
    let initial = HostPoint { stress: axial(LOAD), ..truss(&props) };
    let restarted =
        HostPoint { props: &props, nstatv: initial.nstatv, ..truss(&plain).call(axial(strain)) };
    for start in [initial, restarted] {
        assert_relative_eq!(
            relaxed(&start, &steps).pop().unwrap().stress[0],
            expected,
            max_relative = 1e-4
        );
    }
}

#[test]
fn constants_that_change_keep_the_creep_and_shrinkage_that_have_come() {
    let (plain, props) = (fixed(20.0), having(&fixed(20.0), &[CREEP, SHRINKAGE]));
    let point = held(&truss(&props), LOAD, &growing(4, YEAR)).pop().unwrap();
    let moister = setting(props.clone(), prop::HUMIDITY + 1, 0.9);
    let [same, moist, off] = [&props, &moister, &plain].map(|props| {
        let changed = HostPoint { props, ..point.clone() };
        assert_relative_eq!(
            taking(&changed, 1e-3).call([0.0; 6]).stress[0],
            LOAD,
            max_relative = 1e-6
        );
        loaded(&changed, LOAD, YEAR).strain[0] - point.strain[0]
    });
    assert!(same < moist && moist < 0.0 && off.abs() < 1e-14, "{same} {moist} {off}");
}

#[test]
fn another_unit_of_time_gives_the_same() {
    let seconds = having(&fixed(20.0), &[CREEP, SHRINKAGE]);
    let days = setting(seconds.clone(), prop::TIME_UNIT + 1, DAY);
    let [first, second] = [(&seconds, 100.0 * DAY), (&days, 100.0)]
        .map(|(props, time)| loaded(&truss(props), LOAD, time).strain[0]);
    assert_relative_eq!(first, second, max_relative = 1e-12);
}

#[test]
fn a_restrained_bar_cracks_later_with_creep_and_its_crack_does_the_same_work() {
    for props in both(50.0) {
        let [elastic, creeping] = [&[SHRINKAGE][..], &[SHRINKAGE, CREEP]].map(|options| {
            let props = having(&props, &[options, &[(prop::SIZE_MM, 100.0)]].concat());
            let path = relaxed(&truss(&props), &growing(100, 10.0 * YEAR));
            let cracked = path.iter().find(|point| point.status() == 2).unwrap();
            assert_relative_eq!(cracked.stress[0], FT, max_relative = 0.01);
            cracked.statev[statev::SECONDS] / DAY
        });
        assert!(creeping > 2.0 * elastic, "{elastic} {creeping}");

        let creeps = having(&props, &[CREEP]);
        let [plain, aged] = [&props, &creeps].map(|props| {
            let start = held(&truss(props), 0.5 * FT, &growing(4, YEAR)).pop().unwrap();
            let rested = held(&start, 0.0, &[1.0]).pop().unwrap();
            work(&rested, &rested.ramp(axial(0.01), 5000))
        });
        assert_relative_eq!(plain, aged, max_relative = 0.002);
    }
}

/// Each thread keeps the chain of its last step.
#[test]
fn creep_does_not_depend_on_the_call_before() {
    let with = |slot| having(&fixed(20.0), &[CREEP, slot]);
    let materials = [
        CREEP,
        (prop::CREEP, 2.0),
        (prop::FCM_MPA, 50.0),
        (prop::HUMIDITY, 0.9),
        (prop::SIZE_MM, 100.0),
        (prop::AGE_DAYS, 7.0),
        (prop::CEMENT, 3.0),
    ]
    .map(with);
    let mut starts: Vec<_> = materials.iter().map(|props| taking(&truss(props), DAY)).collect();
    starts.extend([taking(&starts[0], YEAR), starts[0].call([0.0; 6])]);
    let stress = |start: &HostPoint| start.call(axial(-1e-4)).stress[0];
    for start in &starts[1..] {
        let fresh = std::thread::scope(|scope| scope.spawn(|| stress(start)).join().unwrap());
        assert_ne!(stress(&starts[0]), fresh);
        assert_eq!(stress(start), fresh);
    }
}
