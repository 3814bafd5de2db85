//! The boxes of a network day, sorted into classes.
//!
//! Boxes of one class have the same size, the same kind of cargo and the same ends, so they can stand in for each
//! other. A search therefore moves "a box of this class", and the boxes get their names only in the plan.

use super::Cargo;

/// An index into [`super::Instance::box_classes`], from 1.
pub type ClassId = u16;

/// Stands where a class is expected and there is no box.
pub const NO_BOX: ClassId = 0;

/// Where a box gets on the truck, and where it gets off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Passage {
    /// It is taken in an exchange, and brought to a request.
    #[default]
    ToRequest,
    /// It comes from a request, and is handed in in an exchange.
    FromRequest,
    /// It is an empty that goes from one request to another.
    StreetTurn,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct BoxClass {
    pub passage: Passage,
    pub cargo: Cargo,
    /// The slots of 20 ft that one box takes.
    pub slots: u8,
}

/// What a stop of a network day does to the load. The truck first gives a box up, and then gets one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transfer {
    pub gives: ClassId,
    pub gets: ClassId,
    /// At a request, the weight of its loaded box. At an exchange it is 0, because the box has no name there.
    pub weight: f64,
}

impl Transfer {
    /// The same stop with time running backwards.
    pub fn mirrored(self) -> Self {
        Self { gives: self.gets, gets: self.gives, ..self }
    }
}
