"""Multipart forms, as clients of every age write them."""

import pytest

LIST = b"Tag,Flow [gpm],dP [psi],SG\nFV-1,100,4,1\n"
FORM = "multipart/form-data; boundary=b0undary"


def form(name, data=LIST, field=b"file"):
    head = b'--b0undary\r\nContent-Disposition: form-data; name="%b"; filename="%b"\r\n\r\n'
    return head % (field, name) + data + b"\r\n--b0undary--\r\n"


@pytest.mark.parametrize(
    "name",
    [
        "Stellgeräte Kv.csv".encode("latin-1"),
        "阀门清单 Kv.csv".encode("gbk"),
        "弁一覧表 Kv.csv".encode("shift_jis"),
        "Клапаны Kv.csv".encode(),
        bytes(range(128, 256)) + b" Kv.csv",
    ],
    ids=["latin-1", "gbk", "shift_jis", "utf-8", "any"],
)
def test_a_file_name_in_any_encoding(client, name):
    headers = {"content-type": FORM}
    sized = client.post("/v1/valve-list", content=form(name), headers=headers).json()
    assert sized["rows"][0]["result"]["cv"] == pytest.approx(100 / 4**0.5, rel=1e-3)
    catalog = form(name, b"Model,Size,Rated Kv\nGX,DN50,25\n")
    read = client.post("/v1/catalog-file", content=catalog, headers=headers).json()
    assert read["catalog"][0]["rated_kv"] == 25


@pytest.mark.parametrize(
    ("content_type", "body", "cause"),
    [
        ("multipart/form-data", form(b"a.csv"), "names no boundary"),
        (FORM, LIST, "is not in it"),
        (FORM, form(b"a.csv").replace(b"\r\n", b"\n"), "end in LF"),
        (FORM, form(b"a.csv")[:-16], "before its closing boundary"),
        (FORM, form(b"a.csv").replace(b"Content-Disposition", b"X"), "Content-Disposition"),
        (FORM, form(b"a.csv", field=b"upload"), 'This one has "upload"'),
    ],
    ids=range(6),
)
def test_a_malformed_form_names_its_fault(client, content_type, body, cause):
    response = client.post("/v1/valve-list", content=body, headers={"content-type": content_type})
    assert (response.status_code, response.json()["code"]) == (400, "invalid_request")
    assert cause in response.json()["detail"]
