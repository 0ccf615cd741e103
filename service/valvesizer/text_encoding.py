"""Bytes into text, in whichever encoding they were saved."""

import codecs
import re
from collections.abc import Callable
from contextlib import suppress
from itertools import islice, pairwise
from typing import NamedTuple

from valvesizer.errors import RefusalError, quoted

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "cp1252"
# The likelier first.
_CODE_PAGES = (
    *("cp1251", "cp1254", "cp1250", "cp850", "mac-roman", "gb18030", "cp932", "cp950", "cp949"),
    *("cp866", "koi8-r", "cp1253", "cp852", "cp1257"),
)
_CYRILLIC = ("cp1251", "cp866", "koi8-r")
_COMMON_CYRILLIC = re.compile("(?i)[\u043e\u0435\u0430\u0438\u043d\u0442]")  # the six commonest
# Each standard puts its everyday characters first: the codec, and the range of their codes.
_EVERYDAY = {
    "gb18030": ("gb2312", b"\xb0\xa1", b"\xd7\xff"),
    "cp950": ("big5", b"\xa4\x40", b"\xc6\x7f"),
    "cp932": ("shift_jis", b"\x81\x40", b"\x98\x73"),
    "cp949": ("euc_kr", b"\xb0\xa1", b"\xc8\xff"),
}
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "charmap", "utf-7")
_SAMPLE = 100_000
_MAX_WORDS = 300
_MIN_TO_DETECT = 32  # bytes; under that, a detector does worse than the order above

_RAW_WORD = re.compile(rb"[^\x00-\x1f,;]{1,200}")
_SYMBOLS = re.compile(
    r"(?:(?<![a-z])|(?<=[cdkmns]))(?:m|ft|in|\u043c)[²³](?![^\W\d])"
    r"|[°º] ?[CFK\u0421](?![^\W\d])|℃|Δ[Pp]\b"
    r"|(?<=\d) ?[¼½¾](?![^\W\d])",
    re.IGNORECASE,
)
_HARMLESS = re.compile(r"[µØø](?=m\b| ?\d)|(?<=[Nn\d])[°ºª]|[‘’´“”„«»–—…·×®™²³¹\xa0](?![^\0-\x7f])")
_PUNCTUATION = "°±²³¹¼½¾×·€£§©®«»‘’“”„–—…•‰№¿¡\xa0\u3000、。，：；（）／\u30fb％－～"
_ODD_LETTERS = re.compile(
    r"[À-ɏ]{3,}|\b[À-ɏ]{2}\b"  # another script, read as Latin
    r"|[A-Za-z][Ͱ-\u04ff]|[Ͱ-\u04ff][A-Za-z]"  # and the reverse
    r"|[a-z][\u3040-\ud7ff]|[\u3040-\ud7ff][a-z]"
    r"|[a-z][³¹±£§«»¿¡¼½¾©•„“…][a-z]|[ìù][a-z]|(?<![Nn\d])[ªº]|[ƒˆŕ†‡]"
    r"|[\u0402\u0403\u0405\u0408-\u040c\u040f\u0452\u0453\u0455\u0458-\u045c\u045f]"  # Balkan
    r"|[\xa0-\xaa\xac-\xaf]{2}|[À-ɏ]\xa0[À-ɏ]\b"
    r"|\b[\u042a-\u042c\u044a-\u044c]|[ς]\w|[Ͱ-Ͽ][Ά-Ώ]"  # letters out of their place
    r"|[\u0431-\u0434\u0436\u0437\u043a-\u043d\u043f-\u0442\u0444-\u0449]{5}"  # consonants
)


class Decoded(NamedTuple):
    text: str
    encoding: str
    is_guessed: bool = False


def _marked(data: bytes) -> str | None:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:64].count(0) * 3 > len(data[:64]):
        encoding = "utf-16-be" if data[:64:2].count(0) > data[1:64:2].count(0) else "utf-16-le"
    return encoding


