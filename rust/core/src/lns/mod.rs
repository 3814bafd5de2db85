//! Large neighbourhood search (LNS): good plans without a proof. A first plan is built by cheapest insertion, and then
//! ruined and recreated under simulated annealing.
//!
//! The ruin follows Christiaens and Vanden Berghe's string removals (Transportation Science, 2020).

pub mod annealing;
pub mod background;
mod confirmed;
mod duties;
mod insertion;
mod linked_insertion;
mod links;
mod ruin;
mod solution;
mod tail_swap;
pub(crate) mod tour;
