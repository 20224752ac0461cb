//! The points that are timed, and the ways of updating them.
//!
//! They are the yardstick driver's: principal strains of amplitude × (1, U(−0.6, 0.5),
//! U(−0.6, 0.2)) on random axes, then a step of 5 % with a 1 % non-proportional part.

use francois_umat::ffi::{FrancoisVumat, francois_umat, francois_update, francois_vumat_double};
use francois_umat::nalgebra::Rotation3;
use francois_umat::slots::statev;
use francois_umat::{
    Batch, Code, Constants, Fracture, InstructionSet, Material, NSTATV, State, Step, SymTensor,
};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};
use std::time::{Duration, Instant};

/// The name of each kind of step, and the amplitudes that its points are drawn from.
pub const KINDS: [(&str, &[f64]); 4] = [
    ("elastic", &[2e-5]),
    ("damaging", &[7.5e-5]),
    ("cracked", &[1e-3]),
    ("mixed", &[2e-5, 7.5e-5, 1e-3]),
];

/// How many different points there are. A larger case repeats them.
pub const DISTINCT: usize = 1000;

/// The points in a VUMAT's block. It divides [`DISTINCT`], and is about what Abaqus passes.
const BLOCK: usize = 125;

/// How a case is updated.
#[derive(Clone, Copy, Debug)]
pub enum Way {
    /// A loop over the UMAT, the fastest way to take one point.
    Umat,
    /// A loop over `francois_update`.
    Single,
    /// One batch.
    Batch(InstructionSet),
    /// The VUMAT, in blocks of [`BLOCK`] points. It has no tangent.
    Vumat,
    /// One batch on all cores.
    Threads,
}

impl Way {
    /// The ways that use one thread, the two loops first.
    pub fn serial() -> Vec<Self> {
        let batches = InstructionSet::available().map(Self::Batch);
        [Self::Umat, Self::Single].into_iter().chain(batches).chain([Self::Vumat]).collect()
    }
}

#[derive(Clone, Copy)]
struct Point {
    strain: [f64; 6],
    increment: [f64; 6],
    state: [f64; NSTATV],
}

impl Point {
    /// A VUMAT has tensor shears in the order 12, 23, 31, and keeps the strain in the state.
    fn for_vumat(mut self) -> Self {
        let strain = SymTensor::from_engineering(self.strain).components();
        let offset = &mut self.state[statev::OFFSET_11..];
        offset.iter_mut().zip(strain).for_each(|(offset, strain)| *offset += strain);
        self.increment = SymTensor::from_engineering(self.increment).components();
        self.increment.swap(4, 5);
        self
    }
}

/// Points with their arrays, laid out as one way of updating them needs.
pub struct Case {
    way: Way,
    material: Material,
    points: Vec<Point>,
    count: usize,
    strain: Vec<f64>,
    increment: Vec<f64>,
    state: Vec<f64>,
    stress: Vec<f64>,
    tangent: Vec<f64>,
    codes: Vec<Code>,
}

impl Case {
    pub fn new(amplitudes: &[f64], count: usize, way: Way) -> Self {
        let fracture = Fracture::new(0.1).with_crushing_energy(20.0).with_band_width(20.0);
        let material = Material::new(Constants::PAPER)
            .and_then(|m| m.with_fracture(fracture))
            .expect("valid constants");
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let points = (0..DISTINCT).map(|_| draw(&material, amplitudes, &mut random));
        let points =
            points.map(|point| if let Way::Vumat = way { point.for_vumat() } else { point });
        let points = points.collect();
        let mut case = Self {
            way,
            material,
            points,
            count,
            strain: vec![0.0; 6 * count],
            increment: vec![0.0; 6 * count],
            state: vec![0.0; NSTATV * count],
            stress: vec![1.0; 6 * count],
            tangent: vec![1.0; 36 * count],
            codes: vec![Code::Ok; count],
        };
        fill(way, &mut case.strain, &case.points, |point| point.strain);
        fill(way, &mut case.increment, &case.points, |point| point.increment);
        case
    }

    /// Puts the states back, then times one update of every point, with its tangent.
    pub fn time(&mut self) -> Duration {
        fill(self.way, &mut self.state, &self.points, |point| point.state);
        let (material, start) = (self.material, Instant::now());
        match self.way {
            Way::Umat => self.call_umat(),
            Way::Single => self.call_update(),
            Way::Vumat => self.call_vumat(),
            Way::Batch(set) => {
                self.batch().with_instruction_set(set).update(&material).expect("no failure")
            }
            Way::Threads => self.batch().update_parallel(&material).expect("no failure"),
        }
        start.elapsed()
    }