def decode_text(data: bytes) -> str:
    """By its mark, or else as UTF-16 if its zero bytes say so, UTF-8, or Windows-1252."""
    encoding = _marked(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        return data.decode(encoding or _WESTERN, errors="replace")


def _text_codec(name: str) -> str | None:
    """The codec's own name, if it is one that text files are saved in."""
    with suppress(LookupError, ValueError):
        codec = codecs.lookup(name.strip()).name
        if codec not in _NOT_FOR_FILES and "a".encode(codec):
            return codec
    return None


def stated_codec(name: str) -> str:
    if codec := _text_codec(name):
        return codec
    raise RefusalError(
        "unreadable_file",
        f"{quoted(name)} is not a text encoding.",
        cure="Give one such as utf-8, cp1251, cp850 or gbk.",
    )


def decode_any(
    data: bytes, stated: str | None, score: Callable[[str], int], declared: str | None = None
) -> Decoded:
    """In any code page. The caller has `stated` one, or the file has `declared` one, or neither.

    `score` tells how many known headers the start of a text has.
    """
    if stated is not None:
        codec = stated_codec(stated)
        try:
            return Decoded(data.decode(codec), codec)
        except UnicodeError:
            raise RefusalError(
                "unreadable_file",
                f"The file is not in {codec}.",
                cure="Give another encoding, or leave the option out.",
            ) from None
    if marked := _marked(data):
        return Decoded(data.decode(marked, errors="replace"), marked.removesuffix("-sig"))
    # Text in a code page is hardly ever valid UTF-8, while a declaration is often out of date.
    for codec in ("utf-8", _declared_codec(declared)):
        with suppress(UnicodeError):
            return Decoded(data.decode(codec), codec)
    return _guess(data, score)


def _declared_codec(name: str | None) -> str:
    """Browsers read these labels as the wider code pages, so files rely on it."""
    codec = _text_codec(name or "") or "utf-8"
    wider = {"iso8859-1": _WESTERN, "gb2312": "gb18030", "shift_jis": "cp932", "big5": "cp950"}
    return "utf-8" if codec.startswith("utf") else wider.get(codec, codec)


def _guess(data: bytes, score: Callable[[str], int]) -> Decoded:
    """Known headers decide, then spelling, then a detector, which alone fails on short files."""
    telling = (word[0] for word in _RAW_WORD.finditer(data) if not word[0].isascii())
    words = b"\n".join(islice(dict.fromkeys(islice(telling, 20 * _MAX_WORDS)), _MAX_WORDS))

    def headers(codec: str) -> int:
        return score(data[:_SAMPLE].decode(codec, errors="replace"))

    readings = {words.decode(_WESTERN, errors="replace"): _WESTERN}
    for codec in _CODE_PAGES:
        with suppress(UnicodeError):
            data.decode(codec)
            readings.setdefault(words.decode(codec, errors="ignore"), codec)
    misfits = {codec: _misfit(text, codec) for text, codec in readings.items()}
    if headers(_WESTERN):
        misfits = {codec: each for codec, each in misfits.items() if each <= misfits[_WESTERN]}
    ranks = {codec: (headers(codec), -misfit) for codec, misfit in misfits.items()}
    best = [codec for codec, rank in ranks.items() if rank == max(ranks.values())]
    if _WESTERN in best:
        text = data.decode(_WESTERN, errors="replace")
        return Decoded(text, _WESTERN, misfits[_WESTERN] > 0)
    # The Cyrillic pages shuffle one alphabet, so the one with the commonest letters is right.
    cyrillic = [codec for codec in best if codec in _CYRILLIC]
    cyrillic.sort(key=lambda codec: -len(_COMMON_CYRILLIC.findall(words.decode(codec, "ignore"))))
    best = [codec for codec in best if codec not in cyrillic[1:]]
    codec = _detect(words, best) if len(best) > 1 else best[0]
    return Decoded(data.decode(codec), codec, True)


def _detect(words: bytes, candidates: list[str]) -> str:
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    if len(words) < _MIN_TO_DETECT:
        return candidates[0]
    matches = from_bytes(words, cp_isolation=candidates, preemptive_behaviour=False)
    merits = {
        codecs.lookup(match.encoding).name: round(match.coherence - 2 * match.chaos, 1)
        for match in matches
    }
    return max(candidates, key=lambda codec: merits.get(codec, -1.0))


def _misfit(text: str, codec: str) -> int:
    """How much in a text nobody would write, less the symbols of units that come out right."""
    text, symbols = _SYMBOLS.subn(" ", text)
    odd = sum(max(len(each) - 1, 1) for each in _ODD_LETTERS.findall(text.replace("µ", "u")))
    text = _HARMLESS.sub(" ", text)
    for before, char in pairwise(" " + text):
        if not (before + char).isascii():
            odd += before.islower() and char.isupper()
        if char.isascii():
            continue
        if not char.isalpha():
            odd += 2 * (char not in _PUNCTUATION)
        elif codec in _EVERYDAY:
            standard, first, last = _EVERYDAY[codec]
            code = char.encode(standard, errors="ignore")
            odd += 2 * (len(code) != 2 or not first <= code <= last)
    if not re.search("[áíóúæ]", text):  # Turkish, unless the rest of Icelandic is there too
        odd += len(re.findall("[ýþðÝÞÐ]", text))
    return odd - 3 * symbols
