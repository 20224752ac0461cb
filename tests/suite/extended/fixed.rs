//! Fixed cracks at one point: their directions, their friction, and what they show.

use super::{FC, FT, GF, PEAK_STRAIN, axial, element, fixed, solid};
use crate::host::{HostPoint, distance, norm, setting, work};
use crate::random::check;
use crate::tangent::tangent_error;
use approx::assert_relative_eq;
use francois_umat::nalgebra::{Rotation3, Vector3};
use francois_umat::slots::statev;
use francois_umat::{Control, Leg, Material, Response, State, Step, SymTensor, Target};

const WIDTH: f64 = 50.0;
/// The strain of a crack whose stress has ended.
const SPENT: f64 = 5.2 * GF / (FT * WIDTH);
/// Crack strains from a hairline to 5 mm.
const OPENINGS: [f64; 5] = [2e-5, 4e-4, 2e-3, 2e-2, 0.1];

/// A solid with free sides, that is pulled across axis 1 until a crack has this strain, and let go.
fn cracked(props: &[f64], opening: f64) -> Vec<Leg> {
    let pulled = |strain| on_axis(0, Target::Strain(strain));
    vec![Leg::new(pulled(opening + FT / props[0]), 20), Leg::new(pulled(0.0), 2)]
}

fn on_axis(axis: usize, target: Target) -> [Target; 6] {
    std::array::from_fn(|i| if i == axis { target } else { Target::Stress(0.0) })
}

/// The ends of the steps of the `last` leg, and the point at its start.
fn after(props: &[f64], mut legs: Vec<Leg>, last: Leg) -> Vec<Response> {
    let (material, count) = (Material::from_props(props).unwrap(), legs.len());
    legs.push(last);
    let records: Vec<_> = material.drive(legs).map(Result::unwrap).collect();
    let first = records.iter().position(|record| record.leg == count).unwrap();
    records[first - 1..].iter().map(|record| record.response).collect()
}

#[test]
fn each_direction_keeps_its_own_strength_and_takes_its_own_work() {
    let props = fixed(WIDTH);
    for opening in OPENINGS {
        let mut legs = cracked(&props, opening);
        for axis in [1, 2] {
            let mut targets = [Target::Stress(0.0); 6];
            targets[3..].fill(Target::Strain(0.0));
            targets[axis] = Target::Strain(SPENT);
            let path = after(&props, legs.clone(), Leg::new(targets, 1000));
            let peak = path.iter().map(|at| at.stress[axis]).fold(0.0, f64::max);
            let spent = path.last().unwrap().state.dissipation() - path[0].state.dissipation();
            assert!((0.99 * FT..1.000001 * FT).contains(&peak), "{opening} {axis}: {peak}");
            assert_relative_eq!(spent, GF / WIDTH, max_relative = 1e-3);
            legs.push(Leg::new(targets, 20));
            targets[axis] = Target::Strain(0.0);
            legs.push(Leg::new(targets, 2));
        }
    }
}

