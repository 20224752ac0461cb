//! Fixed cracks: up to three at right angles, each with a softening law of its own.
//!
//! They are in [series](super::series) with the bulk, in [`axes`] that each crack fixes as it forms.
//! Their shears are those of [`sliding`], which the [`roughness`] of their faces limits.

mod axes;
mod lone;
mod roughness;
mod sliding;
mod state;

use super::bulk::Secant;
use super::confinement::Strut;
use super::crushing::SLACK;
use super::series::{Series, Stresses};
use super::{BulkVariables, Components, Crack, Cracked, Ended, Felt, Residual, Unknown, hordijk};
use crate::laws::extended::{Cracks, Extended};
use crate::prelude::*;
use axes::CrackAxes;
use roughness::{Face, Roughness};
use sliding::Slip;

/// A crack's direction is fixed once it has opened by this share of the width at which its stress ends,
const FREEZING: f64 = 0.02;
/// or once its tension exceeds the next one by less than this share of its strength.
const DISTINCT: f64 = 0.25;
/// A crack under less than this share of its strength is shut.
const SHUT: f64 = 1e-10;
/// A slip wears the first crack's faces as this share of it would by opening them. The later ones do
/// not wear: their limits fall so steeply at first that wear and slip would drive each other.
const WEAR: f64 = 0.25;

/// Their constants, and their frame.
#[derive(Clone, Copy)]
pub(crate) struct Fixed<S = f64> {
    /// The softening law of a crack that has not opened.
    fresh: Softening<S>,
    roughness: Roughness<S>,
    /// 2μ.
    modulus: f64,
    /// Their normals, in the order in which they formed.
    frame: Frame<S>,
    /// How many of those no longer turn. The third follows from the other two.
    settled: S,
    /// The cosine and sine by which the step has turned the last two about the first.
    turned: [S; 2],
    /// The strain by which each is open.
    openings: [S; 3],
}

/// The state that their equations change.
#[derive(Clone, Copy)]
pub(crate) struct Opening<T> {
    /// Each one's largest strain so far, and the strain that its softening has caught up with.
    peak: [T; 3],
    relaxed: [T; 3],
    slip: Slip<T>,
}

corrected!(Opening:; arrays peak[0 1 2] relaxed[0 1 2]; parts slip);

/// The cracks in series with the bulk.
#[derive(Clone, Copy)]
pub(crate) struct Strained<T: Real> {
    series: Series<T>,
    stresses: Stresses<T>,
    /// Each one's tension over its strength.
    used: [T; 3],
    openings: [T; 3],
    /// The work of friction in the update.
    friction: T,
}

corrected!(Strained: friction; arrays used[0 1 2] openings[0 1 2]; parts series stresses);

impl<S: Plain> Fixed<S> {
    /// The softening law of the crack `i`.
    #[inline(always)]
    fn softening<T: Over<S>>(&self, variables: &Opening<T>, i: usize) -> Softening<T> {
        let (peak, relaxed) = (variables.peak[i], variables.relaxed[i]);
        let Softening { strength, span, .. } = self.fresh;
        Softening {
            strength: peak.of(strength),
            onset: peak.constant(0.0),
            span: peak.of(span),
            peak,
            relaxed,
        }
    }

    /// The compliance in tension of the splits that damage and crushing open along the compression.
    /// A solver that overshoots the lateral strain of a strut so meets little tension, and returns
    /// before a crack forms.
    #[inline(always)]
    fn slack<T: Valued>(&self, bulk: &BulkVariables<T>) -> T {
        let damage = bulk.damaged.root.squared();
        (damage * (SLACK / self.modulus)).mul_add(damage.complement().inverse(), bulk.slack())
    }

    /// Those of the points `wanted` whose state, which is in range, is one of fixed cracks in an element
    /// with these `free` components.
    #[inline(always)]
    pub fn admits(statev: &[S], free: Free, mut wanted: S::Mask) -> S::Mask {
        state::contradictions(
            statev,
            #[inline(always)]
            |_, does| wanted = wanted & !does,
        );
        wanted & state::suits(statev, free)
    }
}

impl<S: Plain> Crack for Fixed<S> {
    type Value = S;
    type Variables<T: Real> = Opening<T>;
    type Opened<T: Real> = Strained<T>;
    type Axes = CrackAxes<S>;

    const KIND: Cracks = Cracks::Fixed;
    const STRUT: Strut = Strut { intercept: 0.9, slope: 200.0, least: 0.4 };
    const GRINDING: f64 = 0.003;
    /// The growth of each one's largest strain.
    const UNKNOWNS: &[Unknown] = &[Unknown::Growth; 3];

    /// Every principal stress is below the strength.
    #[inline(always)]
    fn stays_shut<T: Real>(stress: &SymTensor<T>, _: &Invariants<T>, strength: f64) -> T::Mask {
        (SymTensor::spherical(stress[0].constant(strength)) - *stress).is_positive_definite()
    }

    #[inline(always)]
    fn read(law: &Extended, fracture: &Fracture, statev: &[S]) -> (Self, Opening<S>) {
        state::read(law, fracture, statev)
    }

    #[inline(always)]
    fn write(&self, variables: (&Opening<S>, S), failed: S::Mask, statev: &mut [S]) {
        state::write(self, variables, failed, statev);
    }

    #[inline(always)]
    fn axes(&self, like: impl Over<S>, free: Free, trial: &SymTensor<S>) -> CrackAxes<S> {
        CrackAxes::of(like, (&self.frame, self.settled), free, trial)
    }

