//! The part of the tuning that the core needs.

/// Calls the macro `$then` with the name and type of every field of [`Parameters`], so that the bindings can copy the
/// fields from Python by name without listing them again.
#[macro_export]
macro_rules! with_parameter_fields {
    ($then:ident) => {
        $then! {
            ng_size: usize,
            ng_everywhere: usize,
            relax_capacity: bool,
            max_labels: usize,
            max_prefixes: usize,
            heuristic_search_work: u64,
            pricing_shortcuts: bool,
            tabu_tenure: usize,
            capacity_cut_violation: f64,
            capacity_cut_size: usize,
            subset_row_violation: f64,
            subset_row_eliminations: usize,
            subset_row_triples: usize,
            lns_first_temperature: f64,
            lns_last_temperature: f64,
            lns_new_truck_chance: f64,
            lns_tail_swap_chance: f64,
            lns_eager_chance: f64,
            lns_blink_chance: f64,
            lns_most_retried: usize,
            lns_mean_removed: f64,
            lns_longest_string: f64,
            lns_neighbours: usize,
            lns_near_groups: usize,
        }
    };
}

macro_rules! define {
    ($($name:ident: $type:ty,)*) => {
        /// No value here can make a proof false. The Python class `Parameters`, in `_solver/parameters.py`, has fields
        /// of the same names. It is the one place that gives their defaults and says what each trades.
        #[derive(Clone, Copy, Debug)]
        pub struct Parameters {
            $(pub $name: $type,)*
        }
    };
}

with_parameter_fields!(define);
