//! Numbers the pairs of a node and a key, so that whatever is kept for each pair can be kept in a list.

use rustc_hash::FxHashMap;

use crate::instance::NodeId;
use crate::resources::Key;

#[derive(Clone, Debug)]
pub enum FrontNumbers {
    /// Every pair has a number from the start. This is the number of keys.
    Dense(usize),
    /// A pair gets the next number when it is first entered.
    Sparse(FxHashMap<(NodeId, Key), u32>),
}

impl FrontNumbers {
    /// Also returns how many numbers are in use from the start.
    pub fn new(nodes: usize, dense_keys: Option<usize>) -> (Self, usize) {
        dense_keys.map_or_else(|| (Self::Sparse(FxHashMap::default()), 0), |keys| (Self::Dense(keys), nodes * keys))
    }

    #[inline(always)]
    pub fn find(&self, node: NodeId, key: Key) -> Option<usize> {
        match self {
            Self::Dense(keys) => Some(node as usize * keys + key as usize),
            Self::Sparse(numbers) => numbers.get(&(node, key)).map(|&number| number as usize),
        }
    }

    /// The pair's number. If it is a new one, `make_room` is called, which must lengthen the caller's lists.
    #[inline(always)]
    pub fn enter(&mut self, node: NodeId, key: Key, make_room: impl FnOnce()) -> usize {
        match self {
            Self::Dense(keys) => node as usize * *keys + key as usize,
            Self::Sparse(numbers) => {
                let next = numbers.len() as u32;
                *numbers.entry((node, key)).or_insert_with(|| {
                    make_room();
                    next
                }) as usize
            }
        }
    }
}