    fn batch(&mut self) -> Batch<'_> {
        let Self { strain, increment, state, stress, tangent, codes, .. } = self;
        let batch = Batch::new(strain, increment, state, stress, codes);
        batch.and_then(|batch| batch.with_tangent(tangent)).expect("matching sizes")
    }

    fn call_update(&mut self) {
        let (props, mut result) = (self.material.to_props(), MaybeUninit::uninit());
        let strains = self.strain.chunks(6).zip(self.increment.chunks(6));
        for ((strain, increment), state) in strains.zip(self.state.chunks_mut(NSTATV)) {
            let (strain, increment, state) =
                (strain.as_ptr(), increment.as_ptr(), state.as_mut_ptr());
            // SAFETY: the arrays have the sizes that the function asks for.
            let code = unsafe {
                francois_update(
                    props.as_ptr(),
                    10,
                    strain,
                    increment,
                    1.0,
                    0.0,
                    state,
                    result.as_mut_ptr(),
                    null_mut(),
                )
            };
            assert_eq!(code, Code::Ok);
        }
    }

    fn call_vumat(&mut self) {
        let (props, ones, zeros) = (self.material.to_props(), [1.0; BLOCK], [0.0; 6 * BLOCK]);
        let (mut state, mut internal, mut inelastic) = ([0.0; NSTATV * BLOCK], ones, ones);
        let blocks = self.increment.chunks_mut(6 * BLOCK).zip(self.stress.chunks_mut(6 * BLOCK));
        for ((increment, stress), old) in blocks.zip(self.state.chunks(NSTATV * BLOCK)) {
            let call = FrancoisVumat {
                nblock: BLOCK as i32,
                ndir: 3,
                nshr: 3,
                nstatev: NSTATV as i32,
                nprops: 10,
                step_time: 1.0,
                total_time: 1.0,
                dt: 1.0,
                char_length: ones.as_ptr(),
                props: props.as_ptr(),
                density: ones.as_ptr(),
                strain_inc: increment.as_mut_ptr(),
                stress_old: zeros.as_ptr(),
                state_old: old.as_ptr(),
                stress_new: stress.as_mut_ptr(),
                state_new: state.as_mut_ptr(),
                ener_intern_new: internal.as_mut_ptr(),
                ener_inelas_new: inelastic.as_mut_ptr(),
            };
            // SAFETY: the count is a multiple of the block, so each array has the size stated.
            assert_eq!(unsafe { francois_vumat_double(&call) }, Code::Ok);
        }
    }

    fn call_umat(&mut self) {
        let (props, mut pnewdt) = (self.material.to_props(), 1.0);
        let (three, six, nstatv, nprops) = (3, 6, NSTATV as i32, 10);
        for i in 0..self.count {
            let (stress, tangent) =
                (self.stress[6 * i..].as_mut_ptr(), self.tangent[36 * i..].as_mut_ptr());
            let (strain, increment) =
                (self.strain[6 * i..].as_ptr(), self.increment[6 * i..].as_ptr());
            let (state, out, real, int) =
                (self.state[NSTATV * i..].as_mut_ptr(), null_mut(), null(), null());
            // SAFETY: the arrays have the sizes given, and every other argument may be null.
            #[rustfmt::skip]
            unsafe {
                francois_umat(
                    stress, state, tangent, out, out, out, out, out, out, out, strain, increment,
                    real, real, real, real, real, real, null(), &three, &three, &six, &nstatv,
                    props.as_ptr(), &nprops, real, real, &mut pnewdt, real, real, real, int, int,
                    int, int, int, int, 0,
                );
            };
        }
        assert!(pnewdt >= 1.0, "no failure");
    }
}

fn draw(material: &Material, amplitudes: &[f64], random: &mut Xoshiro256PlusPlus) -> Point {
    let amplitude = amplitudes[random.random_range(0..amplitudes.len())];
    let [roll, pitch, yaw] = [(); 3].map(|()| random.random_range(0.0..std::f64::consts::TAU));
    let principal =
        SymTensor::diagonal(1.0, random.random_range(-0.6..0.5), random.random_range(-0.6..0.2));
    let strain =
        (principal * amplitude).rotated(Rotation3::from_euler_angles(roll, pitch, yaw).matrix());
    let start =
        material.update(&State::VIRGIN, &Step::new(SymTensor::ZERO, strain)).expect("no failure");
    let strain = strain.engineering();
    let increment = strain.map(|x| 0.05 * x + 0.01 * amplitude * random.random_range(-1.0..1.0));
    Point { strain, increment, state: *start.state.statev() }
}

/// Writes a field of every point, component by component within each group that is passed at once.
fn fill<const N: usize>(
    way: Way,
    array: &mut [f64],
    points: &[Point],
    field: impl Fn(&Point) -> [f64; N],
) {
    let values: Vec<_> = points.iter().map(field).collect();
    let group = match way {
        Way::Umat | Way::Single => 1,
        Way::Vumat => BLOCK,
        Way::Batch(_) | Way::Threads => array.len() / N,
    };
    for (index, arrays) in array.chunks_mut(N * group).enumerate() {
        let values = values.iter().cycle().skip(index * group % values.len());
        for (component, column) in arrays.chunks_mut(group).enumerate() {
            column.iter_mut().zip(values.clone()).for_each(|(to, from)| *to = from[component]);
        }
    }
}
