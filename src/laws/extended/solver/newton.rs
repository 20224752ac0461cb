//! Solving the equations of a step: Newton's method, with the slopes of a [`Trial`].

use super::damping::{Damping, Progress};
use super::set::{Set, Sets};
use super::trial::{COLUMNS, Iterate, Method, Trial, holds_both};
use crate::laws::extended::Crack;
use crate::laws::extended::equations::{Each, Evaluation, Internal, Mechanisms, each_unknown};
use crate::laws::extended::mechanisms::bulk::{COMPLIANCE, FLOW};
use crate::laws::extended::mechanisms::{Axes, Components, Unknown};
use crate::prelude::*;
use std::hint::black_box;

/// The relative correction at which the iteration stops. That correction is still applied, so the
/// error is its square.
const TOLERANCE: f64 = 5e-9;
/// A correction that leaves less of a mechanism than this many times the slopes' rounding has taken it
/// back to zero. What is left must not count as a crack.
const CANCELLED: f64 = 100.0;
/// An equation that is met to this share holds without its unknown being solved for.
const SETTLED: f64 = 1e-14;

/// The equations of one implicit update.
pub(super) struct Problem<'a, C: Crack> {
    pub mechanisms: &'a Mechanisms<'a, C>,
    pub old: &'a Internal<C, C::Value>,
    pub relaxation: f64,
    pub axes: C::Axes,
    /// The trial strain in the `axes`.
    pub strain: Components<C::Value>,
    /// A criterion that is exceeded by less than this share is met.
    pub tolerance: f64,
}

/// Their solution.
pub(super) struct Root<C: Crack> {
    /// The points at which it has been found. A point by itself has a root only if it has.
    pub is_found: MaskOf<C::Value>,
    pub unknowns: Each<C::Value>,
    pub at: Evaluation<C, C::Value>,
    /// Those of the [`Problem`].
    pub axes: C::Axes,
    pub strain: Components<C::Value>,
    pub relaxation: f64,
    /// The unknowns that are solved for. The others stay as they are.
    pub active: Sets<MaskOf<C::Value>>,
}

/// How Newton's method gets its slopes.
#[derive(Clone, Copy)]
pub(super) enum Derivatives {
    /// By [`Method::nudging`].
    Nudged,
    /// By [`Method::exact`].
    Exact,
}

/// Newton's correction of an iterate.
struct Correction<S: Real> {
    active: Sets<S::Mask>,
    /// Where a mechanism had to be left out that would have run backwards.
    is_held: S::Mask,
    /// Of each unknown, in nudges.
    moves: Each<S>,
}

impl<C: Crack<Value = f64>> Problem<'_, C> {
    /// Newton's method on the unknowns that are `free`, with some `derivatives`. It puts any `root` in place.
    #[inline(never)]
    pub fn converge(
        &self,
        (guess, free): (&Each<f64>, Set),
        derivatives: Derivatives,
        root: &mut Option<Root<C>>,
    ) {
        with_gradient!(|wide| {
            let (like, row) = (Nudged(wide.gradient.register()), wide.gradient);
            let method = match derivatives {
                Derivatives::Nudged => Method::nudging(like),
                Derivatives::Exact => Method::exact(like),
            };
            self.iterate_on((method, row), (guess, free), true, root)
        });
    }
}

