//! The symmetric second-order tensor.

use crate::numeric::{Real, Scalar, dot, six, three};
use nalgebra::Matrix3;
use std::ops::{Add, Index, Mul, Sub};

/// The row and column of each of the six components.
pub(crate) const INDICES: [(usize, usize); 6] = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)];

/// A stress or a strain, held as its tensor components 11, 22, 33, 12, 13, 23.
///
/// Engineering shears (γ₁₂ = 2ε₁₂) enter and leave only through
/// [`from_engineering`](Self::from_engineering) and [`engineering`](Self::engineering).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(transparent)]
pub struct SymTensor<T = f64>(pub(crate) [T; 6]);

/// The two invariants that the free energy depends on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Invariants<T> {
    /// tr ε = √3 εʰ.
    pub trace: T,
    /// The squared norm of the deviator, (εᵈ)².
    pub square: T,
}

impl<T: Real> Invariants<T> {
    /// From the trace and the squared norm. A small deviator loses digits.
    #[inline(always)]
    pub fn from_norm(trace: T, norm_square: T) -> Self {
        Self { trace, square: trace.mul_add(trace * (-1.0 / 3.0), norm_square).floored(0.0) }
    }
}

impl Invariants<f64> {
    /// The tensor's norm.
    pub fn norm(&self) -> f64 {
        (self.square + self.trace * self.trace / 3.0).sqrt()
    }
}

impl SymTensor {
    /// The zero tensor.
    pub const ZERO: Self = Self([0.0; 6]);

    /// From the tensor components 11, 22, 33, 12, 13, 23, as a Voigt stress has them.
    pub const fn from_components(components: [f64; 6]) -> Self {
        Self(components)
    }

    /// From a Voigt strain: 11, 22, 33 and the engineering shears 12, 13, 23.
    #[inline]
    pub fn from_engineering(voigt: [f64; 6]) -> Self {
        Self::halving_shears(voigt)
    }

    /// A tensor with no shear.
    pub const fn diagonal(xx: f64, yy: f64, zz: f64) -> Self {
        Self([xx, yy, zz, 0.0, 0.0, 0.0])
    }

    /// The tensor components 11, 22, 33, 12, 13, 23.
    pub const fn components(&self) -> [f64; 6] {
        self.0
    }

    /// The Voigt strain: 11, 22, 33 and the engineering shears 12, 13, 23.
    pub fn engineering(&self) -> [f64; 6] {
        six!(|i| if i < 3 { self.0[i] } else { 2.0 * self.0[i] })
    }

    /// The Euclidean norm √(A:A).
    #[inline]
    pub fn norm(&self) -> f64 {
        self.contract(self).sqrt()
    }

    /// R·A·Rᵀ.
    pub fn rotated(&self, rotation: &Matrix3<f64>) -> Self {
        self.turned(&(*rotation).into())
    }

    /// The same components as numbers of the kind of `like`.
    #[inline(always)]
    pub(crate) fn like<T: Real>(&self, like: T) -> SymTensor<T> {
        SymTensor(six!(|i| like.constant(self[i])))
    }

    /// [`Self::rotated`] from the columns of R.
    pub(crate) fn turned(&self, columns: &[[f64; 3]; 3]) -> Self {
        let rows = three!(|i| three!(|j| columns[j][i]));
        let images = three!(|i| self.apply(rows[i]));
        Self(six!(|k| dot(rows[INDICES[k].0], images[INDICES[k].1])))
    }
}

impl<T: Real> SymTensor<T> {
    /// The trace.
    #[inline(always)]
    pub fn trace(&self) -> T {
        self.0[0] + self.0[1] + self.0[2]
    }

    /// The deviator. It is exactly zero for a multiple of the identity.
    #[inline(always)]
    pub fn deviator(&self) -> Self {
        let [xx, yy, zz, xy, xz, yz] = self.0;
        let [xx, yy, zz] = deviation([xx, yy, zz]);
        Self([xx, yy, zz, xy, xz, yz])
    }

    /// The double contraction A:B.
    #[inline(always)]
    pub fn contract(&self, other: &Self) -> T {
        let (normal, shear) = (
            dot(three!(|i| self[i]), three!(|i| other[i])),
            dot(three!(|i| self[i + 3]), three!(|i| other[i + 3])),
        );
        shear.mul_add(shear.constant(2.0), normal)
    }

    /// The same for a check of one point: quicker, but rounded unlike a batch's.
    #[inline(always)]
    pub(crate) fn contract_quickly(&self, other: &Self) -> f64
    where
        T: Scalar,
    {
        T::sum_of_products(self.0, six!(|i| if i < 3 { other[i] } else { other[i] * 2.0 }))
    }

