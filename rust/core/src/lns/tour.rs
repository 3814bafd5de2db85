//! A route that is prepared for judging an insertion in constant time.

use crate::instance::{Direction, NodeId, Route};
use crate::network::Network;
use crate::resources::{Rules, Segment};

/// An arc of a route, where a stop could be inserted.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    /// The route up to the arc, as the evaluator found it. Neither it nor `tail` has any breaks.
    pub head: Segment,
    /// The route after the arc, under the guiding graph's times. Only its node counts unless `is_open`.
    pub tail: Segment,
    /// What the arc is billed for; see [`crate::instance::Legs`].
    pub billed: f64,
    /// The guiding times may refuse a tail that the law of travel accepts. Nothing is inserted before such a tail.
    pub is_open: bool,
}

impl Position {
    /// A position whose tail is still to be filled in.
    #[inline(always)]
    fn after(head: Segment) -> Self {
        Self { head, tail: head, billed: 0.0, is_open: false }
    }

    /// What the rules charge for the route with `inserted` at this position, if it keeps them.
    #[inline(always)]
    pub fn charges_with(&self, network: &Network, rules: &Rules, inserted: &[NodeId]) -> Option<f64> {
        let (minutes, mut head) = (&network.guiding.minutes, self.head);
        for &node in inserted {
            head = head.extend(rules, node, minutes.row(Direction::Backward, node)[head.node as usize])?;
        }
        head.join(rules, minutes.between(head.node, self.tail.node), &self.tail).filter(|_| self.is_open)
    }
}

/// What rules most insertions at a [`Position`] out. It is small, so that a scan of all tours stays in the cache.
#[derive(Clone, Copy, Debug)]
pub struct Glance {
    pub from: NodeId,
    pub to: NodeId,
    pub billed: f64,
    /// When the truck can first leave `from`, and when it must be at `to`.
    pub ready: f64,
    pub due: f64,
}

#[derive(Clone, Debug)]
pub struct Tour {
    pub route: Route,
    /// One for each arc, from the source to the sink.
    pub positions: Vec<Position>,
    /// One for each position. On a day with open boxes there are none.
    pub glances: Vec<Glance>,
    /// The part of the route's cost that the rules charge, such as paid waiting. An insertion may lower it.
    pub charges: f64,
}

impl Tour {
    /// A truck that is not in use.
    pub fn empty(network: &Network, truck: usize) -> Self {
        let (head, tail) = (network.evaluator(truck).start().segment, last_tail(network, truck));
        let positions = vec![Position { head, tail, billed: 0.0, is_open: true }];
        Self {
            route: Route::new(truck, Vec::new(), 0.0),
            glances: glances(network, &positions),
            positions,
            charges: 0.0,
        }
    }

    /// The error is the index of the node at which a rule breaks.
    pub fn new(network: &Network, truck: usize, nodes: &[NodeId]) -> Result<Self, usize> {
        let mut positions = Vec::with_capacity(nodes.len() + 1);
        let whole = network.evaluate_each(truck, nodes, |prefix| positions.push(Position::after(prefix.segment)))?;
        add_tails(network, truck, &mut positions);
        let route = Route::new(truck, nodes.to_vec(), whole.cost).with_timetable(&whole.timetable);
        Ok(Self { route, glances: glances(network, &positions), positions, charges: whole.charges })
    }
}

/// The positions of nodes that are not yet a route, and how many of them, from the first, have a valid head.
pub fn unfinished_positions(network: &Network, truck: usize, nodes: &[NodeId]) -> (Vec<Position>, usize) {
    let mut positions = Vec::with_capacity(nodes.len() + 1);
    let _ = network.evaluate_each(truck, nodes, |prefix| positions.push(Position::after(prefix.segment)));
    let (heads, last) = (positions.len(), positions[positions.len() - 1].head);
    positions.extend(nodes[heads - 1..].iter().map(|&node| Position::after(Segment { node, ..last })));
    add_tails(network, truck, &mut positions);
    (positions, heads)
}

#[inline(always)]
fn add_tails(network: &Network, truck: usize, positions: &mut [Position]) {
    let (legs, backward) = (&network.guiding.legs[truck], network.guiding.rules(truck, Direction::Backward));
    let (mut tail, mut is_open) = (last_tail(network, truck), true);
    for position in positions.iter_mut().rev() {
        let (from, to) = (position.head.node, tail.node);
        (position.tail, position.is_open, position.billed) = (tail, is_open, legs.billed.between(from, to));
        match tail.extend(backward, from, legs.minutes.between(from, to)) {
            Some(longer) => tail = longer,
            None => (tail.node, is_open) = (from, false),
        }
    }
}

fn glances(network: &Network, positions: &[Position]) -> Vec<Glance> {
    let glance = |&Position { head, tail, billed, .. }: &Position| Glance {
        from: head.node,
        to: tail.node,
        billed,
        ready: head.state.ready(),
        due: -tail.state.ready(),
    };
    if network.instance.has_open_boxes() { Vec::new() } else { positions.iter().map(glance).collect() }
}

fn last_tail(network: &Network, truck: usize) -> Segment {
    Segment::start(network.guiding.rules(truck, Direction::Backward), network.instance.trucks[truck].sink)
}
