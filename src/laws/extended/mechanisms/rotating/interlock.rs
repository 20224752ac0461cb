//! Shear across a crack: an elastic slider on a frozen plane, in parallel with all the rest.
//!
//! Its limit is τ₀/(1 + (w̄/w₀)²), where w̄ is the widest opening so far. τ₀ and w₀ scale as in the
//! modified compression field theory (Vecchio and Collins, 1986), but the limit falls with the
//! square: with the first power, a wide diagonal crack holds on and a beam barely fails. As the
//! crack closes the slider lets go, and the bulk, which then carries shear itself, takes over.

use crate::laws::extended::mechanisms::End;
use crate::laws::extended::{Extended, Extension};
use crate::prelude::*;

/// The plane freezes at an opening of this share of w₀: about 0.04 mm.
const FREEZING: f64 = 0.09;
/// A crack that runs across a fine mesh is shared among its elements. So w̄ is counted over the band
/// and this many w₀ more: about three aggregates.
const SPREAD: f64 = 120.0;
/// A shear strain of this share of the crack's largest strain reaches the limit.
const SLIP: f64 = 0.125;
/// The slider is no stiffer than this share of E.
const STIFFEST: f64 = 1.0 / 6.0;

/// The constants of interlock.
#[derive(Clone, Copy)]
pub(super) struct Interlock {
    /// τ₀.
    pub strength: f64,
    /// w₀.
    pub width: f64,
    /// The band width h.
    pub band: f64,
    /// E.
    pub young: f64,
    /// The strain that it spans besides the law's: see [`Spring`](super::super::Spring).
    pub hidden: SymTensor,
}

/// Its state. It has no unknown, since it follows from the crack's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slider {
    normal: [f64; 3],
    /// The engineering shear strain on the plane at which it carries nothing.
    slip: [f64; 3],
}

impl Slider {
    pub const TURNINGS: &[Turning] =
        &[Turning::Direction(statev::PLANE_1), Turning::Vector(statev::SLIP_1)];

    #[inline(always)]
    pub fn read(state: &(impl Stored<f64> + ?Sized)) -> Option<Self> {
        let vector = |first: usize| three!(|i| state.slot(first + i));
        let slider = Self { normal: vector(statev::PLANE_1), slip: vector(statev::SLIP_1) };
        (slider.normal != [0.0; 3]).then_some(slider)
    }

    pub fn write(&self, statev: &mut [f64]) {
        put_at(statev, statev::PLANE_1, &self.normal);
        put_at(statev, statev::SLIP_1, &self.slip);
    }

    /// The engineering shear strain on the plane, as a vector in it.
    #[inline(always)]
    fn shear<T: Real>(&self, strain: &SymTensor<T>) -> [T; 3] {
        let (rows, n) = (strain.rows(), self.normal);
        let traction = three!(|i| rows[i][0] * n[0] + rows[i][1] * n[1] + rows[i][2] * n[2]);
        let opening = traction[0] * n[0] + traction[1] * n[1] + traction[2] * n[2];
        three!(|i| (traction[i] - opening * n[i]) * 2.0)
    }

    /// The stress that has this shear on the plane, and nothing else.
    #[inline(always)]
    fn stress<T: Real>(&self, shear: [T; 3]) -> SymTensor<T> {
        let n = self.normal;
        SymTensor(six!(|k| {
            let (i, j) = INDICES[k];
            shear[i] * n[j] + shear[j] * n[i]
        }))
    }
}

impl Interlock {
    /// In a `band` of this width.
    #[inline(always)]
    pub fn new(law: &Extended, band: f64) -> Self {
        let Extension { interlock: strength, interlock_width: width, .. } = *law.extension;
        let hidden = law.spring.map_or(SymTensor::ZERO, |spring| spring.hidden);
        Self { strength, width, band, young: law.concrete.model.constants.young, hidden }
    }

    /// The slider that starts at rest across a crack with this `normal`, if the crack's strain has
    /// reached the `width` for it.
    pub fn freeze(
        &self,
        width: f64,
        normal: [f64; 3],
        strain: (Free, &SymTensor),
    ) -> Option<Slider> {
        let wide = self.strength > 0.0 && width > self.freezing_strain();
        let plane = Slider { normal, slip: [0.0; 3] };
        wide.then(|| Slider { slip: plane.shear(&self.spanned(strain)), ..plane })
    }

    /// The stress of a `slider` with this `stiffness` at the `strain` of its last step.
    pub fn stress(&self, slider: &Slider, stiffness: f64, strain: (Free, &SymTensor)) -> SymTensor {
        let sheared = slider.shear(&self.spanned(strain));
        slider.stress(three!(|i| (sheared[i] - slider.slip[i]) * stiffness))
    }

    /// What it feels of the law's `strain`, in an element with these `free` components.
    fn spanned(&self, (free, strain): (Free, &SymTensor)) -> SymTensor {
        free.driven(&(*strain + self.hidden))
    }

    fn freezing_strain(&self) -> f64 {
        FREEZING * self.width / self.band
    }

    /// The slider's strength and stiffness, beside a crack of largest strain `peak` in a bulk that
    /// crushing has left this `share`.
    #[inline(always)]
    pub fn roughness<T: Real>(&self, peak: T, share: T) -> (T, T) {
        let opening = peak * (self.band / self.width + SPREAD);
        let strength = share * self.strength / (opening.squared() + 1.0);
        let stiffest = share * (STIFFEST * self.young);
        (strength, (strength / (peak * SLIP).floored(TINY)).smaller(stiffest))
    }

    /// Takes the `slider` to the `end` of a step, at the start of which it had the stiffness
    /// `before`. Adds its stress, tangent and energy to the `outcome`, and returns its dissipation.
    #[inline(never)]
    pub fn slide(&self, slider: &mut Slider, before: f64, end: &End, outcome: &mut Outcome) -> f64 {
        with_gradient!(|like| {
            let [width, peak, share] = three!(|i| like.lift(end.gauges[i]));
            let (strength, stiffness) = self.roughness(peak, share);
            let limit = strength * (width / self.freezing_strain()).floored(0.0).capped(1.0);
            let sheared =
                slider.shear(&end.free.driven(&self.spanned((end.free, &end.strain)).varied(like)));
            let trial = three!(|i| sheared[i] - slider.slip[i]);
            let size = dot(trial, trial).sqrt();
            let secant = stiffness.smaller(limit / size.floored(TINY));

            let (stiffness, size) = (stiffness.value(), size.value());
            let stress = slider.stress(three!(|i| trial[i] * secant));
            let mut stiff = stress;
            if end.wants_secant {
                stiff = slider.stress(three!(|i| sheared[i] * stiffness.only(limit.above(0.0))));
            }
            six!(|i| if !end.free.has(i) {
                outcome.stress.0[i] += stress[i].value();
                six!(|j| outcome.tangent.columns[j][i] += stiff[i].partial(j));
            });

            // The share of the trial shear that is elastic.
            let (secant, softened) = (secant.value(), (before - stiffness).max(0.0));
            let held = (secant / stiffness.max(TINY)).min(1.0);
            slider.slip = three!(|i| slider.slip[i] + (1.0 - held) * trial[i].value());
            outcome.free_energy += 0.5 * secant * held * size * size;
            (secant * (1.0 - held) + 0.5 * softened * held * held) * size * size
        })
    }
}
