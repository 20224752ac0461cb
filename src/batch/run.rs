//! The short step on a run of consecutive points, read and written in the batch's own arrays.

use super::Batch;
use crate::point::Material;
use crate::prelude::*;
use fearless_simd::Simd;

/// How many runs ahead the arrays are fetched. They are too many for the processor to follow.
const AHEAD: usize = 4;

/// The lanes of a run that are not updated yet, a bit each.
pub(super) struct Left {
    /// Those that the kernels declined.
    pub declined: u8,
    /// The failed points that were not tried.
    pub deferred: u8,
}

impl Batch<'_> {
    /// Updates the run number `index`, except for its failed points if they are at most `few`.
    #[inline(never)]
    pub(super) fn update_run<S: Simd>(
        &mut self,
        simd: S,
        material: &Material,
        index: usize,
        few: u32,
    ) -> Left {
        simd.vectorize(
            #[inline(always)]
            || {
                let mut run = Run { batch: self, at: Cursor { simd, first: index * LANES } };
                let status = run.slot(statev::STATUS);
                let mut deferred = status.above(Status::Damaged.code());
                if deferred.bits().count_ones() > few {
                    deferred = deferred & !deferred;
                }
                let ahead = (index + AHEAD) * LANES;
                if ahead < run.batch.codes.len() {
                    run.batch.prefetch(ahead);
                }
                // Each element is a case of its own, so that its zeros are known when it is compiled.
                let done = match run.batch.free {
                    Free::SOLID => run.step(material, Free::SOLID, !deferred),
                    _ => run.step(material, Free::PLANE_STRESS, !deferred),
                };
                Left { declined: !(done | deferred).bits(), deferred: deferred.bits() }
            },
        )
    }

    #[inline(always)]
    fn prefetch(&self, point: usize) {
        self.strain.iter().chain(&self.increment).for_each(|column| prefetch(column, point));
        self.state[..NSTATV].iter().for_each(|column| prefetch(column, point));
        self.stress.iter().for_each(|column| prefetch(column, point));
        if let Some(tangent) = &self.tangent {
            tangent.iter().for_each(|column| prefetch(column, point));
        }
    }
}

/// Where a run is in each array.
#[derive(Clone, Copy)]
struct Cursor<S> {
    simd: S,
    first: usize,
}

impl<S: Simd> Cursor<S> {
    #[inline(always)]
    fn load(self, column: &[f64]) -> Lanes<S> {
        Lanes::new(self.simd, &column[self.first..self.first + LANES].as_chunks().0[0])
    }

    #[inline(always)]
    fn write(self, value: Lanes<S>, column: &mut [f64]) {
        column[self.first..self.first + LANES].as_chunks_mut().0[0] = value.values();
    }

    /// Stores a value in each column, in the lanes of the mask.
    #[inline(always)]
    fn store(self, mask: LaneMask<S>, values: &[Lanes<S>], columns: &mut [&mut [f64]]) {
        if mask.bits() == u8::MAX {
            for (value, column) in values.iter().zip(columns) {
                self.write(*value, column);
            }
        } else {
            for (value, column) in values.iter().zip(columns) {
                self.write(Lanes::select(mask, *value, self.load(column)), column);
            }
        }
    }
}

struct Run<'b, 'a, S> {
    batch: &'b mut Batch<'a>,
    at: Cursor<S>,
}

impl<S: Simd> Run<'_, '_, S> {
    /// The step of the lanes `wanted`, whose state keeps the free strains. Returns those done.
    #[inline(always)]
    fn step(&mut self, material: &Material, free: Free, wanted: LaneMask<S>) -> LaneMask<S> {
        let law = material.law();
        let (mut done, mut increment) = law.sound_steps(self, free, wanted);
        if (wanted & !done).any() {
            let (rest, found) = law.short_steps(self, free, wanted & !done);
            (done, increment) = (done | rest, SymTensor::select(rest, &found, &increment));
        }
        if material.concrete.tangent != TangentKind::Consistent
            && let Some(mut tangent) = self.tangent()
        {
            material.concrete.finish_tangent(&mut tangent);
            self.put_tangent(done, &tangent);
        }
        if free.has(2) {
            self.at.store(done, &[increment[2]], self.batch.thickening.as_mut_slice());
        }
        free.absorb(self, done, &increment);
        done
    }
}

impl<S: Simd> Stored<Lanes<S>> for Run<'_, '_, S> {
    #[inline(always)]
    fn slot(&self, slot: usize) -> Lanes<S> {
        self.at.load(self.batch.state[slot])
    }
}

impl<S: Simd> Writable<Lanes<S>> for Run<'_, '_, S> {
    #[inline(always)]
    fn put(&mut self, mask: LaneMask<S>, slot: usize, value: Lanes<S>) {
        self.at.store(mask, &[value], &mut self.batch.state[slot..]);
    }
}

impl<S: Simd> Points<Lanes<S>> for Run<'_, '_, S> {
    #[inline(always)]
    fn strains(&self) -> [SymTensor<Lanes<S>>; 2] {
        [
            SymTensor::halving_shears(six!(|i| self.at.load(self.batch.strain[i]))),
            SymTensor::halving_shears(six!(|i| self.at.load(self.batch.increment[i]))),
        ]
    }

    #[inline(always)]
    fn conditions(&self) -> Conditions {
        self.batch.conditions
    }

    #[inline(always)]
    fn within(&self, limits: &Limits) -> LaneMask<S> {
        // The slots that must be zero, which are most, share one comparison.
        let mut zeros = self.slot(0).constant(0.0);
        let mut within = zeros.equals(0.0);
        // Written out, so that the limits are constants.
        let _: [(); SCREENED] = each!(slot in 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16
            17 18 19 20 21 22 23 24 25 => {
            let (value, least, most) = (self.slot(slot), limits.least[slot], limits.most[slot]);
            if most == 0.0 {
                zeros = zeros.or(value);
            } else {
                within = within & value.at_least(least) & value.at_most(most);
            }
        });
        within & zeros.equals(0.0)
    }

    #[inline(always)]
    fn put_stress(
        &mut self,
        mask: LaneMask<S>,
        stress: &SymTensor<Lanes<S>>,
        free_energy: Lanes<S>,
    ) {
        self.at.store(mask, &stress.0, &mut self.batch.stress);
        self.at.store(mask, &[free_energy], self.batch.free_energy.as_mut_slice());
    }

    #[inline(always)]
    fn wants_tangent(&self) -> bool {
        self.batch.tangent.is_some()
    }

    #[inline(always)]
    fn put_tangent(&mut self, mask: LaneMask<S>, tangent: &Stiffness<Lanes<S>>) {
        if let Some(columns) = &mut self.batch.tangent {
            six!(|j| self.at.store(mask, &tangent.columns[j], &mut columns[6 * j..]));
        }
    }

    #[inline(always)]
    fn tangent(&self) -> Option<Stiffness<Lanes<S>>> {
        let columns = self.batch.tangent.as_ref()?;
        Some(Stiffness { columns: six!(|j| six!(|i| self.at.load(columns[i + 6 * j]))) })
    }
}
