//! Time around the extended law: [`creep`] and [`shrinkage`] in series with it, and strengths that
//! rise with the [`rate`].
//!
//! Over one step, creep is a strain that is known beforehand and a linear [`Spring`]. The extended law
//! solves the step with that spring, so there is no iteration here. What creep and shrinkage have
//! taken of the host's strain is then kept in the state's offset.

mod compliance;
mod constants;
mod creep;
mod pace;
mod rate;
mod shrinkage;

pub use constants::{Cement, Exposure, TimeEffects};
pub(crate) use rate::widest_band_at;

use super::extended::{Extended, Spring};
use crate::prelude::*;
use creep::{Chain, unit_slot};
use rate::Hastened;

/// The longest time, in seconds, that a step or an analysis may take. It is beyond any that means
/// something, and keeps the formulas finite.
const LONGEST: f64 = 1e30;

pub(crate) const TURNINGS: &[Turning] = &each!(i in 0 1 2 3 4 5 6 7 8 9 10 11 => Turning::Tensor(match i {
    10 => statev::BULK_STRESS_11,
    11 => statev::CREEP_11,
    unit => unit_slot(unit),
}));

#[derive(Clone, Copy)]
pub(crate) struct Timed<'a> {
    pub inner: Extended<'a>,
    pub time: &'a TimeEffects,
}

impl Timed<'_> {
    /// The step's duration in seconds. A host may ask for a tangent in no time, but one that moves a
    /// point so has not passed its time.
    fn seconds(&self, request: &Request) -> Result<f64, Error> {
        let value = request.conditions.duration;
        let is_still =
            request.free().is_some_and(|free| free.driven(&request.increment) == SymTensor::ZERO);
        let is_time =
            (0.0..=LONGEST / self.time.unit).contains(&value) && (value > 0.0 || is_still);
        is_time.then_some(value * self.time.unit).ok_or(Error::NoTime { value })
    }

    fn chain(&self, seconds: f64, duration: f64) -> Option<Chain> {
        Some(Chain::new(self.time.exposure.as_ref()?, self.time.creep?, seconds, duration))
    }

    /// Starts the clock of a point. It may have an initial stress, or have run without these options.
    /// Its stress then counts as put on at this moment.
    #[cold]
    fn start(&self, statev: &mut [f64], request: &Request) -> Result<(), Error> {
        let free = request.free().unwrap_or(Free::SOLID);
        let rest = &Request { strain: request.strain, ..Request::rest(Controls::Element(free)) };
        let (mut copy, mut outcome): (Statev, _) = (padded(statev), Outcome::default());
        self.inner.any_step(&mut Update {
            statev: &mut copy,
            request: rest,
            outcome: &mut outcome,
        })?;
        let stress = outcome.stress - self.inner.bypassing(&copy, free);
        put_at(statev, statev::BULK_STRESS_11, &stress.0);
        self.chain(0.0, 0.0).inspect(|chain| chain.start(&stress, statev));
        Ok(())
    }
}

