//! The extended law: ours, not the paper's.
//!
//! It is made of [`mechanisms`], which [`equations`] puts together and the [`solver`] takes through
//! a step. It builds on the paper's energy and localisation test.

mod constants;
mod equations;
mod mechanisms;
mod solver;
mod state;

pub use constants::{Cracks, Extension};
pub use mechanisms::Compaction;
pub(crate) use mechanisms::{BULK_TURNINGS, Crack, Fixed, LoneCrack, Rotating, Spring};

use crate::prelude::*;
use mechanisms::{BulkLaw, BulkState, hordijk};
use solver::{Course, Effort, Step};

/// Evaluates `$body` with `$C` as the kind of crack that `$cracks` names.
macro_rules! with_crack {
    ($cracks:expr, |$C:ident| $body:expr) => {
        match $cracks {
            Cracks::Rotating => {
                type $C = Rotating;
                $body
            }
            Cracks::Fixed => {
                type $C = Fixed;
                $body
            }
        }
    };
}
use with_crack;

#[derive(Clone, Copy)]
pub(crate) struct Extended<'a> {
    pub concrete: &'a Concrete,
    pub extension: &'a Extension,
    pub compaction: Option<&'a Compaction>,
    /// What a law around this one has put in series with the bulk, for one step.
    pub spring: Option<&'a Spring>,
}

impl Extended<'_> {
    /// The moduli of a sound point, with any spring in series.
    pub fn sound_model(&self) -> Model {
        let compliance = self.spring.map_or(0.0, |spring| spring.compliance);
        self.concrete.model.stiffened((1.0 + compliance).inverse())
    }

    /// The widest band in which a crack does not snap back.
    pub fn widest_crack(&self, fracture: &Fracture) -> f64 {
        let strength = self.extension.tensile_strength;
        hordijk::widest_band(&self.concrete.model, strength, fracture.tensile_energy)
    }

    /// The part of the stress of an element with these `free` components that passes the bulk by, at
    /// the end of a step that has left this state.
    pub fn bypassing(&self, statev: &[f64], free: Free) -> SymTensor {
        let strain = tensor_at(statev, statev::STRAIN_11);
        free.driven(&with_crack!(self.extension.cracks, |C| C::bypassing(
            self,
            statev,
            (free, &strain)
        )))
    }

    /// Takes the step of a point that surely stays sound, and returns the increment with its free
    /// strains.
    #[inline(always)]
    fn stay_sound(&self, like: impl Scalar, free: Free, update: &mut Update) -> Option<SymTensor> {
        let (done, increment) = elastic_step(self, &mut update.view(like), free, true);
        let increment = done.then_some(increment.values())?;
        let end = update.request.strain + offset(slots_of(update.statev)) + increment;
        self.extension.cracks.mark(update.statev, true, (&end, increment.is_zero()));
        Some(increment)
    }

    /// The same with the spring, if there is one. Its energy is not this law's.
    #[inline(never)]
    fn stay_sound_in_series(&self, free: Free, update: &mut Update) -> Option<SymTensor> {
        let Some(spring) = self.spring else { return self.stay_sound(0.0, free, update) };
        let concrete = &Concrete { model: self.sound_model(), ..*self.concrete };
        let increment = Extended { concrete, ..*self }.stay_sound(0.0, free, update)?;
        update.outcome.free_energy /= 1.0 + spring.compliance;
        Some(increment)
    }

    /// The points with fixed cracks that have started, and in whose state and strains no check would find
    /// fault. `size` is the sum of those strains' squares.
    #[inline(always)]
    fn admits<S: Plain>(&self, statev: &[S], free: Free, size: S) -> S::Mask {
        let (slots, Range { least, most, .. }) = (slots_of(statev), PROPS[prop::BAND_WIDTH].range);
        let has_band =
            slots[statev::BAND_WIDTH].at_least(least) & slots[statev::BAND_WIDTH].at_most(most);
        let fit =
            self.concrete.is_usable(slots, size) & has_band & !is_virgin(slots) & agree(slots);
        let fit =
            in_ranges(statev, NSTATV_FIXED..self.state_count(), in_ranges(slots, 0..NSTATV, fit));
        Fixed::admits(statev, free, Cracks::Fixed.written(statev, fit))
    }

    /// Any step of an element that the crack has axes for. Returns the caller's strain at its end.
    fn advance_straight(
        &self,
        effort: &Effort,
        free: Free,
        update: &mut Update,
    ) -> Option<SymTensor> {
        let is_sound = status(slots_of(update.statev)) == Status::Sound;
        if is_sound && let Some(increment) = self.stay_sound_in_series(free, update) {
            return Some(update.request.strain + increment);
        }
        let (cracks, course) = (self.extension.cracks, Course::of(*self, effort, free, update));
        let end = with_crack!(cracks, |C| course.advance::<C>(update))?;
        cracks.mark(update.statev, true, (&end, course.step.is_still()));
        Some(end - offset(slots_of(update.statev)))
    }
}

