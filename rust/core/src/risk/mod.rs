//! Uncertain travel times, and the limit on each route's risk of missing a window.
//!
//! A [`Law`] is all that the searches know of them. [`normal`] is the law of jointly normal legs.

mod confirmation;
mod law;
pub mod normal;
pub mod vector;

pub use confirmation::Confirmation;
pub use law::{AnyLaw, Expected, Law, LegBounds, States};
