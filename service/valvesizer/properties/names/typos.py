"""The fluid names that a text misses by one slip of the keys."""

import re
from collections import defaultdict

_SHORTEST_NAME = 5  # a shorter one is near too many other words
_LONGEST_TEXT = 32
# Chemistry spells other substances one letter apart: hexene, chloride, methanal.
_ENDING = re.compile(r"(?:[aeiyo]ne|ide|[ai]te|[ao]l|yl)$")
_OTHER_WORDS = {"stream", "steak", "steal", "wafer", "radon", "later"}


class TypoIndex:
    """Each name with each letter left out, so that a look-up compares nothing in bulk."""

    def __init__(self, names: dict[str, str]) -> None:
        """`names` is from folded spelling to name."""
        self._names = {key: name for key, name in names.items() if len(key) >= _SHORTEST_NAME}
        shortened = defaultdict(list)
        for key in self._names:
            for place in range(len(key)):
                shortened[key[:place] + key[place + 1 :]].append((key, place))
        self._shortened = dict(shortened)

    def meant_by(self, text: str) -> list[str]:
        if len(text) > _LONGEST_TEXT or text in _OTHER_WORDS:
            return []
        near = {key for key, _ in self._shortened.get(text, ())}
        for place in range(len(text)):
            shorter = text[:place] + text[place + 1 :]
            if shorter in self._names:
                near.add(shorter)
            for key, gap in self._shortened.get(shorter, ()):
                changed, swapped = gap == place, gap == place + 1 and key[gap] == text[place]
                if changed or swapped:
                    near.add(key)
        return sorted(self._names[key] for key in near if not _is_another_substance(text, key))


def _is_another_substance(text: str, key: str) -> bool:
    ending = _ENDING.search(text)
    if ending and not key.endswith(ending[0]):
        return True
    return text.replace("meth", "eth") == key.replace("meth", "eth")
