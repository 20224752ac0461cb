//! Crushing: past failure the bulk is linear, and its cohesion a softens.
//!
//! σᵈ is limited to k g σy, with the g of the failure point. The shear modulus μ′ falls so as to keep
//! that limit, and the permanent strain now dilates: dεᵖ = γ (e + ψ εᵈ I/√3) (−dμ′/μ′).

use super::Loaded;
use super::bulk::{Flow, Secant, Stressed, dilation};
use super::compaction::Collapse;
use super::confinement::{Compression, Confinement};
use crate::prelude::*;

/// ψ without pressure.
const DILATION: f64 = 0.6;
/// The span is at least this many elastic strains. Uniaxial compression snaps back below about 1.6.
const LEAST_SPAN: f64 = 3.0;
/// The share of the cohesion's square that is never lost.
const RESIDUAL: f64 = 1e-6;
/// The splits gain this many times the compliance that the shear does.
pub(super) const SLACK: f64 = 3.0;

/// The constants of crushing.
#[derive(Clone, Copy)]
pub(crate) struct Crushing<'a> {
    pub model: &'a Model,
    pub confinement: Confinement,
    /// Gc.
    pub energy: f64,
    /// A bulk that fails under the pressure c₃ has been ground on the way there. It starts with the
    /// cohesion u⁴ of u = 1/(1 + this × (c₃/p₀)²).
    pub grinding: f64,
}

/// Its state: a crushed bulk. Nothing of it turns.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rubble<T> {
    /// K′.
    pub bulk: T,
    /// μ′ at failure.
    pub shear: T,
    /// The share of that which is left.
    pub share: T,
    /// The cohesion, in the deviatoric strain since failure. Its strength is g σy.
    pub cohesion: Softening<T>,
}

corrected!(Rubble: bulk shear share; parts cohesion);

impl<T: Valued> Rubble<T> {
    /// The size of the flow, and how far one correction may raise it.
    pub const SCALE_AND_ROOM: [f64; 2] = [1.0, 2.0];

    /// Its unknown, the `flow`, is the logarithm of the fall of μ′. Returns K′ and 2μ′.
    #[inline(always)]
    pub fn grow(&mut self, flow: T) -> (T, T) {
        self.share = self.share * (-flow).exponential();
        (self.bulk, self.modulus())
    }

    /// The permanent strain that keeps the `stress` when it replaces the bulk that has `failed`.
    pub fn shift(&self, failed: &Loaded<T>, stress: &SymTensor<T>) -> SymTensor<T> {
        let volume = failed.strain().invariants.trace - failed.mean() / self.bulk;
        (stress.deviator() * (failed.flow.modulus.inverse() - self.modulus().inverse()))
            .plus_identity(volume * (1.0 / 3.0))
    }

    /// 2μ′.
    #[inline(always)]
    pub fn modulus(&self) -> T {
        self.shear * self.share * 2.0
    }

    /// a.
    #[inline(always)]
    fn cohesion_left(&self) -> T {
        self.cohesion.remaining().squared().affine(1.0 - RESIDUAL, RESIDUAL).sqrt()
    }

    /// The compliance in tension of the splits that crushing opens. A solver that overshoots the
    /// lateral strain so meets a positive stiffness, and returns.
    #[inline(always)]
    pub fn slack(&self) -> T {
        self.share.complement() / self.modulus() * SLACK
    }
}

impl<S: Plain> Rubble<S> {
    /// Of points that have all crushed, or of which none has.
    #[inline(always)]
    pub fn read(state: &(impl Stored<S> + ?Sized)) -> Option<Self> {
        let (bulk, shear) = (state.slot(statev::CRUSH_BULK), state.slot(statev::CRUSH_SHEAR));
        shear.above(0.0).any().then_some(())?;
        Some(Self {
            bulk,
            shear,
            share: state.slot(statev::CRUSH_SHARE),
            cohesion: read_cohesion(state),
        })
    }

    #[inline(always)]
    pub fn write(&self, statev: &mut [S]) {
        start_crush(slots_mut(statev), [self.bulk, self.shear], &self.cohesion);
        statev[statev::CRUSH_SHARE] = self.share.capped(1.0);
    }

    /// The free energy under the stress `at`.
    #[inline(always)]
    pub fn energy(&self, at: &Loaded<S>) -> S {
        (at.mean().squared() / self.bulk + at.shear.squared() / self.modulus()) * 0.5
    }

    /// The dissipation on the way to `new` at the `end`, along a path that began at σᵈ = `yielded`
    /// and has `dilated`.
    #[inline(always)]
    pub fn dissipated(&self, new: &Self, end: &Loaded<S>, [yielded, dilated]: [S; 2]) -> S {
        let mean = end.shear + (yielded - end.shear) * self.fullness(new);
        let sheared = end.shear * end.secant.deviatoric - yielded / self.modulus();
        let released = yielded.squared() / self.modulus() - end.shear.squared() / end.flow.modulus;
        mean * (sheared + dilated) + released * 0.5
    }

