//! A step of the extended law, with any kind of crack.
//!
//! Permanent strain depends on the path, so a [`step`] is one implicit update, which [`newton`] solves
//! for one point or for several. A point by itself follows a [`course`], which adds the [`slopes`] of its
//! tangent, a [`bracket`] where Newton's method fails, and the point of the bulk's [`failure`].

mod bracket;
mod course;
mod damping;
mod effort;
mod failure;
mod memory;
mod newton;
mod set;
mod slopes;
mod step;
mod straight;
mod trial;

pub(super) use course::Course;
pub(super) use effort::Effort;
use memory::Memory;
pub(super) use step::Step;