#[test]
fn three_cracks_take_three_times_gf_over_h() {
    let props = fixed(WIDTH);
    let (start, mut path) = (solid(&props), vec![solid(&props)]);
    for strain in [[1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [1.0, 1.0, 1.0]] {
        let strain = SymTensor::diagonal(strain[0], strain[1], strain[2]) * SPENT;
        path.extend(path.last().unwrap().ramp(strain.engineering(), 4000));
    }
    assert_relative_eq!(work(&start, &path), 3.0 * GF / WIDTH, max_relative = 1e-3);
    assert_relative_eq!(path.last().unwrap().spd, 3.0 * GF / WIDTH, max_relative = 1e-3);
}

#[test]
fn the_second_crack_takes_any_direction_about_the_first_normal() {
    let props = fixed(WIDTH);
    let first = solid(&props).call(axial(1e-3));
    for degrees in [0.0_f64, 20.0, 45.0, 110.0] {
        let turn = Rotation3::from_axis_angle(&Vector3::x_axis(), degrees.to_radians());
        let pulled = SymTensor::diagonal(1e-3, 5e-4, 0.0).rotated(turn.matrix());
        let state = State::from_statev(&first.to(pulled.engineering()).statev).unwrap();
        let normals: Vec<_> = state.fixed_cracks().map(|crack| crack.normal).collect();
        assert_eq!(normals.len(), 2);
        assert_relative_eq!(normals[0].x.abs(), 1.0, epsilon = 1e-12);
        assert_relative_eq!(normals[1].dot(&(turn * Vector3::y())).abs(), 1.0, epsilon = 1e-12);
    }
}

#[test]
fn a_closed_crack_carries_shear_by_friction_at_a_small_slip() {
    let props = fixed(WIDTH);
    for (opening, pressure) in
        [SPENT, 0.02, 0.1].into_iter().flat_map(|w| [1.0, 5.0, 10.0].map(|p| (w, p)))
    {
        let (mut legs, mut targets) =
            (cracked(&props, opening), on_axis(0, Target::Stress(-pressure)));
        targets[3..].fill(Target::Strain(0.0));
        legs[1] = Leg::new(on_axis(0, Target::Strain(-1e-6)), 2);
        legs.push(Leg::new(targets, 5));
        // The two directions in the plane share the limit.
        (targets[3], targets[4]) = (Target::Strain(1.2e-3), Target::Strain(0.9e-3));
        let end = *after(&props, legs, Leg::new(targets, 30)).last().unwrap();
        let friction = end.stress[3].hypot(end.stress[4]) / pressure;
        println!("{opening} under {pressure} MPa: {friction:.3}");
        assert!((0.6..1.5).contains(&friction));
        assert_relative_eq!(end.stress[3] / end.stress[4], 1.2 / 0.9, max_relative = 1e-2);
        assert!(end.strain.norm() < 4e-3 && end.state.fixed_cracks().count() == 1);
    }
}

#[test]
fn across_a_closed_crack_and_along_it_the_point_has_fc_again() {
    let props = fixed(WIDTH);
    for (opening, axis) in OPENINGS.into_iter().flat_map(|w| [0, 1].map(|axis| (w, axis))) {
        let mut pressed = on_axis(axis, Target::Strain(-1.2 * PEAK_STRAIN));
        pressed[3..].fill(Target::Strain(0.0));
        let path = after(&props, cracked(&props, opening), Leg::new(pressed, 200));
        let peak = path.iter().map(|at| -at.stress[axis]).fold(0.0, f64::max);
        assert_relative_eq!(peak, FC, max_relative = 2e-3);
    }
}

#[test]
fn a_closed_hairline_crack_leaves_fc_at_any_angle_and_a_wide_one_slides() {
    let props = fixed(WIDTH);
    for degrees in [15.0_f64, 30.0, 45.0, 60.0, 75.0] {
        let turn = Rotation3::from_axis_angle(&Vector3::z_axis(), degrees.to_radians());
        let [hairline, wide] = [2e-5, 2e-2].map(|opening| {
            let material = Material::from_props(&props).unwrap();
            let mut at = material.drive(cracked(&props, opening)).last().unwrap().unwrap().response;
            (at.state, at.strain) =
                (at.state.rotated(turn.matrix()), at.strain.rotated(turn.matrix()));
            let mut controls = [Control::Stress(0.0); 6];
            controls[1] = Control::Strain;
            let shorten = |_| {
                let step = Step::new(at.strain, SymTensor::diagonal(0.0, -1e-5, 0.0));
                at = material.update(&at.state, &step.with_controls(controls)).ok()?;
                Some(-at.stress[1] / FC)
            };
            (0..250).map_while(shorten).fold(0.0, f64::max)
        });
        println!("{degrees}° off the load: {hairline:.3} and {wide:.3} fc");
        assert!(hairline > 0.98 && (wide < 0.1) == (degrees < 50.0));
    }
}

#[test]
fn the_stress_has_no_jump_as_a_crack_forms_and_fixes_its_axes() {
    let props = fixed(WIDTH);
    check(100, |random| {
        let mut point = element(&props, [(3, 3), (2, 1)][random.below(2)]);
        for _ in 0..3 {
            let target = (SymTensor::from_engineering(random.strain(6e-4))
                + SymTensor::diagonal(2e-4, 2e-4, 2e-4))
            .engineering();
            let reach = 3.0 * props[0] * distance(&target, &point.strain) / 500.0;
            for next in point.ramp(target, 500) {
                assert!(distance(&next.stress, &point.stress) < reach, "{point:?} {next:?}");
                assert!(distance(&next.call([0.0; 6]).stress, &next.stress) < 1e-9 * FT);
                point = next;
            }
        }
    });
}

#[test]
fn the_tangent_holds_where_two_cracks_form_at_once() {
    let props = fixed(WIDTH);
    for apart in [0.0, 1e-9, 1e-5, 1e-2] {
        let step = [3e-4, 3e-4 * (1.0 + apart), -5e-5, 0.0, 0.0, 0.0];
        assert!(tangent_error(&solid(&props), step).unwrap() < 1e-6, "{apart}");
    }
}

#[test]
fn shearing_an_open_crack_and_closing_it_gives_out_no_energy() {
    let props = fixed(WIDTH);
    for (opening, shear) in OPENINGS.into_iter().flat_map(|w| [0.02, 0.2, 1.0].map(|s| (w, s * w)))
    {
        for strut in [0.0, -3e-4] {
            let corners = [[opening, 0.0], [opening, shear], [-2e-4, shear], [-2e-4, 0.0]]
                .map(|[across, along]| [across, strut, 0.0, along, 0.0, 0.0]);
            for order in [[1, 2, 3, 0], [3, 2, 1, 0]] {
                let mut point = solid(&props).call(corners[0]);
                for _ in 0..2 {
                    let mut path = vec![point.clone()];
                    order
                        .iter()
                        .for_each(|&k| path.extend(path.last().unwrap().ramp(corners[k], 1000)));
                    let end = path.last().unwrap().clone();
                    let (taken, size) =
                        (work(&point, &path), path.iter().map(|at| at.sse).fold(0.0, f64::max));
                    assert!(
                        taken > end.sse - point.sse - 0.01 * size,
                        "{opening} {shear} {strut} {order:?}: {taken} {size}"
                    );
                    point = end;
                }
            }
        }
    }
}

#[test]
fn the_state_shows_each_cracks_normal_opening_and_slip() {
    let props = fixed(WIDTH);
    let slid = solid(&props).call(axial(0.02)).ramp([0.02, 0.0, 0.0, 3e-3, 4e-3, 0.0], 10);
    let cracks: Vec<_> = State::from_statev(&slid[9].statev).unwrap().fixed_cracks().collect();
    assert_eq!((cracks.len(), cracks[0].normal.x.abs()), (1, 1.0));
    assert_relative_eq!(cracks[0].opening, 0.02 * WIDTH, max_relative = 1e-3);
    assert_relative_eq!(cracks[0].slip, 5e-3 * WIDTH, max_relative = 1e-2);
    assert_eq!(slid[9].statev[statev::OPENING], cracks[0].opening);
}

#[test]
fn an_element_is_kept_until_its_crack_is_millimetres_wide() {
    for width in [5.0, 50.0, 300.0] {
        let props = fixed(width);
        let active = [0.25, 1.0, 4.0, 6.0]
            .map(|mm| solid(&props).call(axial(mm / width)).statev[statev::ACTIVE]);
        assert_eq!(active, [1.0, 1.0, 1.0, 0.0]);
    }
}

#[test]
fn viscosity_delays_slip_and_dies_away() {
    let (plain, viscous) = (fixed(WIDTH), setting(fixed(WIDTH), 11, 2.0));
    let clamped = solid(&plain).call(axial(0.1)).to(axial(-1e-4));
    let slide =
        |props| HostPoint { props, ..clamped.clone() }.call([0.0, 0.0, 0.0, 5e-4, 0.0, 0.0]);
    let (plain, mut viscous) = (slide(&plain), slide(&viscous));
    assert!(viscous.stress[3] > 1.2 * plain.stress[3]);
    (0..100).for_each(|_| viscous = viscous.call([0.0; 6]));
    assert_relative_eq!(viscous.stress[3], plain.stress[3], max_relative = 1e-3);
}

#[test]
fn a_beam_point_fails_in_pure_shear_near_ft() {
    let props = fixed(WIDTH);
    let path = element(&props, (1, 2)).ramp([0.0, 0.024, 0.018, 0.0, 0.0, 0.0], 3000);
    let shears: Vec<_> = path.iter().map(|at| norm(&at.stress[1..3]) / FT).collect();
    let peak = shears.iter().copied().fold(0.0, f64::max);
    assert!((0.95..1.1).contains(&peak) && shears[2999] < 0.1, "{peak} {}", shears[2999]);
}

#[test]
fn a_point_that_cracked_aslant_keeps_that_plane_under_a_truss_s_controls() {
    let material = Material::from_props(&fixed(WIDTH)).unwrap();
    let strain = SymTensor::from_engineering([5e-4, 5e-4, 0.0, 1e-3, 0.0, 0.0]);
    let start = material.update(&State::VIRGIN, &Step::new(SymTensor::ZERO, strain)).unwrap();
    let [free, loaded] = [Control::Free, Control::Stress(0.0)].map(|side| {
        let controls = std::array::from_fn(|i| if i == 0 { Control::Strain } else { side });
        let step = Step::new(strain, SymTensor::diagonal(-1e-4, 0.0, 0.0)).with_controls(controls);
        material.update(&start.state, &step).unwrap()
    });
    assert!((free.stress - loaded.stress).norm() < 1e-9);
    let normal = free.state.fixed_cracks().next().unwrap().normal;
    assert_relative_eq!(normal.x * normal.y, 0.5, max_relative = 1e-12);
}

#[test]
fn a_point_cracks_when_its_greatest_stress_reaches_ft_and_not_before() {
    let props = fixed(WIDTH);
    let sound = solid(&props).call([0.0; 6]);
    check(500, |random| {
        let strain = random.awkward_strain(1e-6);
        let stress = SymTensor::from_components(sound.call(strain).stress);
        let scale = FT / stress.eigenvalues()[0];
        // Under more shear than that, damage may come first.
        if scale > 0.0 && scale * stress.deviator().norm() < 0.9 * props[2] {
            let ends =
                [1.0 - 1e-8, 1.0 + 1e-8].map(|it| sound.call(strain.map(|x| x * scale * it)));
            assert_eq!(ends.map(|end| end.status()), [0, 2], "{strain:?}");
        }
    });
}

/// A processor is very slow on subnormal numbers, and a crack of the size of rounding would fix an axis.
#[test]
fn a_plane_history_leaves_no_subnormal_number_and_no_crack_out_of_rounding() {
    let props = fixed(WIDTH);
    check(40, |random| {
        let mut point = solid(&props).call([2e-4, 0.0, -4e-5, 1e-4, 0.0, 0.0]);
        for _ in 0..10 {
            let [xx, yy, _, xy, ..] = random.strain(4e-6);
            for _ in 0..100 {
                point = point.call([xx + 1e-6, yy, -0.2 * (xx + yy), xy, 0.0, 0.0]);
                assert!(!point.cut_back() && !point.statev.iter().any(|it| it.is_subnormal()));
                let peaks = &point.statev[statev::CRACK1_PEAK..=statev::CRACK3_PEAK];
                assert!(peaks.iter().all(|&peak| peak == 0.0 || peak > 1e-15), "{peaks:?}");
            }
        }
        assert!(point.status() >= 2);
    });
}
