//! The stress-free components of an element.

use crate::prelude::*;

/// The components that have no stress, and whose strain the host does not keep: a bit each, in the
/// order 11, 22, 33, 12, 13, 23 from the lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Free(pub u8);

impl Free {
    pub const SOLID: Self = Self(0);
    pub const PLANE_STRESS: Self = Self(0b11_0100);
    pub const TRUSS: Self = Self(0b11_1110);
    pub const PLANE_BEAM: Self = Self(0b11_0110);
    pub const SPACE_BEAM: Self = Self(0b10_0110);
    /// Those of a host's elements.
    pub const ELEMENTS: [Self; 5] =
        [Self::SOLID, Self::PLANE_STRESS, Self::TRUSS, Self::PLANE_BEAM, Self::SPACE_BEAM];

    pub fn has(self, component: usize) -> bool {
        self.0 >> component & 1 != 0
    }

    /// How many of an element's normal strains are prescribed. They are the first ones.
    pub fn driven_normals(self) -> usize {
        3 - usize::from(self.has(1)) - usize::from(self.has(2))
    }

    /// The principal axes of a `strain` in a solid, a plane or a truss. Those of the normal strains
    /// that are prescribed come first, from the largest down.
    #[inline(always)]
    pub fn principal_axes<S: Real>(self, like: impl Over<S>, strain: &SymTensor<S>) -> Frame<S> {
        let coordinates = Frame::coordinates(strain[0]);
        match self.driven_normals() {
            3 => {
                let axes = Spectrum::of(&SymTensor(six!(|i| like.of(strain[i])))).frame.0;
                Frame(three!(|i| three!(|j| axes[i][j].value())))
            }
            2 => coordinates.principal_in_plane((strain[0] - strain[1]) * 0.5, strain[3]),
            _ => coordinates,
        }
    }

    /// The free components of one tensor, with the others from another.
    #[inline(always)]
    pub fn blend<T: Real>(self, free: &SymTensor<T>, driven: &SymTensor<T>) -> SymTensor<T> {
        SymTensor(six!(|i| if self.has(i) { free[i] } else { driven[i] }))
    }

    /// The components that are not free, with zeros for the others.
    #[inline(always)]
    pub fn driven<T: Real>(self, tensor: &SymTensor<T>) -> SymTensor<T> {
        self.blend(&SymTensor([tensor[0].constant(0.0); 6]), tensor)
    }

    /// Keeps in the state what the free strains have gained by an `increment`, since the caller
    /// will not pass them again.
    #[inline(always)]
    pub fn absorb<T: Real>(
        self,
        slots: &mut (impl Writable<T> + ?Sized),
        mask: T::Mask,
        increment: &SymTensor<T>,
    ) {
        six!(|i| if self.has(i) {
            slots.put(
                mask,
                statev::OFFSET_11 + i,
                slots.slot(statev::OFFSET_11 + i) + increment[i],
            );
        });
    }
}
