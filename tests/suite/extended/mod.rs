//! The extended law, through `umat_` and the APIs. validation/ holds it against tests of concrete.

mod batch;
mod compaction;
mod cracks;
mod creep;
mod energy;
mod faults;
mod fixed;
mod hosts;
mod options;
mod rate;
mod robustness;
mod strength;
mod tangent;

use crate::host::HostPoint;
use crate::random::Random;
use francois_umat::nalgebra::{Matrix2, Vector2};
use francois_umat::slots::prop;
use francois_umat::{Cracks, Fracture, Material, NSTATV_EXTENDED, NSTATV_FIXED, Strengths};
use std::sync::LazyLock;

const FC: f64 = 38.0;
const FT: f64 = 2.9;
const PEAK_STRAIN: f64 = 2.2e-3;
const GF: f64 = 0.14;
const GC: f64 = 35.0;
const KINDS: [Cracks; 2] = [Cracks::Rotating, Cracks::Fixed];
/// NDI and NSHR of each kind of element.
const ELEMENTS: [(i32, i32); 6] = [(3, 3), (3, 1), (2, 1), (1, 0), (1, 1), (1, 2)];

/// A concrete of this mean strength, by EN 1992-1-1, with no band width.
fn concrete(fc: f64) -> Vec<f64> {
    let strengths = if fc == FC {
        Strengths::new(32_800.0, 0.2, FC, FT, PEAK_STRAIN)
    } else {
        let (young, strain) = (22e3 * (fc / 10.0).powf(0.3), 0.7e-3 * fc.powf(0.31));
        Strengths::new(young, 0.2, fc, 0.3 * (fc - 8.0).powf(2.0 / 3.0), strain.min(2.8e-3))
    };
    let (constants, mut extension) = strengths.identify().unwrap();
    (extension.interlock, extension.interlock_width) = (0.1 * fc.sqrt(), 0.41);
    Material::extended(constants, Fracture::new(GF), extension).unwrap().props()
}

/// C30/37 first, then a weak concrete and two strong ones.
static CONCRETES: LazyLock<[Vec<f64>; 4]> = LazyLock::new(|| [FC, 20.0, 68.0, 98.0].map(concrete));

fn banded(props: &[f64], width: f64) -> Vec<f64> {
    crate::host::setting(props.to_vec(), 10, width)
}

/// C30/37 in a band of this width.
pub fn usual(width: f64) -> Vec<f64> {
    banded(&CONCRETES[0], width)
}

/// The same constants with this kind of crack.
fn with(cracks: Cracks, mut props: Vec<f64>) -> Vec<f64> {
    let sign = if cracks == Cracks::Fixed { -1.0 } else { 1.0 };
    props[prop::INTERLOCK_WIDTH] = props[prop::INTERLOCK_WIDTH].copysign(sign);
    props
}

/// C30/37 with fixed cracks, in a band of this width.
pub fn fixed(width: f64) -> Vec<f64> {
    with(Cracks::Fixed, usual(width))
}

/// C30/37 with each kind of crack.
fn both(width: f64) -> [Vec<f64>; 2] {
    KINDS.map(|cracks| with(cracks, usual(width)))
}

fn state_count(props: &[f64]) -> usize {
    if props.len() > prop::OPTIONS {
        return Material::from_props(props).unwrap().state_count();
    }
    let is_fixed = props.get(prop::INTERLOCK_WIDTH).is_some_and(|&width| width < 0.0);
    if is_fixed { NSTATV_FIXED } else { NSTATV_EXTENDED }
}

/// One of the concretes with any band that it allows, and half of the time with its constants moved.
fn any_concrete(random: &mut Random) -> Vec<f64> {
    let mut props = CONCRETES[random.below(4)].clone();
    if random.below(2) == 0 {
        for slot in [0, 2, 4, 5, 7, 8, 14, 15, 16, 17, 18, 19, 20] {
            props[slot] *= random.log_uniform(0.5, 2.0);
        }
        props[1] = random.uniform(0.0, 0.35);
        if let Some(&slot) = [4, 16, 18, 19].get(random.below(24)) {
            props[slot] = 0.0;
        }
    }
    let widest = Material::from_props(&props).unwrap().widest_band().unwrap();
    banded(&props, widest * random.log_uniform(0.005, 1.5).min(1.0))
}

fn element(props: &[f64], (ndi, nshr): (i32, i32)) -> HostPoint<'_> {
    HostPoint { nstatv: state_count(props) as i32, ..HostPoint::element(props, ndi, nshr) }
}

fn solid(props: &[f64]) -> HostPoint<'_> {
    element(props, (3, 3))
}

fn axial(strain: f64) -> [f64; 6] {
    [strain, 0.0, 0.0, 0.0, 0.0, 0.0]
}

/// The greatest compression on axis 1.
fn strength(path: &[HostPoint]) -> f64 {
    path.iter().map(|point| -point.stress[0]).fold(0.0, f64::max)
}

/// Compression against lateral springs and a pressure, by plain Newton from the last lateral strain.
fn restrained<'a>(
    start: &HostPoint<'a>,
    [spring, pressure]: [f64; 2],
    step: f64,
    steps: usize,
) -> Vec<HostPoint<'a>> {
    let mut point = start.call([0.0; 6]);
    let confining = -pressure * (1.0 - 2.0 * point.props[1]) / point.props[0];
    point = point.call([confining, confining, confining, 0.0, 0.0, 0.0]);
    let advance = |_| {
        let mut increment = axial(-step);
        for _ in 0..50 {
            let end = point.call(increment);
            assert!(!end.cut_back());
            let residual =
                [1, 2].map(|i| end.stress[i] + pressure + spring * (end.strain[i] - confining));
            if residual.iter().all(|residual| residual.abs() < 1e-8) {
                point = end;
                return point.clone();
            }
            let jacobian = end.tangent().fixed_view::<2, 2>(1, 1) + Matrix2::identity() * spring;
            let correction = jacobian.lu().solve(&Vector2::from(residual)).unwrap();
            (increment[1], increment[2]) =
                (increment[1] - correction[0], increment[2] - correction[1]);
        }
        panic!(
            "no equilibrium with springs of {spring}, {pressure} MPa and steps of {step}, from {:?}",
            point.strain
        );
    };
    (0..steps).map(advance).collect()
}
