//! A crack's softening, by the curve of Cornelissen, Hordijk and Reinhardt (1986):
//!
//! F/ft = (1 + 27x³) e^(−6.93x) − 28x e^(−6.93), from x = w/span = 0 to 1.
//!
//! Below the largest w so far, F follows the secant to the origin.

use crate::prelude::*;

const DECAY: f64 = 6.93;
/// 28 e^(−6.93), which brings the curve to zero at x = 1.
const CLOSURE: f64 = 0.027_384_024_315_071_05;
/// The area under the curve.
const AREA: f64 = 0.194_701_953_642_245_27;
/// The slope at the onset, which is the steepest, over ft² h/Gf.
const STEEPNESS: f64 = (DECAY + CLOSURE) * AREA;
/// The share of ft that is never lost, and the share regained per unit of strain. They keep the
/// secant and the tangent of a spent crack from being singular.
const RESIDUAL: [f64; 2] = [1e-6, 1e-5];
/// Over less than this share of the span, the curve's mean is that of its ends to 1e-6.
const SHORT: f64 = 5e-4;

/// The widest band in which a crack of this `strength` and `energy` does not snap back, in uniaxial
/// or hydrostatic tension.
pub(crate) fn widest_band(model: &Model, strength: f64, energy: f64) -> f64 {
    let stiffness = model.constants.young.min(3.0 * model.bulk);
    SNAP_BACK_MARGIN * stiffness * energy / (STEEPNESS * strength.squared())
}

/// The crack that a state keeps, or else one of this `strength` that has not opened. Its work is Gf/h.
#[inline(always)]
pub(super) fn read<T: Real>(strength: f64, fracture: &Fracture, statev: &[T]) -> Softening<T> {
    let (kept, width) = (read_crack(slots_of(statev)), statev[statev::BAND_WIDTH]);
    let is_kept = kept.strength.above(0.0);
    if is_kept.all() {
        return kept;
    }
    let span = width.constant(fracture.tensile_energy) / (width * strength * AREA);
    Softening {
        strength: T::select(is_kept, kept.strength, width.constant(strength)),
        span: T::select(is_kept, kept.span, span),
        ..kept
    }
}

/// Keeps a `crack` beside a bulk with this `integrity`, and shows it open by a strain along an axis,
/// at the points that have `failed`.
#[inline(always)]
pub(super) fn write<T: Real>(
    (crack, integrity): (&Softening<T>, T),
    (width, axis): (T, [T; 3]),
    (failed, slots): (T::Mask, &mut Slots<T>),
) {
    start_crack(slots, failed, crack);
    let left = (remaining(crack) * integrity).floored(0.0).capped(1.0);
    show_crack(slots, failed, crack, left, width, axis);
}

/// The share of ft that the crack can still carry.
#[inline(always)]
pub(super) fn remaining<T: Real>(crack: &Softening<T>) -> T {
    let x = (crack.relaxed * crack.span.inverse()).capped(1.0);
    let curve = (x.squared() * x).affine(27.0, 1.0) * (x * -DECAY).exponential() - x * CLOSURE;
    curve * (1.0 - RESIDUAL[0]) + crack.relaxed.affine(RESIDUAL[1], RESIDUAL[0])
}

/// ∫ F dw − Δ(½ F w) from one memory to a later one.
#[inline(always)]
pub(super) fn dissipated<T: Real>(before: &Softening<T>, after: &Softening<T>) -> T {
    let growth = after.peak - before.peak;
    let moves = !(growth.equals(0.0) & (after.relaxed - before.relaxed).equals(0.0));
    if !moves.any() {
        return growth.constant(0.0);
    }
    let (first, last) = (remaining(before), remaining(after));
    let (from, to) = (before.relaxed / before.span, after.relaxed / after.span);
    let (mut mean, is_long) = ((first + last) * 0.5, (to - from).at_least(SHORT) & from.below(1.0));
    if is_long.any() {
        let residual = (before.relaxed + after.relaxed) * (0.5 * RESIDUAL[1]) + RESIDUAL[0];
        let curve = (integral(to.capped(1.0)) - integral(from)) / (to - from);
        mean = T::select(is_long, curve * (1.0 - RESIDUAL[0]) + residual, mean);
    }
    let stored = (last * after.peak - first * before.peak) * 0.5;
    (before.strength * (mean * growth - stored).positive()).only(moves)
}

/// An antiderivative of the curve.
#[inline(always)]
fn integral<T: Real>(x: T) -> T {
    let u = x * DECAY;
    let cubic = (((u + 3.0) * u + 6.0) * u + 6.0) * (27.0 / (DECAY * DECAY * DECAY));
    (cubic + 1.0) * (-u).exponential() * (-1.0 / DECAY) - x * x * (0.5 * CLOSURE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_curve_ends_at_zero_and_has_the_area_stated() {
        approx::assert_relative_eq!(CLOSURE, 28.0 * (-DECAY).exp(), max_relative = 1e-14);
        approx::assert_relative_eq!(AREA, integral(1.0) - integral(0.0), max_relative = 1e-14);
    }
}
