//! What the other two principal compressions, and the cracks along a strut, do to its strength
//! and its ductility.

use crate::prelude::*;
use std::f64::consts::SQRT_2;

/// The share of the middle compression that counts as confinement in γ.
const BIAXIAL_DUCTILITY: f64 = 0.125;
/// The share of the first, light confinement that counts there.
const FIRST_DUCTILITY: f64 = 0.25;

/// The compressive part of a stress.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Compression<T> {
    /// About the least of the three compressions: the pressure of a triaxial test.
    pub least: T,
    /// About the middle one.
    pub middle: T,
}

impl<T: Valued> Compression<T> {
    /// From the sizes of the principal compressions, in any order.
    ///
    /// The least and the middle one are ratios of symmetric polynomials. Sorting would put a kink
    /// wherever two are equal, which is where every column and every cylinder is.
    ///
    /// Both have an apex at uniaxial compression, which a [`Nudged`] stress would pass. So they are
    /// taken on the planes that touch them at these sizes.
    #[inline(always)]
    pub fn of(sizes: [T; 3]) -> Self {
        let (x, zero) = (three!(|i| sizes[i].value()), sizes[0].constant(0.0));
        let squares @ [a, b, c] = three!(|i| x[i].squared());
        let (sum, pairs) = (a + b + c, dot(squares, [b, c, a]));
        let confines = !pairs.equals(0.0);
        if !confines.any() {
            return Self { least: zero, middle: zero };
        }
        // A compression at the rounding of the greatest confines nothing.
        let rounding = sum * f64::EPSILON;
        let per_root = (pairs + rounding.squared() + TINY).inverse_sqrt();
        let per_norm = (sum + TINY).inverse_sqrt();
        let (per_product, per_pair) = (per_root * SQRT_2, per_root * per_norm);
        let (least, middle) = (x[0] * x[1] * x[2] * per_product, pairs * per_pair);
        let mut found = Self { least: zero.of(least), middle: zero.of(middle) };
        three!(|i| {
            let (j, k) = ((i + 1) % 3, (i + 2) % 3);
            // Half the slope of `pairs`, and the share by which `per_root` falls.
            let paired = x[i] * (squares[j] + squares[k]);
            let fall = (paired + x[i] * rounding * (2.0 * f64::EPSILON)) * per_root.squared();
            let of_least = x[j] * x[k] * per_product - least * fall;
            let of_middle = paired * per_pair * 2.0 - middle * (fall + x[i] * per_norm.squared());
            found.least = found.least + sizes[i].slopes().scaled(of_least);
            found.middle = found.middle + sizes[i].slopes().scaled(of_middle);
        });
        Self { least: found.least.only(confines), middle: found.middle.only(confines) }
    }

    /// The pressure that makes the point ductile.
    #[inline(always)]
    pub fn ductile(&self) -> T {
        self.least + self.middle * BIAXIAL_DUCTILITY
    }

    /// The same at the middle of a step that started at the pressure `before`. The middle
    /// compression is taken to have followed the least, as it does under hoops.
    #[inline(always)]
    pub fn ductile_halfway(&self, before: T) -> T {
        self.ductile() + (before - self.least) * (0.5 * (1.0 + SQRT_2 * BIAXIAL_DUCTILITY))
    }
}

/// The constants of confinement, as [`Extension`](crate::Extension) has them.
#[derive(Clone, Copy)]
pub(crate) struct Confinement {
    /// p₀.
    pub pressure: f64,
    /// λ.
    pub biaxial: f64,
    /// γ₀.
    pub permanent: f64,
    /// γ₁.
    pub ductility: f64,
}

impl Confinement {
    /// k/β = (a m + x)/√(m + x), with m = 1 + λ c₂/p₀ and x = c₃/p₀, for a `cohesion` a from 1 to 0.
    ///
    /// At a = 1 that is the root of Hoek and Brown's criterion. At a = 0 friction is left, whose angle
    /// must be finite without pressure, or the least confinement would let rubble stand. It is
    /// concave in the pressure for every a, which Newton's method needs.
    #[inline(always)]
    pub fn gain<T: Valued>(&self, compression: &Compression<T>, cohesion: T) -> T {
        if compression.middle.is_nil() && compression.least.is_nil() {
            return cohesion;
        }
        let cohesive = compression.middle.affine(self.biaxial / self.pressure, 1.0);
        let pressure = compression.least * (1.0 / self.pressure);
        cohesion.mul_add(cohesive, pressure) * (cohesive + pressure).inverse_sqrt()
    }

    /// γ, which rises from γ₀ towards γ₀ + γ₁ with the [`Compression::ductile`] pressure.
    #[inline(always)]
    pub fn flow_ratio<T: Valued>(&self, pressure: T) -> T {
        let (unconfined, least) = (pressure.equals(0.0), pressure.constant(self.permanent));
        if unconfined.all() {
            return least;
        }
        let x = pressure * (1.0 / self.pressure);
        let (first, second) = (x + 1.0, x.mul_add(x + (1.0 + FIRST_DUCTILITY), x.constant(1.0)));
        let ratio =
            (first / second).sqrt().affine(-self.ductility, self.permanent + self.ductility);
        T::select(unconfined, least, ratio)
    }
}

/// How cracks along a strut weaken it, after Vecchio and Collins (1986).
#[derive(Clone, Copy)]
pub(crate) struct Strut {
    /// Between its bounds, 1/β is a straight line in the crack's strain.
    pub intercept: f64,
    pub slope: f64,
    /// The least β.
    pub least: f64,
}

impl Strut {
    /// β, the share of its strength that it keeps beside a crack of this `strain`. A crack that
    /// closes gives it back.
    #[inline(always)]
    pub fn share<T: Real>(&self, strain: T) -> T {
        strain.affine(self.slope, self.intercept).floored(1.0).inverse().floored(self.least)
    }
}
