//! The searches against brute force. `DRAYAGE_TEST_DAYS` sets how many random days each test tries.

mod automaton;
mod cuts;
mod drivers;
mod laws;
mod open_boxes;
mod pricing;
mod random;
mod resources;
mod slot_table;
