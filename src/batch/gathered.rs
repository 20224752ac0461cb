//! Points that no short step serves, sorted by kind and gathered into runs with their whole state.

use super::tile::{bounded, scatter_run};
use super::{Batch, Refused};
use crate::point::Material;
use crate::prelude::*;
use fearless_simd::Simd;
use std::array::from_fn;

/// The most slots that a law which takes gathered points has.
const SLOTS: usize = NSTATV_COMPACTION;

/// The points of each kind that wait to fill a run, and how many they are.
#[derive(Default)]
pub(super) struct Queues([([usize; LANES], usize); KINDS]);

/// How many points are in a run here: as many as one register holds.
const fn width<S: Simd>() -> usize {
    <Register<S> as Valued>::Value::POINTS
}

impl Batch<'_> {
    /// Updates a `point`, now or along with later ones of its kind.
    #[inline(always)]
    pub(super) fn queue<S: Simd>(
        &mut self,
        (simd, material): (S, &Material),
        (queues, point): (&mut Queues, usize),
        refused: &mut Refused,
    ) {
        let kind = match self.tangent {
            None => material.law().kind(&|slot: usize| self.state[slot][point]),
            Some(_) => None,
        };
        let Some(kind) = kind else {
            return self.update_one(material, point, refused);
        };
        let (points, count) = &mut queues.0[kind];
        (points[*count], *count) = (point, (*count + 1) % width::<S>());
        if *count == 0 {
            self.update_kind((simd, material), &points[..width::<S>()], refused);
        }
    }

    /// Updates the points that are still waiting.
    pub(super) fn drain<S: Simd>(
        &mut self,
        (simd, material): (S, &Material),
        queues: &Queues,
        refused: &mut Refused,
    ) {
        for (points, count) in &queues.0 {
            self.update_kind((simd, material), &points[..*count], refused);
        }
    }

    /// Updates up to a run of `points`, which are in order.
    #[inline(never)]
    fn update_kind<S: Simd>(
        &mut self,
        (simd, material): (S, &Material),
        points: &[usize],
        refused: &mut Refused,
    ) {
        let mut done = 0;
        // Fewer than half a run are quicker one by one.
        if 2 * points.len() >= width::<S>() {
            // A spare lane repeats the last point.
            let lanes = &from_fn(|lane| points[lane.min(points.len() - 1)]);
            let like = Register::new(simd, &[0.0; _]);
            done = apart!(like, self.update_gathered(simd, material, lanes)).unwrap_or(0);
        }
        for &point in set_bits(!done).filter_map(|lane| points.get(lane)) {
            self.update_one(material, point, refused);
        }
    }

    /// Returns the lanes that it has updated, a bit each.
    #[inline(always)]
    fn update_gathered<S: Simd>(
        &mut self,
        simd: S,
        material: &Material,
        points: &[usize; LANES],
    ) -> Option<u8> {
        let (count, free, like) =
            (material.state_count(), self.free, Register::new(simd, &[0.0; _]));
        let (last, points) = bounded(points);
        let gather = {
            #[inline(always)]
            |column: &[f64]| {
                let column = &column[..=last];
                Register::from_fn(
                    simd,
                    #[inline(always)]
                    |lane| column[points[lane]],
                )
                .value()
            }
        };
        let mut before = [like.value(); SLOTS];
        for (slot, column) in before.iter_mut().zip(&self.state[..count]) {
            *slot = gather(column);
        }
        let mut statev = before;
        let strains = each!(k in 0 1 => {
            SymTensor::halving_shears(six!(|i| gather([&self.strain, &self.increment][k][i])))
        });

        let gathered =
            &mut Gathered { statev: &mut statev, strains, conditions: self.conditions, free };
        let (done, end) = material.law().gathered_steps(like, gathered)?;
        let increment = end.strain - strains[0];
        free.absorb(&mut statev[..], done, &increment);

        let done = done.bits();
        let scatter = {
            #[inline(always)]
            |value: <Register<S> as Valued>::Value, column: &mut [f64]| {
                scatter_run(&points, done, &value.values()[..width::<S>()], &mut column[..=last]);
            }
        };
        // A step leaves about half of the slots alone.
        for ((old, new), column) in before.iter().zip(&statev).zip(&mut self.state[..count]) {
            if !new.is_identical(*old) {
                scatter(*new, column);
            }
        }
        six!(|i| scatter(end.stress[i], self.stress[i]));
        if let Some(column) = &mut self.free_energy {
            scatter(end.free_energy, column);
        }
        if let Some(column) = self.thickening.as_mut().filter(|_| free.has(2)) {
            scatter(increment[2], column);
        }
        Some(done)
    }
}
