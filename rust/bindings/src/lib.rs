//! The module `drayage._core`. Its searches release the GIL.

mod columns;
mod laws;
mod lns;
mod master;
mod network;
mod pricer;
mod records;
mod routes;
mod stabilization;
mod thesis;
mod traffic;

use pyo3::prelude::*;

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<stabilization::AugmentedLagrangian>()?;
    module.add_class::<lns::Lns>()?;
    module.add_class::<network::Deadline>()?;
    module.add_class::<network::Network>()?;
    module.add_class::<pricer::Pricer>()?;
    module.add_class::<routes::Arcs>()?;
    module.add_class::<routes::Pool>()?;
    module.add_class::<routes::Routes>()?;
    module.add_class::<master::Duals>()?;
    module.add_class::<master::Row>()?;
    module.add_class::<master::ColumnStore>()?;
    module.add_class::<thesis::Labeling>()?;
    module.add_class::<thesis::RouteTree>()?;
    module.add("MAX_COPIES", drayage_core::instance::Group::MAX_COPIES)?;
    module.add("MAX_SUBSET_ROWS", drayage_core::resources::MAX_SUBSET_ROWS)?;
    module.add_function(wrap_pyfunction!(columns::split_columns, module)?)?;
    module.add_class::<laws::DrawnDays>()?;
    module.add_class::<traffic::Traffic>()?;
    module.add_function(wrap_pyfunction!(laws::normal_traffic, module)?)?;
    module.add_function(wrap_pyfunction!(laws::empirical_traffic, module)?)?;
    module.add("__version__", env!("CARGO_PKG_VERSION"))
}
