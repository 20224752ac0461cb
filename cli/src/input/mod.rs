//! Users' files, as people save them: bytes to [`text`], then to a TOML [`document`] or a
//! [`table`], whose [`columns`] of [`number`]s, each known by its [`heading`], make a measured
//! [`curve`] or strain [`history`].

mod columns;
mod curve;
mod document;
mod heading;
mod history;
mod number;
mod table;
mod text;

pub use columns::{TableOptions, extreme};
pub use curve::{Curve, CurveOptions};
pub use document::Document;
pub use history::{Sign, read_history};

/// The most steps of a loading, and rows of a table.
pub const MAX_STEPS: usize = 1_000_000;
