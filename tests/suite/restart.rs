//! States written by a released library still open, and still mean the same.

use crate::explicit::ExplicitPoint;
use crate::host::HostPoint;
use francois_umat::Code;
use francois_umat::slots::{Dimension, OPTION_STATEV, STATEV, prop, statev};
use std::collections::{BTreeMap, BTreeSet};

/// The fields of each line of a data file.
fn records(text: &str) -> impl Iterator<Item = (&str, Vec<Vec<f64>>)> {
    let numbers = |field: &str| field.split_whitespace().map(|x| x.parse().unwrap()).collect();
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    lines.map(move |line| (line, line.split(';').map(numbers).collect()))
}

fn padded<const N: usize>(values: &[f64]) -> [f64; N] {
    std::array::from_fn(|i| *values.get(i).unwrap_or(&0.0))
}

#[test]
fn a_stored_state_gives_the_stress_that_it_gave_when_written() {
    let mut statuses = [false; 4];
    for (record, fields) in records(include_str!("../data/states-1.txt")) {
        let [sizes, props, strain, statev, step, stress] = &fields[..] else { panic!("{record}") };
        let mut point = HostPoint::element(props, sizes[0] as i32, sizes[1] as i32);
        point.strain.copy_from_slice(strain);
        point.statev[..statev.len()].copy_from_slice(statev);
        statuses[usize::from(point.status())] = true;
        let end = point.call(step[..].try_into().unwrap());
        approx::assert_abs_diff_eq!(end.stress[..], stress[..], epsilon = 1e-9);
    }
    assert_eq!(statuses, [true; 4]);
}

#[test]
fn recorded_steps_of_every_element_and_regime_end_where_they_did() {
    const STRENGTH: f64 = 33.43;
    /// One record is wrong, and is known by its crack's peak. That crack opens to a strain of 0.505
    /// and closes again within the step, which the recording missed. With it is the stress that
    /// commit 368053f gives in a thousand steps. In one step, that commit gives the record.
    const MISSED_PEAK: (f64, [f64; 3]) =
        (0.007099904715073041, [-2.815172690e-5, -2.180683818e-6, 1.146218438e-6]);
    let mut seen = BTreeSet::new();
    for (record, fields) in records(include_str!("../data/steps-1.txt")) {
        let [sizes, props, strain, stress, before, step, expected, after] = &fields[..] else {
            panic!("{record}")
        };
        let (ndi, nshr) = (sizes[0] as i32, sizes[1] as i32);
        let element = HostPoint::element(props, ndi, nshr);
        let mut start = HostPoint { strain: padded(strain), stress: padded(stress), ..element };
        start.statev[..before.len()].copy_from_slice(before);
        let end = start.call(padded(step));
        if after[statev::CRACK_PEAK] == MISSED_PEAK.0 {
            approx::assert_abs_diff_eq!(
                end.stress[..3],
                MISSED_PEAK.1[..],
                epsilon = 1e-8 * STRENGTH
            );
            approx::assert_abs_diff_eq!(end.statev[statev::CRACK_PEAK], 0.505, epsilon = 1e-3);
            continue;
        }
        for (found, expected) in end.stress.iter().zip(expected) {
            assert!((found - expected).abs() <= 1e-8 * STRENGTH, "{found} in {record}");
        }
        for (slot, expected) in after.iter().enumerate() {
            // The recording met a spent beam's free stresses to their rounding, which left its
            // lateral strains, and so its crack's opening, known to five digits.
            let lateral =
                matches!(slot, statev::OPENING | statev::CRACK_PEAK | statev::CRACK_RELAXED)
                    || slot >= statev::OFFSET_11;
            let spent = ndi == 1 && nshr > 0 && end.statev[statev::TENSION_LOSS] > 0.999;
            let unit = if STATEV[slot].dimension == Dimension::Stress { STRENGTH } else { 1.0 };
            let share = if spent && lateral { 1e-5 } else { 1e-8 };
            let error = (end.statev[slot] - expected).abs();
            assert!(error <= share * unit.max(expected.abs()), "{error:e} in {slot} of {record}");
        }
        seen.insert((ndi, nshr, start.regime(), end.regime(), end.damage() > start.damage()));
    }
    for (ndi, nshr) in [(3, 3), (3, 1), (2, 1), (1, 2), (1, 1), (1, 0)] {
        for (from, to, grew) in
            [(0, 0, false), (0, 0, true), (0, 1, true), (1, 1, false), (1, 1, true), (2, 2, false)]
        {
            assert!(
                seen.contains(&(ndi, nshr, from, to, grew)),
                "{ndi}/{nshr} from {from} to {to}"
            );
        }
    }
}

/// Holds each value to 1e-8 of the recorded one, or of its own `unit` if that is larger.
fn assert_as_recorded(found: &[f64], recorded: &[f64], unit: impl Fn(usize) -> f64, record: &str) {
    for (i, (found, recorded)) in found.iter().zip(recorded).enumerate() {
        let allowed = 1e-8 * unit(i).max(recorded.abs());
        assert!((found - recorded).abs() <= allowed, "{found} for {recorded} at {i} of {record}");
    }
}