impl Law for Timed<'_> {
    fn concrete(&self) -> &Concrete {
        self.inner.concrete
    }

    fn state_count(&self) -> usize {
        match (self.time.creep, self.time.shrinkage) {
            (Some(_), _) => NSTATV_CREEP,
            (None, Some(_)) => NSTATV_SHRINKAGE,
            (None, None) => NSTATV_RATE,
        }
    }

    fn widest_band(&self) -> Option<(usize, f64)> {
        self.inner.widest_band()
    }

    fn check(&self, statev: &[f64]) -> Result<(), Error> {
        self.inner.check(statev)?;
        const ALL: Limits<{ NSTATV_CREEP - statev::SECONDS }> = Limits::from_slot(statev::SECONDS);
        let is_fit = self.time.creep.is_some()
            && with_scalar!(InstructionSet::ANY, |like| {
                like.all_within(&statev[statev::SECONDS..], &ALL.least, &ALL.most)
            });
        if is_fit { Ok(()) } else { check_ranges(statev, statev::SECONDS..self.state_count()) }
    }

    /// Even a sound point moves its clock on.
    #[inline(always)]
    fn sound_step<T: Scalar>(&self, _: T, _: Free, _: &mut Update) -> Option<SymTensor> {
        None
    }

    #[inline(always)]
    fn stays_sound<T: Real>(&self, start: T, _: (&SymTensor<T>, &Invariants<T>)) -> T::Mask {
        start.below(f64::NEG_INFINITY)
    }

    fn any_step(&self, update: &mut Update) -> Result<SymTensor, Error> {
        let Update { statev, request, outcome } = update;
        let (model, time) = (&self.inner.concrete.model, self.time);
        let (now, seconds) = (statev[statev::SECONDS].min(LONGEST), self.seconds(request)?);
        if now == 0.0 {
            self.start(statev, request)?;
        }
        let (stress, chain) = (tensor_at(statev, statev::BULK_STRESS_11), self.chain(now, seconds));
        let shrunk =
            time.shrinkage.zip(time.exposure.as_ref()).map_or(0.0, |(factor, exposure)| {
                factor * shrinkage::between(exposure, [now, now + seconds])
            });
        // The creep that comes if the stress is held, and the spring's strain under that stress.
        let [pending, held] = chain.as_ref().map_or([SymTensor::ZERO; 2], |chain| {
            let pending = with_scalar!(InstructionSet::ANY, |like| chain.pending(like, statev));
            [pending, stress * chain.compliance].map(|it| model.sound_strain(&it))
        });
        let spring = chain.as_ref().map(|chain| Spring {
            compliance: chain.compliance,
            hidden: tensor_at(statev, statev::CREEP_11) + pending - held,
        });

        let (law, own) =
            (Extended { spring: spring.as_ref(), ..self.inner }, pending.plus_identity(shrunk));
        let step = &Request {
            strain: request.strain + held,
            increment: request.increment - own,
            ..**request
        };
        let inner = &mut Update { statev, request: step, outcome };
        let end = if time.rate {
            Hastened { law, seconds, stress }.take(inner)
        } else {
            law.any_step(inner)
        }?;

        let reached = outcome.stress - law.bypassing(statev, request.free().unwrap_or(Free::SOLID));
        let mut crept = pending;
        if let Some(chain) = &chain {
            let sprung = model.sound_strain(&(reached * chain.compliance));
            crept = pending + (sprung - held);
            add_at(statev, statev::STRAIN_11, &(sprung * -1.0));
            with_scalar!(InstructionSet::ANY, |like| chain.finish(
                (like, model),
                [stress, reached],
                &crept,
                statev
            ));
            outcome.free_energy = (outcome.free_energy + statev[statev::CREEP_ENERGY]).max(0.0);
        }
        if time.shrinkage.is_some() {
            statev[statev::SHRINKAGE] += shrunk;
        }
        add_at(statev, statev::OFFSET_11, &(crept.plus_identity(shrunk) * -1.0));
        put_at(statev, statev::BULK_STRESS_11, &reached.0);
        statev[statev::SECONDS] = now + seconds;
        Ok(end - held + own)
    }

    #[inline(always)]
    fn finish_tangent(&self, tangent: &mut Stiffness) {
        self.inner.finish_tangent(tangent);
    }

    fn bear(&self, statev: &mut [f64], stress: &SymTensor) -> Option<SymTensor> {
        self.inner.bear(statev, stress)
    }

    fn stiffening(&self, state: &impl Stored<f64>, at: [&SymTensor; 2], flat: bool) -> f64 {
        self.inner.stiffening(state, at, flat)
    }

    fn aged(&self, state: &impl Stored<f64>, stiffening: f64) -> f64 {
        let Some(exposure) = self.time.creep.and(self.time.exposure) else { return stiffening };
        let ageing = compliance::ageing(&exposure, exposure.age_after(state.slot(statev::SECONDS)));
        Spring::in_series(stiffening.max(1.0).inverse(), ageing).inverse()
    }

    fn strut_share(&self, strain: f64) -> f64 {
        self.inner.strut_share(strain)
    }
}
