//! Separation: finds rows that every plan keeps and that the master's solution breaks.

pub mod capacity;
pub mod subset_row;
