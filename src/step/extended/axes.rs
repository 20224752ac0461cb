//! The axes in which a step of each kind of element is a problem in three numbers.

use crate::extended::{Balance, Section};
use crate::numeric::{Dual, Gradient, Real, Scalar, TINY, each, six, three};
use crate::step::controls::Controls;
use crate::step::{Control, Free, Step};
use crate::tensor::{Frame, PAIRS, Spectrum, Stiffness, SymTensor};

const COORDINATES: [[f64; 3]; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// A kind of element, by its stress-free components.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Solid = 0,
    PlaneStress = 0b11_0100,
    Truss = 0b11_1110,
    PlaneBeam = 0b11_0110,
    SpaceBeam = 0b10_0110,
}

impl Kind {
    #[inline(always)]
    pub fn with(free: Free) -> Option<Self> {
        [Self::Solid, Self::PlaneStress, Self::Truss, Self::PlaneBeam, Self::SpaceBeam]
            .into_iter()
            .find(|kind| kind.free() == free)
    }

    /// The kind that has these controls, if one does.
    pub fn of(controls: Option<&[Control; 6]>) -> Option<Self> {
        let Some(controls) = controls else { return Some(Self::Solid) };
        let bits = controls.iter().enumerate().try_fold(0, |bits, (i, control)| match control {
            Control::Strain => Some(bits),
            Control::Free => Some(bits | 1 << i),
            _ => None,
        });
        Self::with(Free(bits?))
    }

    #[inline(always)]
    pub fn free(self) -> Free {
        Free(self as u8)
    }
}

/// A step of one kind of element, in the law's own strain.
pub(crate) struct Straight {
    pub kind: Kind,
    /// The strain at the start. Its stress-free components are only a first guess.
    pub start: SymTensor,
    pub increment: SymTensor,
    pub duration: f64,
}

impl Straight {
    #[inline(always)]
    pub fn is_still(&self) -> bool {
        self.kind.free().blend(&SymTensor::ZERO, &self.increment) == SymTensor::ZERO
    }
}

/// The principal axes of a trial strain or, in a beam, its axis and the direction of its shear.
#[derive(Clone, Copy, Debug)]
pub(super) struct Axes {
    kind: Kind,
    pub frame: Frame<f64>,
}

impl Axes {
    #[inline(always)]
    pub fn of(like: impl Scalar, kind: Kind, trial: &SymTensor) -> Self {
        let frame = match kind {
            Kind::Solid => {
                let axes = Spectrum::of(&trial.like(like)).frame.0;
                Frame(three!(|i| three!(|j| axes[i][j].value())))
            }
            Kind::PlaneStress => turned(&Frame(COORDINATES), 0.5 * (trial[0] - trial[1]), trial[3]),
            Kind::Truss => Frame(COORDINATES),
            Kind::PlaneBeam | Kind::SpaceBeam => {
                let [cos, sin] = unit(trial[3], trial[4].only(kind == Kind::SpaceBeam));
                Frame([COORDINATES[0], [0.0, cos, sin], [0.0, -sin, cos]])
            }
        };
        Self { kind, frame }
    }

    #[inline(always)]
    pub fn section(&self) -> Section {
        match self.kind {
            Kind::Solid => Section::Principal(3),
            Kind::PlaneStress => Section::Principal(2),
            Kind::Truss => Section::Principal(1),
            Kind::PlaneBeam | Kind::SpaceBeam => Section::Beam,
        }
    }

    /// The strains that the section names, to first order around the one that gave the axes.
    #[inline(always)]
    pub fn strain<T: Real>(&self, trial: &SymTensor<T>) -> [T; 3] {
        let zero = trial[0].constant(0.0);
        match self.section() {
            Section::Principal(driven) => {
                three!(|i| if i < driven {
                    component(&self.frame.projector(i), trial)
                } else {
                    zero
                })
            }
            Section::Beam => {
                let across = trial[4].only(zero.equals(f64::from(self.kind == Kind::PlaneBeam)));
                [trial[0], trial[3].squared() + across.squared(), zero]
            }
        }
    }

    /// A beam's lateral strain in the plane of its shear.
    #[inline(always)]
    pub fn lateral(&self, trial: &SymTensor) -> f64 {
        if self.section() == Section::Beam {
            component(&self.frame.projector(1), trial)
        } else {
            0.0
        }
    }

    /// The stress, from what the section carries, as if the axes did not turn.
    #[inline(always)]
    pub fn stress<T: Real>(&self, carried: [T; 3], trial: &SymTensor<T>) -> SymTensor<T> {
        if self.section() != Section::Beam {
            let [a, b, c] = three!(|i| scaled(&self.frame.projector(i), carried[i]));
            return a + b + c;
        }
        let [along, modulus, across] = carried;
        let mut stress = scaled(&self.frame.projector(1), across);
        (stress.0[0], stress.0[3]) = (along, modulus * trial[3]);
        if self.kind == Kind::SpaceBeam {
            stress.0[4] = modulus * trial[4];
        }
        stress
    }

