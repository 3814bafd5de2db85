//! On a network day, the stop at which a truck gets a box is linked to the stop at which it gives it up.

use crate::instance::{ClassId, Instance, NO_BOX, NodeId, Passage};

/// The nodes that can be at the other end of a request's boxes.
pub struct Links {
    /// For each class, the exchanges that move a box of it.
    exchanges: Vec<Vec<NodeId>>,
    /// For each request node whose empty is exchanged, the same way of serving it with a street turn instead.
    turned: Vec<Option<NodeId>>,
}

impl Links {
    /// `ways` has the nodes of each group.
    pub fn new(instance: &Instance, ways: &[Vec<NodeId>]) -> Self {
        let transfer = |node: NodeId| instance.nodes[node as usize].transfer;
        let turned = |node: NodeId| {
            let own = transfer(node);
            let replaces = |class: ClassId, other: ClassId| {
                let [class, other] = [class, other].map(|class| instance.box_classes[class as usize]);
                other.passage == Passage::StreetTurn && class.passage != other.passage && class.cargo == other.cargo
            };
            ways[instance.group_of(node)?].iter().copied().find(|&other| {
                let (is_as_timed, other) = (instance.timing(other) == instance.timing(node), transfer(other));
                is_as_timed
                    && (own.gets == other.gets && replaces(own.gives, other.gives)
                        || own.gives == other.gives && replaces(own.gets, other.gets))
            })
        };
        let turned = instance.node_ids().filter(|_| instance.has_open_boxes()).map(turned).collect();
        Self { exchanges: instance.exchanges_by_class(), turned }
    }

    pub fn exchanges(&self, class: ClassId) -> &[NodeId] {
        &self.exchanges[class as usize]
    }

    #[inline]
    pub fn turned(&self, node: NodeId) -> Option<NodeId> {
        self.turned[node as usize]
    }
}

/// Removes the stops that get a box which no later stop takes, or need one that no earlier stop supplies, until there
/// are none. The groups of the requests among them are added to `unserved`.
pub fn drop_unlinked(instance: &Instance, nodes: &mut Vec<NodeId>, unserved: &mut Vec<usize>) {
    if !instance.has_open_boxes() {
        return;
    }
    loop {
        let (mut on_board, mut unlinked) = (Vec::<(ClassId, usize)>::new(), Vec::new());
        for (position, &node) in nodes.iter().enumerate() {
            let transfer = instance.nodes[node as usize].transfer;
            if transfer.gives != NO_BOX {
                // The box that came last goes first, so that no box rides longer than it did before a removal.
                let Some(slot) = on_board.iter().rposition(|held| held.0 == transfer.gives) else {
                    unlinked.push(position);
                    continue;
                };
                on_board.remove(slot);
            }
            on_board.extend((transfer.gets != NO_BOX).then_some((transfer.gets, position)));
        }
        unlinked.extend(on_board.iter().map(|held| held.1));
        if unlinked.is_empty() {
            return;
        }
        unlinked.sort_unstable();
        unserved.extend(unlinked.into_iter().rev().filter_map(|position| instance.group_of(nodes.remove(position))));
    }
}
