"""Compares the whole answers of an earlier tree and the working tree, over lists and catalogues.

Each tree is served in its own process, so its modules may have any names. The exit status is 1 if
an answer differs.
"""

import argparse
import json
import re
import sys
from collections import defaultdict
from pathlib import Path

from tests.compatibility.side_by_side import changes, corpus, trees
from tests.support.server import ROOT

RELEASE_1_1 = "2cda73c"
_EXAMPLE_LENGTH = 240


def parse_arguments():
    parser = argparse.ArgumentParser("python -m tests.compatibility.side_by_side", None, __doc__)
    add = parser.add_argument
    add("--against", default=RELEASE_1_1, help="a revision or a checkout; else release 1.1")
    add("--corpus", type=Path, help="a folder of lists/, catalogs/ and generated/")
    add("--generated", type=int, help="how many generated lists; else those of the corpus")
    add("--only", choices=corpus.GROUPS, action="append", help="may be given twice")
    add("--match", default="", help="only the cases whose id has this text")
    add("--limit", type=int, help="at most this many cases of each group, evenly spread")
    add("--no-select", action="store_true", help="leave out the selections")
    add("--ignore-wording", action="store_true", help="pass over reworded messages")
    add("--ignore-added", action="store_true", help="pass over fields that no earlier answer has")
    add("--kind", default="", help="only the kinds of difference that have this text")
    add("--examples", type=int, default=2, help="for each kind of difference; else 2")
    add("--show", metavar="ID", help="print one case's input, both answers and the differences")
    options = parser.parse_args()
    if options.corpus and not any((options.corpus / each).is_dir() for each in corpus.GROUPS):
        parser.error(f"{options.corpus} has none of the folders {', '.join(corpus.GROUPS)}")
    return options


def chosen_cases(options):
    for group in options.only or corpus.GROUPS:
        cases = [
            case
            for case in corpus.cases_of(group, options.corpus, options.generated)
            if options.match in case.id
            and options.show in (None, case.id)
            and not (options.no_select and case.id.endswith("+select"))
        ]
        count = min(options.limit or len(cases), len(cases))
        yield from (cases[index * len(cases) // count] for index in range(count))


def by_kind(cases, earlier, today, options):
    """Returns each kind of difference, with the first change of that kind in each case."""
    kinds = defaultdict(dict)
    for case, old, new in zip(cases, earlier, today, strict=True):
        if old == new:
            continue
        for change in changes.between(json.loads(old), json.loads(new)):
            kind = f"{change.what}: {change.field}"
            if options.kind in kind and not (options.ignore_wording and change.what == "reworded"):
                kinds[kind].setdefault(case.id, change)
    added = [kind for kind in kinds if kind.startswith("field added")]
    if options.ignore_added and added:
        # A released field that is new to this answer, such as `problem`, is a change.
        released = {field for old in earlier for field in changes.fields_in(json.loads(old))}
        for kind in added:
            if re.sub(r"^field added: |\[.*?\]", "", kind) not in released:
                del kinds[kind]
    return kinds


def print_change(change, length=None):
    print(f"      {change.what}: {change.place}")
    for sign, value in (("-", change.old), ("+", change.new)):
        if value is not None:
            print(f"      {sign} {json.dumps(value, ensure_ascii=False)[:length]}")


def show(case, old, new):
    copy = trees.CACHE / Path(case.id.removesuffix("+select")).name
    copy.write_bytes(case.data)
    print(f"=== POST {case.url}, with {copy}")
    print("(not text)" if b"\0" in case.data else case.data.decode(errors="backslashreplace"))
    for title, answer in (("Earlier", old), ("Working tree", new)):
        print(f"=== {title}\n{json.dumps(answer, indent=1, ensure_ascii=False)}")
    print("=== Differences")
    for change in changes.between(old, new):
        print_change(change)


def main():
    options = parse_arguments()
    cases = list(chosen_cases(options))
    if not cases:
        sys.exit("No case matches. Check --corpus, --only, --match and --show.")
    earlier = trees.answers_of(trees.source_of(options.against), cases)
    today = trees.answers_of(ROOT / "service", cases)
    kinds = by_kind(cases, earlier, today, options)
    if options.show:
        show(cases[0], json.loads(earlier[0]), json.loads(today[0]))
        return bool(kinds)
    for kind, found in sorted(kinds.items(), key=lambda item: (-len(item[1]), item[0])):
        print(f"{len(found):5} {kind}")
        for name, change in list(found.items())[: options.examples]:
            print(f"    in {name}")
            print_change(change, _EXAMPLE_LENGTH)
    differing = {name for found in kinds.values() for name in found}
    print(f"{len(differing)} of {len(cases)} answers differ, in {len(kinds)} kinds.")
    return bool(kinds)


if __name__ == "__main__":
    sys.exit(main())
