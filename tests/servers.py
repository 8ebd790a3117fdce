"""Commands in processes of their own, with a private Prefect home and a watch on the network."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import psutil

PATIENCE = 240

# Every Python process below a command loads this, the server and served runs too.
_WATCH = """\
import os, sys

def watch(event, arguments):
    if event in ("socket.connect", "socket.bind", "socket.sendto"):
        host = arguments[1][0] if isinstance(arguments[1], tuple) else None
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return
    if host is not None:
        host = host.decode() if isinstance(host, bytes) else host
        with open(os.environ["HOSTS_LOG"], "a") as log:
            print(host, file=log)
        if host not in ("127.0.0.1", "::1", "localhost"):
            raise OSError(f"{host} is not this machine")

sys.addaudithook(watch)
"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as trial:
        return trial.getsockname()[1]


def eventually(probe):
    deadline = time.monotonic() + PATIENCE
    while not (found := probe()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.25)
    return found


@dataclass(frozen=True)
class Started:
    process: subprocess.Popen
    log: Path

    @property
    def said(self):
        return self.log.read_text()

    def wait_for(self, pattern):
        eventually(lambda: re.search(pattern, self.said) or self.process.poll() is not None)
        found = re.search(pattern, self.said)
        assert found, self.said
        return found[0]

    def press_ctrl_c(self):
        os.killpg(self.process.pid, signal.SIGINT)
        return self.process.wait(PATIENCE)


class Machine:
    def __init__(self, folder):
        self.folder, self.port = folder, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        (folder / "sitecustomize.py").write_text(_WATCH)
        paths = [*filter(None, [os.environ.get("PYTHONPATH")]), str(folder)]
        self.env = {k: v for k, v in os.environ.items() if not k.startswith("PREFECT_")} | {
            "PREFECT_HOME": str(folder / "home"),
            "PREFECT_SERVER_API_PORT": str(self.port),
            "PYTHONPATH": os.pathsep.join(paths),
            "HOSTS_LOG": str(folder / "hosts"),
        }

    @contextmanager
    def start(self, *arguments, **settings):
        log = self.folder / f"{uuid.uuid4().hex}.log"
        with log.open("w") as file:
            process = subprocess.Popen(
                [sys.executable, "-m", "endogrowth", *map(str, arguments)],
                env={k: v for k, v in (self.env | settings).items() if v is not None},
                cwd=self.folder,
                stdout=file,
                stderr=file,
                start_new_session=True,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
        try:
            yield Started(process, log)
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()

    def run(self, *arguments, status=0, **settings):
        with self.start(*arguments, **settings) as started:
            assert started.process.wait(PATIENCE) == status, started.said
            assert "Traceback" not in started.said, started.said
            return started.said

    def api(self, path, body=None):
        data = None if body is None else json.dumps(body).encode()
        request = Request(f"{self.url}/api/{path}", data, {"Content-Type": "application/json"})
        with build_opener(ProxyHandler({})).open(request, timeout=PATIENCE) as answer:
            return json.load(answer)

    def runs(self, name):
        wanted = {"flow_runs": {"name": {"any_": [name]}}, "sort": "START_TIME_ASC"}
        return self.api("flow_runs/filter", wanted)

    def of_run(self, kind, run):
        return self.api(f"{kind}/filter", {"flow_runs": {"id": {"any_": [run["id"]]}}})

    def unfinished(self):
        state = {"state": {"type": {"any_": ["PENDING", "RUNNING", "CANCELLING"]}}}
        return [r for k in ("flow_runs", "task_runs") for r in self.api(f"{k}/filter", {k: state})]

    def hosts(self):
        return set((self.folder / "hosts").read_text().split())

    def servers(self):
        """The server processes of this home."""
        home = str(self.folder / "home/endogrowth")
        return [p for p in psutil.process_iter(["cmdline"]) if home in (p.info["cmdline"] or ())]
