//! One step of one point.
//!
//! The [`short`] step answers nearly all of an analysis. Any other is taken in [`substeps`] along
//! its [`path`], which solve the point's regime at each stop and cross each [`event`] where it is.

pub(crate) mod controls;
mod event;
pub(crate) mod extended;
mod free;
mod normal;
mod path;
mod request;
pub(crate) mod short;
pub(crate) mod size;
mod substeps;
pub(crate) mod update;

pub(crate) use free::Free;
pub use request::{Control, Response, Step};
pub(crate) use request::{Outcome, Outputs};
