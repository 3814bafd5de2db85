//! The rules for a truck's container slots.
//!
//! What a trip takes from the port is not chosen in advance. A stop that needs a box which is not on board takes it
//! from the port in hindsight, if there has been room for it all the way. So one pass decides a trip, without
//! trying each starting load.

use crate::instance::{Cargo, Handling};

/// All that the rest of a trip needs to know about its stops so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Loading {
    /// Line and slots of the empties on board, sorted.
    empties: [Option<(u32, u8)>; 2],
    /// The most restrictive export on board.
    export: Cargo,
    free: u8,
    /// Slots that have been free ever since the port.
    room: u8,
    /// The most restrictive loaded box on board at any time since the port.
    heaviest: Cargo,
}

impl Loading {
    pub fn at_port(slots: u8) -> Self {
        Self { empties: [None; 2], export: Cargo::Nothing, free: slots, room: slots, heaviest: Cargo::Nothing }
    }

    /// The state after a stop, or `None` if no load from the port would allow it.
    pub fn after(mut self, stop: Handling) -> Option<Self> {
        let empty = Some((stop.line, stop.slots));
        let on_board = self.empties.iter().position(|held| *held == empty);
        match (stop.gives, on_board) {
            (Cargo::Nothing, _) => {}
            (Cargo::Empty, Some(place)) => {
                self.empties[place] = None;
                self.free += stop.slots;
            }
            (Cargo::Empty, None) => self.room = self.room.checked_sub(stop.slots)?,
            (import, _) => {
                self.room = self.room.checked_sub(stop.slots)?;
                self.heaviest = together(self.heaviest, import)?;
            }
        }
        self.empties.sort();
        if stop.gets != Cargo::Nothing {
            self.free = self.free.checked_sub(stop.slots)?;
            self.room = self.room.min(self.free);
            if stop.gets == Cargo::Empty {
                self.empties[0] = empty;
                self.empties.sort();
            } else {
                self.export = together(self.export, stop.gets)?;
                self.heaviest = self.heaviest.max(stop.gets);
            }
        }
        if self.room == 0 {
            self.heaviest = Cargo::Nothing; // Nothing more can come from the port, so the past is of no interest.
        }
        Some(self)
    }
}

/// A special load never rides with another loaded box.
fn together(held: Cargo, added: Cargo) -> Option<Cargo> {
    (held == Cargo::Nothing || held.max(added) == Cargo::Ordinary).then_some(added)
}