    #[inline(always)]
    fn open<T: Over<S>>(
        &self,
        (old, relaxation): (&Opening<T>, T),
        (bulk, secant): (&BulkVariables<T>, &Secant<T>),
        (axes, strain): (&CrackAxes<S>, Components<T>),
        unknowns: &[T],
        residuals: &mut [Residual<T>],
    ) -> (Cracked<Self, T>, Felt<T>) {
        let (integrity, slack, zero) =
            (bulk.integrity(), self.slack(bulk), relaxation.constant(0.0));
        let new = three!(|i| self.softening(old, i).grown(old.peak[i] + unknowns[i], relaxation));
        let left = three!(|i| hordijk::remaining(&new[i]));
        let strengths = three!(|i| (left[i] * integrity).scaled(self.fresh.strength));
        let weakness = three!(|i| strengths[i].inverse());
        let series =
            Series { bulk: *secant, cracks: three!(|i| new[i].peak.mul_add(weakness[i], slack)) };
        let stresses = series.stresses(three!(|i| strain[i]), axes.driven());
        let tension = stresses.tension();
        let used = three!(|i| tension[i] * weakness[i]);
        let openings = three!(|i| new[i].peak * used[i]);

        let faces = three!(|i| Face {
            is_first: i == 0,
            left: left[i].capped(1.0),
            strength: strengths[i],
            stress: stresses.values[i],
            pressure: tension[i] - stresses.values[i],
            opening: openings[i],
            peak: new[i].peak,
        });
        let (mut slip, mut worn, mut friction) = (Slip::none(zero), zero, zero);
        let mut shears = None;
        if (axes.slides[0] | axes.slides[1] | axes.slides[2]).any() {
            let resistances = three!(|k| {
                let (i, j) = PAIRS[k];
                self.roughness.resistance([&faces[i], &faces[j]], bulk.share(), axes.slides[k])
            });
            let slid = old.slip.slide(axes, &strain, &resistances, secant.deviatoric, relaxation);
            (slip, worn, friction, shears) = (slid.slip, slid.rubbed, slid.work, Some(slid.shears));
        }

        let width = dot(openings, openings).sqrt();
        three!(|i| {
            let (opens, wears) = (
                series.excess(i, tension[i], strengths[i]),
                if i == 0 { worn * WEAR - unknowns[i] } else { -unknowns[i] },
            );
            residuals[i] = Residual::new(opens.larger(wears), new[i].peak.value());
        });

        let peak = three!(|i| new[i].peak);
        let cracked = Cracked {
            variables: Opening { peak, relaxed: three!(|i| new[i].relaxed), slip },
            opened: Strained { series, stresses, used, openings, friction },
            carried: six!(|i| if i < 3 {
                stresses.values[i % 3]
            } else {
                slip.stress[i % 3].only(axes.slides[i % 3])
            }),
            width,
            peak: peak[0].larger(peak[1]).larger(peak[2]),
            branch: stresses.open,
        };
        (cracked, Felt { normal: stresses, shears })
    }

    #[inline(always)]
    fn energy(&self, (at, axes): (&Ended<Self>, &CrackAxes<S>), _: &BulkVariables<S>) -> S {
        at.opened.series.energy(&at.opened.stresses) + at.variables.slip.turned(axes.turn).energy()
    }

    #[inline(always)]
    fn dissipated(
        &self,
        old: &Opening<S>,
        (end, _): (&Ended<Self>, &CrackAxes<S>),
        [before, after]: [&BulkVariables<S>; 2],
    ) -> S {
        let Strained { series, stresses, used, friction, .. } = &end.opened;
        let (first, last) = (before.integrity(), after.integrity());
        // A crack that is worn, or that relaxes, may be under less than its strength.
        let opened = three!(|i| {
            hordijk::dissipated(&self.softening(old, i), &self.softening(&end.variables, i))
        });
        let mut all = (first + last) * 0.5 * dot(opened, three!(|i| used[i].squared()));
        if last.less(first).any() {
            let slack = [self.slack(before), self.slack(after)];
            all = all + series.loosened(stresses, [first, last], slack).only(last.less(first));
        }
        all + friction.positive()
    }

    #[inline(always)]
    fn settle(&mut self, start: &Opening<S>, (end, axes): (&Ended<Self>, &CrackAxes<S>)) {
        let (Strained { stresses, used, openings, .. }, peak) = (&end.opened, end.variables.peak);
        let (tension, settled) = (stresses.tension(), self.settled);
        let [first, second] = each!(i in 0 1 => {
            let is_distinct = (tension[i] * DISTINCT).less((tension[i] - tension[i + 1]) * used[i]);
            let may_turn = is_distinct & settled.mask(i + 1 < axes.driven());
            settled.at_least((i + 1) as f64)
                | peak[i].above(0.0) & !(may_turn & peak[i].less(self.fresh.span * FREEZING))
        });
        // The first crack keeps the direction that it had when it was last open.
        let follows = settled.at_least(1.0) | used[0].at_least(SHUT) | start.peak[0].equals(0.0);
        self.frame = Frame::select(follows, &axes.frame, &self.frame);
        self.turned = each!(i in 0 1 => S::select(follows, axes.turn[i], self.turned[i]));
        self.settled = (settled.constant(1.0).only(second) + 1.0).only(first);
        self.openings = three!(|i| openings[i].positive());
    }

    #[inline(always)]
    fn normal(&self) -> [S; 3] {
        self.frame.axis_of_greatest(self.openings)
    }

    super::crack::numbers_by_field!();
}