impl Law for Extended<'_> {
    fn concrete(&self) -> &Concrete {
        self.concrete
    }

    fn state_count(&self) -> usize {
        self.compaction.map_or(self.extension.cracks.state_count(), |_| NSTATV_COMPACTION)
    }

    fn widest_band(&self) -> Option<(usize, f64)> {
        let fracture = self.concrete.fracture?;
        Some(fracture.tightest_limit(&self.concrete.model, Some(self.widest_crack(&fracture))))
    }

    fn check(&self, statev: &[f64]) -> Result<(), Error> {
        self.extension.cracks.check(statev)?;
        check_ranges(statev, NSTATV_FIXED..self.state_count())
    }

    #[inline(always)]
    fn sound_step<T: Scalar>(&self, like: T, free: Free, update: &mut Update) -> Option<SymTensor> {
        let is_sound = update.statev[statev::STATUS] == Status::Sound.code();
        if is_sound && self.extension.cracks.is_written(like, update.statev) {
            self.stay_sound(like, free, update)
        } else {
            None
        }
    }

    #[inline(always)]
    fn sound_steps<T: Real>(
        &self,
        points: &mut impl Points<T>,
        free: Free,
        wanted: T::Mask,
    ) -> (T::Mask, SymTensor<T>) {
        let mut sound = wanted & points.slot(statev::STATUS).equals(Status::Sound.code());
        if sound.any() {
            sound = self.extension.cracks.written(points, sound);
        }
        let (done, increment) = elastic_step(self, points, free, sound);
        if done.any() {
            let end = points.strains()[0] + offset(points) + increment;
            self.extension.cracks.mark(points, done, (&end, increment.is_zero()));
        }
        (done, increment)
    }

    /// By the bulk, which is sound, damaged or crushed. What bypasses it is found one point at a time.
    #[inline(always)]
    fn kind(&self, state: &impl Stored<f64>) -> Option<usize> {
        let is_damaged = usize::from(state.slot(statev::DAMAGE) > 0.0);
        let kind = if state.slot(statev::CRUSH_SHEAR) > 0.0 { 2 } else { is_damaged };
        (self.extension.cracks == Cracks::Fixed).then_some(kind)
    }

    #[inline(always)]
    fn gathered_steps<T: Valued>(
        &self,
        like: T,
        points: &mut Gathered<T::Value>,
    ) -> Option<(T::Mask, Arrival<T::Value>)> {
        let Gathered { ref mut statev, strains: [strain, increment], conditions, free } = *points;
        let fit =
            self.admits(statev, free, strain.contract(&strain) + increment.contract(&increment));
        let slots = slots_of(statev);
        let step = Step { law: *self, free, start: strain + offset(slots), increment, conditions };
        let (done, end) = step.take_together::<Fixed<T::Value>>(like, statev, fit)?;
        Cracks::Fixed.mark(*statev, done, (&end.strain, step.is_still()));
        Some((done, Arrival { strain: end.strain - offset(slots_of(statev)), ..end }))
    }

    /// Neither damage nor a crack starts, and no pore collapses.
    #[inline(always)]
    fn stays_sound<T: Real>(
        &self,
        _: T,
        (strain, end): (&SymTensor<T>, &Invariants<T>),
    ) -> T::Mask {
        let model = &self.concrete.model;
        let (mean, square) = (end.trace * model.bulk, end.square * (2.0 * model.shear).squared());
        let rests = square.below(model.constants.sigma_y.squared())
            & mean.above(self.compaction.map_or(f64::MIN, |pores| -pores.pressure));
        // No pull on a crack exceeds the stress's norm, which settles most points at once.
        let strength = self.extension.tensile_strength;
        let is_small = (mean.squared() * 3.0 + square).below(strength.squared());
        if !(rests & !is_small).any() {
            return rests;
        }
        let stress = (strain.deviator() * mean.constant(2.0 * model.shear)).plus_identity(mean);
        let invariants = &Invariants { trace: mean * 3.0, square };
        rests
            & (is_small
                | with_crack!(self.extension.cracks, |C| C::stays_shut(
                    &stress, invariants, strength
                )))
    }

    fn any_step(&self, update: &mut Update) -> Result<SymTensor, Error> {
        let (effort, request) = (&Effort::full(), update.request);
        let has_axes = |&free: &Free| {
            Free::ELEMENTS.contains(&free)
                && with_crack!(self.extension.cracks, |C| C::suits(update.statev, free))
        };
        if let Some(free) = request.free().filter(has_axes) {
            return self.advance_straight(effort, free, update).ok_or(Error::Internal);
        }
        let solid = |concrete: &Concrete, update: &mut Update| {
            let law = Extended { concrete, ..*self };
            !effort.is_spent() && law.advance_straight(effort, Free::SOLID, update).is_some()
        };
        let end = Mixed { concrete: self.concrete, request, solid }.in_parts(update.statev);
        let end = end.map_err(|error| if effort.is_spent() { Error::Internal } else { error })?;
        Ok(end.commit(update))
    }

    #[inline(always)]
    fn finish_tangent(&self, tangent: &mut Stiffness) {
        if self.concrete.tangent == TangentKind::Stiffened {
            tangent.add_size_of_skew_part();
        }
        self.concrete.finish_tangent(tangent);
    }

    /// Permanent strain depends on the path, so the point is loaded there in proportion.
    fn bear(&self, statev: &mut [f64], stress: &SymTensor) -> Option<SymTensor> {
        const STEPS: u32 = 20;
        // The band is not known yet, and plays no part below the strength.
        let band_width = Some(self.widest_band()?.1);
        let fracture =
            Some(Fracture { relaxation_time: None, band_width, ..self.concrete.fracture? });
        let law = Extended { concrete: &Concrete { fracture, ..*self.concrete }, ..*self };
        let mut strain = SymTensor::ZERO;
        for step in 1..=STEPS {
            let loads = (*stress * (f64::from(step) / f64::from(STEPS))).0.map(Control::Stress);
            let request = &Request { strain, ..Request::rest(Controls::Mixed(loads)) };
            let update = &mut Update { statev, request, outcome: &mut Outcome::default() };
            strain = strain + advance_on(&law, InstructionSet::ANY, update).ok()?;
        }
        (statev[statev::BAND_WIDTH], statev[statev::DISSIPATION]) = (0.0, 0.0);
        (!status(slots_of(statev)).has_failed()).then_some(strain)
    }

    #[inline(never)]
    fn stiffening(&self, state: &impl Stored<f64>, at: [&SymTensor; 2], flat: bool) -> f64 {
        let (model, Some(fracture)) = (&self.concrete.model, &self.concrete.fracture) else {
            return 1.0;
        };
        let sound = if flat { model.constants.young } else { model.bulk + model.shear * 4.0 / 3.0 };
        with_crack!(self.extension.cracks, |C| {
            let law = BulkLaw::new::<C>(self, fracture);
            let bulk = BulkState::read(&law, state);
            let mut own = 1.0;
            if !bulk.variables.is_sound() {
                own = model.stiffest_mode(&bulk.unloading(&law), at[1], flat);
            }
            own + C::added_modulus(self, state, bulk.variables.share()) / sound
        })
    }

    fn strut_share(&self, strain: f64) -> f64 {
        with_crack!(self.extension.cracks, |C| C::STRUT.share(strain))
    }
}
