"""Two whole sites on loopback. The receiver stands behind a proxy that ends TLS, as a real one does."""

import json
import re
import ssl
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import httpx
import psutil
import trustme

from tests.plugins.stack import Stack, wait_for

SET_UP = """
from tests.contests.exchange.people import *
from tests.contests.helpers import *
contest = make_contest(User.objects.create_user("organiser@example.net"))
move(contest, logs_due=-1, manager_uploads_due=1)
manager, token = manager_of("ZRS")
"""
NATIONAL = """
import_logs(contest, {call: edi(call, ["OK1DDD"]) for call in ("S50AAA", "S51BBB", "S52EEE", "OE3CCC")})
client = Client()
client.force_login(manager)
print(client.cookies["sessionid"].value)
"""
VERSIONS = """
import json
from contests.models import Version
print(json.dumps([(v.header["call"], v.number, v.status) for v in Version.objects.all()]))
"""


class Proxy(BaseHTTPRequestHandler):
    """Loses the first answer, after which the receiver hangs until the test wakes it."""

    def do_POST(self):
        proxy, body = self.server, self.rfile.read(int(self.headers["Content-Length"]))
        patience = 0.5 if proxy.hanging else 60
        try:
            answer = httpx.post(
                proxy.site.url + self.path,
                content=body,
                headers=dict(self.headers),
                timeout=patience,
                trust_env=False,
            )
        except httpx.TimeoutException:
            self.send_error(504)
            return
        proxy.statuses.append(answer.status_code)
        if len(proxy.statuses) == 1:
            proxy.hanging = psutil.Process(proxy.site.children()["gunicorn"]).children()
            for process in proxy.hanging:
                process.suspend()
            return
        self.send_response(answer.status_code)
        self.end_headers()
        self.wfile.write(answer.content)


def wake(proxy):
    while proxy.hanging:
        proxy.hanging.pop().resume()


@contextmanager
def tls_proxy(authority, site):
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    with HTTPServer(("127.0.0.1", 0), Proxy) as proxy:
        proxy.socket = tls.wrap_socket(proxy.socket, server_side=True)
        proxy.site, proxy.statuses, proxy.hanging = site, [], []
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        try:
            yield proxy
        finally:
            proxy.shutdown()
            wake(proxy)


def shell(site, code):
    return site.manage("shell", "--verbosity", "0", "--command", code).split("\n")[-2]


def test_forwarding_survives_a_lost_answer_and_a_receiver_that_is_down(tmp_path):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    small = {"WEB_PROCESSES": 1, "WORKER_PROCESSES": 1}
    reach = {"EXCHANGE_ALLOWED_NETWORKS": "127.0.0.1", "EXCHANGE_CA_FILE": tmp_path / "ca.pem"}
    national, iaru = Stack(tmp_path / "a", **small, **reach), Stack(tmp_path / "b", **small)
    with ThreadPoolExecutor() as pool, ExitStack() as running:
        for start in wait([pool.submit(running.enter_context, site) for site in (national, iaru)]).done:
            start.result()
        proxy = running.enter_context(tls_proxy(authority, iaru))
        session, token = pool.map(shell, (national, iaru), (SET_UP + NATIONAL, SET_UP + "print(token)"))
        browser = running.enter_context(
            httpx.Client(base_url=national.url, cookies={"sessionid": session}, timeout=60, trust_env=False)
        )
        csrf = re.search(r'csrfmiddlewaretoken" value="(\w+)', browser.get("/organise/may/forward/").text)[1]
        form = {"address": f"https://127.0.0.1:{proxy.server_port}/contests/may/", "token": token}
        page = browser.post("/organise/may/forward/", data=form | {"csrfmiddlewaretoken": csrf})
        progress = page.headers["Location"]
        wait_for(lambda: "HTTP 504" in browser.get(progress).text)
        assert "0 / 3" in browser.get(progress).text
        wake(proxy)
        wait_for(lambda: "3 / 3" in browser.get(progress).text)

        assert proxy.statuses == [201, 200, 201, 201]
        arrived = json.loads(shell(iaru, VERSIONS))
        assert arrived == [[call, 1, "accepted"] for call in ("S50AAA", "S51BBB", "S52EEE")]
        assert token not in national.output() + iaru.output()
