//! A set of unknowns, and their elimination from linear equations.

use crate::laws::extended::equations::Each;
use crate::laws::extended::mechanisms::bulk;
use crate::prelude::*;

/// Some of the unknowns, a bit each.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Set(pub u8);

impl Set {
    pub const BULK: Self = Self::first(bulk::UNKNOWNS.len());

    pub const fn first(count: usize) -> Self {
        Self((1 << count) - 1)
    }

    #[inline(always)]
    pub fn of(members: Each<bool>) -> Self {
        Self(six!(|i| u8::from(members[i]) << i).iter().sum())
    }

    #[inline(always)]
    pub fn has(self, unknown: usize) -> bool {
        self.0 >> unknown & 1 != 0
    }

    /// From the first on.
    #[inline(always)]
    pub fn members(self) -> impl Iterator<Item = usize> {
        set_bits(self.0)
    }

    /// Whether the two have an unknown in common.
    #[inline(always)]
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    #[inline(always)]
    pub fn others(self) -> Self {
        Self(!self.0)
    }

    #[inline(always)]
    pub fn without(self, unknown: usize) -> Self {
        Self(self.0 & !(1 << unknown))
    }
}

/// A set for each of some points.
#[derive(Clone, Copy)]
pub(super) struct Sets<M>(pub Each<M>);

impl<M: Mask> Sets<M> {
    /// The unknowns that some point has.
    #[inline(always)]
    pub fn union(&self) -> Set {
        Set::of(six!(|i| self.0[i].any()))
    }

    /// The points that have any of the unknowns of a `set`.
    #[inline(always)]
    pub fn meet(&self, set: Set) -> M {
        let mut meets = self.0[0] & !self.0[0];
        six!(|i| if set.has(i) {
            meets = meets | self.0[i]
        });
        meets
    }

    /// Gauss and Jordan's elimination of these unknowns from their `rows`, in which they have these
    /// `columns`, and the same operations on any `others`. Each row of the [`Self::union`] is left as
    /// its unknown's error, or as zero at a point that lacks it.
    ///
    /// The flow, which is the first unknown, goes last. No pivot is then small at a stable state.
    #[inline(always)]
    pub fn eliminate<V: Vector<Entry: Plain<Mask = M>>>(
        &self,
        (rows, columns): (&mut Each<V>, &Each<usize>),
        mut others: Option<&mut Each<V>>,
    ) {
        each!(pivot in 1 2 3 4 5 0 => if self.0[pivot].any() {
            let column = columns[pivot] % V::LENGTH;
            let inverse = rows[pivot].entry(column).inverse().only(self.0[pivot]);
            rows[pivot] = rows[pivot].times(inverse);
            if let Some(others) = &mut others {
                others[pivot] = others[pivot].times(inverse);
            }
            six!(|i| if i != pivot && self.0[i].any() {
                let factor = -rows[i].entry(column);
                rows[i] = rows[pivot].times_plus(factor, rows[i]);
                if let Some(others) = &mut others {
                    others[i] = others[pivot].times_plus(factor, others[i]);
                }
            });
        });
    }
}
