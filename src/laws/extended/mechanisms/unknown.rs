//! What a mechanism tells the solver of each of its unknowns.

use crate::prelude::*;

/// A kind of unknown. That is all that the solver knows of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Unknown {
    /// How far the bulk yields: a pure number that is not negative. Its residual falls as it grows,
    /// and need only be at most zero while it is zero.
    Flow,
    /// A positive pure number, whose residual rises with it.
    Compliance,
    /// A strain of either sign, whose residual is a strain that rises with it.
    Strain,
    /// A strain that is not negative, whose residual is a strain that behaves as a flow's does.
    Growth,
}

impl Unknown {
    #[inline(always)]
    pub fn is_bounded(self) -> bool {
        matches!(self, Self::Flow | Self::Growth)
    }
}

/// An unknown's equation, at one value of all the unknowns.
#[derive(Clone, Copy)]
pub(crate) struct Residual<T: Valued> {
    pub value: T,
    /// The size against which an error of the unknown is judged.
    pub scale: T::Value,
    /// How far one correction may lower the unknown, and how far it may raise it.
    pub room: [T::Value; 2],
}

impl<T: Valued> Residual<T> {
    /// Of an unknown that may move any distance.
    #[inline(always)]
    pub fn new(value: T, scale: T::Value) -> Self {
        Self { value, scale, room: [scale.constant(f64::INFINITY); 2] }
    }
}
