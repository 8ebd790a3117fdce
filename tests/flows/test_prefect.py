"""Against a real Prefect server, which these tests share, in their order."""

import itertools
import os
import re
import shutil
import socket
from pathlib import Path
from types import SimpleNamespace

import pytest

from endogrowth.errors import InputError
from pipelines import IMPOSSIBLE, Project
from servers import PATIENCE, Machine, eventually, free_port

pytestmark = [
    pytest.mark.xdist_group("prefect"),
    pytest.mark.skipif(os.name != "posix", reason="these tests signal process groups"),
]

STAGES = ("ingest", "estimate", "satellite", "calibrate", "solve", "report")
LOOPBACK = {"127.0.0.1", "::1", "localhost"}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def machine(tmp_path_factory):
    return Machine(tmp_path_factory.mktemp("prefect"))


@pytest.fixture(scope="module")
def first(machine):
    """A first run, which starts the server and stops it again."""
    project = Project.create(machine.folder / "project")
    said = machine.run("run", project.study, "--out", project.out)
    return SimpleNamespace(project=project, said=said, servers_left=machine.servers())


@pytest.fixture(scope="module")
def ui(machine, first):
    with machine.start("ui") as started:
        started.wait_for("The Prefect UI is at")
        yield machine
        assert started.press_ctrl_c() == 0
    assert not machine.servers()
    assert machine.hosts() <= LOOPBACK


def states(machine, run):
    return {task["name"]: task["state_name"] for task in machine.of_run("task_runs", run)}


def edges(graph):
    names = {key: node["label"] for key, node in graph["nodes"]}
    return {
        (names[up["id"]], node["label"]) for _, node in graph["nodes"] for up in node["parents"]
    }


def test_a_run_starts_a_server_and_leaves_none_and_no_noise(machine, first):
    assert first.said.startswith("Starting a local Prefect server.\ningest")
    assert first.said.endswith("index.html\n")
    assert not re.search("INFO|WARNING|ERROR", first.said)
    assert not first.servers_left
    assert "127.0.0.1" in machine.hosts() <= LOOPBACK


def test_the_ui_has_the_earlier_run_with_named_tasks_and_real_edges(ui, first):
    run = ui.runs("small")[0]
    assert run["state_name"] == "Completed"
    assert f"/v2/runs/flow-run/{run['id']}" in first.said
    assert set(states(ui, run).values()) == {"Completed"}
    found = edges(ui.api(f"flow_runs/{run['id']}/graph-v2"))
    path = ("ingest firms", "estimate", "calibrate literacy", "solve literacy", "report")
    assert {*itertools.pairwise(path), ("satellite literacy", "solve literacy")} <= found
    assert {up for up, down in found if down == "satellite literacy"} == {"ingest skills"}
    assert {up.split()[0] for up, down in found if down == "report"} <= {"solve", "satellite"}


def test_a_cached_run_shows_the_same_artifacts_for_every_stage(ui, first):
    project = first.project
    ui.run("run", project.study, "--out", project.out, PREFECT_API_URL=f"{ui.url}/api")
    runs = ui.runs("small")[:2]
    assert set(states(ui, runs[1]).values()) == {"Cached"}
    keys = [
        {each["key"] for each in ui.of_run("artifacts", run) if each["type"] != "progress"}
        for run in runs
    ]
    assert keys[0] == keys[1]
    assert {key.split("-")[1] for key in keys[0]} == set(STAGES)


def test_an_impossible_shock_fails_its_task_and_the_flow(ui, project):
    study = project.folder / "Tariff_10% {EU}.toml"
    study.write_text('model = "national"\neconomy.file = "sam.csv"\n[scenarios."{a}/<b>"]')
    ui.run("run", study, "--out", project.out, "--set", IMPOSSIBLE, status=3)
    (run,) = ui.runs(study.stem)
    assert run["state_name"] == "Failed" and "Scenario dearer" in run["state"]["message"]
    found = states(ui, run)
    assert [found[n] for n in ("solve dearer", "solve {a}/<b>", "report")] == [
        "Failed",
        "Completed",
        "Completed",
    ]


def test_ctrl_c_leaves_nothing_running_and_the_next_start_clears_up_after_a_kill(ui, project):
    study = project.folder / "long.toml"
    scenarios = "".join(
        f"scenarios.s{n}.shocks = [{{ variable = 'tariff', add = {n / 200} }}]\n"
        for n in range(1, 60)
    )
    study.write_text(
        f"model = 'national'\neconomy.file = 'sam.csv'\noptions.years = 20\n{scenarios}"
    )

    def solving(count):
        runs = ui.runs("long")[count - 1 :]
        return runs and any(a["type"] == "progress" for a in ui.of_run("artifacts", runs[0]))

    with ui.start("run", study, "--out", project.out) as killed:
        eventually(lambda: solving(1))
        killed.process.kill()
    assert ui.runs("long")[0]["state_name"] == "Running"
    with ui.start("run", study, "--out", project.out) as interrupted:
        eventually(lambda: solving(2))
        assert interrupted.press_ctrl_c() == 130
    assert "Marked as Crashed" in interrupted.said and "Traceback" not in interrupted.said
    assert [run["state_name"] for run in ui.runs("long")] == ["Crashed", "Crashed"]
    assert not ui.unfinished()


