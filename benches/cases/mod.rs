//! The ways of updating some [`points`], and the time that each takes.

pub mod points;

use francois_umat::ffi::{
    FrancoisVumat, francois_umat, francois_update, francois_vumat_double, francois_vumat_single,
};
use francois_umat::slots::prop;
use francois_umat::{Batch, Code, InstructionSet, Material, NSTATV};
use points::{Point, Sample};
use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};
use std::time::{Duration, Instant};

/// The points in a VUMAT's block. It is about what Abaqus passes, and must divide their count.
pub const BLOCK: usize = 125;

/// How a case is updated.
#[derive(Clone, Copy, Debug)]
pub enum Way {
    /// A loop over the UMAT, the fastest way to take one point.
    Umat,
    /// A loop over `francois_update`.
    Single,
    /// One batch, with its tangents.
    Batch(InstructionSet),
    /// The same without.
    Stresses(InstructionSet),
    /// The VUMAT, in blocks of [`BLOCK`] points. It has no tangent.
    Vumat,
    /// The same in single precision.
    VumatSingle,
    /// One batch on all cores.
    Threads,
}

impl Way {
    /// The ways that use one thread, the UMAT first.
    pub fn serial(sample: &Sample) -> Vec<Self> {
        let is_plain = !sample.plane_stress && sample.material.state_count() == NSTATV;
        let loops = [Self::Umat].into_iter().chain(is_plain.then_some(Self::Single));
        let batches =
            InstructionSet::available().flat_map(|set| [Self::Batch(set), Self::Stresses(set)]);
        loops.chain(batches).chain([Self::Vumat, Self::VumatSingle]).collect()
    }
}

/// Points with their arrays, laid out as one way of updating them needs.
pub struct Case {
    way: Way,
    plane_stress: bool,
    material: Material,
    points: Vec<Point>,
    count: usize,
    strain: Vec<f64>,
    increment: Vec<f64>,
    length: Vec<f64>,
    state: Vec<f64>,
    stress: Vec<f64>,
    tangent: Vec<f64>,
    codes: Vec<Code>,
}

impl Case {
    /// Of so many points, which repeat those of the `sample`.
    pub fn new(sample: &Sample, count: usize, way: Way) -> Self {
        let Sample { material, plane_stress, points } = sample.clone();
        let points = points.into_iter().map(|point| match way {
            Way::Vumat | Way::VumatSingle => point.for_vumat(),
            Way::Umat if plane_stress => point.for_plane_umat(),
            _ => point,
        });
        let points: Vec<_> = points.collect();
        let mut case = Self {
            way,
            plane_stress,
            material,
            length: points.iter().cycle().take(count).map(|point| point.length).collect(),
            points,
            count,
            strain: vec![0.0; 6 * count],
            increment: vec![0.0; 6 * count],
            state: vec![0.0; material.state_count() * count],
            stress: vec![1.0; 6 * count],
            tangent: vec![1.0; 36 * count],
            codes: vec![Code::Ok; count],
        };
        fill(way, &mut case.strain, &case.points, |point| &point.strain);
        fill(way, &mut case.increment, &case.points, |point| &point.increment);
        case
    }

    /// Puts the states back, then times one update of every point.
    pub fn time(&mut self) -> Duration {
        fill(self.way, &mut self.state, &self.points, |point| &point.state);
        if let Way::Umat = self.way {
            fill(self.way, &mut self.stress, &self.points, |point| &point.stress);
        }
        let (material, start) = (self.material, Instant::now());
        match self.way {
            Way::Umat => self.call_umat(),
            Way::Single => self.call_update(),
            Way::Vumat => return self.time_vumat(francois_vumat_double, |x| x),
            Way::VumatSingle => return self.time_vumat(francois_vumat_single, |x| x as f32),
            Way::Batch(set) | Way::Stresses(set) => {
                self.batch().with_instruction_set(set).update(&material).expect("no failure")
            }
            Way::Threads => self.batch().update_parallel(&material).expect("no failure"),
        }
        start.elapsed()
    }

