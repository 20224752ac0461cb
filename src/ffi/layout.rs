//! How a host lays out stress, strain and tangent for each kind of element.

use crate::prelude::*;
use std::mem::MaybeUninit;

/// The order of a solid's shears, and of the tangent: PROPS(13).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Convention {
    /// Whether the shears are 12, 23, 13 rather than 12, 13, 23.
    pub cyclic_shears: bool,
    pub row_major: bool,
    /// Whether a beam's shears are 13, 12, as Ansys has them.
    pub reversed_beam_shears: bool,
    /// Whether an element with three normal components is in plane stress all the same.
    pub plane_stress: bool,
}

impl Convention {
    #[inline(always)]
    pub fn from_props(props: &[f64]) -> Self {
        let code = props.get(prop::LAYOUT).map_or(0, |&code| code as u8);
        Self { cyclic_shears: code & 1 != 0, row_major: code & 2 != 0, ..Self::default() }
    }
}

/// For each of the components 11, 22, 33, 12, 13, 23, its place among the host's if it is driven.
pub(super) type Places = [Option<usize>; 6];

/// The arrays of a host's element.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    /// For each of its components, the index in the order 11, 22, 33, 12, 13, 23.
    pub components: &'static [usize],
    /// The components that have no stress. Any other that is left out has no strain.
    pub free: Free,
    /// Whether the host has a place for some that are free.
    pub holds_free: bool,
    row_major: bool,
}

impl Layout {
    /// From NDI, NSHR and NTENS. Where a host gives only NTENS, that decides.
    #[inline(always)]
    pub fn new(
        direct: Option<i64>,
        shear: Option<i64>,
        total: i64,
        convention: Convention,
    ) -> Result<Self, Error> {
        let (direct, shear) = match (direct, shear) {
            (Some(direct), Some(shear)) => (direct, shear),
            (Some(direct), None) => (direct, total.wrapping_sub(direct)),
            (None, Some(shear)) => (total.wrapping_sub(shear), shear),
            (None, None) if total == 3 => (2, 1),
            (None, None) => {
                if (1..3).contains(&total) {
                    (1, total - 1)
                } else {
                    (3, total.wrapping_sub(3))
                }
            }
        };
        let (components, free): (&[usize], _) = match (direct, shear, total) {
            (3, 3, 6) if convention.cyclic_shears => (&[0, 1, 2, 3, 5, 4], Free::SOLID),
            (3, 3, 6) => (&[0, 1, 2, 3, 4, 5], Free::SOLID),
            (3, 1, 4) => (&[0, 1, 2, 3], Free::SOLID),
            (2, 1, 3) => (&[0, 1, 3], Free::PLANE_STRESS),
            (1, 0, 1) => (&[0], Free::TRUSS),
            (1, 1, 2) => (&[0, 3], Free::PLANE_BEAM),
            (1, 2, 3) if convention.reversed_beam_shears => (&[0, 4, 3], Free::SPACE_BEAM),
            (1, 2, 3) => (&[0, 3, 4], Free::SPACE_BEAM),
            _ => return Err(Error::Components { direct, shear, total }),
        };
        let Convention { row_major, plane_stress: holds_free, .. } = convention;
        let free = if holds_free { Free::PLANE_STRESS } else { free };
        Ok(Self { components, free, holds_free, row_major })
    }

    /// Runs `work` with this layout. It is compiled apart for each common one, which it then knows.
    #[inline(always)]
    pub fn known<R>(&self, work: impl FnOnce(Self) -> R) -> R {
        let with = |components, free| Self { components, free, holds_free: false, ..*self };
        match (self.components, self.holds_free) {
            ([_, _, _, _, 4, _], false) => work(with(&[0, 1, 2, 3, 4, 5], Free::SOLID)),
            ([_, _, _, _, 5, _], false) => work(with(&[0, 1, 2, 3, 5, 4], Free::SOLID)),
            ([_, _, _, _], false) => work(with(&[0, 1, 2, 3], Free::SOLID)),
            ([_, 1, _], _) => work(with(&[0, 1, 3], Free::PLANE_STRESS)),
            ([_], _) => work(with(&[0], Free::TRUSS)),
            _ => work(*self),
        }
    }

    /// Whether a component is passed, and is not free.
    pub fn drives(&self, component: usize) -> bool {
        self.components.contains(&component) && !self.free.has(component)
    }

    pub fn places(&self) -> Places {
        six!(|i| self.components.iter().position(|&it| it == i).filter(|_| !self.free.has(i)))
    }

    /// The six components of a host's `vector`, with zero for those that it does not drive.
    #[inline(always)]
    pub fn gather(&self, vector: &[f64]) -> [f64; 6] {
        let mut full = SymTensor::ZERO;
        six!(|k| if let Some(&i) = self.components.get(k) {
            full.0[i] = vector[k];
        });
        if self.holds_free { Free::PLANE_STRESS.driven(&full).0 } else { full.0 }
    }

    /// Writes an `outcome` in the host's `stress`, and in every entry of its `tangent`.
    #[inline(always)]
    pub fn scatter(
        &self,
        outcome: &mut Outcome,
        stress: &mut [f64],
        tangent: &mut [MaybeUninit<f64>],
    ) {
        if self.holds_free {
            outcome.stress.0[2] = 0.0;
            outcome.tangent.columns.iter_mut().for_each(|column| column[2] = 0.0);
        }

        let count = self.components.len();
        let (stress, tangent) = (&mut stress[..count], &mut tangent[..count * count]);
        for (j, &column) in self.components.iter().enumerate() {
            stress[j] = outcome.stress[column];
            for (i, &row) in self.components.iter().enumerate() {
                tangent[i + count * j].write(outcome.tangent[(row, column)]);
            }
        }
        if self.row_major {
            six!(|j| six!(|i| if i < j && j < count {
                tangent.swap(i + count * j, j + count * i);
            }));
        }
    }
}
