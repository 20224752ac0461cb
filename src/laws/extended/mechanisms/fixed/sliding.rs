//! The shear between two axes that a crack lies across: a spring, and a slider.
//!
//! The spring's compliance S follows the crack's opening, so it rises and falls. Its slip grows by
//! √S d(√S τ). Its energy ½ S τ² then changes by the work on it and by nothing else, and no cycle of
//! opening, shearing and closing can give out more than it took.
//!
//! The slider holds while Σ (τ/τ_max)² ≤ 1 over the three shears, and slips along the normal to that
//! surface. A crack's strength so has no corner between its two directions. It does not dilate.

use super::axes::CrackAxes;
use crate::laws::extended::mechanisms::Components;
use crate::prelude::*;

/// The relative excess at which the search for the slip stops. One more correction follows.
const TOLERANCE: f64 = 1e-9;
const MAX_ITERATIONS: usize = 60;

/// The state of the three shears, in the order of the [`PAIRS`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Slip<T> {
    /// The engineering shear strain that is not the bulk's.
    pub strain: [T; 3],
    /// τ.
    pub stress: [T; 3],
    /// S.
    pub compliance: [T; 3],
}

corrected!(Slip:; arrays strain[0 1 2] stress[0 1 2] compliance[0 1 2]);

/// What the cracks across two axes set against the shear between them.
#[derive(Clone, Copy)]
pub(super) struct Resistance<T> {
    /// S.
    pub compliance: T,
    /// 1/τ_max of each crack, or 0 where there is none.
    pub weakness: [T; 2],
}

impl<T: Real> Resistance<T> {
    #[inline(always)]
    pub fn none(zero: T) -> Self {
        Self { compliance: zero, weakness: [zero; 2] }
    }
}

/// The end of an update.
pub(super) struct Slid<T> {
    pub slip: Slip<T>,
    /// τ between the axes that the update ends with.
    pub shears: [T; 3],
    /// The strain by which the first crack's faces have rubbed.
    pub rubbed: T,
    /// What the slider has dissipated.
    pub work: T,
}

/// The three shears in axes whose last two have turned about the first.
#[inline(always)]
fn turned<T: Real>([a, b, c]: [T; 3], [cos, sin]: [T; 2]) -> [T; 3] {
    [cos.mul_add(a, sin * b), cos.mul_add(b, -(sin * a)), c]
}

impl<T: Valued> Slip<T> {
    #[inline(always)]
    pub fn none(zero: T) -> Self {
        Self { strain: [zero; 3], stress: [zero; 3], compliance: [zero; 3] }
    }

    /// The update to a `strain` in the `axes`, beside a bulk of the compliance D = `deviatoric`. The
    /// slider makes up the share `relaxation` of its excess.
    #[inline(always)]
    pub fn slide(
        &self,
        axes: &CrackAxes<T::Value>,
        strain: &Components<T>,
        resistances: &[Resistance<T>; 3],
        deviatoric: T,
        relaxation: T,
    ) -> Slid<T> {
        let (bulk, turn @ [cos, sin]) = (deviatoric * 2.0, axes.varied_turn(strain));
        let (slides, zero) = (axes.slides, bulk.constant(0.0));
        let moved = turned(three!(|k| strain[3 + k] - self.strain[k]), turn);
        let before = turned(self.stress, turn);
        // The root of twice the energy of the bulk and the spring together.
        let held = three!(|k| match slides[k].any() {
            true => self.stress[k] * (bulk + self.compliance[k]).sqrt(),
            false => zero,
        });
        let (held, whole) = (turned(held, turn), three!(|k| bulk + resistances[k].compliance));
        // The elastic shear strain if the slider holds, and τ.
        let (mut trial, mut shears) = ([zero; 3], [zero; 3]);
        three!(|k| if slides[k].any() {
            trial[k] =
                held[k].mul_add(whole[k].sqrt(), moved[k] - before[k] * bulk).only(slides[k]);
            shears[k] = trial[k] * whole[k].inverse();
        });
        let weakness = three!(|k| resistances[k].weakness[0].larger(resistances[k].weakness[1]));
        let (mut square, mut rubbed, mut work) = (zero, zero, zero);
        let used = three!(|k| shears[k].value() * weakness[k].value());
        let slips = dot(used, used).above(1.0);
        if slips.any() {
            let limited = Slider { trial, whole, weakness }.limited(slips);
            three!(|k| if (slides[k] & slips).any() {
                let slips = slides[k] & slips;
                let slipped = ((shears[k] - limited[k]) * relaxation * whole[k]).only(slips);
                let relaxed = limited[k].mul_add(relaxation, shears[k] * relaxation.complement());
                shears[k] = T::select(slips, relaxed, shears[k]);
                work = slipped.mul_add(shears[k], work);
                if PAIRS[k].0 == 0 {
                    // The weaker of two cracks does nearly all the sliding.
                    let [first, second] = resistances[k].weakness;
                    let mut own = slipped;
                    if first.less(second).any() {
                        let share = (first / second).squared().squared();
                        own = T::select(slips & first.less(second), slipped * share, slipped);
                    }
                    square = own.squared() + square;
                }
            });
            rubbed = square.sqrt();
        }
        let stress = turned(shears, [cos, -sin]);
        let slip = Slip {
            strain: three!(|k| (strain[3 + k] - stress[k] * bulk).only(slides[k])),
            stress,
            compliance: three!(|k| resistances[k].compliance),
        };
        Slid { slip, shears, rubbed, work }
    }
}

