//! The mixed-control driver.

use approx::assert_relative_eq;
use francois_umat::{
    Constants, Error, Fracture, Leg, Material, Occasion, PaperTest, Record, Status, Target,
};

fn paper() -> Material {
    Material::new(Constants::PAPER).unwrap()
}

fn with_band() -> Material {
    paper().with_fracture(Fracture::new(0.1).with_band_width(50.0)).unwrap()
}

/// A leg whose first components follow `given`, and whose others are free.
fn leg(given: &[Target], steps: usize) -> Leg {
    Leg::new(std::array::from_fn(|i| *given.get(i).unwrap_or(&Target::Stress(0.0))), steps)
}

fn run(material: &Material, legs: &[Leg]) -> (Vec<Record>, Option<Error>) {
    let items: Vec<_> = material.drive(legs.to_vec()).collect();
    (items.iter().flatten().copied().collect(), items.last().and_then(|item| item.err()))
}

#[test]
fn stress_control_stops_at_the_limit_load_and_keeps_the_steps_before_it() {
    // In uniaxial tension the paper's equations go on a little past Z.
    overload(&paper(), &[PaperTest::Compression, PaperTest::BiCompression, PaperTest::BiTension]);
}

#[test]
fn with_gf_stress_control_stops_at_the_strength() {
    overload(&with_band(), &PaperTest::ALL);
}

fn overload(material: &Material, tests: &[PaperTest]) {
    for &test in tests {
        let strength = paper().model().solve(test).unwrap().landmarks().strength().stress;
        let targets = test.stress(1.5 * strength.abs()).components().map(Target::Stress);
        for steps in [1, 100] {
            let (records, stop) = run(material, &[Leg::new(targets, steps)]);
            assert_eq!(stop, Some(Error::NoEquilibrium), "{test:?} in {steps} steps");
            let limit = records.last().unwrap();
            assert_eq!(limit.occasion, Occasion::Limit);
            let load = limit.response.stress[test.axes().0];
            assert_relative_eq!(load, strength, max_relative = 1e-7);
            let whole = records.iter().filter(|record| record.occasion == Occasion::Step);
            assert_eq!(whole.count(), steps * 2 / 3);
        }
    }
}

#[test]
fn strain_control_passes_the_peak_and_holds_a_stress_ratio() {
    let targets = [Target::Strain(-0.01), Target::Ratio { of: 0, ratio: 0.52 }];
    let (records, stop) = run(&with_band(), &[leg(&targets, 200)]);
    assert_eq!((records.len(), stop), (201, None));
    for stress in records.iter().map(|record| record.response.stress) {
        assert_relative_eq!(stress[1], 0.52 * stress[0], epsilon = 1e-8);
        assert!(stress[2].abs() < 1e-8);
    }
    let least = records.iter().map(|record| record.response.stress[0]).fold(0.0, f64::min);
    let end = records[200].response;
    assert!(least < -33.43 && end.stress[0] > 0.9 * least);
    assert_eq!(end.state.status(), Status::FailedInCompression);
}

#[test]
fn a_huge_stress_ratio_gives_the_uniaxial_failure() {
    let failure = |targets: &[Target]| {
        let (records, _) = run(&paper(), &[leg(targets, 50)]);
        records.iter().find(|record| record.occasion == Occasion::Failure).unwrap().response
    };
    let uniaxial = failure(&[Target::Strain(-4e-3)]);
    for ratio in [-1e9, -1e15, -1e300] {
        // The swelling is driven, and the load is that multiple of the stress across.
        let found = failure(&[Target::Ratio { of: 1, ratio }, Target::Strain(4e-3)]);
        assert_relative_eq!(found.stress[0], uniaxial.stress[0], max_relative = 1e-6);
        assert_relative_eq!(found.state.damage(), uniaxial.state.damage(), max_relative = 1e-6);
    }
}

#[test]
fn each_leg_starts_where_the_last_ended_even_if_the_control_changes() {
    let legs = [
        leg(&[Target::Strain(-2e-3)], 4).with_duration(2.0),
        leg(&[Target::Stress(0.0)], 2),
        Leg::new([0.0, 0.0, 0.0, 1e-5, 0.0, 0.0].map(Target::Strain), 1),
    ];
    let (records, stop) = run(&paper(), &legs);
    assert_eq!(stop, None);
    let moments: Vec<_> = records.iter().map(|record| (record.leg, record.time)).collect();
    assert_eq!(moments, [(0, 0.5), (0, 1.0), (0, 1.5), (0, 2.0), (1, 2.5), (1, 3.0), (2, 4.0)]);
    let [loaded, half, unloaded, sheared] = [3, 4, 5, 6].map(|i| records[i].response);
    assert_relative_eq!(half.stress[0], 0.5 * loaded.stress[0], max_relative = 1e-10);
    assert!(unloaded.strain.norm() < 1e-14);
    let modulus = 13400.0 * (1.0 - loaded.state.damage());
    assert_relative_eq!(sheared.stress[3], modulus * 1e-5, max_relative = 1e-10);
}

#[test]
fn the_failure_record_is_z_whatever_the_steps() {
    let exact = paper().model().solve(PaperTest::Tension).unwrap().landmarks().localisation;
    for steps in [1, 13] {
        let (records, _) = run(&with_band(), &[leg(&[Target::Strain(1e-3)], steps)]);
        let failures: Vec<_> = records.iter().filter(|r| r.occasion == Occasion::Failure).collect();
        assert_eq!(failures.len(), 1);
        assert_relative_eq!(failures[0].response.stress[0], exact.stress, max_relative = 1e-9);
    }
}

#[test]
fn locating_a_failure_changes_no_step() {
    let stretch = leg(&[Target::Strain(1e-3)], 13);
    let (mut located, _) = run(&with_band(), &[stretch]);
    located.retain(|record| record.occasion == Occasion::Step);
    assert_eq!(run(&with_band(), &[stretch.steps_only()]).0, located);
}

#[test]
fn without_gf_a_history_stops_where_the_papers_law_ends() {
    let stretch = Leg::new([0.01, 0.0, 0.0, 0.0, 0.0, 0.0].map(Target::Strain), 1000);
    let (records, stop) = run(&paper(), &[stretch]);
    assert_eq!(stop, Some(Error::NoSolution));
    assert_eq!(records.last().unwrap().response.state.status(), Status::FailedInTension);
}

#[test]
fn a_bad_leg_is_an_error_and_ends_the_history() {
    let good = leg(&[Target::Strain(1e-5)], 1);
    for bad in [
        leg(&[], 0),
        good.with_duration(-1.0),
        leg(&[Target::Strain(f64::NAN)], 1),
        leg(&[Target::Ratio { of: 0, ratio: 1.0 }], 1),
    ] {
        let (records, stop) = run(&paper(), &[good, bad, good]);
        assert!(records.len() == 1 && stop.is_some(), "{bad:?}");
    }
}
