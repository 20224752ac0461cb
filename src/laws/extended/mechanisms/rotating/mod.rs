//! The rotating crack: one softening law, which opens along the tension and turns with it.
//!
//! It is in [series](super::series) with the bulk in the principal [`axes`] of the trial strain. Its [`interlock`]
//! carries shear across it.

mod axes;
mod interlock;

use super::bulk::{CRACK_SHARE, Secant};
use super::confinement::Strut;
use super::crushing::Rubble;
use super::series::{Series, Stresses};
use super::{BulkVariables, Components, Crack, Cracked, End, Ended, Felt};
use super::{LoneAxes, LoneCrack, Residual, Unknown, hordijk};
use crate::laws::extended::equations::{Internal, has_moved};
use crate::laws::extended::{Cracks, Extended};
use crate::prelude::*;
use axes::PrincipalAxes;
use interlock::{Interlock, Slider};

/// Tensions below this share of the greatest add nothing to the force on the crack.
const LONE: f64 = 5e-3;
/// A beam's crack is tied across the beam by this share of E. Nothing else would keep it from
/// turning along the axis and opening without bound.
const TIE: f64 = 1e-4;

/// Its constants are in its softening law, but for those of interlock.
#[derive(Clone, Copy)]
pub(crate) struct Rotating {
    interlock: Interlock,
    slider: Option<Slider>,
    /// Its strain w, and the direction in which it is widest.
    shown: (f64, [f64; 3]),
}

/// The crack in series with the bulk.
#[derive(Clone, Copy)]
pub(crate) struct InSeries<T: Real> {
    series: Series<T>,
    stresses: Stresses<T>,
    /// In a beam, half the difference of its axial and lateral strain, and the square of its shear.
    heading: [T; 2],
}

corrected!(InSeries:; arrays heading[0 1]; parts series stresses);

impl Crack for Rotating {
    type Value = f64;
    type Variables<T: Real> = Softening<T>;
    type Opened<T: Real> = InSeries<T>;
    type Axes = PrincipalAxes;

    const KIND: Cracks = Cracks::Rotating;
    const STRUT: Strut = Strut { intercept: 0.8, slope: 170.0, least: 0.5 };
    const GRINDING: f64 = 0.0;
    /// The growth of its largest strain, and a beam's lateral strain in the plane of its shear.
    const UNKNOWNS: &[Unknown] = &[Unknown::Growth, Unknown::Strain];

    /// The [`pull`] is at most √3 times the greatest tension, which does not exceed σₘ + √⅔ σᵈ.
    #[inline(always)]
    fn stays_shut<T: Real>(_: &SymTensor<T>, stress: &Invariants<T>, strength: f64) -> T::Mask {
        let room = stress.trace * (-1.0 / 3.0) + strength / SQRT_3;
        (stress.square * (2.0 / 3.0)).less(room * room.abs())
    }

    #[inline(always)]
    fn read(law: &Extended, fracture: &Fracture, statev: &[f64]) -> (Self, Softening<f64>) {
        let interlock = Interlock::new(law, statev[statev::BAND_WIDTH]);
        let crack = Self {
            interlock,
            slider: Slider::read(statev).filter(|_| interlock.strength > 0.0),
            shown: (0.0, [0.0; 3]),
        };
        (crack, hordijk::read(law.extension.tensile_strength, fracture, statev))
    }

    #[inline(always)]
    fn write(&self, variables: (&Softening<f64>, f64), failed: bool, statev: &mut [f64]) {
        let (slots, (width, axis)) = (slots_mut(statev), self.shown);
        hordijk::write(variables, (width.max(0.0), axis), (failed, slots));
        show_parted(slots, failed, variables.0, width);
        if let Some(slider) = &self.slider {
            slider.write(statev);
        }
    }

    #[inline(always)]
    fn axes(&self, like: impl Over<f64>, free: Free, trial: &SymTensor) -> PrincipalAxes {
        PrincipalAxes::of(like, free, trial)
    }

    #[inline(always)]
    fn open<T: Over<f64>>(
        &self,
        (old, relaxation): (&Softening<T>, T),
        (bulk, secant): (&BulkVariables<T>, &Secant<T>),
        (axes, strain): (&PrincipalAxes, Components<T>),
        unknowns: &[T],
        residuals: &mut [Residual<T>],
    ) -> (Cracked<Self, T>, Felt<T>) {
        let (new, lateral) = (old.grown(old.peak + unknowns[0], relaxation), unknowns[1]);
        let strength = hordijk::remaining(&new) * new.strength * bulk.integrity();
        let compliance = new.peak / strength;
        let series = Series { bulk: *secant, cracks: [compliance + bulk.slack(); 3] };
        let (stresses, [a, b, c], sideways) = if axes.is_beam() {
            self.beam(&series, [strain[0], strain[1], lateral], bulk.integrity())
        } else {
            let stresses = series.stresses([strain[0], strain[1], strain[2]], axes.driven());
            (stresses, stresses.values, lateral)
        };
        let (pull, zero) = (pull(stresses.tension()), lateral.constant(0.0));
        let width = compliance * pull;

        residuals[0] = Residual::new(series.excess(0, pull, strength), new.peak.value());
        residuals[1] = Residual::new(sideways, CRACK_SHARE.sqrt() * width.value());
        let opened =
            InSeries { series, stresses, heading: [(strain[0] - lateral) * 0.5, strain[1]] };
        let (carried, branch) = ([a, b, c, zero, zero, zero], stresses.open);
        let cracked = Cracked { variables: new, opened, carried, width, peak: new.peak, branch };
        (cracked, Felt { normal: stresses, shears: None })
    }