def test_a_schedule_reruns_exactly_what_new_firm_data_touch(ui, first):
    project = first.project
    study = shutil.copy(project.study, project.folder / "weekly.toml")
    project.sample_firms(400)

    def ran():
        done = (run for run in ui.runs("weekly") if run["state_name"] == "Completed")
        return [{n for n, state in states(ui, run).items() if state != "Cached"} for run in done]

    schedule = ("--cron", "* * * * * */4", "--timezone", "Asia/Manila")
    with ui.start("serve", study, "--out", project.out, *schedule) as served:
        served.wait_for("Serving")
        before = len(eventually(ran))
        project.sample_firms(350)
        changed = eventually(lambda: [units for units in ran()[before:] if units])
        eventually(ui.unfinished)
        assert served.press_ctrl_c() == 0
    assert "Traceback" not in served.said
    stages = {unit.split()[0] for unit in changed[0]}
    assert stages == set(STAGES) - {"satellite"}
    assert changed[0].isdisjoint({"ingest economy", "ingest skills"})
    assert not ui.unfinished()
    runs = [run for run in ui.runs("weekly") if run["state_name"] == "Completed"]
    assert all(a["end_time"] <= b["start_time"] for a, b in itertools.pairwise(runs))
    deployment = ui.api("deployments/name/endogrowth/weekly")
    assert deployment["paused"] or not any(each["active"] for each in deployment["schedules"])


@pytest.fixture
def page():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    with api.sync_playwright() as playwright:
        choices = (shutil.which("chromium"), playwright.chromium.executable_path)
        path = next((path for path in choices if path and Path(path).exists()), None)
        if path is None:
            pytest.skip("there is no Chromium: run `playwright install chromium`")
        browser = playwright.chromium.launch(executable_path=path, args=[*QUIET, "--no-first-run"])
        page, outside = browser.new_page(), []
        page.set_default_timeout(1000 * PATIENCE)
        page.route(
            re.compile(r"^https?://(?!127\.0\.0\.1:)"),
            lambda route: (outside.append(route.request.url), route.abort()),
        )
        yield page
        browser.close()
    assert not outside


def submitted(page):
    """Whether a click on Submit made a run. On a busy machine Prefect's form can lose one."""
    from playwright.sync_api import TimeoutError as NoAnswerError

    try:
        with page.expect_response("**/create_flow_run", timeout=30_000) as answer:
            page.get_by_role("button", name="Submit").click()
    except NoAnswerError:
        return False
    return answer.value.ok


def test_a_browser_sees_the_graph_a_table_and_a_chart_and_reruns_a_stage(page, ui, first):
    project, run = first.project, ui.runs("small")[0]
    with ui.start("serve", project.study, "--out", project.out) as served:
        with page.expect_response("**/graph-v2*") as graph:
            page.goto(f"{ui.url}/v2/runs/flow-run/{run['id']}")
        assert ("ingest firms", "estimate") in edges(graph.value.json())
        page.locator("canvas").first.wait_for()
        page.get_by_role("tab", name="Artifacts").click()
        page.get_by_role("heading", name="small-solve-results", exact=True).click()
        page.get_by_role("cell", name="Real GDP").first.wait_for()
        page.wait_for_function("[...document.images].some(image => image.naturalWidth > 200)")

        page.goto(served.wait_for(r"http\S+/deployment/\S+\n").strip())
        page.get_by_role("button", name="Run", exact=True).first.click()
        page.get_by_text("Custom run").click()
        page.get_by_role("button", name="Select rerun").click()
        page.get_by_role("option", name="estimate").click()
        eventually(lambda: submitted(page))
        (rerun,) = eventually(lambda: [r for r in ui.runs("small, only estimate") if r["end_time"]])
        assert served.press_ctrl_c() == 0
    assert rerun["state_name"] == "Completed"
    assert project.ran() == {"estimate"}


def test_a_deployment_refuses_a_folder_that_its_worker_would_delete(monkeypatch):
    from endogrowth.flows import study_flow

    monkeypatch.setattr(study_flow, "deployment", SimpleNamespace(id="deployed"))
    study_flow._require_lasting("~/runs")
    for out in ("", "runs/weekly"):
        with pytest.raises(InputError, match="not a full path"):
            study_flow._require_lasting(out)


def test_a_busy_port_is_explained(tmp_path):
    machine = Machine(tmp_path)
    with socket.create_server(("127.0.0.1", machine.port)):
        said = machine.run("ui", "--port", machine.port, status=2)
    assert f"Port {machine.port} on 127.0.0.1 is in use" in said


def test_the_default_port_gives_way_to_a_free_one(monkeypatch):
    from endogrowth.flows import server

    told = []
    with socket.create_server(("127.0.0.1", 0)) as other:
        monkeypatch.setattr(server, "_PORT", busy := other.getsockname()[1])
        assert server._choose_port(None, told.append) != busy
    assert f"Port {busy} is in use" in told[0]


def test_an_unreachable_configured_server_is_explained(tmp_path, project):
    machine = Machine(tmp_path)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", port := free_port()))
        url = f"http://127.0.0.1:{port}/api"
        said = machine.run("run", project.study, status=2, PREFECT_API_URL=url)
    assert url in said and "--no-server" in said
    assert not machine.servers()


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--cron", "weekly"), "is not a schedule"),
        (("--cron", "0 6 * * *", "--timezone", "Europe/Lubljana"), "Europe/Ljubljana"),
    ],
)
def test_a_bad_schedule_is_refused_before_any_server_starts(tmp_path, project, flags, words):
    assert words in Machine(tmp_path).run("serve", project.study, *flags, status=2)
