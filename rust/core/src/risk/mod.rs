//! Uncertain travel times, and the limit on each route's risk of missing a window.
//!
//! A [`Law`] is all that the searches know of them. [`normal`] is the law of jointly normal legs, and [`empirical`] that
//! of legs whose spread has the shape of observed errors.

mod confirmation;
mod driver;
pub mod empirical;
mod law;
mod limit;
pub mod normal;
mod periods;
mod sampler;
mod scenarios;
pub mod timetables;
pub mod vector;

pub use confirmation::Confirmation;
pub use driver::{DEPARTURE_STEP, Driver};
pub use law::{AnyLaw, Expected, Law, LegBounds, States};
pub use limit::Risk;
pub use periods::Periods;
pub use sampler::{RandomLegs, Sampler, Shares};
pub use scenarios::{BLOCK, Draws};
