//! Cells in a row, and nets on the tracks beside it.

mod certificate;
mod error;
mod layout;
mod rules;
mod tracks;

pub use certificate::{WidthCertificate, WidthFlow, WidthMatrix};
pub use error::RowError;
pub use layout::{PinOrder, TrackLayout};
pub use rules::RowRules;
pub use tracks::Span;