    /// ½ F w, and the energy of a beam's tie.
    #[inline(always)]
    fn energy(&self, (at, axes): (&Ended<Self>, &PrincipalAxes), bulk: &BulkVariables<f64>) -> f64 {
        at.opened.series.energy(&at.opened.stresses) + self.tie_energy(at, axes, bulk)
    }

    #[inline(always)]
    fn dissipated(
        &self,
        old: &Softening<f64>,
        (end, axes): (&Ended<Self>, &PrincipalAxes),
        [before, after]: [&BulkVariables<f64>; 2],
    ) -> f64 {
        let (first, last) = (before.integrity(), after.integrity());
        let InSeries { series, stresses, .. } = &end.opened;
        let tension = stresses.tension();
        let mut opened = hordijk::dissipated(old, &end.variables);
        if opened > 0.0 {
            // Under biaxial tension there are two cracks' worth.
            opened *=
                0.5 * (first + last) * (dot(tension, tension) / pull(tension).squared()).max(1.0);
        }
        if last >= first {
            return opened;
        }
        opened
            + series.loosened(stresses, [first, last], [before.slack(), after.slack()])
            + self.tie_energy(end, axes, after) * (first / last - 1.0)
    }

    #[inline(always)]
    fn settle(&mut self, _: &Softening<f64>, (end, axes): (&Ended<Self>, &PrincipalAxes)) {
        let strains = end.opened.series.strains(&end.opened.stresses);
        self.shown = (end.width, axes.principal(end).axis_of_greatest(strains));
    }

    fn normal(&self) -> [f64; 3] {
        self.shown.1
    }

    super::crack::numbers_by_field!();
}

impl LoneCrack for Rotating {
    const COMPONENTS: usize = 3;
    const IS_BYPASSED: bool = true;
    const TURNINGS: &[Turning] = Slider::TURNINGS;

    #[inline(always)]
    fn bypass(&mut self, start: &Internal<Self, f64>, end: &End, outcome: &mut Outcome) -> f64 {
        let Some(slider) = &mut self.slider else {
            let peak = end.gauges[1].value;
            self.slider = self.interlock.freeze(peak, self.shown.1, (end.free, &end.strain));
            return 0.0;
        };
        let before = self.interlock.roughness(start.crack.peak, start.bulk.share()).1;
        self.interlock.slide(slider, before, end, outcome)
    }

    fn bypassing(law: &Extended, statev: &[f64], strain: (Free, &SymTensor)) -> SymTensor {
        let slider = Slider::read(statev).zip(law.concrete.fracture.as_ref());
        slider.map_or(SymTensor::ZERO, |(slider, fracture)| {
            let (Self { interlock, .. }, softening) = Self::read(law, fracture, statev);
            let share = Rubble::read(statev).map_or(1.0, |rubble| rubble.share);
            interlock.stress(&slider, interlock.roughness(softening.peak, share).1, strain)
        })
    }

    /// That of a slider that holds.
    #[inline(always)]
    fn added_modulus(law: &Extended, state: &impl Stored<f64>, share: f64) -> f64 {
        let interlock = Interlock::new(law, state.slot(statev::BAND_WIDTH));
        let holds = Slider::read(state).is_some() && state.slot(statev::OPENING) > 0.0;
        interlock.roughness(state.slot(statev::CRACK_PEAK), share).1.only(holds)
    }

    fn has_evolved(before: &Softening<f64>, after: &Softening<f64>) -> bool {
        has_moved(&[before.peak, before.relaxed], &[after.peak, after.relaxed])
    }
}

impl Rotating {
    /// A beam is in plane stress, in the plane of its axis and its shear. Returns the stresses, what
    /// it carries, and the lateral stress that is out of balance, as a strain.
    #[inline(always)]
    fn beam<T: Leading>(
        &self,
        series: &Series<T>,
        [axial, shear_square, lateral]: [T; 3],
        integrity: T,
    ) -> (Stresses<T>, [T; 3], T) {
        let (centre, half) = ((axial + lateral) * 0.5, (axial - lateral) * 0.5);
        let radius = (half.squared() + shear_square).sqrt();
        let stresses = series.stresses([centre + radius, centre - radius, radius.constant(0.0)], 2);
        let modulus = series.shear_modulus(&stresses, (0, 1));
        let mean = (stresses.values[0] + stresses.values[1]) * 0.5;
        let (along, across) = (mean + modulus * half, mean - modulus * half);

        let [first, second, _] = three!(|i| stresses.tension()[i] * series.cracks[i]);
        let opening = (first + second - (first - second) * half / radius.floored(TINY)) * 0.5;
        let tied = opening * integrity * (TIE * self.interlock.young);
        (stresses, [along, modulus, across], (across + tied) * series.bulk.deviatoric)
    }

    fn tie_energy(&self, at: &Ended<Self>, axes: &PrincipalAxes, bulk: &BulkVariables<f64>) -> f64 {
        let stress = at.carried[2].only(axes.is_beam());
        0.5 * stress.squared() / (TIE * self.interlock.young * bulk.integrity())
    }
}

/// The force F that the principal tensions put on the crack: their norm of order eight. That is
/// nearly the greatest, so that equi-biaxial tension cracks at 0.92 ft, and it has no kink.
#[inline(always)]
fn pull<T: Leading>(tension: [T; 3]) -> T {
    let [a, b, c] = three!(|i| tension[i].value());
    let greatest = a.max(b).max(c);
    if greatest <= 0.0 || a + b + c - greatest <= LONE * greatest {
        // The others vanish in rounding.
        return if a == greatest {
            tension[0]
        } else if b == greatest {
            tension[1]
        } else {
            tension[2]
        };
    }
    let [a, b, c] = three!(|i| (tension[i] * (1.0 / greatest)).squared().squared().squared());
    (a + b + c).sqrt().sqrt().sqrt() * greatest
}
