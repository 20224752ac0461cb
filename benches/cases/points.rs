//! The points that are timed.
//!
//! Those that are drawn are the yardstick driver's: principal strains of amplitude × (1, U(−0.6, 0.5),
//! U(−0.6, 0.2)) on random axes, then a step of 5 % with a 1 % non-proportional part.

use francois_umat::nalgebra::Rotation3;
use francois_umat::slots::statev;
use francois_umat::{Constants, Control, Fracture, Material, State, Step, SymTensor};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// A kind of step.
#[derive(Clone, Copy)]
pub struct Kind {
    pub name: &'static str,
    /// The amplitudes that its points are drawn from.
    amplitudes: &'static [f64],
    plane_stress: bool,
}

const fn kind(name: &'static str, amplitudes: &'static [f64], plane_stress: bool) -> Kind {
    Kind { name, amplitudes, plane_stress }
}

pub const KINDS: [Kind; 11] = [
    kind("elastic", &[2e-5], false),
    kind("damaging", &[7.5e-5], false),
    kind("strut", &[-1e-3], false),
    kind("cracked", &[1e-3], false),
    kind("crushing", &[-6e-3], false),
    kind("mixed", &[2e-5, 7.5e-5, 1e-3], false),
    kind("plane-elastic", &[2e-5], true),
    kind("plane-damaging", &[7.5e-5], true),
    kind("plane-strut", &[-1e-3], true),
    kind("plane-cracked", &[1e-3], true),
    kind("plane-crushing", &[-6e-3], true),
];

/// How many different points there are. A larger case repeats them.
pub const DISTINCT: usize = 1000;

/// The width of the drawn points' band.
const BAND: f64 = 20.0;

/// Points of one material, in one kind of element.
#[derive(Clone)]
pub struct Sample {
    pub material: Material,
    pub plane_stress: bool,
    pub points: Vec<Point>,
}

impl Sample {
    /// [`DISTINCT`] points of a `kind`, in the [`paper`]'s law.
    pub fn drawn(kind: Kind) -> Self {
        let material = paper();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let points = (0..DISTINCT).map(|_| draw(&material, kind, &mut random)).collect();
        Self { material, plane_stress: kind.plane_stress, points }
    }
}

/// The paper's law, with a crack band.
fn paper() -> Material {
    let fracture = Fracture::new(0.1).with_crushing_energy(20.0).with_band_width(BAND);
    Material::new(Constants::PAPER)
        .and_then(|it| it.with_fracture(fracture))
        .expect("valid constants")
}

#[derive(Clone)]
pub struct Point {
    pub strain: [f64; 6],
    pub increment: [f64; 6],
    pub stress: [f64; 6],
    pub length: f64,
    pub state: Vec<f64>,
}

impl Point {
    /// A VUMAT has tensor shears in the order 12, 23, 31, and keeps the strain in the state.
    pub fn for_vumat(mut self) -> Self {
        let strain = SymTensor::from_engineering(self.strain).components();
        let offset = &mut self.state[statev::OFFSET_11..];
        offset.iter_mut().zip(strain).for_each(|(offset, strain)| *offset += strain);
        self.increment = SymTensor::from_engineering(self.increment).components();
        self.increment.swap(4, 5);
        self
    }

    /// A UMAT in plane stress has the components 11, 22, 12.
    pub fn for_plane_umat(mut self) -> Self {
        self.strain.swap(2, 3);
        self.increment.swap(2, 3);
        self.stress.swap(2, 3);
        self
    }
}

fn draw(material: &Material, kind: Kind, random: &mut Xoshiro256PlusPlus) -> Point {
    let Kind { amplitudes, plane_stress, .. } = kind;
    let amplitude = amplitudes[random.random_range(0..amplitudes.len())];
    let [roll, pitch, yaw] = [(); 3].map(|()| random.random_range(0.0..std::f64::consts::TAU));
    let principal =
        SymTensor::diagonal(1.0, random.random_range(-0.6..0.5), random.random_range(-0.6..0.2));
    let strain =
        (principal * amplitude).rotated(Rotation3::from_euler_angles(roll, pitch, yaw).matrix());
    let free = [2, 4, 5].map(|i| plane_stress.then_some(i));
    let control = |i| if free.contains(&Some(i)) { Control::Free } else { Control::Strain };
    let step = Step::new(SymTensor::ZERO, strain).with_controls(std::array::from_fn(control));
    let start = material.update(&State::VIRGIN, &step).expect("no failure");
    let strain = strain.engineering();
    let increment = strain.map(|x| 0.05 * x + 0.01 * amplitude * random.random_range(-1.0..1.0));
    let mut point = Point {
        strain,
        increment,
        stress: start.stress.components(),
        length: BAND,
        state: start.state.statev_of(material).to_vec(),
    };
    for i in free.into_iter().flatten() {
        // A host leaves the free strains to the state.
        point.state[statev::OFFSET_11 + i] += start.strain.components()[i];
        (point.strain[i], point.increment[i]) = (0.0, 0.0);
    }
    point
}
