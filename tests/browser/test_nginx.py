"""The hosting page's own configuration, in a real nginx."""

import os
import re
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.browser.server import ROOT, free_port, serving

NGINX = shutil.which("nginx", path=os.environ["PATH"] + os.pathsep + "/usr/sbin")
pytestmark = pytest.mark.skipif(not NGINX, reason="nginx is not installed")
SETTINGS = {"LIFEDIST_BASE_PATH": "/lifedist", "LIFEDIST_WORKERS": "1"}


@contextmanager
def proxy(folder, location, upstream=""):
    port = free_port()
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    (folder / "nginx.conf").write_text(
        f"daemon off; pid {folder}/pid; error_log stderr warn; events {{}}\n"
        f"http {{ access_log off; {' '.join(f'{k}_temp_path {folder}/{k};' for k in kinds)}\n"
        f"{upstream} server {{ listen 127.0.0.1:{port};\n{location} }} }}"
    )
    command = [NGINX, "-e", "stderr", "-p", str(folder), "-c", "nginx.conf"]
    with serving(command, base_path="/lifedist", port=port) as server:
        yield server
        assert "temporary file" not in server.log.read_text()


def upload_and_download(app, folder):
    rows = "\n".join(str(10 + row / 7) for row in range(3000))
    (folder / "pumps.csv").write_text(f"hours\n{rows}\n")
    app.go("Data")
    assert app.page.url == f"{app.server.url}/Data"
    app.upload(folder / "pumps.csv")
    expect(app.main).to_contain_text("3,000 units")
    assert app.download(app.main.get_by_role("button", name="CSV").last).count(b"\n") > 3
    app.assert_no_error()


def test_one_server_and_two_replicas_under_a_sub_path(visit, tmp_path):
    page = (ROOT / "docs/hosting.md").read_text(encoding="utf-8")
    with (
        serving(environment=SETTINGS, base_path="/lifedist") as first,
        serving(environment=SETTINGS, base_path="/lifedist") as second,
    ):
        ports = {"8501": str(first.port), "8502": str(second.port)}
        page = re.sub(r"(?<=:)850[12]", lambda port: ports[port.group()], page)
        location, upstream, routing = re.findall(r"```nginx\n(.*?)```", page, re.DOTALL)
        with proxy(tmp_path, location) as server:
            upload_and_download(visit("", server), tmp_path)
        with proxy(tmp_path, re.sub("proxy_pass .*", routing, location), upstream) as server:
            upload_and_download(visit("Models", server), tmp_path)