impl<C: Crack<Value = S>, S: Plain> Problem<'_, C> {
    pub const KINDS: Each<Unknown> = Mechanisms::<C>::KINDS;

    /// The unknowns that this step has.
    #[inline(always)]
    pub fn all(&self) -> Set {
        Set::first(Mechanisms::<C>::OWN + self.axes.unknowns())
    }

    /// Newton's method with an active set at the points that are `sought`. It eliminates in vectors of
    /// the kind of `row`.
    ///
    /// A point that has converged repeats its last iteration while it waits for the others. So its root
    /// does not depend on them.
    #[inline(always)]
    pub fn iterate_on<V: Vector<Entry = S>>(
        &self,
        (method, row): (Method<C, V>, impl Vector<Entry = S>),
        (guess, free): (&Each<S>, Set),
        mut sought: S::Mask,
        root: &mut Option<Root<C>>,
    ) -> Option<()> {
        let (Method { like, of_bulk, of_crack, nudge, iterations, smooth_tolerance }, zero) =
            (method, guess[0].constant(0.0));
        // With the compliance held, the flow is whatever gives that compliance.
        let follows = free.has(FLOW) && !free.has(COMPLIANCE);
        let is_hookean = zero.mask(free == self.all()) & self.old.bulk.is_sound();
        let mut at =
            Iterate { unknowns: *guess, nudges: self.first_nudges(guess, nudge), is_hookean };
        let (mut iteration, mut damping) = (0, Damping::new(zero));
        while iteration < iterations {
            let (evaluate, nudged) = match (sought & !at.is_hookean).any() {
                false => (of_crack, Set::BULK.others()),
                true => (of_bulk, if holds_both::<V>() { free } else { Set::BULK }),
            };
            // It is borrowed in place, since a move would copy some kilobytes.
            let first @ (point, residuals) = &evaluate(self, like, &at, nudged);
            let mut values = each_unknown!(C, zero, |i| residuals[i].value.value());
            if follows {
                values[FLOW] = values[COMPLIANCE];
            }
            let scales = each_unknown!(C, zero, |i| residuals[i].scale);
            let (wanted, yields) = self.wanted(&at, (&values, &scales), (free, sought));
            if yields.any() {
                at.is_hookean = at.is_hookean & !yields;
                continue;
            }
            iteration += 1;
            if follows && (wanted.0[FLOW] & self.old.bulk.is_flat(at.unknowns[FLOW])).any() {
                at.unknowns[FLOW] = values[FLOW].capped(1.0).sqrt() * 0.1;
                continue;
            }
            let second = match !holds_both::<V>()
                && nudged == Set::BULK
                && wanted.meet(Set::BULK.others()).any()
            {
                true => &of_crack(self, like, &at, Set::BULK.others()),
                false => first,
            };
            // If the compiler saw that choice, it would copy every number of either.
            let trial = Trial([first, if holds_both::<V>() { first } else { black_box(second) }]);

            let Correction { active, is_held, moves } =
                Self::correction(row, (&trial, follows), &at.unknowns, wanted);
            let step = each_unknown!(C, zero, |i| moves[i] * at.nudges[i]);
            let relative = each_unknown!(C, zero, |i| step[i] / scales[i]);
            let [a, b, c] = three!(|i| relative[i].abs() + relative[i + 3].abs());
            let size = a + b + c;
            sought = sought & size.is_number();

            let mut is_small = size.below(TOLERANCE);
            let may_stop = size.below(smooth_tolerance) & damping.is_swift(size) & !is_small;
            if may_stop.any() {
                is_small = is_small | may_stop & trial.keeps_clear(&moves);
            }
            let progress = Progress { iteration, relative, size, branch: point.crack.branch };
            let length = damping.length((&step, residuals), &progress, !is_small);
            let mut has_converged = is_small;
            let next = each_unknown!(C, zero, |i| match at.unknowns[i] + length * step[i] {
                next if Self::KINDS[i].is_bounded() => {
                    let stops = next.less(at.unknowns[i] * (CANCELLED * f64::EPSILON / nudge));
                    has_converged = has_converged & !stops;
                    next.only(!stops)
                }
                next => next,
            });
            if !(sought & !has_converged).any() || iteration == iterations {
                let is_found = sought & has_converged & !is_held;
                is_found.any().then_some(())?;
                let Self { axes, strain, relaxation, .. } = *self;
                let at = trial.corrected(&active, &moves);
                *root =
                    Some(Root { is_found, unknowns: next, at, axes, strain, relaxation, active });
                return Some(());
            }
            let goes_on = (!has_converged).where_any();
            each_unknown!(C, (), |i| {
                at.unknowns[i] = S::select(goes_on, next[i], at.unknowns[i]);
                at.nudges[i] =
                    S::select(goes_on, (scales[i] + next[i].abs()) * nudge, at.nudges[i]);
            });
        }
        None
    }

    /// The nudges of a `guess`, before any evaluation has given the unknowns' scales.
    #[inline(always)]
    fn first_nudges(&self, guess: &Each<S>, nudge: f64) -> Each<S> {
        let strain = self.axes.size(&self.strain) + TINY;
        each_unknown!(C, strain, |i| match Self::KINDS[i] {
            Unknown::Flow => guess[i] + 0.25,
            Unknown::Compliance => guess[i],
            Unknown::Strain | Unknown::Growth => guess[i].abs() + strain,
        } * nudge)
    }

    /// Those of the `free` unknowns that must be solved for `at` an iterate, whose residuals have these
    /// `values` and `scales`. Also returns the points at which the bulk is no longer Hooke's.
    #[inline(always)]
    fn wanted(
        &self,
        at: &Iterate<S>,
        (values, scales): (&Each<S>, &Each<S>),
        (free, sought): (Set, S::Mask),
    ) -> (Sets<S::Mask>, S::Mask) {
        let never = sought & !sought;
        let mut yields = never;
        let wanted = each_unknown!(C, never, |i| {
            let (is_bounded, is_flow) =
                (Self::KINDS[i].is_bounded(), Self::KINDS[i] == Unknown::Flow);
            let unit = if is_flow { values[i].constant(1.0) } else { scales[i] };
            let acts = at.unknowns[i].above(0.0) | (unit * self.tolerance).less(values[i]);
            let wanted = if !free.has(i) {
                never
            } else if is_bounded {
                sought & acts
            } else {
                sought
            };
            if Set::BULK.has(i) {
                let is_settled = values[i].abs().less_eq(scales[i] * SETTLED);
                yields = yields | if is_bounded { wanted } else { wanted & !is_settled };
                wanted & !at.is_hookean
            } else {
                wanted
            }
        });
        (Sets(wanted), yields & at.is_hookean)
    }

    /// Of those `unknowns` that are `wanted`, from a `trial`. The flow has the compliance's equation if it
    /// `follows` that.
    #[inline(always)]
    fn correction<V: Vector<Entry = S>>(
        like: impl Vector<Entry = S>,
        (trial, follows): (&Trial<C, V>, bool),
        unknowns: &Each<S>,
        mut active: Sets<S::Mask>,
    ) -> Correction<S> {
        let zero = unknowns[0].constant(0.0);
        let (mut is_held, mut was_asked): (_, Each<_>) = (zero.mask(false), [zero.mask(false); _]);
        if !active.meet(Set::first(Mechanisms::<C>::COUNT)).any() {
            return Correction { active, is_held, moves: [zero; _] };
        }
        loop {
            let rows = &mut each_unknown!(C, like, |i| match active.0[i].any() {
                true if i == FLOW && follows => trial.row(like, COMPLIANCE),
                true => trial.row(like, i),
                false => like,
            });
            active.eliminate((rows, &COLUMNS), None);
            let moves = each_unknown!(C, zero, |i| (-rows[i].entry(0)).only(active.0[i]));
            // While the others are far off, a mechanism may be asked to run backwards. Each is asked once.
            let mut holds = zero.mask(false);
            each_unknown!(C, (), |i| if Self::KINDS[i].is_bounded() {
                let is_due = !(was_asked[i] | holds);
                let is_first = is_due & unknowns[i].equals(0.0) & moves[i].below(0.0);
                (active.0[i], holds) = (active.0[i] & !is_first, holds | is_first);
                was_asked[i] = was_asked[i] | is_due;
            });
            if !holds.any() {
                return Correction { active, is_held, moves };
            }
            is_held = is_held | holds;
        }
    }
}