    fn batch(&mut self) -> Batch<'_> {
        let Self { strain, increment, state, length, stress, tangent, codes, .. } = self;
        let batch = Batch::new(strain, increment, state, stress, codes);
        let batch = batch.and_then(|batch| batch.with_element_length(length));
        let batch = match self.way {
            Way::Stresses(_) => batch,
            _ => batch.and_then(|batch| batch.with_tangent(tangent)),
        };
        let batch = batch.expect("matching sizes");
        if self.plane_stress { batch.in_plane_stress() } else { batch }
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

    /// Times the blocks in the precision that `round` gives.
    fn time_vumat<F: Copy>(
        &self,
        vumat: unsafe extern "C" fn(*const FrancoisVumat<F>) -> Code,
        round: fn(f64) -> F,
    ) -> Duration {
        let (mut props, slots) = (self.material.props(), self.material.state_count());
        props[prop::PLANE] = 2.0;
        let one = round(1.0);
        let [props, mut increments, states, lengths] =
            [&props, &self.increment, &self.state, &self.length]
                .map(|all| all.iter().map(|&x| round(x)).collect::<Vec<_>>());
        let (ones, zeros) = ([one; BLOCK], [round(0.0); 6 * BLOCK]);
        let (mut state, mut stress, mut internal, mut inelastic) =
            (vec![one; slots * BLOCK], zeros, ones, ones);
        let blocks = increments.chunks_mut(6 * BLOCK).zip(states.chunks(slots * BLOCK));
        let start = Instant::now();
        for ((increment, old), length) in blocks.zip(lengths.chunks(BLOCK)) {
            let call = FrancoisVumat {
                nblock: BLOCK as i32,
                ndir: 3,
                nshr: if self.plane_stress { 1 } else { 3 },
                nstatev: slots as i32,
                nprops: props.len() as i32,
                step_time: one,
                total_time: one,
                dt: one,
                char_length: length.as_ptr(),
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
            assert_eq!(unsafe { vumat(&call) }, Code::Ok);
        }
        start.elapsed()
    }

    fn call_umat(&mut self) {
        let (props, slots, mut pnewdt) = (self.material.props(), self.material.state_count(), 1.0);
        let (ndi, nshr) = if self.plane_stress { (2, 1) } else { (3, 3) };
        let (ntens, nstatv, nprops) = (ndi + nshr, slots as i32, props.len() as i32);
        for i in 0..self.count {
            let (stress, tangent) =
                (self.stress[6 * i..].as_mut_ptr(), self.tangent[36 * i..].as_mut_ptr());
            let (strain, increment) =
                (self.strain[6 * i..].as_ptr(), self.increment[6 * i..].as_ptr());
            let (state, out, real, int) =
                (self.state[slots * i..].as_mut_ptr(), null_mut(), null(), null());
            // SAFETY: the arrays have the sizes given, and every other argument may be null.
            #[rustfmt::skip]
            unsafe {
                francois_umat(
                    stress, state, tangent, out, out, out, out, out, out, out, strain, increment,
                    real, real, real, real, real, real, null(), &ndi, &nshr, &ntens, &nstatv,
                    props.as_ptr(), &nprops, real, real, &mut pnewdt, &self.length[i], real, real, int, int,
                    int, int, int, int, 0,
                );
            };
        }
        assert!(pnewdt >= 1.0, "no failure");
    }
}

/// Writes a field of every point, component by component within each group that is passed at once.
fn fill(way: Way, array: &mut [f64], points: &[Point], field: impl Fn(&Point) -> &[f64]) {
    let size = field(&points[0]).len();
    let group = match way {
        Way::Umat | Way::Single => 1,
        Way::Vumat | Way::VumatSingle => BLOCK,
        Way::Batch(_) | Way::Stresses(_) | Way::Threads => array.len() / size,
    };
    for (index, arrays) in array.chunks_mut(size * group).enumerate() {
        let points = points.iter().cycle().skip(index * group % points.len());
        for (component, column) in arrays.chunks_mut(group).enumerate() {
            column
                .iter_mut()
                .zip(points.clone())
                .for_each(|(to, from)| *to = field(from)[component]);
        }
    }
}
