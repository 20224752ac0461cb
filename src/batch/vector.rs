//! The order in which a batch meets the SIMD kernels: run by run, with strays gathered into runs
//! of their own, and whatever the kernels decline one by one.

use super::gathered::Queues;
use super::tile::Tile;
use super::{Batch, Prepare, Refused};
use crate::point::Material;
use crate::prelude::*;
use fearless_simd::Simd;
use std::array::from_fn;

/// A crack costs twice what damage does. Where no more than this many points of a run have
/// failed, they wait to fill a run of their own.
const FEW_FAILED: u32 = 5;
/// Fewer points than this are quicker one by one than gathered.
const WORTH_GATHERING: usize = 3;

impl Batch<'_> {
    pub(super) fn update_lanes<S: Simd>(
        &mut self,
        simd: S,
        material: &Material,
        prepare: &mut Prepare,
        refused: &mut Refused,
    ) {
        let (count, mut tile) = (self.codes.len(), Tile::EMPTY);
        let (mut strays, mut waiting) = ([0; 2 * LANES], 0);
        // A tile has room for no longer a state.
        let (fits_tile, mut queues) = (self.slots == NSTATV, Queues::default());
        for run in 0..count.div_ceil(LANES) {
            let first = run * LANES;
            prepare(first..count.min(first + LANES), &mut self.state[..NSTATV]);
            let deferred = if first + LANES <= count {
                let left =
                    self.update_run(simd, material, run, if fits_tile { FEW_FAILED } else { 0 });
                for lane in set_bits(left.declined) {
                    self.queue((simd, material), (&mut queues, first + lane), refused);
                }
                left.deferred
            } else if fits_tile {
                (1 << (count - first)) - 1
            } else {
                for point in first..count {
                    // No run has tried these, so one that is sound may yet take the quick step.
                    if self.state[statev::STATUS][point] == Status::Sound.code() {
                        self.update_one(material, point, refused);
                    } else {
                        self.queue((simd, material), (&mut queues, point), refused);
                    }
                }
                0
            };
            for lane in set_bits(deferred) {
                (strays[waiting], waiting) = (first + lane, waiting + 1);
            }
            if waiting >= LANES {
                self.update_strays(simd, material, &strays[..LANES], &mut tile, refused);
                strays.copy_within(LANES.., 0);
                waiting -= LANES;
            }
        }
        self.update_strays(simd, material, &strays[..waiting], &mut tile, refused);
        self.drain((simd, material), &queues, refused);
    }

    /// Updates up to a run of `points`, in order but not adjacent, by way of a tile.
    fn update_strays<S: Simd>(
        &mut self,
        simd: S,
        material: &Material,
        points: &[usize],
        tile: &mut Tile,
        refused: &mut Refused,
    ) {
        let mut declined = u8::MAX;
        if points.len() >= WORTH_GATHERING {
            // A spare lane repeats the last point.
            let lanes = from_fn(|lane| points[lane.min(points.len() - 1)]);
            declined = tile.gather(self, &lanes).update_run(simd, material, 0, 0).declined;
            tile.scatter(self, &lanes, !declined);
        }
        for &point in set_bits(declined).filter_map(|lane| points.get(lane)) {
            self.update_one(material, point, refused);
        }
    }
}
