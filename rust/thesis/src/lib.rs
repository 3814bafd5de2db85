//! The searches of F. Bomboi's thesis, as published. They are baselines for days with one port, and are tested from
//! Python, in `tests/thesis`.

pub mod enumeration;
pub mod estimate;
pub mod labeling;
pub mod walk;
