//! Searches for routes by reduced cost. [`pricer::Pricer`] is the way in.

pub mod arcs;
mod bidirectional;
mod bucket_dominance;
mod by_labels;
mod completion_bounds;
mod depth_first;
mod fronts;
mod graph;
mod labeling;
mod listing;
pub mod pool;
pub mod pricer;
mod queue;
pub mod relaxed_rules;
pub mod selection;
mod sparsify;
mod tabu;

pub use labeling::HeuristicDominance;
