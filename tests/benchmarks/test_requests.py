import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from benchmarks.processes import BenchmarkError
from benchmarks.requests import Load, load


class Answer(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_GET(self):
        self.send_response(int(self.path[1:]))
        self.send_header("Content-Length", "2")
        self.end_headers()
        self.wfile.write(b"{}")


@pytest.fixture
def port():
    with ThreadingHTTPServer(("127.0.0.1", 0), Answer) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server.server_port
        server.shutdown()


def test_a_steady_load_sends_no_more_than_its_rate(port):
    assert 1 <= len(load(port, "/200", 1, 20).latencies) <= 20


def test_refusals_are_not_counted_as_served(port):
    with pytest.raises(BenchmarkError, match="answered 429"):
        load(port, "/429", 5)


def test_the_figures_of_a_load():
    measured = Load([number / 1000 for number in range(1, 101)], 2)

    assert (measured.per_second, round(measured.p95_ms)) == (50, 95)
