//! What points of the extended law remember during a step, and how that is kept in their state.

use super::newton::Root;
use crate::laws::extended::equations::{Each, Internal, Mechanisms, has_moved};
use crate::laws::extended::mechanisms::bulk::FLOW;
use crate::laws::extended::mechanisms::{Axes, BulkLaw, BulkState, Stability};
use crate::laws::extended::{Crack, Extended, LoneCrack};
use crate::prelude::*;

pub(crate) struct Memory<'a, C: Crack> {
    pub mechanisms: Mechanisms<'a, C>,
    /// The variables at the start of the step.
    pub start: Internal<C, C::Value>,
    pub bulk: BulkState<C::Value>,
    pub crack: C::Variables<C::Value>,
    pub has_cracked: MaskOf<C::Value>,
    /// The band's width.
    pub band: C::Value,
    pub dissipation: C::Value,
    pub determinant: C::Value,
    /// The fraction of the step at which a point by itself crushed, and the normal of its band.
    pub crushed: Option<(f64, [f64; 3])>,
}

impl<'a, C: Crack<Value = S>, S: Plain> Memory<'a, C> {
    /// From a state whose band width is settled.
    #[inline(always)]
    pub fn read(law: &Extended<'a>, fracture: &Fracture, statev: &[S]) -> Self {
        let (crack, variables) = C::read(law, fracture, statev);
        let (bulk, band) = (BulkLaw::new::<C>(law, fracture), statev[statev::BAND_WIDTH]);
        let state = BulkState::read(&bulk, statev);
        Self {
            mechanisms: Mechanisms { bulk, crack },
            start: Internal { bulk: state.variables, crack: variables },
            bulk: state,
            crack: variables,
            has_cracked: band.mask(false),
            band,
            dissipation: statev[statev::DISSIPATION],
            determinant: band.constant(1.0),
            crushed: None,
        }
    }

    #[inline(always)]
    pub fn internal(&self) -> Internal<C, S> {
        Internal { bulk: self.bulk.variables, crack: self.crack }
    }

    /// The unknowns of a step from a `trial` strain in which nothing changes.
    #[inline(always)]
    pub(super) fn guess(&self, axes: &C::Axes, trial: &SymTensor<S>) -> Each<S> {
        let mut unknowns = [self.band.constant(0.0); _];
        put_at(&mut unknowns, 0, &self.bulk.guess(&self.mechanisms.bulk));
        axes.guess(trial, &mut unknowns[Mechanisms::<C>::OWN..]);
        unknowns
    }

    /// Of a bulk that is damaged at a `root` and has not crushed, if any is. Any other is fully stable.
    #[inline(always)]
    pub(super) fn stability(&self, root: &Root<C>) -> Option<Stability<S>> {
        let (is_damaged, one) =
            (root.at.bulk.variables.damaged.root.above(0.0), self.band.constant(1.0));
        (self.bulk.variables.rubble.is_none() && is_damaged.any()).then_some(())?;
        let mut found = self.mechanisms.bulk.damage.stability(&root.at.bulk, root.unknowns[FLOW]);
        found.margin = S::select(is_damaged, found.margin, one);
        found.band.determinant = S::select(is_damaged, found.band.determinant, one);
        Some(found)
    }

    /// Moves on to the `end` of an implicit update, which has this `stress`.
    #[inline(always)]
    pub(super) fn commit(&mut self, end: &Root<C>, stress: &SymTensor<S>) {
        let dissipated = self.mechanisms.dissipated(&self.internal(), &end.at, &end.axes);
        self.dissipation = self.dissipation + dissipated;
        self.bulk.commit(&end.at.bulk, stress, end.unknowns[FLOW].above(0.0));
        (self.crack, self.has_cracked) = (end.at.crack.variables, end.at.crack.peak.above(0.0));
    }

    /// Whether it, a free `energy` and a `strain` are all finite.
    #[inline(always)]
    pub(super) fn is_finite(&self, energy: S, strain: &SymTensor<S>) -> S::Mask {
        let [a, b, c] = three!(|i| strain[i] + strain[i + 3]);
        (a + b + c + energy + self.dissipation).is_number()
    }

    /// Writes the state at the end of a step.
    #[inline(always)]
    pub(super) fn write(&self, statev: &mut [S]) {
        let (crack, variables, like) = (&self.mechanisms.crack, &self.bulk.variables, self.band);
        let has_crushed = like.mask(variables.rubble.is_some());
        let failed = has_crushed | self.has_cracked;
        if failed.any() {
            let is_new = failed & !has_failed(slots_of(statev));
            if is_new.any() {
                let normal = match self.crushed {
                    Some((_, normal)) => three!(|i| like.constant(normal[i])),
                    None => crack.normal(),
                };
                statev.put_from(is_new, statev::NORMAL_1, normal);
            }
            crack.write((&self.crack, variables.integrity()), failed, statev);
        }
        self.bulk.write(statev);
        let is_damaged = variables.damaged.root.above(0.0) | !self.bulk.permanent.is_zero();
        statev[statev::STATUS] = like.constant(Status::Sound.code());
        statev.put(is_damaged, statev::STATUS, like.constant(Status::Damaged.code()));
        statev.put(self.has_cracked, statev::STATUS, like.constant(Status::FailedInTension.code()));
        statev.put(has_crushed, statev::STATUS, like.constant(Status::FailedInCompression.code()));
        statev[statev::DETERMINANT] =
            self.determinant.positive().floored(f64::MIN_POSITIVE).only(!failed);
        statev[statev::DISSIPATION] = self.dissipation;
    }
}

impl<C: LoneCrack> Memory<'_, C> {
    /// Whether any internal variable has moved by more than its rounding.
    pub(super) fn has_evolved(&self) -> bool {
        has_moved(&self.start.bulk.marks(), &self.bulk.variables.marks())
            || C::has_evolved(&self.start.crack, &self.crack)
    }
}