    /// Where the mean of the cohesion u⁴ over a step lies, from its last value (0) to its first (1).
    #[inline(always)]
    fn fullness(&self, new: &Self) -> S {
        /// Over less than this share of u, it is halfway.
        const SHORT: f64 = 1e-2;
        let (first, last) = (self.cohesion.left(), new.cohesion.left());
        let is_long = first.above(0.0) & (first * SHORT).less_eq(first - last);
        let (before, after) = (first.squared().squared(), last.positive().squared().squared());
        let mean = (before * first - after * last) / ((first - last) * 5.0);
        S::select(is_long, (mean - after) / (before - after), first.constant(0.5))
    }
}

impl Crushing<'_> {
    /// Completes the rubble `new`, whose shear modulus has fallen by the factor e^`loss`, and says
    /// what the step asks of the bulk.
    #[inline(always)]
    pub fn flow<T: Valued>(
        &self,
        (old, relaxation): (&Rubble<T>, T),
        new: &mut Rubble<T>,
        (at, secant, collapse): (&Stressed<T>, &Secant<T>, &Collapse<T>),
        loss: T,
    ) -> Flow<T> {
        let (confinement, strength) = (&self.confinement, old.cohesion.strength);
        let ratio = confinement.flow_ratio(at.compression.ductile());
        let first = confinement.gain(&at.compression, old.cohesion_left()) * at.strut * strength;
        let sheared = (at.shear * secant.deviatoric - first * old.modulus().inverse()).floored(0.0);
        // Confinement stretches the softening as it does the hardening.
        let softened = sheared * ((ratio + 1.0).inverse() * (confinement.permanent + 1.0));
        new.cohesion = old.cohesion.grown(old.cohesion.peak + softened, relaxation);
        let scale = confinement.gain(&at.compression, new.cohesion_left()) * at.strut;

        let permanent = ratio * loss;
        let slid = secant.elastic_shear(at.shear, permanent) * permanent;
        Flow {
            limits: [first, scale * strength],
            modulus: new.modulus(),
            permanent,
            dilation: collapse.net(slid * dilation(DILATION, at.shear, at.mean)),
            scale,
        }
    }

    /// The rubble that starts `at` a failure point, where the bulk has `held` an energy, in a `band`
    /// of this width.
    ///
    /// The moduli are the secant ones, raised together if unloading would give back more energy
    /// than the point holds.
    pub fn fail<T: Valued>(&self, at: &Loaded<T>, held: T, band: f64) -> Rubble<T> {
        let (strain, model) = (at.strain(), self.model);
        let recoverable = at.mean().squared() / (2.0 * model.bulk)
            + at.flow.modulus * strain.invariants.square * 0.5;
        let stiffening = (recoverable / held.floored(TINY)).floored(1.0);
        let (bulk, modulus) = (stiffening * model.bulk, stiffening * at.flow.modulus);
        let strength = model.g(at.variables.damaged.root) * model.constants.sigma_y;

        // In uniaxial compression the pressure gives back its energy, and dilation works against
        // it. The span makes up for both, so that the work is Gc/h.
        let (onset, mean) = (strength / modulus, strength / 6.0_f64.sqrt());
        let gamma = self.confinement.permanent;
        let dilated =
            dilation(DILATION, strength, mean) * (gamma / 6.0_f64.sqrt() / (1.0 + 2.0 * gamma));
        let work = mean.squared() / (bulk * 2.0) + dilated * strength * onset + self.energy / band;
        let span = work / ((dilated * 2.0).complement() * strength * FULLNESS);
        let cohesion = Softening::fresh(strength, onset, span.larger(onset * LEAST_SPAN));
        self.ground(Rubble { bulk, shear: modulus * 0.5, share: bulk.constant(1.0), cohesion }, at)
    }

    /// The same `rubble` less the cohesion that is ground away, with friction that makes up for it
    /// under the stress `at`.
    fn ground<T: Valued>(&self, mut rubble: Rubble<T>, at: &Loaded<T>) -> Rubble<T> {
        let compression = Compression::of(three!(|i| (-at.stress[i]).floored(0.0)));
        let wear =
            (compression.least * (1.0 / self.confinement.pressure)).squared() * self.grinding;
        let (Softening { strength, onset, span, .. }, whole) =
            (rubble.cohesion, rubble.cohesion_left());
        let lost = span * wear / (wear + 1.0);
        rubble.cohesion.relaxed = onset + lost;
        let [before, after] =
            [whole, rubble.cohesion_left()].map(|it| self.confinement.gain(&compression, it));
        let (strength, onset) = (strength * (before / after), onset * (before / after));
        let (peak, relaxed) = (onset + lost, onset + lost);
        Rubble { cohesion: Softening { strength, onset, span, peak, relaxed }, ..rubble }
    }
}