/// What the steps of one kind of element have shown of the extended law.
#[derive(Default)]
struct Regimes(BTreeSet<(u8, u8, bool, bool)>);

impl Regimes {
    /// Holds a step's state to the record, with σy for the unit of stress.
    fn check(&mut self, props: &[f64], [before, found, after]: [&[f64]; 3], record: &str) {
        let is_stress = |slot: usize| OPTION_STATEV[slot].dimension == Dimension::Stress;
        let unit = |slot| if is_stress(slot) { props[prop::SIGMA_Y] } else { 1.0 };
        assert_as_recorded(found, after, unit, record);
        if let Some(plane) = before.get(statev::PLANE_1..=statev::PLANE_3) {
            let [from, to] = [before, after].map(|state| state[statev::STATUS] as u8);
            let dissipates =
                after[statev::DISSIPATION] > before[statev::DISSIPATION] * (1.0 + 1e-9);
            self.0.insert((from, to, dissipates, from == to && plane != [0.0; 3]));
        }
    }

    /// Every way from one status to the next, and every status loading and unloading, with and
    /// without a plane of interlock.
    fn are_complete(&self) -> bool {
        let onsets = [(0, 1), (0, 2), (1, 1), (1, 2), (2, 3)].map(|(a, b)| (a, b, true, false));
        let failed = (0..8).map(|i| (2 + i / 4, 2 + i / 4, i & 1 != 0, i & 2 != 0));
        let elastic = [0, 1].map(|status| (status, status, false, false));
        failed.chain(onsets).chain(elastic).all(|regime| self.0.contains(&regime))
    }
}

/// Takes each recorded step of the UMAT again, and returns what each kind of element has shown.
fn replayed(text: &str) -> BTreeMap<(i32, i32), Regimes> {
    let mut seen = BTreeMap::<_, Regimes>::new();
    for (record, fields) in records(text) {
        let [sizes, props, host, strain, stress, before, step, expected, after, energy] =
            &fields[..]
        else {
            panic!("{record}")
        };
        let (ndi, nshr) = (sizes[0] as i32, sizes[1] as i32);
        let start = HostPoint {
            nstatv: before.len() as i32,
            strain: padded(strain),
            stress: padded(stress),
            statev: padded(before),
            dtime: host[0],
            celent: host[1],
            drot: host[2..].try_into().ok(),
            ..HostPoint::element(props, ndi, nshr)
        };
        let end = start.call(padded(step));
        assert!(!end.cut_back(), "{record}");
        assert_as_recorded(&end.stress, expected, |_| props[prop::SIGMA_Y], record);
        assert_as_recorded(&[end.sse], energy, |_| 1e-3 * props[prop::SIGMA_Y], record);
        seen.entry((ndi, nshr)).or_default().check(props, [before, &end.statev, after], record);
    }
    seen
}

#[test]
fn recorded_steps_of_the_extended_law_and_of_a_tracked_strain_end_where_they_did() {
    let seen = replayed(include_str!("../data/steps-2.txt"));
    assert!(seen.len() == 6 && seen.values().all(Regimes::are_complete));
}

#[test]
fn recorded_steps_of_fixed_cracks_and_of_every_option_end_where_they_did() {
    let seen = replayed(include_str!("../data/steps-3.txt"));
    let stays = |it: &Regimes, status| it.0.iter().any(|step| (step.0, step.1) == (status, status));
    assert!(seen.len() == 6 && seen.values().all(|it| (1..=3).all(|status| stays(it, status))));
}

#[test]
fn recorded_steps_of_the_vumat_end_where_they_did() {
    let mut seen = BTreeMap::<_, Regimes>::new();
    for (record, fields) in records(include_str!("../data/explicit-2.txt")) {
        let [sizes, props, host, stress, before, step, stepped, expected, after, energy] =
            &fields[..]
        else {
            panic!("{record}")
        };
        let sizes = [sizes[0] as i32, sizes[1] as i32];
        let start = ExplicitPoint {
            dt: host[0],
            length: host[1],
            stress: stress.clone(),
            state: before.clone(),
            ..ExplicitPoint::new(props, sizes, 0)
        };
        let end = start.call(step);
        assert_eq!(end.code, Code::Ok, "{record}");
        assert_as_recorded(&end.stress, expected, |_| props[prop::SIGMA_Y], record);
        assert_as_recorded(&end.increment, stepped, |_| 1e-3, record);
        assert_as_recorded(&[end.internal_energy], energy, |_| 1e-3 * props[prop::SIGMA_Y], record);
        let kind = (sizes, props.get(prop::PLANE) == Some(&2.0));
        seen.entry(kind).or_default().check(props, [before, &end.state, after], record);
    }
    assert!(seen.len() == 6 && seen.values().all(Regimes::are_complete));
}
