//! One increment as an implicit finite element code poses it.

use super::Material;
use super::continuity::{continues, follow, track};
use super::rotation::{Rotation, has_orientation, turn};
use crate::prelude::*;

/// What the host says of an increment.
pub(crate) struct Increment<'a> {
    pub request: Request,
    /// Its stress at the start: the initial stress of a virgin point.
    pub stress: SymTensor,
    /// Whether it wants only the tangent. Its stress is then not held against the law's.
    pub is_prediction: bool,
    /// The columns of the rotation that the strain and the stress have been given since the last
    /// increment.
    pub rotation: Option<&'a [[f64; 3]; 3]>,
}

/// What the user should know of an increment that was answered.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Notes {
    /// It ends in the damage lock.
    pub locked: bool,
    /// The host's stress at the start is not the law's, and no jump of the strain explains that.
    pub foreign_stress: bool,
}

impl Material {
    /// Takes an increment in place, from code that is compiled for numbers of the kind of `like`.
    /// Returns it with its free strains, which the state keeps. An error leaves the state alone.
    #[inline(always)]
    pub(crate) fn take(
        &self,
        like: impl Scalar,
        statev: &mut [f64],
        host: &Increment,
        outcome: &mut Outcome,
    ) -> Result<(SymTensor, Notes), Error> {
        let (law, request, free) = (self.law(), &host.request, host.request.free());
        check_state_count(statev.len() as i64, law.state_count())?;
        let (mut before, mut foreign_stress) = (None, false);
        if !self.goes_on(like, statev, host) {
            let before = before.insert(padded(statev));
            foreign_stress =
                self.align(statev, host).map_err(|it| self.undo(statev, before, it))?;
        }
        let increment = advance(&law, like, free, &mut Update { statev, request, outcome })
            .map_err(|error| {
                before.as_ref().map_or(error, |before| self.undo(statev, before, error))
            })?;

        let (is_tracked, slots, mut driven) = (is_extended(statev), slots_mut(statev), increment);
        if let Some(free) = free.filter(|&free| free != Free::SOLID) {
            free.absorb(slots, true, &increment);
            driven = free.driven(&increment);
        }
        // The extended law has kept its own strain, and has no lock.
        let mut locked = false;
        if !is_tracked {
            let end = request.strain + offset(slots) + driven;
            locked = law.is_locked(slots, [&end, &outcome.stress]);
            track(statev, &end, locked);
        }
        Ok((increment, Notes { locked, foreign_stress }))
    }

    /// Whether the point has started, and is surely in the host's axes and strain.
    #[inline(always)]
    fn goes_on(&self, like: impl Scalar, statev: &[f64], host: &Increment) -> bool {
        !is_virgin(slots_of(statev))
            && continues(like, self.model(), statev, host)
            && !(self.has_orientation(statev) && Rotation::turns(like, host.rotation))
    }

    /// A law that depends on time keeps a stress, even at a point that is sound.
    #[inline(always)]
    fn has_orientation(&self, statev: &[f64]) -> bool {
        has_orientation(statev) | self.time_effects().is_some()
    }

    /// Brings the state into the host's axes and strain. Returns whether the host's stress is foreign.
    #[inline(never)]
    fn align(&self, statev: &mut [f64], host: &Increment) -> Result<bool, Error> {
        if is_virgin(slots_of(statev)) {
            return self.take_up(&host.stress, statev, &host.request).map(|()| false);
        }
        let unturned = host.request.strain + offset(slots_of(statev));
        if let Some(rotation) =
            Rotation::new(host.rotation).filter(|_| self.has_orientation(statev))
        {
            turn(&mut statev[..self.state_count()], &rotation.0);
        }
        follow(self, statev, &unturned, host)
    }

    /// Puts back the state as it came, and blames it for the error if it was corrupt then.
    #[cold]
    fn undo(&self, statev: &mut [f64], before: &Statev, error: Error) -> Error {
        statev.copy_from_slice(&before[..statev.len()]);
        if error.is_setup() { error } else { self.law().check(statev).err().unwrap_or(error) }
    }
}
