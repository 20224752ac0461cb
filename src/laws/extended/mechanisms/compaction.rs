//! Pores that collapse under a high pressure p, and dilation that runs out under it.
//!
//! The volume that they lose is κ = n (1 − exp(−(p − p_c)/(½ n K))) at the greatest p so far. It is a
//! part of the permanent strain, and so needs no unknown beside the bulk's swelling. Dilation is
//! multiplied by (1 − x²)², where x goes from 0 to 1 as p goes from p_c to the critical pressure.

use super::Loaded;
use crate::prelude::*;

/// The pressure that the first collapse takes per unit of volume, over K.
const HARDENING: f64 = 0.5;
/// The defaults: n, p_c over fc, and the critical pressure over p_c.
const POROSITY: f64 = 0.1;
const ONSET: f64 = 0.8;
const CRITICAL: f64 = 2.25;
/// Pores that would lose less than this share more have converged, and so unload.
const CONVERGED: f64 = 1e-10;

/// The constants of compaction: PROPS(24) to PROPS(26).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Compaction {
    /// p_c, the mean pressure at which pores start to collapse.
    pub pressure: f64,
    /// n, the share of the volume that they can lose.
    pub porosity: f64,
    /// The greater pressure at which shear no longer dilates the concrete.
    pub critical: f64,
}

impl Compaction {
    /// The defaults for a concrete with this compressive `strength`.
    pub fn usual(strength: f64) -> Self {
        Self::starting_at(ONSET * strength)
    }

    fn starting_at(pressure: f64) -> Self {
        Self { pressure, porosity: POROSITY, critical: CRITICAL * pressure }
    }

    /// From PROPS, if the first of them is given.
    pub(crate) fn read(props: &[f64]) -> Result<Option<Self>, Error> {
        let Some(pressure) = optional_property(props, prop::COMPACTION)? else { return Ok(None) };
        let usual = Self::starting_at(pressure);
        let porosity = optional_property(props, prop::POROSITY)?.unwrap_or(usual.porosity);
        let critical = optional_property(props, prop::CRITICAL)?.unwrap_or(usual.critical);
        let need = "PROPS(26), the pressure at which dilation has run out, must be above PROPS(24), \
                    at which pores collapse";
        let compaction = (critical > pressure).then_some(Self { pressure, porosity, critical });
        compaction.map(Some).ok_or(Error::Domain { need })
    }

    pub(crate) fn write(&self, props: &mut [f64]) {
        put_at(props, prop::COMPACTION, &[self.pressure, self.porosity, self.critical]);
    }

    /// The further pressure over which the pores that are left fall by the factor e.
    #[inline(always)]
    fn scale(&self, model: &Model) -> f64 {
        HARDENING * self.porosity * model.bulk
    }
}

/// A bulk's compaction, if it has any.
#[derive(Clone, Copy)]
pub(crate) struct Porous<'a>(pub Option<&'a Compaction>);

/// Its state. Nothing of it turns.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pores<T> {
    /// κ.
    pub lost: T,
}

corrected!(Pores: lost);

impl<S: Plain> Pores<S> {
    #[inline(always)]
    pub fn write(&self, statev: &mut [S]) {
        statev[statev::COMPACTED] = statev[statev::COMPACTED].larger(self.lost);
    }
}

/// What the pressure does in an update, if it does anything: the share of dilation that it leaves,
/// and the volume that collapses.
pub(crate) struct Collapse<T>(Option<[T; 2]>);

impl<T: Real> Collapse<T> {
    /// The permanent change of volume, where shear alone would give this `dilation`.
    #[inline(always)]
    pub fn net(&self, dilation: T) -> T {
        match self.0 {
            Some([left, collapsed]) => dilation * left - collapsed,
            None => dilation,
        }
    }
}

impl Porous<'_> {
    #[inline(always)]
    pub fn read<S: Plain>(self, state: &(impl Stored<S> + ?Sized)) -> Option<Pores<S>> {
        self.0?;
        Some(Pores { lost: state.slot(statev::COMPACTED) })
    }

    /// What is left of a `dilation` under a `mean` stress.
    #[inline(always)]
    pub fn faded<T: Real>(self, dilation: T, mean: T) -> T {
        let Some(&Compaction { pressure, critical, .. }) = self.0 else { return dilation };
        let x = ((-mean - pressure) * (critical - pressure).inverse()).floored(0.0).capped(1.0);
        dilation * x.squared().complement().squared()
    }

    /// Takes the `pores` to a `mean` stress.
    #[inline(always)]
    pub fn collapse<T: Valued>(
        self,
        model: &Model,
        pores: &mut Option<Pores<T>>,
        mean: T,
    ) -> Collapse<T> {
        let (Some(constants), Some(Pores { lost })) = (self.0, pores) else {
            return Collapse(None);
        };
        let presses = mean.below(-constants.pressure);
        if !presses.any() {
            return Collapse(None);
        }
        let (before, open) =
            (*lost, (mean + constants.pressure) * constants.scale(model).inverse());
        let reached = open.exponential().complement() * constants.porosity;
        let grows = presses & (before.value() * (1.0 + CONVERGED)).less(reached.value());
        *lost = T::select(grows, reached, before);
        Collapse(Some([self.faded(mean.constant(1.0), mean), *lost - before]))
    }

    /// The volume that collapses from the one lost `before` to the `end`, and the work of that.
    #[inline(always)]
    pub fn work<S: Plain>(self, model: &Model, before: S, end: &Loaded<S>) -> (S, S) {
        let (collapsed, zero) = (end.variables.compacted() - before, before.constant(0.0));
        let (Some(constants), true) = (self.0, collapsed.above(0.0).any()) else {
            return (zero, zero);
        };
        // The pressure is p_c − scale × ln(1 − κ/n), and its integral gives the mean over the step.
        let (open, scale) = ((-before + constants.porosity).floored(TINY), constants.scale(model));
        let first = (open / constants.porosity).each(f64::ln) * -scale + constants.pressure;
        let closed = (collapsed / open).capped(1.0_f64.next_down());
        let mean =
            first + (closed.complement() / closed * (-closed).each(f64::ln_1p) + 1.0) * scale;
        (collapsed.positive(), (mean * collapsed).only(collapsed.above(0.0)))
    }
}