    /// The components as plain numbers.
    #[inline(always)]
    pub(crate) fn values(&self) -> SymTensor
    where
        T: Scalar,
    {
        SymTensor(six!(|i| self[i].value()))
    }

    /// `yes` where the mask holds and `no` elsewhere.
    #[inline(always)]
    pub(crate) fn select(mask: T::Mask, yes: &Self, no: &Self) -> Self {
        Self(six!(|i| T::select(mask, yes[i], no[i])))
    }

    /// A·`factor` + `term`.
    #[inline(always)]
    pub(crate) fn mul_add(&self, factor: T, term: &Self) -> Self {
        Self(factor.mul_add_each(self.0, term.0))
    }

    /// The sum of three tensors, each times its weight.
    #[inline(always)]
    pub(crate) fn combination(tensors: &[Self; 3], weights: [T; 3]) -> Self {
        tensors[2].mul_add(weights[2], &tensors[1].mul_add(weights[1], &(tensors[0] * weights[0])))
    }

    /// `amount`·I.
    #[inline(always)]
    pub(crate) fn spherical(amount: T) -> Self {
        Self(six!(|i| if i < 3 { amount } else { amount.constant(0.0) }))
    }

    #[inline(always)]
    pub(crate) fn halving_shears(voigt: [T; 6]) -> Self {
        Self(six!(|i| if i < 3 { voigt[i] } else { voigt[i] * 0.5 }))
    }

    #[inline(always)]
    pub(crate) fn invariants(&self) -> Invariants<T> {
        let deviator = self.deviator();
        Invariants { trace: self.trace(), square: deviator.contract(&deviator) }
    }

    /// A + `amount`·I.
    #[inline(always)]
    pub(crate) fn plus_identity(&self, amount: T) -> Self {
        Self(six!(|i| if i < 3 { self.0[i] + amount } else { self.0[i] }))
    }

    /// The symmetric part of a ⊗ b.
    #[inline(always)]
    pub(crate) fn dyad(a: [T; 3], b: [T; 3]) -> Self {
        Self(six!(|k| {
            let (i, j) = INDICES[k];
            if k < 3 { a[i] * b[i] } else { a[i].mul_add(b[j], a[j] * b[i]) * 0.5 }
        }))
    }

    /// Whether every component is zero.
    #[inline(always)]
    pub(crate) fn is_zero(&self) -> T::Mask {
        let [a, b, c, d, e, f] = six!(|i| self[i].equals(0.0));
        a & b & c & d & e & f
    }

    /// By Sylvester's criterion.
    #[inline(always)]
    pub(crate) fn is_positive_definite(&self) -> T::Mask {
        let [xx, yy, zz, xy, xz, yz] = self.0;
        let [second, third, across] = [xx * yy - xy * xy, xx * zz - xz * xz, xx * yz - xy * xz];
        xx.above(0.0) & second.above(0.0) & across.squared().less(second * third)
    }

    /// A·v.
    #[inline(always)]
    pub(crate) fn apply(&self, v: [T; 3]) -> [T; 3] {
        let rows = self.rows();
        three!(|i| dot(rows[i], v))
    }

    #[inline(always)]
    pub(crate) fn rows(&self) -> [[T; 3]; 3] {
        let [xx, yy, zz, xy, xz, yz] = self.0;
        [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]]
    }
}

impl<T: Copy> SymTensor<T> {
    pub(crate) fn map<U>(&self, f: impl FnMut(T) -> U) -> SymTensor<U> {
        SymTensor(self.0.map(f))
    }
}

/// Each value less the mean of the three, from differences so that equal values give exact zeros.
#[inline(always)]
pub(super) fn deviation<T: Real>([a, b, c]: [T; 3]) -> [T; 3] {
    let (ab, bc, ca) = ((a - b) * (1.0 / 3.0), (b - c) * (1.0 / 3.0), (c - a) * (1.0 / 3.0));
    [ab - ca, bc - ab, ca - bc]
}

impl<T> Index<usize> for SymTensor<T> {
    type Output = T;
    fn index(&self, component: usize) -> &T {
        &self.0[component]
    }
}

impl<T: Real> Add for SymTensor<T> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(T::sums(self.0, other.0))
    }
}

impl<T: Real> Sub for SymTensor<T> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(six!(|i| self.0[i] - other.0[i]))
    }
}

impl<T: Real> Mul<T> for SymTensor<T> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: T) -> Self {
        Self(factor.times_each(self.0))
    }
}
