//! One iterate of Newton's method: the equations there, and with each unknown nudged in turn.
//!
//! The bulk's unknowns have the entries 1 to 3 of a row, and the crack's 5 to 7. A register of four
//! entries holds either half, and the other half is evaluated only if it is solved for.

use super::damping::FULL_STEPS;
use super::newton::Problem;
use super::set::{Set, Sets};
use crate::laws::extended::Crack;
use crate::laws::extended::equations::{Each, Evaluation, each_unknown};
use crate::laws::extended::mechanisms::Residual;
use crate::prelude::*;

/// The entries of half a row.
const HALF: usize = Dual::VARIABLES / 2;
/// The entry of each unknown. The first of a row is the residual.
pub(super) const COLUMNS: Each<usize> = [1, 2, 3, 5, 6, 7];

/// Where the equations are evaluated.
pub(super) struct Iterate<S: Real> {
    pub unknowns: Each<S>,
    pub nudges: Each<S>,
    /// Whether the bulk is sound, and has not had to be solved for.
    pub is_hookean: S::Mask,
}

/// The point and its residuals, in one half of the entries or in both.
pub(super) type Nudges<C, V> = (Evaluation<C, Nudged<V>>, Each<Residual<Nudged<V>>>);

/// Finds those at an iterate, on numbers of some kind that have room for the unknowns of a set. It is a
/// function of its own, so that its kilobytes are written in place.
type Evaluator<C, V> =
    fn(&Problem<C>, Nudged<V>, &Iterate<<C as Crack>::Value>, Set) -> Nudges<C, V>;

/// Whether one evaluation in vectors `V` serves the bulk's unknowns and the crack's.
pub(super) const fn holds_both<V: Vector>() -> bool {
    V::LENGTH > HALF
}

/// A way to evaluate an iterate on numbers of the kind of `like`, and when to stop.
pub(super) struct Method<C: Crack, V: Vector> {
    pub like: Nudged<V>,
    /// For a set that has the bulk's unknowns, and for the crack's alone.
    pub of_bulk: Evaluator<C, V>,
    pub of_crack: Evaluator<C, V>,
    /// The share of its scale by which an unknown is nudged.
    pub nudge: f64,
    pub iterations: usize,
    /// A relative correction that is small enough where they shrink swiftly, and [keep
    /// clear](Trial::keeps_clear) of the kinks at zero stress. Across a kink, it would be the error.
    pub smooth_tolerance: f64,
}

impl<C: Crack, V: Vector<Entry = C::Value>> Method<C, V> {
    /// By nudges. An iteration that wanders would magnify their error, and might end at another root, so
    /// it is given up early.
    #[inline(always)]
    pub fn nudging(like: Nudged<V>) -> Self {
        // With this nudge, the slopes' truncation and their rounding are alike.
        let (nudge, iterations, smooth_tolerance) = (3e-8, 2 * FULL_STEPS, 5e-7);
        if C::Value::POINTS == 1 {
            let of_bulk: Evaluator<C, V> =
                |problem, like, at, nudged| apart!(like, problem.nudged(like, at, nudged));
            return Self { like, of_bulk, of_crack: of_bulk, nudge, iterations, smooth_tolerance };
        }
        // Points in lanes have a register for each entry. Compiled for one half, the entries share
        // whatever its nudges do not reach.
        Self {
            like,
            of_bulk: |problem, like, at, _| apart!(like, problem.nudged(like, at, Set::BULK)),
            of_crack: |problem, like, at, _| {
                apart!(like, problem.nudged(like, at, Set::BULK.others()))
            },
            nudge,
            iterations,
            smooth_tolerance,
        }
    }
}

impl<C: Crack<Value = f64>, V: Gradient> Method<C, V> {
    /// By exact derivatives, at about twice the cost. They also serve where rubble is strained so far that
    /// its stress is a small difference of large strains, and no nudge is short enough.
    #[inline(always)]
    pub fn exact(like: Nudged<V>) -> Self {
        let of_bulk: Evaluator<C, V> =
            |problem, like, at, nudged| apart!(like, problem.exactly(like, at, nudged));
        Self { like, of_bulk, of_crack: of_bulk, nudge: 1.0, iterations: 40, smooth_tolerance: 0.0 }
    }
}

