//! The Hadamard and Rice test, min over n of det(n·H·n), in closed form.
//!
//! In principal axes, with xᵢ = nᵢ² and Mᵢⱼ = Hᵢᵢⱼⱼ + μ̃ − 2μ̃ δᵢⱼ, the determinant is
//! μ̃³ det(I + diag(x) M/μ̃). M has rank two, so this is a quadratic on the triangle Σxᵢ = 1, and
//! its least value is at a corner, on an edge or at the one stationary point inside.

use super::Bulk;
use crate::prelude::*;

/// The weakest band of a tangent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weakest<T> {
    /// det(n·H·n) over its value in the sound material.
    pub determinant: T,
    /// The squares of n's components in principal axes.
    pub squares: [T; 3],
}

impl<T: Real> Weakest<T> {
    #[inline(always)]
    fn consider(&mut self, allowed: T::Mask, determinant: T, squares: [T; 3]) {
        let better = allowed & determinant.less(self.determinant);
        *self = Self::select(better, &Self { determinant, squares }, self);
    }

    /// `yes` where the mask holds and `no` elsewhere.
    #[inline(always)]
    pub fn select(mask: T::Mask, yes: &Self, no: &Self) -> Self {
        Self {
            determinant: T::select(mask, yes.determinant, no.determinant),
            squares: three!(|i| T::select(mask, yes.squares[i], no.squares[i])),
        }
    }
}

impl Model {
    /// The weakest band of the tangent with principal block `normal` and shear `modulus` 2μ̃.
    #[inline(always)]
    pub(crate) fn weakest_band<T: Real>(&self, normal: &[[T; 3]; 3], modulus: T) -> Weakest<T> {
        let shear = modulus * 0.5;

        let corner = three!(|i| shear * normal[i][i]);
        let edge = three!(|k| {
            let (i, j) = PAIRS[k];
            let across = (normal[i][j] + shear) * (normal[j][i] + shear);
            (normal[i][i] - shear).mul_add(normal[j][j] - shear, -across)
        });
        self.least_on_triangle(corner, edge, shear)
    }

    /// The same for the paper's law at this strain and s = `root`. If damage `grows` there is none
    /// where it would run away at a fixed strain.
    pub(crate) fn weakest_band_at(
        &self,
        strain: &Principal<f64>,
        root: f64,
        grows: bool,
    ) -> Option<Weakest<f64>> {
        let bulk = self.at_damage(root * root);
        let mut tangent = bulk.principal_tangent(strain);
        if grows {
            let loading = self.loading(strain, strain.polar(), root);
            tangent = (loading.slope < 0.0).then(|| loading.tangent(&tangent))?;
        }
        Some(self.weakest_band(&tangent, bulk.modulus(&strain.invariants)))
    }

    /// The same for a bulk whose damage follows the stress at `gradient` = ∂d/∂σ, without forming
    /// the matrix: Mᵢⱼ = vⱼ + εᵈᵢ wⱼ. Also returns ∂d/∂ε.
    #[inline(always)]
    pub(crate) fn weakest_dissipative_band<T: Real>(
        &self,
        bulk: &Bulk<T>,
        strain: &Principal<T>,
        gradient: [T; 3],
    ) -> (Weakest<T>, [T; 3]) {
        let (rate, Principal { invariants, deviator }) = (self.per_damage(bulk.shear), strain);
        let (modulus, alpha) = (bulk.modulus(invariants), bulk.coupling * -2.0);
        let (lame, shear) = (bulk.lame(invariants), modulus * 0.5);
        let sum = gradient[0] + gradient[1] + gradient[2];
        let common = dot(gradient, *deviator).mul_add(alpha, lame * sum);
        let row =
            three!(|j| gradient[j].mul_add(modulus, deviator[j].mul_add(alpha * sum, common)));
        let v = three!(|j| row[j]
            .mul_add(rate.mean_stress(invariants), deviator[j].mul_add(alpha, lame + shear)));
        let w = three!(|j| row[j].mul_add(rate.modulus(invariants), alpha));
        let corner = three!(|i| shear * deviator[i].mul_add(w[i], v[i] + shear));
        let edge = three!(|k| {
            let (i, j) = PAIRS[k];
            (deviator[j] - deviator[i]) * v[i].mul_add(w[j], -(v[j] * w[i]))
        });
        (self.least_on_triangle(corner, edge, shear), row)
    }

    /// The least of det = μ̃ (Σ cornerᵢ xᵢ + Σ edgeᵢⱼ xᵢ xⱼ).
    #[inline(always)]
    fn least_on_triangle<T: Real>(&self, corner: [T; 3], edge: [T; 3], shear: T) -> Weakest<T> {
        shared!(shear, {
            let (zero, one) = (shear.constant(0.0), shear.constant(1.0));
            let always = zero.less(one);
            let mut weakest = Weakest { determinant: corner[0], squares: [one, zero, zero] };
            weakest.consider(always, corner[1], [zero, one, zero]);
            weakest.consider(always, corner[2], [zero, zero, one]);

            let rise = three!(|k| corner[PAIRS[k].1] - corner[PAIRS[k].0] + edge[k]);
            let doubled = three!(|k| edge[k] * 2.0);
            for (k, (i, j)) in PAIRS.into_iter().enumerate() {
                // Wherever x falls on the edge, the value there is a true one.
                let x = (rise[k] / doubled[k]).floored(0.0).capped(1.0);
                let mut squares = [zero; 3];
                (squares[i], squares[j]) = (x.complement(), x);
                weakest.consider(
                    always,
                    x.mul_add(x.mul_add(-edge[k], rise[k]), corner[i]),
                    squares,
                );
            }

            let twist = edge[2] - edge[0] - edge[1];
            let hessian = twist.mul_add(-twist, doubled[0] * doubled[1]);
            let inside_u = twist.mul_add(rise[1], doubled[1] * rise[0]);
            let inside_v = twist.mul_add(rise[0], doubled[0] * rise[1]);
            if (hessian.above(0.0)
                & edge[0].below(0.0)
                & inside_u.above(0.0)
                & inside_v.above(0.0)
                & (inside_u + inside_v).less(hessian))
            .any()
            {
                let per_hessian = hessian.floored(TINY).inverse();
                let (u, v) = (inside_u * per_hessian, inside_v * per_hessian);
                let x = [(u + v).complement(), u, v];
                // Evaluated in full, so that a point misplaced by rounding still gives a true value.
                let value = dot(corner, x) + dot(edge, [x[0] * u, x[0] * v, u * v]);
                weakest.consider(x[0].above(0.0) & u.above(0.0) & v.above(0.0), value, x);
            }

            let sound = self.shear * self.shear * (self.bulk + self.shear * (4.0 / 3.0));
            weakest.determinant = weakest.determinant * (shear * (1.0 / sound));
            weakest
        })
    }
}
