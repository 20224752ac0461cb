//! The exact derivatives of a root, on dual numbers. They are found only for a tangent.

use super::newton::Root;
use super::set::Set;
use crate::laws::extended::LoneCrack;
use crate::laws::extended::equations::{Each, Evaluation, Internal, Mechanisms, each_unknown};
use crate::laws::extended::mechanisms::{Components, Cracked, LoneAxes, Slopes};
use crate::prelude::*;

/// The place of what is not varied.
const NONE: usize = Dual::VARIABLES;
/// The derivatives of each variable, and of what is not one.
const UNITS: [Entries; NONE + 1] = {
    let (mut units, mut i) = ([[0.0; _]; _], 0);
    while i < NONE {
        units[i][i] = 1.0;
        i += 1;
    }
    units
};

/// Which variable of a dual number each unknown is, and each strain.
struct Places {
    unknowns: Each<usize>,
    strains: Components<usize>,
}

impl Places {
    const STRAINS: Self = Self { unknowns: [NONE; _], strains: six!(|j| j) };
    const UNKNOWNS: Self = Self { unknowns: six!(|i| i), strains: [NONE; _] };

    /// The strains that these `axes` have, and the `active` unknowns in the places that are left, if
    /// there are enough.
    #[inline(always)]
    fn together<C: LoneCrack>(axes: &C::Axes, active: Set) -> Option<Self> {
        let mut left = Set::of(six!(|j| axes.has(j))).others().0;
        (active.0.count_ones() <= left.count_ones()).then_some(())?;
        let mut unknowns = [NONE; _];
        for i in active.members() {
            unknowns[i] = left.trailing_zeros() as usize;
            left &= left - 1;
        }
        Some(Self { unknowns, strains: six!(|j| if axes.has(j) { j } else { NONE }) })
    }
}

/// The derivatives that one evaluation gives.
struct Varied {
    residuals: Each<Entries>,
    /// Of what the crack carries, and then of the gauges.
    outputs: [Entries; 9],
}

impl<C: LoneCrack> Root<C> {
    /// Its derivatives by the strains, after an update from the `old` variables.
    #[inline(always)]
    pub fn slopes(&self, mechanisms: &Mechanisms<C>, old: &Internal<C, f64>) -> Slopes {
        with_gradient!(|like| {
            let active = self.active.union();
            let together = Places::together::<C>(&self.axes, active);
            let places = together.as_ref().unwrap_or(&Places::UNKNOWNS);
            let at = &self.vary(like, (mechanisms, old), places);
            let mut rows =
                each_unknown!(C, like.gradient, |i| like.gradient.with(&at.residuals[i]));
            let again;
            let (moved, errors) = if together.is_none() {
                again = self.vary(like, (mechanisms, old), &Places::STRAINS);
                let mut errors =
                    each_unknown!(C, like.gradient, |i| like.gradient.with(&again.residuals[i]));
                self.active.eliminate((&mut rows, &Places::UNKNOWNS.unknowns), Some(&mut errors));
                (&again, errors)
            } else {
                self.active.eliminate((&mut rows, &places.unknowns), None);
                (at, rows)
            };
            let mut totals = each!(k in 0 1 2 3 4 5 6 7 8 => like.gradient.with(&moved.outputs[k]));
            each_unknown!(C, (), |i| if active.has(i) {
                each!(k in 0 1 2 3 4 5 6 7 8 => if Self::is_output(k) {
                    totals[k] = errors[i].times_plus(-at.outputs[k][places.unknowns[i] % NONE], totals[k]);
                });
            });
            let kept = like
                .gradient
                .with(&each!(j in 0 1 2 3 4 5 6 7 => f64::from(j < 6 && self.axes.has(j))));
            let [a, b, c, d, e, f, width, peak, share] = each!(k in 0 1 2 3 4 5 6 7 8 => {
                let total = if Self::is_output(k) { totals[k].product(kept) } else { kept.all(0.0) };
                six!(|j| total.entry(j))
            });
            Slopes { carried: [a, b, c, d, e, f], gauges: [width, peak, share] }
        })
    }

    /// Whether this kind of crack needs that one of the [`Varied::outputs`].
    const fn is_output(output: usize) -> bool {
        if output < 6 { output < C::COMPONENTS } else { C::IS_BYPASSED }
    }

    /// One evaluation, with its variables in these `places`. A bulk that is not solved for only
    /// lends its compliance.
    #[inline(always)]
    fn vary<V: Gradient>(
        &self,
        like: Jet<V>,
        (mechanisms, old): (&Mechanisms<C>, &Internal<C, f64>),
        places: &Places,
    ) -> Varied {
        apart!(like, {
            let variable = {
                #[inline(always)]
                |value, place: usize| like.lift(Dual { value, gradient: UNITS[place.min(NONE)] })
            };
            let unknowns =
                each_unknown!(C, like, |i| variable(self.unknowns[i], places.unknowns[i]));
            let strain = six!(|j| variable(self.strain[j], places.strains[j]));
            let start = (&old.like(like), like.constant(self.relaxation));
            let mut residuals = Mechanisms::<C>::no_residuals(like);
            let mut opened =
                mechanisms.open(start, (&self.axes, &strain), &unknowns, &mut residuals);
            self.add_turning(mechanisms, &mut opened.crack, &strain);
            let outputs = each!(k in 0 1 2 3 4 5 6 7 8 => match k {
                _ if !Self::is_output(k) => [0.0; _],
                0..6 => opened.crack.carried[k % 6].gradient.entries(),
                _ => opened.crack.gauges(&opened.grown)[k % 3].gradient.entries(),
            });
            if self.active.union().meets(Set::BULK) {
                mechanisms.load(start, &opened, (&unknowns, false), &mut residuals);
            }
            Varied {
                residuals: each_unknown!(C, [0.0; _], |i| residuals[i].value.gradient.entries()),
                outputs,
            }
        })
    }

    /// The point as a function of whatever its `old` variables, relaxation and `strain` depend on.
    pub fn revaried(
        &self,
        mechanisms: &Mechanisms<C>,
        old: (&Internal<C, Dual>, Dual),
        strain: Components<Dual>,
    ) -> Evaluation<C, Dual> {
        let evaluate = |old: (&_, Dual), strain, unknowns| {
            apart!(old.1, mechanisms.evaluate(old, (&self.axes, &strain), (&unknowns, false)))
        };
        let (held, fix) = (self.unknowns.map(Dual::fixed), |x: Dual| Dual::fixed(x.value));
        let varied = each_unknown!(C, held[0], |i| Dual::variable(held[i].value, i));
        let [mut rows, mut errors] = [
            evaluate((&old.0.map(fix), fix(old.1)), strain.map(fix), varied),
            evaluate(old, strain, held),
        ]
        .map(|(_, residuals)| residuals.map(|residual| residual.value.gradient));
        self.active.eliminate((&mut rows, &Places::UNKNOWNS.unknowns), Some(&mut errors));
        let mut moved = held;
        self.active.union().members().for_each(|i| moved[i].gradient = errors[i].times(-1.0));
        let mut point = evaluate(old, strain, moved).0;
        self.add_turning(mechanisms, &mut point.crack, &strain);
        point
    }

    #[inline(always)]
    fn add_turning<T: Leading>(
        &self,
        mechanisms: &Mechanisms<C>,
        at: &mut Cracked<C, T>,
        strain: &Components<T>,
    ) {
        let (unknowns, bulk) = (&self.unknowns[Mechanisms::<C>::OWN..], &self.at.bulk.variables);
        mechanisms.crack.add_turning(at, (&self.axes, strain), unknowns, (bulk, self.relaxation));
    }
}
