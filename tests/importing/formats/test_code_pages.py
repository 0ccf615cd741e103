"""Short files in each code page, where a detector alone fails."""

import pytest

from tests.importing.formats.samples import read
from valvesizer.errors import RefusalError

_RUSSIAN = ["Охлаждающая вода", "Вода", "Пар", "Природный газ", "ПИТАТЕЛЬНАЯ ВОДА", "азот"]
_WESTERN = [
    *("m³/h", "°C", "ºC", "barü", "Kühlwasser Größe", "Débit d’entrée", "Pressão, ação", "Ø50"),
    *("1½", "µm", "N° 5", "Presión ¿año?", "Kølevand, blå", "“spare” – €5", "Teflon®", "± 5"),
    *("Öl", "à", "Café crème ø", "Þrýstingur í", "1ª", "größer", "cœur", "kg/cm²", "é", "Pa·s"),
    *("water\xa0", "più", "jäähdytys", "µPa·s", "§ 4", "½", "5‰", "SÜß", "É", "Überströmventil"),
]
_TEXTS = {
    "cp1252": _WESTERN,
    "cp850": ["m³/h", "°C", "Kühlwasser 30 °C", "kg/cm²"],
    "mac-roman": ["°C", "Kühlwasser 30 °C", "Débit °F"],
    "cp1251": [*_RUSSIAN, "КР-101 °C"],
    "cp866": _RUSSIAN,
    "koi8-r": [*_RUSSIAN[:-1], "азот сухой"],  # the one word is two common Chinese characters too
    "gbk": ["冷却水", "蒸汽", "氮气", "温度(℃) 阀前压力"],
    "big5": ["冷卻水", "蒸汽 溫度", "閥前壓力"],
    "shift_jis": ["冷却水", "蒸気 バルブ", "入口圧力"],
    "cp1254": ["Soğutma suyu", "Giriş basıncı", "Akışkan °C"],
    "cp1250": ["Przepływ", "Woda chłodząca, ciśnienie °C", "Průtok před ventilem"],
}


@pytest.mark.parametrize(
    ("codec", "text"), [(codec, text) for codec, texts in _TEXTS.items() for text in texts]
)
def test_a_short_file(codec, text):
    (sheet,) = read(f"Tag;Flow;Service\r\nFV-1;5;{text}\r\n".encode(codec))
    assert sheet.rows[1][2] == text
    assert sheet.encoding_is_guessed or codec == "cp1252"


@pytest.mark.parametrize("codec", ["gbk", "big5", "shift_jis", "euc_kr"])
def test_known_headers_decide(codec):
    assert read("A,流量\n1,2\n".encode(codec))[0].rows[0] == ["A", "流量"]


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_the_usual_encodings_are_no_guess(codec):
    (sheet,) = read("Tag,Flow [m³/h]\n".encode(codec))
    assert (sheet.rows, sheet.encoding_is_guessed) == ([["Tag", "Flow [m³/h]"]], False)


def test_a_stated_encoding_wins():
    (sheet,) = read(b"Tag,Flow\n\xe9,1", "Windows-1251")
    assert (sheet.rows[1][0], sheet.encoding, sheet.encoding_is_guessed) == ("й", "cp1251", False)
    with pytest.raises(RefusalError, match="not in utf-8"):
        read(b"Tag,Flow\n\xe9,1", "utf8")


@pytest.mark.parametrize(
    "name", ["klingon", "", "zlib", "hex", "rot13", "idna", "undefined", "unicode_escape", "a\0"]
)
def test_an_encoding_that_is_none_is_refused(name):
    with pytest.raises(RefusalError) as refusal:
        read(b"Tag,Flow\n", name)
    assert refusal.value.code == "unreadable_file"
