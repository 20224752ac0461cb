//! The law's strain must start each increment where it ended the last.
//!
//! A host's strain need not. MOOSE's holds the thermal strain that its increment leaves out, and an
//! imported analysis starts it again from zero. A point with room in its state remembers the law's
//! strain, and takes up such a jump. One without can only tell it from the host's stress.

use super::host::Increment;
use super::recovery::Elasticity;
use super::rotation::Rotation;
use crate::error::Error;
use crate::numeric::Scalar;
use crate::point::state::{self, Slots, offset};
use crate::point::{Material, State};
use crate::slots::{ALL_STATEV, NSTATV, NSTATV_TRACKED, STATE_FORMAT, statev};
use crate::step::Step;
use crate::step::update::check_strain;
use crate::tensor::SymTensor;

/// Strains that differ by less than this share are the same sum, rounded differently.
const ROUNDING: f64 = 1e-14;
/// The host's stress shows a jump of this share of the strain. A host that keeps its numbers in
/// single precision stays below it.
const VISIBLE: f64 = 2e-6;
/// Beyond this squared strain, the rounding of the cubic energy can look like a jump.
const LARGEST: f64 = 1e4;
/// A jump is a swelling if the sine of their angle is below this.
const PARALLEL: f64 = 1e-2;
/// Likewise for a change of stress that a new modulus explains. Under high pressure a swelling
/// comes near to one.
const PROPORTIONAL: f64 = 1e-4;
/// The factor by which a host may be taken to have changed the moduli in one increment.
const RESCALING: f64 = 2.0;

const FORMAT: usize = statev::FORMAT - NSTATV;
const LOCKED: usize = statev::LOCKED - NSTATV;
const LAST: usize = statev::STRAIN_11 - NSTATV;

/// The slots that follow the law's own.
pub(super) struct Tracker<'a>(&'a mut [f64; NSTATV_TRACKED - NSTATV]);

impl<'a> Tracker<'a> {
    /// There is none without room, or where the caller keeps something else there.
    #[inline(always)]
    pub fn of(more: &'a mut [f64]) -> Option<Self> {
        let slots: &mut [f64; NSTATV_TRACKED - NSTATV] = more.first_chunk_mut()?;
        (slots[FORMAT] == STATE_FORMAT
            || slots[FORMAT] == 0.0
                && slots[LAST..] == [0.0; 6]
                && matches!(slots[LOCKED], 0.0 | 1.0))
        .then_some(Self(slots))
    }

    /// The law's strain at the end of the last increment, if that was recorded.
    #[inline(always)]
    pub fn last(&self) -> Option<SymTensor> {
        let strain = SymTensor(*self.0[LAST..].first_chunk()?);
        (self.0[FORMAT] == STATE_FORMAT).then_some(strain)
    }

    #[inline(always)]
    pub fn record(&mut self, end: &SymTensor, locked: bool) {
        self.0[FORMAT] = STATE_FORMAT;
        self.0[LAST..].copy_from_slice(&end.0);
        if locked {
            self.0[LOCKED] = 1.0;
        }
    }

    /// Whether the strain that the host `implies` is the `last` one, to rounding.
    #[inline(always)]
    pub fn continues<T: Scalar>(
        last: &SymTensor<T>,
        implies: &SymTensor<T>,
        host: &Increment,
    ) -> bool {
        let (jump, strain) = (*last - *implies, host.strain.like(last[0]));
        let size = last.contract_quickly(last) + strain.contract_quickly(&strain);
        (jump.contract_quickly(&jump) <= ROUNDING * ROUNDING * size) & (size < f64::INFINITY)
    }

    /// The strain that the law must start from, unless it is the one that the host `implies`.
    #[inline(always)]
    pub fn start(
        last: &SymTensor,
        implies: &SymTensor,
        host: &Increment,
    ) -> Result<Option<SymTensor>, Error> {
        if Self::continues(last, implies, host) {
            return Ok(None);
        }
        let range = ALL_STATEV[statev::STRAIN_11].range;
        if let Some(i) = last.0.iter().position(|&strain| !range.allows(strain)) {
            return Err(Error::CorruptState { slot: statev::STRAIN_11 + i, value: last[i] });
        }
        // A caller that does not keep the stress has only its strain to say where the point is.
        if host.stress == SymTensor::ZERO && last.norm() > ROUNDING * host.strain.norm() {
            return Ok(None);
        }
        check_strain(&host.strain)?;
        Ok(Some(Rotation::new(host.rotation).map_or(*last, |rotation| last.turned(&rotation.0))))
    }
}