impl<S: Plain> Slip<S> {
    /// In the axes that an update ends with, to which its compliances belong already.
    #[inline(always)]
    pub fn turned(&self, turn: [S; 2]) -> Self {
        Self { strain: turned(self.strain, turn), stress: turned(self.stress, turn), ..*self }
    }

    #[inline(always)]
    pub fn energy(&self) -> S {
        dot(self.compliance, three!(|k| self.stress[k].squared())) * 0.5
    }
}

impl Slip<f64> {
    /// Whether it has moved by more than the rounding of itself, or of a strain of this `size`.
    pub fn has_moved(&self, after: &Self, size: f64) -> bool {
        let change = three!(|k| after.strain[k] - self.strain[k]);
        dot(change, change) > 1e-20 * (dot(self.strain, self.strain) + size * size) + 1e-34
    }
}

/// The slider in one update. With a slip of λ τ/τ_max², τ = trial/(whole + λ/τ_max²).
struct Slider<T> {
    trial: [T; 3],
    /// The compliance of the bulk and the spring together.
    whole: [T; 3],
    weakness: [T; 3],
}

mapped!(Slider:; arrays trial[0 1 2] whole[0 1 2] weakness[0 1 2]);

impl<T: Valued> Slider<T> {
    /// τ after a slip of λ = `flow`.
    #[inline(always)]
    fn shears(&self, flow: T) -> [T; 3] {
        three!(|k| self.trial[k] / self.weakness[k].squared().mul_add(flow, self.whole[k]))
    }

    /// τ on the limit, at the points that `slip` because their trial is beyond it.
    #[inline(always)]
    fn limited(&self, slips: T::Mask) -> [T; 3] {
        let (flow, rate) = self.map(Valued::value).flow(slips);
        let flow = self.trial[0].of(flow);
        let shears = self.shears(flow);
        let used = three!(|k| shears[k] * self.weakness[k]);
        self.shears(flow + (dot(used, used).sqrt() - 1.0).scaled(rate))
    }
}

impl<S: Plain> Slider<S> {
    /// λ at the points that `slip`, and its rise for each unit of excess. One over the norm of τ/τ_max
    /// is concave in λ, and linear for a single shear, so Newton's method on that rises to the root
    /// from any lower bound.
    #[inline(always)]
    fn flow(&self, slips: S::Mask) -> (S, S) {
        let Self { trial, whole, weakness } = *self;
        let [a, b, c] =
            three!(|k| (trial[k].abs() * weakness[k] - whole[k]) / (weakness[k].squared() + TINY));
        let (mut flow, mut rate) = (a.positive().larger(b).larger(c), a.constant(0.0));
        for _ in 0..MAX_ITERATIONS {
            let give = three!(|k| (whole[k] + flow * weakness[k].squared()).inverse());
            let squares = three!(|k| (trial[k] * weakness[k] * give[k]).squared());
            let square = squares[0] + squares[1] + squares[2];
            rate = square / dot(squares, three!(|k| weakness[k].squared() * give[k]));
            let exceeds = slips & !(square - 1.0).below(TOLERANCE);
            if !exceeds.any() {
                break;
            }
            flow = flow + ((square.sqrt() - 1.0) * rate).only(exceeds);
        }
        (flow, rate)
    }
}
