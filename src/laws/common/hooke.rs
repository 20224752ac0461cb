//! The step of a point that is sound, and surely stays so: Hooke's law, in any element.

use crate::prelude::*;

/// A free strain that changes by less than this share of the strain has not moved.
const ROUNDING: f64 = 1e-14;

impl Model {
    /// Lamé's λ for the components that an element drives, and the share of their trace by which
    /// each of its free normal strains contracts.
    #[inline(always)]
    pub(crate) fn contracted(&self, free: Free) -> (f64, f64) {
        let poisson = self.constants.poisson;
        match (free.0 & 0b111).count_ones() {
            0 => (self.bulk - self.shear * (2.0 / 3.0), 0.0),
            count => {
                let contraction = poisson / (1.0 + poisson * (f64::from(count) - 2.0));
                (2.0 * self.shear * contraction, contraction)
            }
        }
    }

    /// The strain of the sound material under a `stress`.
    #[inline(always)]
    pub(crate) fn sound_strain(&self, stress: &SymTensor) -> SymTensor {
        let Constants { young, poisson, .. } = self.constants;
        (*stress * (1.0 + poisson)).plus_identity(-poisson * stress.trace()) * young.inverse()
    }

    /// The work of a `stress` on that strain.
    #[inline(always)]
    pub(crate) fn sound_work<T: Scalar>(&self, stress: &SymTensor<T>) -> f64 {
        let Constants { young, poisson, .. } = self.constants;
        (stress.contract_quickly(stress) * (1.0 + poisson)
            - stress.trace().value().squared() * poisson)
            * young.inverse()
    }

    /// The same law with moduli that are a `factor` times as great.
    pub(crate) fn stiffened(&self, factor: f64) -> Self {
        let constants = Constants { young: self.constants.young * factor, ..self.constants };
        Self { constants, bulk: self.bulk * factor, shear: self.shear * factor, ..*self }
    }

    /// The sound material's stiffness in an element, as numbers of the kind of `like`.
    #[inline(always)]
    pub(crate) fn sound_stiffness<T: Real>(&self, like: T, free: Free) -> Stiffness<T> {
        let lame = self.contracted(free).0;
        let columns = six!(|j| six!(|i| like.constant(match (i < 3 && j < 3, i == j) {
            _ if free.has(i) || free.has(j) => 0.0,
            (true, true) => lame + 2.0 * self.shear,
            (true, false) => lame,
            (false, true) => self.shear,
            (false, false) => 0.0,
        })));
        Stiffness { columns }
    }
}

/// Takes the step in those of the lanes `wanted` that surely stay sound. Returns them, and the
/// increment with its `free` strains.
#[inline(always)]
pub(crate) fn elastic_step<T: Real>(
    law: &impl Law,
    points: &mut impl Points<T>,
    free: Free,
    wanted: T::Mask,
) -> (T::Mask, SymTensor<T>) {
    let (concrete, model, [strain, increment]) =
        (law.concrete(), &law.concrete().model, points.strains());
    let sound = wanted & points.slot(statev::DAMAGE).or(points.slot(statev::STATUS)).equals(0.0);
    if !sound.any() {
        return (sound, increment);
    }
    let (start, (lame, contraction)) = (strain + offset(points), model.contracted(free));
    let driven = free.driven(&(start + increment));
    let end = free.blend(&driven.plus_identity(driven.trace() * -contraction), &driven);
    let (square, modulus) = (end.contract(&end), start[0].constant(2.0 * model.shear));
    let (size, invariants) =
        (start.contract(&start) + square, Invariants::from_norm(end.trace(), square));
    let sound = sound
        & concrete.is_usable(points, size)
        & law.stays_sound(start.trace(), (&end, &invariants));
    let done = screen::intact(points, sound);
    if done.any() {
        let stress = driven.mul_add(modulus, &SymTensor::spherical(driven.trace() * lame));
        let twice = modulus.mul_add(invariants.square, invariants.trace.squared() * model.bulk);
        points.put_stress(done, &free.driven(&stress), twice * 0.5);
        points.put_tangent(done, &model.sound_stiffness(size, free));
    }
    let rounding = size * (ROUNDING * ROUNDING);
    let gained = six!(|i| (end[i] - start[i]).only(rounding.less((end[i] - start[i]).squared())));
    (done, free.blend(&SymTensor(gained), &increment))
}
