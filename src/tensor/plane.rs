//! Turning two axes in their plane. A turn is a cosine and a sine.

use super::{Frame, INDICES};
use crate::numeric::{Mask, Real, TINY, dot, each, six, three};

/// The turn towards the vector (x, y), or none if that is zero.
#[inline(always)]
pub(crate) fn unit<T: Real>(x: T, y: T) -> [T; 2] {
    let norm = (x * x + y * y).sqrt();
    [T::select(norm.above(TINY), x / norm, x.constant(1.0)), (y / norm).only(norm.above(TINY))]
}

/// The turn to the larger principal value of a plane tensor, from half the difference of its direct
/// components and its shear.
#[inline(always)]
pub(crate) fn principal_turn<T: Real>(half: T, shear: T) -> [T; 2] {
    let (long, upright) = (half.abs() + (half * half + shear * shear).sqrt(), half.at_least(0.0));
    unit(T::select(upright, long, shear), T::select(upright, shear, long))
}

#[inline(always)]
pub(crate) fn turned_pair<T: Real>(
    [first, second]: [[T; 3]; 2],
    [cos, sin]: [T; 2],
) -> [[T; 3]; 2] {
    [three!(|i| cos * first[i] + sin * second[i]), three!(|i| cos * second[i] - sin * first[i])]
}

impl<T: Real> Frame<T> {
    /// The coordinate axes, in numbers of the kind of `like`.
    #[inline(always)]
    pub fn coordinates(like: T) -> Self {
        Self(three!(|i| three!(|j| like.constant(f64::from(i == j)))))
    }

    /// `yes` where the mask holds and `no` elsewhere.
    #[inline(always)]
    pub fn select(mask: T::Mask, yes: &Self, no: &Self) -> Self {
        Self(three!(|i| three!(|j| T::select(mask, yes.0[i][j], no.0[i][j]))))
    }

    /// With its first two axes given their [`principal_turn`].
    #[inline(always)]
    pub fn principal_in_plane(&self, half: T, shear: T) -> Self {
        let [first, second] = turned_pair([self.0[0], self.0[1]], principal_turn(half, shear));
        Self([first, second, self.0[2]])
    }

    /// How far the scalar products of its axes are from a frame's, in the order of a tensor's components.
    #[inline(always)]
    pub fn skew(&self) -> [T; 6] {
        six!(|k| (dot(self.0[INDICES[k].0], self.0[INDICES[k].1]) - f64::from(k < 3)).abs())
    }

    /// Axes that a host has rounded or turned, made orthonormal again. The first keeps its direction.
    #[inline(always)]
    pub fn squared_up(self) -> Self {
        let [a, b, c, d, e, f] = self.skew();
        let is_skew = (a + b + c + (d + e + f)).above(16.0 * f64::EPSILON);
        if !is_skew.any() {
            return self;
        }
        let mut axes = self.0;
        three!(|i| {
            each!(j in 0 1 => if j < i {
                let along = dot(axes[i], axes[j]);
                axes[i] = three!(|k| axes[i][k] - along * axes[j][k]);
            });
            let per_length = dot(axes[i], axes[i]).sqrt().inverse();
            axes[i] = three!(|k| axes[i][k] * per_length);
        });
        Self::select(is_skew, &Self(axes), &self)
    }
}
