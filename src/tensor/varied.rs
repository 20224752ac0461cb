//! Tensors of dual numbers, which carry their derivatives.

use super::{Frame, PAIRS, Stiffness, SymTensor, upright};
use crate::numeric::{Dual, Gradient, Jet, Over, Real, of_greatest, six, three};

impl SymTensor {
    /// The same strain, with its six Voigt components as the variables.
    #[inline(always)]
    pub(crate) fn varied<V: Gradient>(&self, like: Jet<V>) -> SymTensor<Jet<V>> {
        let voigt = self.engineering();
        SymTensor::halving_shears(six!(|i| like.lift(Dual::variable(voigt[i], i))))
    }
}

impl<S: Real> SymTensor<S> {
    /// The contraction with a `tensor` that may have slopes.
    #[inline(always)]
    pub(crate) fn component_of<T: Over<S>>(&self, tensor: &SymTensor<T>) -> T {
        let [a, b, c] =
            three!(|i| tensor[i].scaled(self[i]) + tensor[i + 3].scaled(self[i + 3] * 2.0));
        a + b + c
    }

    /// The product with such a number.
    #[inline(always)]
    pub(crate) fn times<T: Over<S>>(&self, factor: T) -> SymTensor<T> {
        SymTensor(six!(|i| factor.scaled(self[i])))
    }
}

impl SymTensor<Dual> {
    /// The derivatives of a stress by the six Voigt strains.
    pub(crate) fn stiffness(&self) -> Stiffness {
        Stiffness { columns: six!(|j| six!(|i| self[i].gradient[j])) }
    }
}

impl<S: Real> Frame<S> {
    /// The principal values of a `tensor` that has these axes, to first order.
    #[inline(always)]
    pub fn values_of<T: Over<S>>(&self, tensor: &SymTensor<T>) -> [T; 3] {
        three!(|i| self.projector(i).component_of(tensor))
    }

    /// The axis whose key is the greatest, or its opposite: see [`upright`].
    #[inline(always)]
    pub fn axis_of_greatest(&self, keys: [S; 3]) -> [S; 3] {
        upright(three!(|j| of_greatest(keys, three!(|i| self.0[i][j]))))
    }
}

impl Frame<f64> {
    /// An isotropic function of a `strain` that has these axes, from its principal `values`. Its
    /// axes turn with the strain's by `shear`: the ratios of their differences to the strain's.
    pub fn compose_turning(
        &self,
        values: [Dual; 3],
        shear: [f64; 3],
        strain: &SymTensor<Dual>,
    ) -> SymTensor<Dual> {
        let [a, b, c] = three!(|k| {
            let dyad = SymTensor::dyad(self.0[PAIRS[k].0], self.0[PAIRS[k].1]);
            let turn = Dual { value: 0.0, ..dyad.component_of(strain) } * (2.0 * shear[k]);
            self.projector(k).times(values[k]) + dyad.times(turn)
        });
        a + b + c
    }
}