    /// The same, with axes that turn with those of the strain.
    pub fn turning_stress(
        &self,
        carried: [Dual; 3],
        at: &Balance<f64>,
        trial: &SymTensor<Dual>,
    ) -> SymTensor<Dual> {
        let moduli = self.shear_moduli(at);
        PAIRS.into_iter().zip(moduli).fold(
            self.stress(carried, trial),
            |stress, ((i, j), modulus)| {
                let dyad = SymTensor::dyad(self.frame.0[i], self.frame.0[j]);
                stress + scaled(&dyad, component(&dyad, trial).with_value(0.0) * (2.0 * modulus))
            },
        )
    }

    /// (σᵢ − σⱼ)/(εᵢ − εⱼ) for the [`PAIRS`] of driven principal axes, and zero for the others.
    #[inline(always)]
    fn shear_moduli(&self, at: &Balance<f64>) -> [f64; 3] {
        three!(|k| match self.section() {
            Section::Principal(driven) if PAIRS[k].1 < driven => {
                at.series.shear_modulus(&at.stresses, PAIRS[k])
            }
            _ => 0.0,
        })
    }

    /// The derivatives of the section's strains by the six Voigt strains.
    #[inline(always)]
    pub fn gradients(&self, trial: &SymTensor) -> [SymTensor; 3] {
        match self.section() {
            Section::Principal(driven) => {
                three!(|i| self.frame.projector(i) * f64::from(i < driven))
            }
            Section::Beam => {
                let shear =
                    [0.0, 0.0, 0.0, trial[3], trial[4].only(self.kind == Kind::SpaceBeam), 0.0];
                [SymTensor::diagonal(1.0, 0.0, 0.0), SymTensor(shear), SymTensor::ZERO]
            }
        }
    }

    /// The tangent, from the `slopes` of what the section carries by its strains.
    #[inline(always)]
    pub fn tangent<T: Scalar>(
        &self,
        like: T,
        (at, slopes): (&Balance<f64>, &[[f64; 3]; 3]),
        trial: &SymTensor,
        tangent: &mut Stiffness,
    ) {
        let Section::Principal(driven) = self.section() else {
            let [axial, shear, _] = self.gradients(trial);
            let [along, modulus] = each!(i in 0 1 => axial * slopes[i][0] + shear * slopes[i][1]);
            tangent.columns = six!(|j| (axial * along[j] + shear * modulus[j]).0);
            for i in [3, 4] {
                tangent.columns[i][i] += (0.5 * at.carried[1]).only(!self.kind.free().has(i));
            }
            return;
        };
        let moduli = self.shear_moduli(at);
        let frame = Frame(three!(|i| three!(|j| like.constant(self.frame.0[i][j]))));
        let normal = three!(|i| three!(|j| like.constant(slopes[i][j].only(j < driven))));
        let full = frame.stiffness(&normal, three!(|k| like.constant(moduli[k])));
        six!(|j| T::store_each(full.columns[j], &mut tangent.columns[j]));
    }

    /// The stiffness of the bulk and the crack, each at its secant.
    #[inline(never)]
    pub fn secant(&self, at: &Balance<f64>) -> Option<Stiffness> {
        let ((normal, shear), controls) = (at.secant(), self.kind.free().controls());
        let step = Step { controls, ..Step::new(SymTensor::ZERO, SymTensor::ZERO) };
        Controls::of(&step).condense(self.strains(at).0.stiffness(&normal, shear))
    }

    /// The principal axes and values of the whole trial strain, the free components included.
    #[inline(always)]
    pub fn strains(&self, at: &Balance<f64>) -> (Frame<f64>, [f64; 3]) {
        let frame = match self.section() {
            Section::Principal(_) => self.frame,
            Section::Beam => turned(&self.frame, at.heading[0], at.heading[1].sqrt()),
        };
        (frame, at.series.strains(&at.stresses))
    }
}

/// A strain whose driven Voigt components are the variables, and whose others are zero.
#[inline(always)]
pub(super) fn varied<D: Gradient>(like: D, strain: &SymTensor, free: Free) -> SymTensor<D> {
    let voigt = strain.engineering();
    SymTensor::halving_shears(six!(|i| like.lift(Dual::variable(voigt[i], i)).only(!free.has(i))))
}

/// The principal axes of a plane tensor in the first two `axes`, from half the difference of its
/// direct components and its shear.
#[inline(always)]
fn turned(axes: &Frame<f64>, half: f64, shear: f64) -> Frame<f64> {
    let long = half.abs() + (half * half + shear * shear).sqrt();
    let [cos, sin] = if half >= 0.0 { unit(long, shear) } else { unit(shear, long) };
    let [first, second, third] = axes.0;
    Frame([
        three!(|i| cos * first[i] + sin * second[i]),
        three!(|i| cos * second[i] - sin * first[i]),
        third,
    ])
}

#[inline(always)]
fn unit(x: f64, y: f64) -> [f64; 2] {
    let norm = (x * x + y * y).sqrt();
    if norm > TINY { [x / norm, y / norm] } else { [1.0, 0.0] }
}

/// `basis` : `tensor`.
#[inline(always)]
fn component<T: Real>(basis: &SymTensor, tensor: &SymTensor<T>) -> T {
    let weights = basis.engineering();
    let [a, b, c] = three!(|i| tensor[i] * weights[i] + tensor[i + 3] * weights[i + 3]);
    a + b + c
}

#[inline(always)]
fn scaled<D: Real>(basis: &SymTensor, factor: D) -> SymTensor<D> {
    SymTensor(six!(|i| factor * basis[i]))
}
