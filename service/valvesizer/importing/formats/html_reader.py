"""An HTML table, which many programs save under the name .xls."""

import re
from html.parser import HTMLParser

from msgspec.structs import replace

from valvesizer.importing.formats.formatting import (
    PLAIN,
    Font,
    Run,
)
from valvesizer.importing.formats.grid import Grid, Spreads
from valvesizer.importing.formats.sheet import Budget, Place, Sheet, unreadable

FONT_TAGS = {
    **dict.fromkeys(("s", "strike", "del"), "is_struck"),
    "sup": "is_raised",
    "sub": "is_lowered",
}
_FONT_STYLES = {
    "is_struck": re.compile(r"line-through(?!\s*:\s*none)"),
    "is_raised": re.compile(r"vertical-align\s*:\s*super"),
    "is_lowered": re.compile(r"vertical-align\s*:\s*sub"),
}
_SIMPLE_SELECTOR = re.compile(r"(?:\w*(\.[\w-]+)|(#[\w-]+)|(\w+))(?:[ >]+t[dh])?")
_BREAKS = {"br", "p", "div", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6"}
_EMPTY_TAGS = {"br", "col", "hr", "img", "input", "link", "meta", "wbr"}
_UNSEEN_TAGS = ("script", "style", "title", "xml")
_DEEPEST = 40


def _effects(style: str) -> dict[str, bool]:
    return {name: True for name, pattern in _FONT_STYLES.items() if pattern.search(style.lower())}


def _span(text: str | None) -> int:
    digits = re.match(r"\s*(\d{1,9})", text or "")
    return max(int(digits[1]), 1) if digits else 1


class _Page(HTMLParser):
    """Tables and the text between them go one under another, as Excel shows them."""

    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self.grid, self._budget = Grid(budget), budget
        self._open: list[tuple[str, Font]] = [("", PLAIN)]
        self._rules: dict[str, dict[str, bool]] = {}
        self._outer: list[tuple[int, int, dict[int, int]]] = []
        self._taken: dict[int, int] = {}  # by column, the first row under a span
        self._row, self._column, self._next_row = -1, 0, 0
        self._cell: Place | None = None
        self._runs: list[Run] = []
        self._unseen = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        if tag in _UNSEEN_TAGS:
            self._unseen = tag
        elif tag == "link" and (attributes.get("rel") or "").lower() == "stylesheet":
            self.grid.sheet.lacks_formats = True
        elif tag == "table":
            self._flush()
            self._outer.append((self._row, self._column, self._taken))
            self._row, self._taken = -1, {}
        elif tag == "tr":
            self._flush()
            self._close(("tr",) if self._row >= 0 else ())
            self._start_row()
        elif tag in ("td", "th"):
            self._flush()
            self._close(("td", "th"))
            self._start_cell(_span(attributes.get("rowspan")), _span(attributes.get("colspan")))
        elif tag in _BREAKS:
            self._break()
        if tag not in _EMPTY_TAGS:
            del self._open[1:-_DEEPEST]  # the outermost, which were likely never to be closed
            self._open.append((tag, self._font_inside(tag, attributes)))

    def _font_inside(self, tag: str, attributes: dict[str, str | None]) -> Font:
        effects = _effects(attributes.get("style") or "")
        classes = (f".{each}" for each in (attributes.get("class") or "").split())
        for selector in (tag, f"#{attributes.get('id')}", *classes):
            effects |= self._rules.get(selector.lower(), {})
        if tag in FONT_TAGS:
            effects[FONT_TAGS[tag]] = True
        return replace(self._open[-1][1], **effects)

    def _start_row(self) -> None:
        self._row, self._column, self._next_row = self._next_row, 0, self._next_row + 1

    def _start_cell(self, height: int, width: int) -> None:
        if self._row < 0:
            self._start_row()
        while self._taken.get(self._column, 0) > self._row:
            self._column += 1
        self._cell = (self._row, self._column)
        self.grid.merge(self._cell, (self._row + height - 1, self._column + width - 1))
        if height > 1:
            self._budget.check_sheet(0, self._column + width)
            self._taken |= dict.fromkeys(
                range(self._column, self._column + width), self._row + height
            )
        self._column += width

    def _close(self, tags: tuple[str, ...]) -> None:
        """End tags may be left out, but nothing closes past its own table."""
        for depth in range(len(self._open) - 1, 0, -1):
            if self._open[depth][0] in tags:
                del self._open[depth:]
                return
            if self._open[depth][0] == "table":
                return

    def _break(self) -> None:
        if self._cell is None:
            self._flush()
        elif self._runs and self._runs[-1][0] != "\n":
            self._runs.append(("\n", self._open[-1][1]))

    def _flush(self) -> None:
        place, runs, self._cell, self._runs = self._cell, self._runs, None, []
        while runs and not runs[-1][0].strip():
            runs.pop()
        if runs:
            if place is None:
                place, self._next_row = (self._next_row, 0), self._next_row + 1
            runs[-1] = (runs[-1][0].rstrip(), runs[-1][1])
            is_rich = any(font != PLAIN for _, font in runs)
            self.grid.put(place, "".join(text for text, _ in runs), None, runs if is_rich else ())
            if self.grid.sheet.refusal is not None:  # a page has no other sheet
                raise self.grid.sheet.refusal

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unseen:
            self._unseen = ""
        elif tag in ("td", "th", "tr", "table"):
            self._flush()
        elif tag in _BREAKS:
            self._break()
        self._close((tag,))
        if tag == "tr":
            self._row = -1
        elif tag == "table" and self._outer:
            self._row, self._column, self._taken = self._outer.pop()

    def handle_data(self, data: str) -> None:
        if self._unseen == "style":
            self._read_rules(data.replace("<!--", ""))
        elif not self._unseen:
            text = re.sub(r"\s+", " ", data)
            if not self._runs or self._runs[-1][0][-1] in " \n":
                text = text.lstrip()
            if text:
                self._runs.append((text, self._open[-1][1]))

    def _read_rules(self, sheet: str) -> None:
        for rule in sheet.split("}"):
            selectors, _, style = rule.rpartition("{")
            for selector in selectors.split(",") if (effects := _effects(style)) else ():
                if found := _SIMPLE_SELECTOR.fullmatch(selector.strip().lower()[:200]):
                    self._rules[found[found.lastindex or 0]] = effects
                else:
                    self.grid.sheet.lacks_formats = True


def read_html(text: str, budget: Budget, spreads: Spreads) -> list[Sheet]:
    page = _Page(budget)
    page.feed(text + "</table>")  # close() takes quadratic time over unfinished tags
    if re.search(r"(?i)<t[dh]\b", page.rawdata):
        raise unreadable(
            "The web page has a tag or comment that is not closed.", cure="Save it as .xlsx."
        )
    return [page.grid.finish(spreads)]
