//! A sample of the path, evaluated again on dual numbers.

use super::crossing::Crossing;
use crate::fracture::{FailurePoint, Opened};
use crate::model::Loading;
use crate::numeric::{Dual, Real, six, three};
use crate::step::path::{Path, Sample};
use crate::tensor::{PAIRS, Principal, SymTensor};

/// What the event's equations need of a sample.
pub(super) struct Linearised {
    pub stress: [Dual; 3],
    pub bulk: FailurePoint<Dual>,
    /// The crack's strain.
    pub opening: [Dual; 3],
    /// Its norm w.
    pub width: Dual,
    /// The criterion, or for a crushed point its imbalance.
    pub equation: Dual,
    pub loading: Option<Loading<Dual>>,
}

impl Crossing {
    /// The `sample` at principal strains `values`, the fraction `at`, and a `level` of damage or,
    /// if it is crushed, of its share.
    pub(super) fn linearise(
        &self,
        path: &Path,
        sample: &Sample,
        values: [Dual; 3],
        at: Dual,
        level: Dual,
    ) -> Linearised {
        let (model, relaxation) = (&path.material.model, path.relaxation(at - self.clock));
        let bulk = self
            .history
            .crush
            .map_or_else(|| model.at_damage(level), |crush| crush.effective(level));
        let (solved, zero) = (sample.point.opening, Dual::fixed(0.0));
        let (mut opening, mut width, mut measure) = ([zero; 3], zero, zero);
        let (strain, stress, damaging) = match &self.history.crack {
            Some(crack) => {
                let opened = Opened::polish(&bulk, crack, relaxation, values, solved);
                (opening, width) = (opened.opening, opened.width);
                if let Some(crush) = &self.history.crush {
                    measure = crush.measure(&opened);
                }
                (opened.bulk_strain, opened.stress, opened.compression())
            }
            None => {
                let strain = Principal::new(values);
                let stress = bulk.principal_stress(&strain);
                (strain, stress, stress)
            }
        };
        // A crack that has opened before carries no tension where it is closed, not even rounding.
        let rigid = self.history.crack.is_none_or(|crack| crack.peak.value == 0.0);
        let tension = three!(|i| stress[i].floored(0.0).only(rigid || solved[i] > 0.0));
        let bulk = FailurePoint { damage: level, strain, tension };
        if let Some(crush) = &self.history.crush {
            let equation = crush.share_at(measure, relaxation).0 - level;
            let stress = stress.map(|stress| stress * level);
            return Linearised { stress, bulk, opening, width, equation, loading: None };
        }
        let root = level.sqrt();
        let criterion = model.criterion_of(damaging, root);
        let loading = Some(model.loading_with(criterion, &strain, root));
        Linearised { stress, bulk, opening, width, equation: criterion.value, loading }
    }
}

/// A strain whose six Voigt components are the variables.
pub(super) fn varied(strain: &SymTensor) -> SymTensor<Dual> {
    let voigt = strain.engineering();
    SymTensor::halving_shears(six!(|i| Dual::variable(voigt[i], i)))
}

/// The principal values of a `strain` that equals the sample's, to first order.
pub(super) fn principal_values(sample: &Sample, strain: &SymTensor<Dual>) -> [Dual; 3] {
    three!(|i| component(strain, &sample.spectrum.frame.projector(i)))
}

/// The contraction of a `strain` with a fixed tensor.
fn component(strain: &SymTensor<Dual>, fixed: &SymTensor) -> Dual {
    Dual::combination(&strain.0, fixed.engineering())
}

/// An isotropic function of the sample's `strain`, from its principal `values` and the ratios
/// `shear` of their differences to the strain's, by which its axes turn with the strain's.
pub(super) fn compose(
    sample: &Sample,
    values: [Dual; 3],
    shear: [f64; 3],
    strain: &SymTensor<Dual>,
) -> SymTensor<Dual> {
    let frame = &sample.spectrum.frame;
    let projectors = three!(|i| frame.projector(i));
    let dyads = three!(|k| SymTensor::dyad(frame.0[PAIRS[k].0], frame.0[PAIRS[k].1]));
    let parts = six!(|k| match k {
        0..3 => values[k],
        _ => component(strain, &dyads[k - 3]) * (2.0 * shear[k - 3]),
    });
    let weights = |i| six!(|k| if k < 3 { projectors[k][i] } else { dyads[k - 3][i] });
    SymTensor(six!(|i| Dual::combination(&parts, weights(i))))
}
