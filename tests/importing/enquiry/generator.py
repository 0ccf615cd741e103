"""Known duties, written as people would: in random layouts, languages and formats.

Its words are its own, and each Kv comes from the duty by a single solve, never from the reader.
"""

import html
import random
from functools import cache
from typing import NamedTuple

from tests.support.lists import as_csv, as_text, as_xlsx
from valvesizer.operations.solves import find_cv
from valvesizer.schemas.equipment import Fluid
from valvesizer.schemas.solves import CvRequest

KEYS = ("tag", "fluid", "case", "flow", "p1", "p2", "dp", "t", "min", "norm", "max", "unit")
_WORDS = {
    "en": "Tag No.|Fluid|Case|Flow rate|Inlet pressure|Outlet pressure|Pressure drop|Temperature"
    "|Min|Norm|Max|Units|water|nitrogen|steam",
    "symbols": "Valve ref|Medium|Condition|Q|P1|P2|ΔP|T1|Minimum|Normal|Maximum|Unit|Cooling water"
    "|N2|Steam",
    "de": "MSR-Stelle|Medium|Betriebsfall|Durchfluss|Eintrittsdruck|Nachdruck|Differenzdruck"
    "|Betriebstemperatur|min.|normal|max.|Einheit|Wasser|Stickstoff|Dampf",
    "fr": "Repère|Fluide|Cas|Débit|Pression amont|Pression de sortie|Perte de charge|Température"
    "|mini|normal|maxi|Unité|Eau|Azote|Vapeur d'eau",
    "es": "Etiqueta|Fluido|Caso|Caudal|Presión de entrada|Presión aguas abajo|Caída de presión"
    "|Temperatura|mínimo|normal|máximo|Unidad|Agua|Nitrógeno|Vapor de agua",
    "pt": "Tag|Fluido|Caso|Vazão|Pressão a montante|Pressão de saída|Perda de carga|Temperatura"
    "|mínima|normal|máxima|Unidade|Água|Nitrogênio|Vapor de água",
    "it": "Sigla|Fluido|Caso|Portata|Pressione a monte|Pressione di uscita|Perdita di carico"
    "|Temperatura|minima|normale|massima|Unità|Acqua|Azoto|Vapore acqueo",
    "nl": "Tagnummer|Medium|Geval|Debiet|Inlaatdruk|Uitlaatdruk|Drukverschil|Temperatuur"
    "|minimaal|normaal|maximaal|Eenheid|Water|Stikstof|Stoom",
    "tr": "Etiket No|Akışkan|Senaryo|Debi|Giriş Basıncı|Çıkış Basıncı|Basınç Farkı|Sıcaklık"
    "|Min.|Normal|Maks.|Birim|Su|Azot|Buhar",
    "ru": "Позиция|Среда|Режим|Расход|Давление до клапана|Давление на выходе|Перепад давления"
    "|Температура|мин.|норм.|макс.|Ед. изм.|Вода|Азот|Водяной пар",
    "zh": "位号|介质|工况|流量|阀前压力|出口压力|压差|操作温度|最小|正常|最大|单位|水|氮气|蒸汽",
}
WORDS = {
    language: dict(zip((*KEYS, "water", "nitrogen", "steam"), words.split("|"), strict=True))
    for language, words in _WORDS.items()
}
CODE_PAGES = {"ru": "cp1251", "zh": "gbk", "tr": "cp1254", "symbols": "utf-16"}
DISTRACTIONS = {
    "Line No.": '4"-CW-1203',
    "P&ID": "PID-100-02",
    "Rev": "B",
    "Qty": 2,
    "Remarks": "Spare for the north plant",
    "Fail position": "FC",
    "Design pressure [barg]": 63,
    "Design temperature [°C]": 425,
    "Shut-off dP [bar]": 55,
    "Air supply [barg]": 4.5,
    "Rating": "300#",
    "Flow direction": "FTO",
    "Body material": "A216 WCB",
    "Ambient temperature [°C]": 45,
}
LAYOUTS = ("rows", "suffixes", "groups", "case groups", "subrows", "stacked", "across", "datasheet")
TRAPS = ("note", "revision", "remark", "multiplier")
_PRESSURES = {"barg": (1, 0), "bara": (1, 1.01325), "kPag": (100, 0), "psig": (14.503774, 0)}
_DROPS = {"barg": "bar", "bara": "bar", "kPag": "kPa", "psig": "psi"}


class Written(NamedTuple):
    """With a `trap` the list has two meanings, and a row may fail or warn instead."""

    data: bytes
    expected: dict
    trap: str | None
    story: str


@cache
def _kv(fluid, *quantities):
    names = {"flow": "flow", "p1": "inlet_pressure", "p2": "outlet_pressure", "t": "temperature"}
    given = {names.get(key, "pressure_drop"): text for key, text in quantities}
    return find_cv(CvRequest(fluid=Fluid(name=fluid), **given)).kv


