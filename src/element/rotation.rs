//! The rotation that a host passes with an increment.

use crate::numeric::{Scalar, dot, six};
use crate::tensor::{INDICES, SymTensor};

/// A matrix is taken as a rotation if RᵀR is within this of the identity.
const ORTHOGONALITY: f64 = 1e-4;

const IDENTITY: [f64; 9] = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];

/// The columns of a rotation other than the identity.
pub(super) struct Rotation(pub [[f64; 3]; 3]);

impl Rotation {
    /// Hosts without finite rotations pass nothing, zeros, or whatever was in memory.
    #[inline(always)]
    pub fn new(columns: Option<&[[f64; 3]; 3]>) -> Option<Self> {
        let columns = columns.filter(|given| given.as_flattened() != IDENTITY)?;
        let gram = SymTensor(six!(|k| dot(columns[INDICES[k].0], columns[INDICES[k].1])));
        let defect = gram.plus_identity(-1.0);
        (defect.contract(&defect) < ORTHOGONALITY * ORTHOGONALITY).then_some(Self(*columns))
    }

    /// Whether there is surely none, at a glance.
    #[inline(always)]
    pub fn is_identity(like: impl Scalar, columns: Option<&[[f64; 3]; 3]>) -> bool {
        let Some(given) = columns else { return true };
        like.all_within(given.as_flattened(), &IDENTITY, &IDENTITY)
    }

    /// Whether there is one.
    #[inline(always)]
    pub fn turns(like: impl Scalar, columns: Option<&[[f64; 3]; 3]>) -> bool {
        !Self::is_identity(like, columns) && Self::new(columns).is_some()
    }

    /// A bound on how far it moves a tensor, as a share of the tensor's norm.
    #[inline(always)]
    pub fn reach(&self) -> f64 {
        let [first, second, third] = self.0;
        2.0 * (6.0 - 2.0 * (first[0] + second[1] + third[2])).abs().sqrt()
    }
}
