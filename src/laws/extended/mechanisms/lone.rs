//! What a kind of crack must also say for a point that is taken by itself: its tangent, what acts in
//! parallel with it, and what only an event or an error needs.

use super::{Axes, BulkVariables, Components, Crack, Cracked, Ended};
use crate::laws::extended::Extended;
use crate::laws::extended::equations::Internal;
use crate::prelude::*;

/// The derivatives by each of the strains in a crack's axes.
#[derive(Clone, Copy)]
pub(crate) struct Slopes {
    /// Of what is [carried](Cracked::carried).
    pub carried: Components<Components<f64>>,
    /// Of the [`Cracked::gauges`].
    pub gauges: [Components<f64>; 3],
}

/// The end of a step, as what is in parallel is told of it.
pub(crate) struct End {
    /// The law's strain.
    pub strain: SymTensor,
    /// The [`Cracked::gauges`], with their derivatives by the six strains.
    pub gauges: [Dual; 3],
    pub free: Free,
    pub wants_secant: bool,
}

/// A kind of crack at one point.
pub(crate) trait LoneCrack: Crack<Value = f64, Axes: LoneAxes<Self>> {
    /// How many strains pose a step in its axes, and how many stresses answer. They are the first ones.
    const COMPONENTS: usize;
    /// Whether it has a stress that [bypasses](Self::bypass) the bulk. Only then are the gauges' slopes
    /// found.
    const IS_BYPASSED: bool;
    /// How the slots that it alone has turn.
    const TURNINGS: &[Turning];

    /// A slot of its own that is in range, but that no update can have written beside the others.
    fn contradiction(_statev: &[f64]) -> Option<usize> {
        None
    }

    /// Whether a point in this state has axes in an element with these `free` components. It may
    /// have cracked under other controls.
    fn suits(_statev: &[f64], _free: Free) -> bool {
        true
    }

    /// Adds to what it carries `at` a root the slopes that come from axes which turn with the `strain`,
    /// unless its [`LoneAxes`] add them. It has these `unknowns`, beside a `bulk` and with a relaxation.
    #[inline(always)]
    fn add_turning<T: Leading>(
        &self,
        _at: &mut Cracked<Self, T>,
        _strain: (&Self::Axes, &Components<T>),
        _unknowns: &[f64],
        _bulk: (&BulkVariables<f64>, f64),
    ) {
    }

    /// Adds to the `outcome` whatever acts in parallel with all the rest, once it has settled. Returns
    /// what that has dissipated since the `start` of the step.
    #[inline(always)]
    fn bypass(&mut self, _start: &Internal<Self, f64>, _: &End, _outcome: &mut Outcome) -> f64 {
        0.0
    }

    /// The stress that [`Self::bypass`] added, at the end of a step that has left this state and this
    /// `strain`.
    fn bypassing(_: &Extended, _statev: &[f64], _strain: (Free, &SymTensor)) -> SymTensor {
        SymTensor::ZERO
    }

    /// The most that this adds to the modulus of a wave, in a `state` whose crushing has left this `share`.
    #[inline(always)]
    fn added_modulus(_: &Extended, _state: &impl Stored<f64>, _share: f64) -> f64 {
        0.0
    }

    /// Whether its variables have moved by more than their rounding.
    fn has_evolved(before: &Self::Variables<f64>, after: &Self::Variables<f64>) -> bool;
}

/// Its axes at one point.
pub(crate) trait LoneAxes<C: Crack<Value = f64>>: Axes<C> {
    /// Whether the element has this one of the [`Components`].
    fn has(&self, component: usize) -> bool;

    /// Their derivatives by the six Voigt strains.
    fn gradients(&self, trial: &SymTensor) -> Components<SymTensor>;

    /// The [stress](Axes::stress) with its derivatives, which have any turning of the axes in them.
    fn varied_stress(
        &self,
        carried: &Components<Dual>,
        at: &Ended<C>,
        trial: &SymTensor<Dual>,
    ) -> SymTensor<Dual>;

    /// The consistent tangent.
    fn tangent(&self, like: impl Scalar, at: (&Ended<C>, &Slopes), trial: &SymTensor) -> Stiffness;

    /// The stiffness of the crack at its secant, in series with a bulk of this 2μ̃.
    fn secant(&self, at: &Ended<C>, modulus: f64) -> Option<Stiffness>;

    /// The axes of the principal stresses.
    fn principal(&self, at: &Ended<C>) -> Frame<f64>;
}
