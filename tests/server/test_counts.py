"""The shared counts read as prometheus_client's own do."""

from prometheus_client.parser import text_string_to_metric_families
from pytest import approx

from valvesizer.server.counts import SharedCounts
from valvesizer.web.metrics import Metrics

REQUESTS = [
    ("/v1/cv", "POST", 200, "", 0.001),
    ("/v1/cv", "POST", 200, "", 0.00390625),
    ("/v1/cv", "POST", 400, "unknown_unit", 0.25),
    ("/static/{name}", "BREW", 405, "method_not_allowed", 31.0),
]


def read(metrics):
    return {
        (family.type, family.documentation, each.name, *sorted(each.labels.items())): each.value
        for family in text_string_to_metric_families(metrics.exposition().decode())
        for each in family.samples
        if not each.name.endswith("_created")
    }


def test_tables_add_up_to_what_the_library_counts(monkeypatch):
    library, tables = Metrics(), [bytearray(4096), bytearray(4096)]
    for index in (0, 1, 0):  # the last stands for a worker's replacement
        monkeypatch.setattr(Metrics, "shared", SharedCounts(tables, index))
        worker = Metrics()
        for request in REQUESTS:
            library.record(*request)
            worker.record(*request)
    assert read(worker) == approx(read(library))


def test_a_full_table_still_counts_every_request():
    counts = SharedCounts([bytearray(1024)], 0)
    for status in range(200, 210):
        counts.counter_for(("/", "GET", status, ""))(0.1)
    requests, _ = counts.collect()
    assert [each.value for each in requests.samples] == [1, 1, 1, 7]
    assert requests.samples[-1].labels["route"] == "other"
