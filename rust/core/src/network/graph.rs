//! The instance with fixed times on its arcs, and the rules of every kind of truck.

use std::sync::Arc;

use super::legs::AllLegs;
use crate::instance::{Direction, Instance, Legs, Matrix};
use crate::resources::slots::Automata;
use crate::resources::{Closings, Context, Options, Rules};

/// Under fixed travel times this is the problem itself. Under uncertainty it stands in for it.
#[derive(Debug)]
pub struct Graph {
    /// The minutes of the arcs, which are the same for all kinds of truck.
    pub minutes: Arc<Matrix>,
    /// For each kind of truck.
    pub legs: Vec<Legs>,
    /// The options that its own rules were built with.
    pub options: Options,
    automata: Arc<Automata>,
    /// Forward and backward, for each kind of truck.
    rules: Vec<[Rules; 2]>,
}

impl Graph {
    pub fn new(instance: &Instance, automata: Arc<Automata>, (minutes, legs): AllLegs, options: Options) -> Self {
        let mut graph = Self { minutes, legs, options, automata, rules: Vec::new() };
        let directions = [Direction::Forward, Direction::Backward];
        let of_truck = |truck| directions.map(|direction| graph.rules_with(instance, truck, direction, options));
        graph.rules = (0..instance.trucks.len()).map(of_truck).collect();
        graph
    }

    #[inline]
    pub fn rules(&self, truck: usize, direction: Direction) -> &Rules {
        &self.rules[truck][direction as usize]
    }

    /// Builds the rules anew, for a search that relaxes some of them or weighs their charges.
    pub fn rules_with(&self, instance: &Instance, truck: usize, direction: Direction, options: Options) -> Rules {
        let (truck, legs) = (&instance.trucks[truck], &self.legs[truck]);
        Rules::new(&Context { instance, automata: &self.automata, truck, legs, direction, options })
    }

    /// The legs of the kinds of truck, without those that have the same costs as an earlier kind.
    pub fn distinct_legs(&self) -> Vec<&Legs> {
        let mut distinct: Vec<&Legs> = Vec::new();
        for legs in &self.legs {
            if !distinct.iter().any(|known| known.rate == legs.rate && Arc::ptr_eq(&known.billed, &legs.billed)) {
                distinct.push(legs);
            }
        }
        distinct
    }

    /// Whether its costs may prune a search. They may not under a law that has no lower bounds.
    pub fn bounds_costs(&self) -> bool {
        self.options.closings != Closings::Ignored
    }
}
