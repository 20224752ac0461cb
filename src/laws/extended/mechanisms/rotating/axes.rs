//! The axes in which a step of each kind of element is a problem in three numbers.
//!
//! They are the principal strains, of which those that are free count as zero. A beam has its axial
//! strain and the square of its tensor shear strain. It carries its axial stress, its shear stress
//! over its shear strain, and the lateral stress that its tie holds.

use super::{InSeries, Rotating};
use crate::laws::extended::mechanisms::{Axes, Components, Ended, LoneAxes, Slopes};
use crate::prelude::*;

type At = Ended<Rotating>;

/// The principal axes of a trial strain or, in a beam, its axis and the direction of its shear.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PrincipalAxes {
    free: Free,
    frame: Frame<f64>,
}

impl PrincipalAxes {
    #[inline(always)]
    pub(super) fn of(like: impl Over<f64>, free: Free, trial: &SymTensor) -> Self {
        let frame = match free {
            Free::PLANE_BEAM | Free::SPACE_BEAM => {
                let turn = unit(trial[3], trial[4].only(!free.has(4)));
                let [first, second, third] = Frame::coordinates(0.0).0;
                let [second, third] = turned_pair([second, third], turn);
                Frame([first, second, third])
            }
            _ => free.principal_axes(like, trial),
        };
        Self { free, frame }
    }

    /// Whether it is a beam with shear.
    pub(super) fn is_beam(&self) -> bool {
        matches!(self.free, Free::PLANE_BEAM | Free::SPACE_BEAM)
    }

    /// How many normal strains are prescribed.
    pub(super) fn driven(&self) -> usize {
        self.free.driven_normals()
    }

    /// (σᵢ − σⱼ)/(εᵢ − εⱼ) for the [`PAIRS`] of driven principal axes, and zero for the others.
    #[inline(always)]
    fn shear_moduli(&self, at: &At) -> [f64; 3] {
        let InSeries { series, stresses, .. } = &at.opened;
        three!(|k| if PAIRS[k].1 < self.driven() {
            series.shear_modulus(stresses, PAIRS[k])
        } else {
            0.0
        })
    }
}

impl Axes<Rotating> for PrincipalAxes {
    fn unknowns(&self) -> usize {
        1 + usize::from(self.is_beam())
    }

    fn guess(&self, trial: &SymTensor, unknowns: &mut [f64]) {
        if self.is_beam() {
            unknowns[1] = self.frame.projector(1).component_of(trial);
        }
    }

    #[inline(always)]
    fn strain<T: Over<f64>>(&self, trial: &SymTensor<T>) -> Components<T> {
        let zero = trial[0].constant(0.0);
        if self.is_beam() {
            let trial = self.free.driven(trial);
            return [trial[0], trial[3].squared() + trial[4].squared(), zero, zero, zero, zero];
        }
        let values = self.frame.values_of(trial);
        six!(|i| if i < self.driven() { values[i.min(2)] } else { zero })
    }

    fn size(&self, &[a, b, c, ..]: &Components<f64>) -> f64 {
        if self.is_beam() { a.abs() + b.sqrt() } else { a.abs() + b.abs() + c.abs() }
    }

    #[inline(always)]
    fn stress<T: Over<f64>>(&self, carried: &Components<T>, trial: &SymTensor<T>) -> SymTensor<T> {
        if !self.is_beam() {
            let [a, b, c] = three!(|i| self.frame.projector(i).times(carried[i]));
            return a + b + c;
        }
        let ([along, modulus, across, ..], trial) = (*carried, self.free.driven(trial));
        let mut stress = self.frame.projector(1).times(across);
        (stress.0[0], stress.0[3], stress.0[4]) = (along, modulus * trial[3], modulus * trial[4]);
        stress
    }

    #[inline(always)]
    fn trial(&self, at: &At) -> SymTensor {
        self.principal(at).compose(at.opened.series.strains(&at.opened.stresses))
    }
}

impl LoneAxes<Rotating> for PrincipalAxes {
    fn has(&self, component: usize) -> bool {
        component < 3
    }

    #[inline(always)]
    fn gradients(&self, trial: &SymTensor) -> Components<SymTensor> {
        let shear = self.free.driven(&SymTensor([0.0, 0.0, 0.0, trial[3], trial[4], 0.0]));
        six!(|i| match i {
            1 if self.is_beam() => shear,
            0..3 if i < self.driven() => self.frame.projector(i),
            _ => SymTensor::ZERO,
        })
    }

    fn varied_stress(
        &self,
        carried: &Components<Dual>,
        at: &At,
        trial: &SymTensor<Dual>,
    ) -> SymTensor<Dual> {
        if self.is_beam() {
            return self.stress(carried, trial);
        }
        self.frame.compose_turning(three!(|i| carried[i]), self.shear_moduli(at), trial)
    }

    #[inline(always)]
    fn tangent(
        &self,
        like: impl Scalar,
        (at, slopes): (&At, &Slopes),
        trial: &SymTensor,
    ) -> Stiffness {
        let slopes = &slopes.carried;
        if self.is_beam() {
            let [axial, shear, ..] = self.gradients(trial);
            let [along, modulus] = each!(i in 0 1 => axial * slopes[i][0] + shear * slopes[i][1]);
            let mut columns = six!(|j| (axial * along[j] + shear * modulus[j]).0);
            for i in [3, 4] {
                columns[i][i] += (0.5 * at.carried[1]).only(!self.free.has(i));
            }
            return Stiffness { columns };
        }
        let moduli = self.shear_moduli(at);
        let frame = Frame(three!(|i| three!(|j| like.constant(self.frame.0[i][j]))));
        let normal = three!(|i| three!(|j| like.constant(slopes[i][j].only(j < self.driven()))));
        let full = frame.stiffness(&normal, three!(|k| like.constant(moduli[k])));
        Stiffness { columns: six!(|j| SymTensor(full.columns[j]).values().0) }
    }

    #[inline(never)]
    fn secant(&self, at: &At, modulus: f64) -> Option<Stiffness> {
        let InSeries { series, stresses, .. } = &at.opened;
        let series = series.unloading(modulus);
        let shear = PAIRS.map(|pair| series.shear_modulus(stresses, pair));
        let whole = self.principal(at).stiffness(&series.normal_stiffness(stresses.open), shear);
        Controls::Element(self.free).condense(whole)
    }

    #[inline(always)]
    fn principal(&self, at: &At) -> Frame<f64> {
        let [half, square] = at.opened.heading;
        if self.is_beam() { self.frame.principal_in_plane(half, square.sqrt()) } else { self.frame }
    }
}
