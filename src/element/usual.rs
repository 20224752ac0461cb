//! The commonest increments: a short step in a known regime, in a host that goes on from where it
//! was. With no other case to serve, their numbers stay in registers.

use super::continuity::{Tracker, invisible};
use super::host::{Increment, Notes};
use super::lock::ends_locked;
use super::recovery::{Elasticity, sound_point_bears};
use super::rotation::Rotation;
use super::short::sound_element_step;
use crate::numeric::{Scalar, six};
use crate::point::reduced::Reduced;
use crate::point::state::{has_orientation, is_extended};
use crate::point::{Material, Status};
use crate::slots::NSTATV;
use crate::step::short::{OnePoint, cracked_step, finish_tangent, intact_step, sound_step};
use crate::step::{Free, Outputs};

/// Takes such an increment of the paper's law, for any point that stays sound, or for a solid that
/// is damaged or cracked, as its `status` says. Any other, right or wrong, is left alone.
#[inline(always)]
pub(crate) fn take_usual_increment(
    material: &Material,
    (like, status): (impl Scalar, Status),
    statev: &mut [f64],
    host: &Increment,
    Outputs { stress, tangent, free_energy }: Outputs,
) -> Option<Notes> {
    (!is_extended(statev)).then_some(())?;
    let (model, (slots, more)) = (&material.model, statev.split_first_chunk_mut::<NSTATV>()?);
    material.check_duration(host.duration).ok()?;
    let (tracker, start, old) =
        (Tracker::of(more), host.start(like, slots), host.stress.like(like));
    let continues = match (tracker.as_ref().and_then(Tracker::last), status) {
        (Some(last), _) => Tracker::continues(&last.like(like), &start, host),
        (_, Status::Sound) => sound_point_bears(model, &start, &old, invisible(&start)),
        (_, Status::Damaged) => {
            Elasticity::intact(model, slots).bears(&start, &old, invisible(&start))
        }
        _ => Elasticity::of(model, slots).bears(&start, &old, invisible(&start)),
    };
    let turns = has_orientation(slots) && Rotation::turns(like, host.rotation);
    (continues && !turns).then_some(())?;

    let mut point = OnePoint::of(
        slots,
        (&host.strain, &host.increment),
        host.duration,
        (stress, tangent, free_energy),
    );
    if host.free == Free::NONE {
        let point = &mut point.reborrow().view(like);
        let done = match status {
            Status::Sound => sound_step(material, point, None, true),
            Status::Damaged => intact_step(material, point, None, true),
            _ => material.fracture.is_some() && cracked_step(material, point, None, true),
        };
        done.then_some(())?;
        finish_tangent(material, point, true);
    } else {
        let element =
            Reduced::new(six!(|i| !host.free.has(i))).filter(|_| status == Status::Sound)?;
        let (done, gained) =
            sound_element_step(material, &mut point.reborrow().view(like), element, true);
        done.then_some(())?;
        host.free.absorb(point.slots, &gained.values());
    }
    // A point that is surely sound has no need of the lock.
    let locked = status != Status::Sound && ends_locked(material, slots, host, stress);
    if let Some(mut tracker) = tracker {
        tracker.record(&host.end(slots), locked);
    }
    Some(Notes { locked, foreign_stress: false })
}
