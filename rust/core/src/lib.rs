//! Route search for container trucking. Nothing here knows of Python or of linear programming solvers.
//!
//! An [`instance::Instance`] is a problem in numbers, and a [`network::Network`] is an instance compiled for searching.
//! Each rule of a route is one of the [`resources`], and uncertain travel times are a [`risk::Law`]. The searches in
//! [`pricing`] and [`lns`] go through those two interfaces, so neither a new rule nor a new law changes them.

pub mod cuts;
pub mod deadline;
pub mod instance;
pub mod lns;
pub mod master;
pub mod network;
mod parallel;
pub mod parameters;
pub mod pricing;
pub mod resources;
pub mod risk;
pub mod rounding;

/// The instance cannot be compiled in reasonable memory.
#[derive(Debug, thiserror::Error)]
pub enum TooLarge {
    #[error("too many shipping lines both supply and need 20 ft empties; the limit is about 80")]
    Lines,
    #[error(
        "too many ways to serve the requests for this many kinds of truck: there may be 6,000 ways, \
         counting each distinct end as one, and kinds times ways squared may be 200 million"
    )]
    Arcs,
    #[error(
        "too many kinds of truck pay differently for service or distance: beyond the first, \
         such kinds times the ways to serve the requests squared may be 30 million"
    )]
    Costs,
}
