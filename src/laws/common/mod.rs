//! What every law needs: its first constants, its state, the request that it answers, and the
//! parts of a step that are the same for all.

mod advance;
mod check;
mod concrete;
mod constants;
mod controls;
mod fracture;
mod free;
mod hooke;
mod law;
mod mixed;
mod normal;
mod one_point;
mod points;
mod request;
pub(crate) mod screen;
mod softening;
mod state;
mod stored;
mod turning;

pub(crate) use advance::{advance, advance_on, check_width};
pub(crate) use check::{agree, are_fit, check_ranges, check_slots, in_ranges};
pub(crate) use concrete::Concrete;
pub use concrete::TangentKind;
pub use constants::{Constants, Model};
pub use controls::Control;
pub(crate) use controls::Controls;
pub use fracture::Fracture;
pub(crate) use fracture::SNAP_BACK_MARGIN;
pub(crate) use free::Free;
pub(crate) use hooke::elastic_step;
#[cfg(target_arch = "x86_64")]
pub(crate) use law::KINDS;
pub(crate) use law::Law;
pub(crate) use mixed::{Guess, Mixed, Reached};
pub(crate) use normal::{REPEATED, normal_in};
pub(crate) use points::*;
pub(crate) use request::*;
pub(crate) use softening::{FULLNESS, STEEPNESS, Softening};
pub use state::Status;
pub(crate) use state::*;
pub(crate) use stored::*;
pub(crate) use turning::Turning;
