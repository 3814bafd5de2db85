//! A request is served only by a truck that has every skill that it needs.

use super::{Context, Resource};
use crate::instance::{Leg, Node};

/// The rule concerns one node at a time, so it needs no state.
#[derive(Debug)]
pub struct Skills {
    /// For each node, whether the truck lacks a skill for it. It is empty if the truck lacks none.
    is_barred: Vec<bool>,
}

impl Skills {
    pub fn new(&Context { instance, truck, .. }: &Context) -> Self {
        let is_barred = |node: &Node| node.needs.iter().any(|need| !truck.skills.contains(need));
        let nodes = || instance.nodes.iter().map(is_barred);
        Self { is_barred: if nodes().any(|is_barred| is_barred) { nodes().collect() } else { Vec::new() } }
    }
}

impl Resource for Skills {
    type State = ();

    fn start(&self) {}

    #[inline(always)]
    fn extend(&self, (): (), leg: Leg, _: &mut f64) -> Option<()> {
        (self.is_barred.get(leg.to as usize) != Some(&true)).then_some(())
    }

    #[inline(always)]
    fn dominates(&self, (): (), (): (), _: &mut f64) -> bool {
        true
    }

    #[inline(always)]
    fn join(&self, (): (), _: Leg, (): (), _: &mut f64) -> bool {
        true
    }
}
