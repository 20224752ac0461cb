//! The shear that a crack's faces can carry, and how far they slip on the way to it:
//!
//! τ_max = √((0.2 f)² + ⟨f − σ⟩ (f + r² t)) + 0.8 (1 − r) ⟨−σ⟩ + interlock
//!
//! f is the tension that the crack can still carry, and r the share of ft that opening has left it.
//! σ is the stress across it, and t the compression along it. Under the root is what still holds
//! together: for r = 1, the shear at which the greater principal stress is f. Friction acts on the rest.

use super::sliding::Resistance;
use crate::prelude::*;

/// The shear that bridges an opening crack, over its tension.
const BRIDGES: f64 = 0.2;
const FRICTION: f64 = 0.8;
/// Interlock carries this share of τ₀ by itself. A rough crack also lets a strut pass that is about
/// ten degrees off its plane, until the asperities crush at this many τ₀.
const INTERLOCK: f64 = 0.15;
const ALONG: f64 = 0.2;
const ASPERITIES: f64 = 5.0;
/// Interlock is halved where the square of the widest opening over w₀ is this.
const HALVING: f64 = 1.5;
/// A crack that runs across a fine mesh is shared among its elements. So that opening is counted over
/// no less than this many w₀: about six aggregates.
const SPREAD: f64 = 230.0;
/// The spring's compliance is this share of the opening, over τ_max and this share of τ₀. Without
/// the second, a spent crack would gain all of its shear stiffness at the instant that it closes.
const GIVE: f64 = 0.2;
const LEAST_GRIP: f64 = 0.3;

/// The constants of the faces.
#[derive(Clone, Copy)]
pub(super) struct Roughness<S> {
    /// τ₀.
    interlock: f64,
    /// The opening over w₀ that counts for each unit of a crack's strain.
    per_strain: S,
}

/// A crack under its normal stress.
pub(super) struct Face<T> {
    pub is_first: bool,
    /// r and f.
    pub left: T,
    pub strength: T,
    /// σ and ⟨−σ⟩.
    pub stress: T,
    pub pressure: T,
    /// Its strain, and its largest so far.
    pub opening: T,
    pub peak: T,
}

impl<S: Plain> Roughness<S> {
    /// From τ₀ and w₀, in a `band` of this width.
    #[inline(always)]
    pub fn new(interlock: f64, width: f64, band: S) -> Self {
        Self { interlock, per_strain: ((band / width).squared() + SPREAD * SPREAD).sqrt() }
    }

    /// τ_max beside a `strut` of the size t, in a bulk that crushing has left this `share`.
    #[inline(always)]
    fn limit<T: Over<S>>(&self, face: &Face<T>, strut: T, share: T) -> T {
        let Face { left, strength, stress, pressure, peak, .. } = *face;
        let sound = (strength - stress).floored(0.0) * left.squared().mul_add(strut, strength);
        let bridged = ((strength * BRIDGES).squared() + sound).sqrt();

        let (passing, most) = (strut * ALONG, ASPERITIES * self.interlock);
        let passed = passing * most * (passing.squared() + (most * most + TINY)).inverse_sqrt();
        let rough =
            (left.complement() * share).mul_add(share.constant(INTERLOCK * self.interlock), passed);
        let parted = peak.scaled(self.per_strain).squared().affine(1.0 / HALVING, 1.0);
        bridged + left.complement() * pressure * FRICTION + rough / parted
    }

    /// Of the cracks across two axes, in a bulk that crushing has left this `share`, at the points where
    /// those `slide`.
    #[inline(always)]
    pub fn resistance<T: Over<S>>(
        &self,
        faces: [&Face<T>; 2],
        share: T,
        slides: S::Mask,
    ) -> Resistance<T> {
        let mut both = Resistance::none(share.constant(0.0));
        each!(side in 0 1 => {
            let face = faces[side];
            let resists = if face.is_first { slides } else { slides & face.peak.above(0.0) };
            if resists.any() {
                let limit = self.limit(face, faces[1 - side].pressure, share);
                let grip = limit + share * (LEAST_GRIP * self.interlock);
                both.compliance = (face.opening * GIVE / grip).only(resists) + both.compliance;
                // A later crack forms under whatever shear the first lets pass, so its limit comes in
                // as it softens.
                let weakness = if face.is_first {
                    limit.inverse()
                } else {
                    face.left.squared().squared().complement() / limit
                };
                both.weakness[side] = weakness.only(resists);
            }
        });
        both
    }
}
