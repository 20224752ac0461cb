//! Seeded random strains and materials.

use crate::host::HostPoint;
use francois_umat::nalgebra::{Matrix3, Quaternion, UnitQuaternion};
use francois_umat::{Constants, Fracture, Model, SymTensor};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rand::SeedableRng;

/// Runs a property on `cases` generators. The seeds are fixed, and a failure names its own.
pub fn check(cases: u32, property: impl Fn(&mut Random)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(2008),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    };
    proptest!(config, |(seed: u64)| property(&mut Random::new(seed)));
}

pub struct Random(rand::rngs::Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(rand::rngs::Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low..high)
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.next_u64() as usize % count
    }

    pub fn log_uniform(&mut self, low: f64, high: f64) -> f64 {
        self.uniform(low.ln(), high.ln()).exp()
    }

    pub fn rotation(&mut self) -> Matrix3<f64> {
        let [w, i, j, k] = [(); 4].map(|()| self.uniform(-1.0, 1.0));
        UnitQuaternion::from_quaternion(Quaternion::new(w, i, j, k)).to_rotation_matrix().into()
    }

    /// A Voigt strain of about this size, with distinct principal values and more often in
    /// compression, where the law lasts longest.
    pub fn strain(&mut self, size: f64) -> [f64; 6] {
        let [a, b, c] = [(); 3].map(|()| self.uniform(-1.0, 1.0));
        let shift = [0.0, -0.15, -0.4][self.below(3)];
        (SymTensor::diagonal(a + shift, b + shift, c + shift) * size)
            .rotated(&self.rotation())
            .engineering()
    }

    /// The same, but half of the time with repeated, nearly repeated or zero principal values.
    pub fn awkward_strain(&mut self, size: f64) -> [f64; 6] {
        let (a, b, near) =
            (self.uniform(-1.0, 1.0), self.uniform(-1.0, 1.0), 1.0 + self.log_uniform(1e-16, 1e-2));
        let [a, b, c] = match self.below(12) {
            0 => [a, a, a],
            1 => [a, a * near, a / near],
            2 => [a, b, b],
            3 => [a, b, b * near],
            4 => [a, 0.0, 0.0],
            5 => [a, -a, 0.0],
            _ => return self.strain(size),
        };
        let tensor = SymTensor::diagonal(a, b, c) * size;
        if self.below(2) == 0 { tensor } else { tensor.rotated(&self.rotation()) }.engineering()
    }

    /// A random walk of steps of all sizes. A step that is refused is left out.
    pub fn walk<'a>(&mut self, start: HostPoint<'a>, steps: usize) -> Vec<HostPoint<'a>> {
        let mut points = vec![start];
        for _ in 0..steps {
            let size = self.log_uniform(3e-5, 1e-2);
            let next = points.last().unwrap().call(self.strain(size));
            if !next.cut_back() {
                points.push(next);
            }
        }
        points
    }

    /// Seven constants, from ordinary concrete to the edges of their ranges.
    pub fn constants(&mut self) -> Vec<f64> {
        let mut props = Constants::PAPER.to_array().map(|value| value * self.log_uniform(0.4, 2.5));
        props[1] = self.uniform(0.0, 0.35);
        match self.below(16) {
            slot @ 4..=6 => props[slot] = 0.0,
            1 => props[1] = self.uniform(-0.5, 0.49),
            _ => (),
        }
        props.to_vec()
    }

    /// The same with Gf, Gc and any band width that they allow.
    pub fn constants_with_band(&mut self) -> Vec<f64> {
        let props = self.constants();
        let model = Model::new(Constants::from_array(*props.first_chunk().unwrap())).unwrap();
        let fracture = Fracture::new(self.log_uniform(0.03, 0.3))
            .with_crushing_energy(self.log_uniform(3.0, 50.0));
        let width = fracture.widest_band(&model) * self.log_uniform(0.005, 1.5).min(1.0);
        [props, vec![fracture.tensile_energy, fracture.crushing_energy, width]].concat()
    }
}
