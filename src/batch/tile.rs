//! Points from anywhere in a batch, gathered into one run.

use super::Batch;
use crate::prelude::*;
use std::array::from_fn;

type Column = [f64; LANES];

/// The arrays of one run.
#[repr(align(64))]
pub(super) struct Tile {
    strain: [Column; 6],
    increment: [Column; 6],
    state: [Column; NSTATV],
    stress: [Column; 6],
    tangent: [Column; 36],
    free_energy: [Column; 1],
    thickening: [Column; 1],
}

impl Tile {
    pub const EMPTY: Self = Self {
        strain: [[0.0; _]; _],
        increment: [[0.0; _]; _],
        state: [[0.0; _]; _],
        stress: [[0.0; _]; _],
        tangent: [[0.0; _]; _],
        free_energy: [[0.0; _]; _],
        thickening: [[0.0; _]; _],
    };

    /// Copies in these `points` of the `whole`, which must be in order, and returns them as a batch
    /// with the same step.
    #[inline(always)]
    pub fn gather(&mut self, whole: &Batch, points: &[usize; LANES]) -> Batch<'_> {
        gather(points, &whole.strain, &mut self.strain);
        gather(points, &whole.increment, &mut self.increment);
        gather(points, &whole.state, &mut self.state);
        Batch {
            strain: from_fn(|i| &self.strain[i][..]),
            increment: from_fn(|i| &self.increment[i][..]),
            element_length: None,
            state: slices(&mut self.state),
            slots: NSTATV,
            initial_stress: None,
            stress: slices(&mut self.stress),
            tangent: if whole.tangent.is_some() { Some(slices(&mut self.tangent)) } else { None },
            free_energy: Some(&mut self.free_energy[0]),
            thickening: Some(&mut self.thickening[0]),
            codes: &mut [],
            conditions: whole.conditions,
            free: whole.free,
            instructions: whole.instructions,
        }
    }

    /// Copies back the results of the lanes that are `done`, a bit each.
    pub fn scatter(&self, whole: &mut Batch, points: &[usize; LANES], done: u8) {
        // The kernels change no slot from there on.
        let changed = if whole.free != Free::SOLID { NSTATV } else { statev::CRUSH_ENERGY };
        scatter(points, done, &self.state, &mut whole.state[..changed]);
        scatter(points, done, &self.stress, &mut whole.stress);
        scatter(points, done, &self.tangent, whole.tangent.as_mut().map_or(&mut [], |all| all));
        scatter(points, done, &self.free_energy, whole.free_energy.as_mut_slice());
        if whole.free != Free::SOLID {
            scatter(points, done, &self.thickening, whole.thickening.as_mut_slice());
        }
    }
}

#[inline(always)]
fn slices<const N: usize>(columns: &mut [Column]) -> [&mut [f64]; N] {
    let mut slices: [_; N] = from_fn(|_| <&mut [f64]>::default());
    for (slice, column) in slices.iter_mut().zip(columns) {
        *slice = column;
    }
    slices
}

/// The last of the points, and the points in a form that the compiler knows to be no further. One
/// check of a column's length then serves all lanes.
#[inline(always)]
pub(super) fn bounded(points: &[usize; LANES]) -> (usize, [usize; LANES]) {
    let last = points[LANES - 1];
    (last, from_fn(|lane| points[lane].min(last)))
}

#[inline(always)]
fn gather(points: &[usize; LANES], columns: &[impl AsRef<[f64]>], tile: &mut [Column]) {
    let (last, points) = bounded(points);
    for (column, run) in columns.iter().zip(tile) {
        let column = &column.as_ref()[..=last];
        *run = from_fn(|lane| column[points[lane]]);
    }
}

#[inline(always)]
fn scatter(points: &[usize; LANES], done: u8, tile: &[Column], columns: &mut [&mut [f64]]) {
    let (last, points) = bounded(points);
    for (column, run) in columns.iter_mut().zip(tile) {
        scatter_run(&points, done, run, &mut column[..=last]);
    }
}

/// Copies the lanes of a `run` that are `done` to the places of their `points` in a `column`.
#[inline(always)]
pub(super) fn scatter_run(points: &[usize; LANES], done: u8, run: &[f64], column: &mut [f64]) {
    if done.count_ones() as usize == run.len() {
        (0..run.len()).for_each(|lane| column[points[lane]] = run[lane]);
    } else {
        set_bits(done).for_each(|lane| column[points[lane]] = run[lane]);
    }
}