impl<C: Crack> Problem<'_, C> {
    /// The equations at an iterate, with the nudges of the unknowns that are `nudged`.
    #[inline(always)]
    fn nudged<V: Vector<Entry = C::Value>>(
        &self,
        like: Nudged<V>,
        Iterate { unknowns, nudges, is_hookean }: &Iterate<C::Value>,
        nudged: Set,
    ) -> Nudges<C, V> {
        let variables = each_unknown!(C, like, |i| match like.of(unknowns[i]) {
            held if nudged.has(i) => Nudged(held.0.raised(COLUMNS[i] % V::LENGTH, nudges[i])),
            held => held,
        });
        self.evaluate(&variables, *is_hookean)
    }

    /// The equations at these values of the `unknowns`.
    #[inline(always)]
    pub(super) fn evaluate<T: Over<C::Value>>(
        &self,
        unknowns: &Each<T>,
        is_hookean: T::Mask,
    ) -> (Evaluation<C, T>, Each<Residual<T>>) {
        let like = unknowns[0];
        let strain = six!(|j| like.of(self.strain[j]));
        let start = (&self.old.like(like), like.constant(self.relaxation));
        self.mechanisms.evaluate(start, (&self.axes, &strain), (unknowns, is_hookean))
    }
}

impl<C: Crack<Value = f64>> Problem<'_, C> {
    /// [`Self::nudged`] to first order, by dual numbers.
    #[inline(always)]
    fn exactly<V: Gradient>(
        &self,
        like: Nudged<V>,
        at: &Iterate<f64>,
        nudged: Set,
    ) -> Nudges<C, V> {
        let zero = Jet { value: 0.0, gradient: like.0.all(0.0) };
        let variables = each_unknown!(C, zero, |i| {
            let gradient =
                zero.gradient.raised(COLUMNS[i] % V::LENGTH, at.nudges[i].only(nudged.has(i)));
            Jet { value: at.unknowns[i], gradient }
        });
        let (point, residuals) = &self.evaluate(&variables, at.is_hookean);
        let moved = {
            #[inline(always)]
            |x: Jet<V>| Nudged(x.gradient) + x.value
        };
        let residuals = six!(|i| {
            let Residual { value, scale, room } = residuals[i];
            Residual { value: moved(value), scale, room }
        });
        (point.map(moved), residuals)
    }
}

/// The evaluations that have the bulk's nudges and the crack's. They may be one.
pub(super) struct Trial<'a, C: Crack, V: Vector>(pub [&'a Nudges<C, V>; 2]);

impl<C: Crack, S: Plain, V: Vector<Entry = S>> Trial<'_, C, V> {
    /// The residual of an `unknown`, and its change for each nudge, in vectors of the kind of `like`.
    #[inline(always)]
    pub fn row<W: Vector<Entry = S>>(&self, like: W, unknown: usize) -> W {
        let halves = each!(half in 0 1 => self.0[half].1[unknown].value.0);
        let values = each!(k in 0 1 2 3 4 5 6 7 => halves[k / HALF].entry(k % V::LENGTH));
        like.with(&values).minus(like.all(values[0]).raised(0, -values[0]))
    }

    /// Whether no normal or principal stress comes near to zero as the unknowns move by so many `nudges`.
    /// A host's iteration on a free face leads to that very point.
    #[inline(always)]
    pub fn keeps_clear(&self, nudges: &Each<S>) -> S::Mask {
        /// The share of itself by which each may change.
        const REACH: f64 = 1e-3;
        let mut is_clear = nudges[0].mask(true);
        six!(|k| {
            let [bulk, crack] = each!(half in 0 1 => {
                let Evaluation { bulk, crack } = &self.0[half].0;
                if k < 3 { &bulk.stress[k % 3] } else { &crack.carried[k % 3] }
            });
            let moved = change(bulk, 0, nudges) + change(crack, 1, nudges);
            is_clear = is_clear & moved.abs().less_eq(bulk.value().abs() * REACH);
        });
        is_clear
    }

    /// The point after the `active` unknowns have moved by so many `nudges`, to first order.
    #[inline(always)]
    pub fn corrected(&self, active: &Sets<S::Mask>, nudges: &Each<S>) -> Evaluation<C, S> {
        let mut point = self.0[0].0.map(Valued::value);
        each!(half in 0 1 => {
            let moves = active.meet([Set::BULK, Set::BULK.others()][half]);
            if moves.any() {
                point.absorb(
                    &self.0[half].0,
                    #[inline(always)]
                    |sum: &mut S, x: &Nudged<V>| *sum = S::select(moves, *sum + change(x, half, nudges), *sum),
                );
            }
        });
        point
    }
}

/// How far a number moves with the unknowns of one `half`, by so many `nudges`.
#[inline(always)]
fn change<V: Vector>(x: &Nudged<V>, half: usize, nudges: &Each<V::Entry>) -> V::Entry {
    let like = x.0.scalar(x.value());
    let changes = three!(|k| like.of(x.0.entry(COLUMNS[3 * half + k] % V::LENGTH) - x.value()));
    dot(three!(|k| like.of(nudges[3 * half + k])), changes).value()
}