class _Writer:
    def __init__(self, seed):
        self.random = pick = random.Random(seed)
        self.layout, self.language = pick.choice(LAYOUTS), pick.choice(list(WORDS))
        self.is_bilingual = self.language not in ("en", "symbols") and pick.random() < 0.25
        self.words = WORDS[self.language]
        pressure = pick.choice(list(_PRESSURES))
        self.units = {"flow": pick.choice(["kg/h", "t/h", "lb/h"]), "p1": pressure}
        self.units |= pick.choice([{"p2": pressure}, {"dp": _DROPS[pressure]}])
        self.units["t"] = pick.choice(["°C", "°F"])
        self.cases = pick.choice([("min", "norm", "max"), ("max", "norm", "min"), ("norm", "max")])
        if self.layout in ("rows", "across"):
            self.cases = (None,)
        self.extras = dict(pick.sample(list(DISTRACTIONS.items()), pick.randint(0, 6)))
        self.style = pick.choice(["{} [{}]", "{} ({})", "{}, {}", "{}\n{}", "beneath"])
        self.valves = [self._valve(n) for n in range(pick.randint(2, 3))]

    def _valve(self, number):
        pick, units = self.random, self.units
        fluid = pick.choice(["water", "nitrogen", "steam"])
        degrees = pick.randint(260, 400) if fluid == "steam" else pick.randint(15, 80)
        flow, inlet = pick.randint(20, 90) * 100, pick.randint(80, 200) / 10
        factor, offset = _PRESSURES[units["p1"]]
        cases = {}
        for name in self.cases:
            share, rise = {"min": (0.3, 1.0), "norm": (0.8, 0.3)}.get(name, (1, 0))
            values = {
                "flow": flow * share * {"kg/h": 1, "t/h": 0.001, "lb/h": 2.2}[units["flow"]],
                "p1": (inlet + rise + offset) * factor,
                "p2": (inlet * 0.7 - rise + offset) * factor,
                "dp": (inlet * 0.3 + rise) * factor,
                "t": degrees if units["t"] == "°C" else degrees * 1.8 + 32,
            }
            cases[name] = {key: round(values[key], 2) for key in units}
        return f"{pick.choice('FPT')}V-{101 + number}", fluid, cases

    def expected(self):
        return {
            (tag, name): _kv(fluid, *((k, f"{v} {self.units[k]}") for k, v in values.items()))
            for tag, fluid, cases in self.valves
            for name, values in cases.items()
        }

    def name(self, key):
        return f"{self.words[key]} / {WORDS['en'][key]}" if self.is_bilingual else self.words[key]

    def head(self, key, text=None):
        """The header, and what stands beneath it."""
        text, unit = text or self.name(key), self.units.get(key, "")
        if not unit or self.style == "beneath":
            return [text, unit]
        return [self.style.format(text, unit), ""]

    def table(self, blocks):
        """Blocks of columns, each from its header down, in any order after the first."""
        height = len(blocks[0][0]) - (2 + (self.layout in ("groups", "case groups")))
        top = [""] * (self.layout == "case groups")
        under = [""] * (1 + (self.layout == "groups"))
        rest = blocks[1:] + [
            [[*top, name, *under, *[v] * height]] for name, v in self.extras.items()
        ]
        self.random.shuffle(rest)
        columns = [column for block in (blocks[0], *rest) for column in block]
        rows = [list(row) for row in zip(*columns, strict=True)]
        return [row for row in rows if any(cell != "" for cell in row)]

    def column(self, key, case):
        if key in ("tag", "fluid"):
            return [tag if key == "tag" else self.words[fluid] for tag, fluid, _ in self.valves]
        return [cases[case][key] for _, _, cases in self.valves]

    def sheets(self):
        if self.layout == "datasheet":
            return [self.datasheet(*valve) for valve in self.valves]
        rows = self.table(getattr(self, self.layout.replace(" ", "_"))())
        if self.layout == "across":
            return [[list(row) for row in zip(*rows, strict=True)]]
        return [[["Project 4711, control valves"], []] * (self.random.random() < 0.4) + rows]

    def rows(self):
        return [[self.head(key) + self.column(key, None)] for key in ("tag", "fluid", *self.units)]

    across = rows

    def _shared(self, before=(), after=()):
        return [
            [[*before, self.head(key)[0], *after, self.head(key)[1], *self.column(key, "max")]]
            for key in ("tag", "fluid", "t")
        ]

    def _varying(self):
        return [key for key in self.units if key != "t"]

    def suffixes(self):
        order = self.random.choice(["{} {}", "{1} {0}", "{} ({})"])
        return self._shared() + [
            [
                self.head(key, order.format(self.name(key), self.words[case]))
                + self.column(key, case)
                for case in self.cases
            ]
            for key in self._varying()
        ]

    def groups(self):
        def column(key, case):
            name, unit = self.head(key)
            return [name * (case == self.cases[0]), self.words[case], unit, *self.column(key, case)]

        blocks = [[column(key, case) for case in self.cases] for key in self._varying()]
        return self._shared(after=[""]) + blocks

    def case_groups(self):
        return self._shared(before=[""]) + [
            [
                [self.words[case] * (key == "flow"), *self.head(key), *self.column(key, case)]
                for key in self._varying()
            ]
            for case in self.cases
        ]

    def subrows(self):
        columns = {key: self.head(key) for key in ("tag", "fluid", "case", *self.units)}
        blanks = {key: self.random.choice([None, "", '"']) for key in ("tag", "fluid", "t")}
        for tag, fluid, cases in self.valves:
            for name, values in cases.items():
                row = {"tag": tag, "fluid": self.words[fluid], "case": self.words[name]} | values
                for key, column in columns.items():
                    is_left = name != self.cases[0] and blanks.get(key) is not None
                    column.append(blanks[key] if is_left else row[key])
        return [[column] for column in columns.values()]

    def stacked(self):
        names = "\n".join(self.words[case] for case in self.cases)
        blocks = [*self._shared(), [self.head("case") + [names] * len(self.valves)]]
        for key in self._varying():
            lines = zip(*(self.column(key, case) for case in self.cases), strict=True)
            blocks.append([self.head(key) + ["\n".join(map(str, each)) for each in lines]])
        return blocks

    def datasheet(self, tag, fluid, cases):
        units_first, is_split = self.random.random() < 0.5, self.random.random() < 0.5

        def line(label, unit, values):
            unit = ["bar", f"({unit[3]})"] if is_split and unit in ("barg", "bara") else [unit, ""]
            return [label, *unit, *values] if units_first else [label, *values, *unit]

        rows = [[self.name("tag"), tag], [self.name("fluid"), self.words[fluid]]]
        rows.append(line("", self.words["unit"], [self.words[case] for case in self.cases]))
        for key, unit in self.units.items():
            values = [cases[case][key] for case in self.cases]
            once = key == "t" and self.random.random() < 0.5
            rows.append(
                line(
                    self.name(key), unit, [values[0], *[""] * (len(values) - 1)] if once else values
                )
            )
        for row, extra in zip(rows, self.extras.items(), strict=False):  # a block at the side
            row += [*[""] * (7 - len(row)), *extra]
        if self.random.random() < 0.5:
            rows = [[number + 1, *row] for number, row in enumerate(rows)]
        return [["CONTROL VALVE DATA SHEET"], *rows]

    def set_trap(self, rows):
        """Changes what a plain list says, so that its numbers taken as they stand are wrong."""
        trap = self.random.choice(TRAPS)
        top = next(i for i, row in enumerate(rows) if row and row[0] == self.name("tag"))
        flow = next(i for i, name in enumerate(rows[top]) if name == self.head("flow")[0])
        valves = rows[-len(self.valves) :]
        if trap == "revision":
            rows[top].append(f"{self.name('flow')} Rev B [{self.units['flow']}]")
        for row in valves:
            row += [row[flow]] * (trap == "revision")
            row[flow] = round(row[flow] / 2, 2)
        if trap == "remark":
            rows[-len(valves) :] = [[*row, "Flow is now 2 x this"] for row in valves]
            rows[top].append("Remarks")
        elif trap == "note":
            other = "t/h" if self.units["flow"] != "t/h" else "kg/h"
            rows += [[], [f"Note: all flows in {other}"]]
        elif trap == "multiplier":
            rows.insert(0, ["Flows are per valve, with 2 in parallel"])
        return trap

    def saved(self, sheets):
        kind = self.random.choice(["xlsx", "csv", "csv", "html"])
        if kind == "xlsx":
            return as_xlsx(*sheets), kind
        rows = [row for sheet in sheets for row in sheet]
        if kind == "html":
            cells = (
                "".join(f"<td>{html.escape(c).replace(chr(10), '<br>')}</td>" for c in row)
                for row in as_text(rows)
            )
            return f"<table><tr>{'</tr><tr>'.join(cells)}</tr></table>".encode(), kind
        separator, mark = self.random.choice([",.", ";,", "\t."])
        mark = "." if self.layout == "stacked" else mark
        width = max(map(len, rows))
        rows = [[*row, *[""] * (width - len(row))] for row in rows]
        legacy = CODE_PAGES.get(self.language, "cp1252")
        encoding = self.random.choice(["utf-8", "utf-8-sig", legacy])
        return as_csv(rows, separator, mark, encoding), f"csv {encoding} {separator!r}"


def write(seed):
    writer = _Writer(seed)
    sheets = writer.sheets()
    is_trapped = writer.layout == "rows" and writer.random.random() < 0.5
    trap = writer.set_trap(sheets[0]) if is_trapped else None
    data, kind = writer.saved(sheets)
    story = f"seed {seed}: {writer.layout}, {writer.language}, {kind}, {trap}"
    return Written(data, writer.expected(), trap, story)


def cells_of(seed):
    return _Writer(seed).sheets()
