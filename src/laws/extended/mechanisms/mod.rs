//! The mechanisms. Each file has one: its constants, its state and how that turns, its unknowns,
//! their residuals, and its energy.
//!
//! The [`bulk`] takes the compression, with [`damage`] up to its [`localisation`] and with
//! [`crushing`] from there on. [`confinement`] scales both, and [`compaction`] is optional. A [`crack`] in
//! [`series`] takes the tension, and its kinds are [`rotating`] and [`fixed`]. What it leaves the bulk to
//! carry is [`felt`].

pub(super) mod bulk;
mod bulk_state;
mod compaction;
mod confinement;
mod crack;
mod crushing;
mod damage;
mod felt;
mod fixed;
pub(super) mod hordijk;
mod localisation;
mod lone;
mod rotating;
mod series;
mod spring;
mod unknown;

pub(super) use bulk::{BulkLaw, BulkVariables, Loaded, Secant};
pub(crate) use bulk_state::BULK_TURNINGS;
pub(super) use bulk_state::BulkState;
pub use compaction::Compaction;
pub(crate) use crack::Crack;
pub(super) use crack::{Axes, Components, Cracked, Ended};
pub(super) use felt::Felt;
pub(crate) use fixed::Fixed;
pub(super) use localisation::Stability;
pub(crate) use lone::LoneCrack;
pub(super) use lone::{End, LoneAxes, Slopes};
pub(crate) use rotating::Rotating;
pub(crate) use spring::Spring;
pub(super) use unknown::{Residual, Unknown};
