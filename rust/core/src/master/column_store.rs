//! The master's rows and columns, numbered as in the linear programme.

use rustc_hash::FxHashSet;

use super::row::Row;
use crate::instance::{Instance, Route};

/// Compressed columns or rows: entry `k` has `indices[starts[k]..starts[k + 1]]`, the last one up to the end.
#[derive(Debug, Default)]
pub struct Sparse {
    pub starts: Vec<i32>,
    pub indices: Vec<i32>,
    pub values: Vec<f64>,
}

impl Sparse {
    fn push(&mut self, coefficients: impl Iterator<Item = (usize, usize)>) {
        self.starts.push(self.indices.len() as i32);
        for (index, value) in coefficients.filter(|&(_, value)| value > 0) {
            self.indices.push(index as i32);
            self.values.push(value as f64);
        }
    }
}

/// The first rows of the programme are those of the groups, and `rows` come after them.
#[derive(Debug, Default)]
pub struct ColumnStore {
    rows: Vec<Row>,
    routes: Vec<Route>,
    known: FxHashSet<Route>,
}

impl ColumnStore {
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn routes(&self) -> &[Route] {
        &self.routes
    }

    pub fn contains(&self, route: &Route) -> bool {
        self.known.contains(route)
    }

    /// Appends the routes that are new, and returns their columns.
    pub fn add_routes(&mut self, instance: &Instance, routes: &[Route]) -> Sparse {
        let mut columns = Sparse::default();
        for route in routes {
            if !self.known.insert(route.clone()) {
                continue;
            }
            let mut groups: Vec<usize> = route.groups(instance).collect();
            groups.sort_unstable();
            let visits = groups.chunk_by(|a, b| a == b).map(|same| (same[0], same.len()));
            columns
                .push(visits.chain(
                    (instance.groups.len()..).zip(self.rows.iter().map(|row| row.coefficient(instance, route))),
                ));
            self.routes.push(route.clone());
        }
        columns
    }

    /// Appends the rows, and returns their entries by index of route.
    pub fn add_rows(&mut self, instance: &Instance, rows: Vec<Row>) -> Sparse {
        let mut entries = Sparse::default();
        for row in &rows {
            entries.push(self.routes.iter().map(|route| row.coefficient(instance, route)).enumerate());
        }
        self.rows.extend(rows);
        entries
    }

    pub fn drop_routes(&mut self, dropped: &[bool]) {
        let mut dropped = dropped.iter();
        self.routes.retain(|route| !(dropped.next() == Some(&true) && self.known.remove(route)));
    }

    pub fn drop_rows(&mut self, dropped: &[bool]) {
        let mut dropped = dropped.iter();
        self.rows.retain(|_| dropped.next() != Some(&true));
    }

    /// The routes that a solution uses, with their values.
    pub fn support(&self, values: &[f64]) -> Vec<(&Route, f64)> {
        self.routes.iter().zip(values.iter().copied()).filter(|&(_, value)| value > 1e-7).collect()
    }
}
