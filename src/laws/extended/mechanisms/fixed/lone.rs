//! Fixed cracks at a point that is taken by itself: above all, their tangent.

use super::axes::{CrackAxes, EQUAL, combination};
use super::{Fixed, Opening, Strained, state};
use crate::laws::extended::equations::has_moved;
use crate::laws::extended::mechanisms::{Axes, BulkVariables, Components, Cracked, Ended, Felt};
use crate::laws::extended::mechanisms::{LoneAxes, LoneCrack, Slopes, hordijk};
use crate::prelude::*;

/// Two cracks that grow together are as one if their strains are within this share of each other.
const TWINS: f64 = 1e-3;

impl LoneCrack for Fixed {
    const COMPONENTS: usize = 6;
    const IS_BYPASSED: bool = false;
    const TURNINGS: &[Turning] = state::TURNINGS;

    #[inline(always)]
    fn contradiction(statev: &[f64]) -> Option<usize> {
        state::contradiction(statev)
    }

    #[inline(always)]
    fn suits(statev: &[f64], free: Free) -> bool {
        state::suits(statev, free)
    }

    /// Between axes that are principal, the shear is the stresses' difference over the strains'.
    #[inline(always)]
    fn add_turning<T: Leading>(
        &self,
        at: &mut Cracked<Self, T>,
        (axes, strain): (&CrackAxes<f64>, &Components<T>),
        unknowns: &[f64],
        (bulk, relaxation): (&BulkVariables<f64>, f64),
    ) {
        let (series, stresses) = (at.opened.series.map(T::value), at.opened.stresses.map(T::value));
        let Opening { peak, relaxed, .. } = at.variables.map(T::value);
        three!(|k| if axes.turns[k] {
            let (i, j) = PAIRS[k];
            let (gap, size) = ((strain[i] - strain[j]).value(), strain[i].value().abs());
            let modulus = if !(stresses.open[i] && stresses.open[j] && peak[i] + peak[j] > 0.0) {
                series.shear_modulus(&stresses, (i, j))
            } else if gap.abs() <= TWINS * size && unknowns[i] > 0.0 && unknowns[j] > 0.0 {
                let mean = Softening { relaxed: 0.5 * (relaxed[i] + relaxed[j]), ..self.fresh };
                let growing = growing_compliance(mean, relaxation, bulk.integrity());
                1.0 / (series.bulk.deviatoric + self.slack(bulk) + growing)
            } else {
                (stresses.values[i] - stresses.values[j]) / gap.max(EQUAL * size + TINY)
            };
            at.carried[3 + k] = strain[3 + k].slopes() * (0.5 * modulus);
        });
    }

    fn has_evolved(before: &Opening<f64>, after: &Opening<f64>) -> bool {
        has_moved(&before.peak, &after.peak)
            || has_moved(&before.relaxed, &after.relaxed)
            || before.slip.has_moved(&after.slip, before.peak[0])
    }
}

/// The compliance to a further opening of a crack that grows to this `softening`.
#[cold]
fn growing_compliance(softening: Softening<f64>, relaxation: f64, integrity: f64) -> f64 {
    let relaxed = Dual::variable(softening.relaxed, 0);
    let slope = hordijk::remaining(&Softening { relaxed, ..softening.map(Dual::fixed) });
    1.0 / (slope.partial(0) * relaxation * softening.strength * integrity)
}

impl LoneAxes<Fixed> for CrackAxes<f64> {
    #[inline(always)]
    fn has(&self, component: usize) -> bool {
        !self.free.has(component)
    }

    #[inline(always)]
    fn gradients(&self, _: &SymTensor) -> Components<SymTensor> {
        self.basis
    }

    fn varied_stress(
        &self,
        carried: &Components<Dual>,
        _: &Ended<Fixed>,
        trial: &SymTensor<Dual>,
    ) -> SymTensor<Dual> {
        self.stress(carried, trial)
    }

    #[inline(always)]
    fn tangent(
        &self,
        like: impl Scalar,
        (_, slopes): (&Ended<Fixed>, &Slopes),
        _: &SymTensor,
    ) -> Stiffness {
        let rows = six!(|k| combination(&self.basis, &SymTensor(slopes.carried[k]).like(like).0));
        Stiffness { columns: six!(|j| combination(&self.basis, &six!(|k| rows[k][j])).values().0) }
    }

    #[inline(never)]
    fn secant(&self, at: &Ended<Fixed>, modulus: f64) -> Option<Stiffness> {
        let Strained { series, stresses, .. } = &at.opened;
        let series = series.unloading(modulus);
        let shear = three!(|k| if self.turns[k] {
            series.shear_modulus(stresses, PAIRS[k])
        } else {
            1.0 / (series.bulk.deviatoric + 0.5 * at.variables.slip.compliance[k])
        });
        let whole = self.frame.stiffness(&series.normal_stiffness(stresses.open), shear);
        Controls::Element(self.free).condense(whole)
    }

    fn principal(&self, at: &Ended<Fixed>) -> Frame<f64> {
        let shears = Some(at.variables.slip.turned(self.turn).stress);
        let Some((within, _)) = (Felt { normal: at.opened.stresses, shears }).frame() else {
            return self.frame;
        };
        Frame(within.0.map(|axis| three!(|j| dot(axis, three!(|i| self.frame.0[i][j])))))
    }
}
