//! The contents of the set-partitioning master. Its linear programme is solved in Python, by HiGHS.

pub mod branching;
pub mod column_store;
pub mod duals;
pub mod row;
pub mod stabilization;
