//! A route that is prepared for judging an insertion in constant time.

use crate::instance::{Direction, NodeId, Route};
use crate::network::Network;
use crate::resources::{Rules, Segment};

/// An arc of a route, where a stop could be inserted. The segments are under the guiding graph's times.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub from: NodeId,
    pub to: NodeId,
    /// What the arc is billed for; see [`crate::instance::Legs`].
    pub billed: f64,
    /// The route up to `from`, and the route from `to` on. The guiding times may refuse a part of a route that the
    /// law of travel accepts. That part is then `None`, and nothing is inserted next to it.
    pub head: Option<Segment>,
    pub tail: Option<Segment>,
}

impl Position {
    /// What the rules charge for the route with `inserted` at this position, if it keeps them.
    #[inline(always)]
    pub fn charges_with(&self, network: &Network, rules: &Rules, inserted: &[NodeId]) -> Option<f64> {
        let (minutes, mut head) = (&network.guiding.legs.minutes, self.head?);
        for &node in inserted {
            head = head.extend(rules, node, minutes.row(Direction::Backward, node)[head.node as usize])?;
        }
        head.join(rules, minutes.between(head.node, self.to), self.tail.as_ref()?)
    }
}

#[derive(Clone, Debug)]
pub struct Tour {
    pub route: Route,
    /// One for each arc, from the source to the sink.
    pub positions: Vec<Position>,
    /// The part of the route's cost that the rules charge, such as paid waiting. An insertion may lower it.
    pub charges: f64,
}

impl Tour {
    /// A truck that is not in use.
    pub fn empty(network: &Network, truck: usize) -> Self {
        let mut positions = positions(network, truck, &[]);
        positions[0].billed = 0.0;
        Self { route: Route { truck, nodes: Vec::new(), cost: 0.0 }, positions, charges: 0.0 }
    }

    /// The error is the index of the node at which a rule breaks.
    pub fn new(network: &Network, truck: usize, nodes: &[NodeId]) -> Result<Self, usize> {
        let whole = network.evaluate(truck, nodes)?;
        let route = Route { truck, nodes: nodes.to_vec(), cost: whole.cost() };
        Ok(Self { route, positions: positions(network, truck, nodes), charges: whole.segment.charges })
    }
}

fn positions(network: &Network, truck: usize, nodes: &[NodeId]) -> Vec<Position> {
    let (graph, kind) = (&network.guiding, &network.instance.trucks[truck]);
    let [forward, backward] = [Direction::Forward, Direction::Backward].map(|direction| graph.rules(truck, direction));
    let mut positions = Vec::with_capacity(nodes.len() + 1);
    let (mut from, mut head) = (kind.source, Some(Segment::start(forward, kind.source)));
    for &to in nodes {
        positions.push(Position { from, to, billed: graph.legs.billed.between(from, to), head, tail: None });
        head = head.and_then(|head| head.extend(forward, to, graph.legs.minutes.between(from, to)));
        from = to;
    }
    let mut tail = Some(Segment::start(backward, kind.sink));
    positions.push(Position { from, to: kind.sink, billed: graph.legs.billed.between(from, kind.sink), head, tail });
    for index in (0..nodes.len()).rev() {
        let Position { from, to, .. } = positions[index + 1];
        tail = tail.and_then(|tail| tail.extend(backward, from, graph.legs.minutes.between(from, to)));
        positions[index].tail = tail;
    }
    positions
}
