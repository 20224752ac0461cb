//! The tangents, through `umat_`.

use crate::host::{HostPoint, norm, setting, with_band};
use crate::random::check;
use francois_umat::slots::statev;
use std::cell::RefCell;

/// The relative error of a step's tangent, unless the step ends at a kink.
pub fn tangent_error(from: &HostPoint, step: [f64; 6]) -> Option<f64> {
    let (to, h) = (from.call(step), 1e-6 * norm(&step));
    let (coarse, fine) = (from.differences(step, 4.0 * h), from.differences(step, h));
    // The floor is the rounding of the differences, for a point with next to no stiffness left.
    let size = fine.norm() + 1e-4 * from.props[0];
    (!to.cut_back() && (coarse - &fine).norm() < 2e-7 * size)
        .then(|| (to.tangent() - fine).norm() / size)
}

#[test]
fn the_tangent_is_the_derivative_of_the_stress_in_every_regime() {
    let counts = RefCell::new([[0; 2]; 3]);
    check(1500, |random| {
        let props = match random.below(4) {
            0 => random.constants(),
            1 => setting(with_band(25.0), 11, 0.5),
            _ => random.constants_with_band(),
        };
        for from in &random.walk(HostPoint::new(&props), 4)[1..] {
            let noise = random.strain(0.01 * norm(&from.strain));
            let sign = [0.03, -0.03][random.below(2)];
            let step = std::array::from_fn(|i| sign * from.strain[i] + noise[i]);
            let to = from.call(step);
            if let (Some(error), true) = (tangent_error(from, step), from.regime() == to.regime()) {
                assert!(error < 1e-6, "{error:e} from {from:?} by {step:?}");
                counts.borrow_mut()[from.regime()][usize::from(to.spd > from.spd)] += 1;
            }
        }
    });
    let counts = counts.into_inner();
    assert!(counts.as_flattened().iter().all(|&count| count > 200), "{counts:?}");
}

#[test]
fn the_tangent_follows_the_failure_point_when_a_step_crosses_it() {
    let props = with_band(25.0);
    let checked = RefCell::new(0);
    check(300, |random| {
        let (step, from) = (random.strain(4e-4), HostPoint::new(&props));
        if let (1, Some(error)) = (from.call(step).regime(), tangent_error(&from, step)) {
            assert!(error < 1e-6, "{error:e} by {step:?}");
            *checked.borrow_mut() += 1;
        }
    });
    assert!(checked.into_inner() > 100);

    // Into crushing: from the paper's law, from a cracked point, and through the lock's edge.
    let cracked = HostPoint::new(&props).call([3e-3, 0.0, 0.0, 0.0, 0.0, 0.0]).to([0.0; 6]);
    for start in [HostPoint::new(&props), cracked] {
        let path = start.uniaxial(-3.2e-3, 100);
        let crushing = path.windows(2).find(|pair| pair[1].regime() == 2).unwrap();
        let mut step = crushing[0].step_to(crushing[1].strain);
        (step[1], step[2]) = (0.97 * step[1], 0.94 * step[2]);
        assert!(tangent_error(&crushing[0], step).unwrap() < 1e-6);
    }
    assert!(
        tangent_error(&HostPoint::new(&props), [-3e-3, -2e-3, -1e-3, 2e-4, 0.0, 0.0]).unwrap()
            < 1e-6
    );
}

#[test]
fn the_tangent_follows_a_peak_of_damage_at_which_the_point_crushes() {
    // A few long steps in a hundred crush there.
    let checked = RefCell::new(0);
    check(1200, |random| {
        let props = setting(with_band(25.0), 11, [0.0, 0.5][random.below(2)]);
        for pair in random.walk(HostPoint::new(&props), 3).windows(2) {
            if pair[0].regime() < 2 && pair[1].regime() == 2 {
                let step = pair[0].step_to(pair[1].strain);
                let Some(error) = tangent_error(&pair[0], step) else { continue };
                assert!(error < 1e-6, "{error:e} from {:?} by {step:?}", pair[0]);
                *checked.borrow_mut() += 1;
            }
        }
    });
    assert!(checked.into_inner() > 150);
}

#[test]
fn the_other_tangents_are_symmetric_and_the_secant_is_positive_definite() {
    check(1500, |random| {
        let props = random.constants_with_band();
        let kinds = [1.0, 2.0].map(|kind| setting(props.clone(), 12, kind));
        for pair in random.walk(HostPoint::new(&props), 5).windows(2) {
            let [mean, secant] = [0, 1]
                .map(|k| HostPoint { props: &kinds[k], ..pair[0].clone() }.to(pair[1].strain));
            let consistent = pair[0].to(pair[1].strain);
            assert_eq!((mean.stress, secant.stress), (consistent.stress, consistent.stress));
            let expected = (consistent.tangent() + consistent.tangent().transpose()) * 0.5;
            assert!((mean.tangent() - &expected).norm() <= 1e-14 * expected.norm());
            assert_eq!(secant.tangent(), secant.tangent().transpose());
            assert!(secant.tangent().cholesky().is_some(), "{secant:?}");
        }
    });
}

#[test]
fn the_tangent_follows_a_spent_beam_into_crushing() {
    // Its crack is so soft that a rounding of the stress is a large change of its opening.
    let props = [31161.745, 0.16275168, 8.004, 0.4551, 160.0, 3.0, 160.0, 0.1, 20.0, 20.0, 5.0513];
    let mut from = HostPoint::element(&props, 1, 1);
    from.strain[..2].copy_from_slice(&[-0.0026659303976846616, -0.0010557564922940737]);
    from.stress[..2].copy_from_slice(&[-33.42624415191416, -0.02412813928732845]);
    for (slot, value) in [
        (statev::DAMAGE, 0.6442013886132777),
        (statev::STATUS, 2.0),
        (statev::NORMAL_2, 1.0),
        (statev::OPENING, 14.540762395273747),
        (statev::BAND_WIDTH, 20.0),
        (statev::CRACK_STRENGTH, 2.6706554235980993),
        (statev::CRACK_SPAN, 0.00932823728053475),
        (statev::CRACK_PEAK, 1.6428237819103817),
        (statev::CRACK_RELAXED, 1.373587051143446),
        (statev::OFFSET_22, 0.728637338705285),
        (statev::OFFSET_33, 0.0015995977583105488),
    ] {
        from.statev[slot] = value;
    }
    let step = [-0.00039034230036306825, 0.0002975783281217873, 0.0, 0.0, 0.0, 0.0];
    let (to, slopes) = (from.call(step), from.differences(step, 1e-4 * norm(&step)));
    assert_eq!((from.regime(), to.regime()), (1, 2));
    assert!((to.tangent() - &slopes).norm() < 1e-4 * slopes.norm(), "{to:?} and {slopes}");
}
