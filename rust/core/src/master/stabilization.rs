//! Dual stabilization: approximate duals of the master, by coordinate descent on its augmented Lagrangian.
//!
//! Early simplex duals swing between extremes, and pricing at them finds poor routes. The duals here move a little at
//! a time, and a sweep costs only one pass over the matrix. They need not be optimal, since exact pricing turns any
//! duals into a valid bound.

use super::column_store::Sparse;

/// Minimises `costs · x` over `x ≥ 0` with `columns · x = targets`.
#[derive(Debug)]
pub struct AugmentedLagrangian {
    targets: Vec<f64>,
    /// Each row's step is divided by its size, because a row of many requests falls short by more for the same error.
    sizes: Vec<f64>,
    /// The number of the groups' rows. They come first, and have no negative entry.
    groups: usize,
    duals: Vec<f64>,
    /// `targets - columns · x`
    shortfalls: Vec<f64>,
    columns: Vec<Column>,
    entries: Vec<(u32, f32)>,
}

#[derive(Debug)]
struct Column {
    cost: f64,
    value: f64,
    /// The sum of its squared entries, each over its row's size.
    curvature: f64,
    entries: std::ops::Range<u32>,
}

impl Column {
    fn entries(&self) -> std::ops::Range<usize> {
        self.entries.start as usize..self.entries.end as usize
    }
}

const SWEEPS_A_STEP: usize = 3;

impl AugmentedLagrangian {
    pub fn new(targets: Vec<f64>, groups: usize, duals: Vec<f64>) -> Self {
        assert_eq!(targets.len(), duals.len());
        let sizes = targets.iter().map(|target| target.max(1.0)).collect();
        Self { shortfalls: targets.clone(), targets, sizes, groups, duals, columns: Vec::new(), entries: Vec::new() }
    }

    pub fn add_columns(&mut self, costs: &[f64], columns: &Sparse) {
        let ends = columns.starts.iter().skip(1).map(|&end| end as usize).chain([columns.indices.len()]);
        for ((&cost, &start), end) in costs.iter().zip(&columns.starts).zip(ends) {
            let first = self.entries.len() as u32;
            let own = (start as usize..end).map(|at| (columns.indices[at] as u32, columns.values[at] as f32));
            self.entries.extend(own.clone());
            let curvature = own.map(|(row, entry)| f64::from(entry * entry) / self.sizes[row as usize]).sum();
            self.columns.push(Column { cost, value: 0.0, curvature, entries: first..self.entries.len() as u32 });
        }
    }

    /// Moves the duals `steps` times. A step raises the dual of a row that nothing covers by `stride`. Returns the
    /// work.
    pub fn refine(&mut self, steps: usize, stride: f64) -> u64 {
        let strides: Vec<f64> = self.sizes.iter().map(|size| stride / size).collect();
        let (mut active, mut work) = (Vec::new(), 0);
        for step in 0..steps {
            let before = self.duals.clone();
            (0..before.len()).for_each(|row| self.duals[row] += strides[row] * self.shortfalls[row]);
            for sweep in 0..SWEEPS_A_STEP {
                // Most columns are too dear to matter, and are looked at only now and then.
                let looks_at_all = sweep == 0 && step % 3 == 0;
                if looks_at_all {
                    active = (0..self.columns.len()).collect();
                }
                work += 12 * active.len() as u64;
                active.retain(|&column| self.descend(column, stride, &strides) < stride || !looks_at_all);
            }
            self.shortfalls
                .iter_mut()
                .enumerate()
                .for_each(|(row, short)| *short = (self.duals[row] - before[row]) / strides[row]);
        }
        work
    }

    pub fn duals(&self) -> &[f64] {
        &self.duals
    }

    pub fn reduced_costs(&self) -> impl Iterator<Item = f64> {
        self.columns.iter().map(|column| self.reduced_cost(column))
    }

    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.columns.iter().map(|column| column.value)
    }

    /// Fixes one use of the column, for a dive. Returns false if it serves more requests of a group than are left.
    pub fn fix(&mut self, index: usize) -> bool {
        let fits = self.fits(index);
        if fits {
            let moved = self.columns[index].value.min(1.0);
            self.columns[index].value -= moved;
            for &(row, entry) in &self.entries[self.columns[index].entries()] {
                self.targets[row as usize] -= f64::from(entry);
                self.shortfalls[row as usize] -= f64::from(entry) * (1.0 - moved);
            }
        }
        fits
    }

    /// Disables the columns that serve more requests of a group than are left.
    pub fn drop_misfits(&mut self) {
        for index in 0..self.columns.len() {
            if self.columns[index].cost.is_finite() && !self.fits(index) {
                let column = &mut self.columns[index];
                for &(row, entry) in &self.entries[column.entries()] {
                    self.shortfalls[row as usize] += f64::from(entry) * column.value;
                }
                (column.cost, column.value, column.entries) = (f64::INFINITY, 0.0, 0..0);
            }
        }
    }

    fn fits(&self, index: usize) -> bool {
        let is_left =
            |&(row, entry): &(u32, f32)| row as usize >= self.groups || f64::from(entry) <= self.targets[row as usize];
        self.columns[index].cost.is_finite() && self.entries[self.columns[index].entries()].iter().all(is_left)
    }

    #[inline]
    fn reduced_cost(&self, column: &Column) -> f64 {
        let entries = &self.entries[column.entries()];
        column.cost - entries.iter().map(|&(row, entry)| f64::from(entry) * self.duals[row as usize]).sum::<f64>()
    }

    /// Gives the column its best value while all others keep theirs. Returns its reduced cost before the change.
    #[inline]
    fn descend(&mut self, index: usize, stride: f64, strides: &[f64]) -> f64 {
        let reduced_cost = self.reduced_cost(&self.columns[index]);
        let column = &mut self.columns[index];
        if reduced_cost < 0.0 || column.value > 0.0 {
            let change = (-reduced_cost / (stride * column.curvature)).max(-column.value);
            column.value += change;
            for &(row, entry) in &self.entries[column.entries()] {
                self.duals[row as usize] -= strides[row as usize] * f64::from(entry) * change;
            }
        }
        reduced_cost
    }
}
