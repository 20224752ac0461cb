//! One step of one point, or of many.
//!
//! [`update`] checks the input and tries the [`quick`] kernels, which answer the short steps that
//! make up nearly all of an analysis. Any other step goes to [`march`], which walks the [`path`]
//! of the step, solving a [`point`] at each stop, and crosses each [`event`] where it happens.

mod batch;
mod controls;
mod driver;
mod element;
mod event;
mod history;
mod initial;
mod march;
mod material;
mod normal;
mod path;
mod point;
mod quick;
mod state;
mod step;
mod stride;
mod update;

pub use batch::Batch;
pub use driver::{Leg, Occasion, Record, Target};
pub(crate) use material::optional_property;
pub use material::{Material, TangentKind};
pub(crate) use quick::OnePoint;
pub(crate) use state::{Slots, has_orientation, is_virgin};
pub use state::{State, Status};
pub(crate) use step::Outcome;
pub use step::{Control, Response, Step};
pub(crate) use update::check_strain;