/// The square of a jump that the host's stress would surely not show at the law's strain `start`.
#[inline(always)]
pub(super) fn invisible<T: Scalar>(start: &SymTensor<T>) -> f64 {
    VISIBLE * VISIBLE * start.contract_quickly(start)
}

/// Refuses an increment whose strain has jumped, as far as the host's stress shows that. Returns
/// whether that stress differs from the law's for some other reason.
#[inline(always)]
pub(super) fn check_by_stress(
    like: impl Scalar,
    material: &Material,
    slots: &Slots,
    host: &Increment,
) -> Result<bool, Error> {
    let (start, stress) = (host.start(like, slots), host.stress.like(like));
    if Elasticity::of(&material.model, slots).bears(&start, &stress, invisible(&start)) {
        Ok(false)
    } else {
        look_closer(material, slots, host)
    }
}

/// Allows for the rounding of the host's own strain, and for its rotation.
#[inline(never)]
fn look_closer(material: &Material, slots: &Slots, host: &Increment) -> Result<bool, Error> {
    let start = host.strain + offset(slots);
    let size = start.contract(&start) + host.strain.contract(&host.strain);
    // Hosts differ in what they turn, and when.
    let turn = Rotation::new(host.rotation).map_or(0.0, |rotation| rotation.reach());
    let allowed = turn.max(VISIBLE).powi(2) * size;
    if Elasticity::of(&material.model, slots).bears(&start, &host.stress, allowed)
        || !host.stress_is_exact
        || size > LARGEST
    {
        return Ok(false);
    }
    explain(material, slots, host, &start)
}

/// Tells a jump of the strain from a change of the constants, or from a stress that is not kept.
fn explain(
    material: &Material,
    slots: &Slots,
    host: &Increment,
    start: &SymTensor,
) -> Result<bool, Error> {
    let swelling = host.free.blend(&SymTensor::ZERO, &SymTensor::spherical(1.0));
    let swells = |strain: &SymTensor| multiple(strain, &swelling, PARALLEL).is_some();
    let jumped = if host.stress == SymTensor::ZERO {
        // Only free expansion leaves no stress at all, and its increment does not go on expanding.
        if !swells(start) {
            return Ok(false);
        }
        !swells(&host.increment)
    } else {
        state::check(slots)?;
        check_strain(&host.strain)?;
        if is_own(material, slots, host, start) {
            return Ok(false);
        }
        let elasticity = Elasticity::of(&material.model, slots);
        let change = elasticity.stress(start, &host.stress) - host.stress;
        let rescaled = multiple(&change, &host.stress, PROPORTIONAL)
            .is_some_and(|by| (1.0 / RESCALING..=RESCALING).contains(&(1.0 + by)));
        !rescaled
            && (host.strain == SymTensor::ZERO && host.stress.norm().is_finite()
                || elasticity.strains(&host.stress).any(|strain| swells(&(*start - strain))))
    };
    if jumped { Err(Error::StrainJump) } else { Ok(true) }
}

/// Whether the host's stress is the law's after all. The strains of a crushed or spent point are
/// hard to recover from its stress, so the misfit can raise a false alarm.
fn is_own(material: &Material, slots: &Slots, host: &Increment, start: &SymTensor) -> bool {
    /// The share by which a converged stress may move when it is solved for again.
    const CONVERGED: f64 = 1e-7;
    let rest = Step::new(host.strain, SymTensor::ZERO).with_duration(0.0);
    let allowed = CONVERGED * host.stress.norm() + material.model.stress_rounding(start.norm());
    let end =
        material.update(&State(*slots, [0.0; _]), &rest.with_element_length(host.element_length));
    end.is_ok_and(|end| (end.stress - host.stress).norm() <= allowed)
}

/// The factor from `unit` to `tensor`, if it is not zero and their angle is below this `sine`.
fn multiple(tensor: &SymTensor, unit: &SymTensor, sine: f64) -> Option<f64> {
    let factor = tensor.contract(unit) / unit.contract(unit);
    ((*tensor - *unit * factor).norm() < sine * tensor.norm()).then_some(factor)
}
