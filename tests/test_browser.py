"""The course as a student meets it."""

from io import BytesIO

import lab
import numpy as np
from PIL import Image
from playwright.sync_api import expect

import femlite as fl

# A picture that cannot be finished until a file appears, and whose colour tells its value.
SLOW = """import os, time
from femlite.widgets import explore, slider
drawn = []
@explore("a shade of red", n=slider("n", 0, 250))
def slow(ax, n):
    drawn.append(n)
    while n and not os.path.exists("go"): time.sleep(0.05)
    ax.set_facecolor((n / 255, 0, 0))
    return f"{len(drawn)} pictures, ending at {n}."
"""


def drag_skips_to_the_last_value(page, cell, folder):
    cell.locator(".cm-content").fill(SLOW)
    cell.locator(".cm-content").press("Control+Enter")
    expect(cell).to_contain_text("1 pictures, ending at 0.", timeout=60_000)
    cell.locator(".noUi-handle").hover()
    box = cell.locator(".noUi-handle").bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + 80, box["y"], steps=20)
    page.mouse.up()
    last = int(cell.locator(".widget-readout").inner_text())
    (folder / "go").touch()
    expect(cell).to_contain_text(f"ending at {last}.", timeout=60_000)
    expect(cell).to_contain_text(f"3 pictures, ending at {last}.")  # at rest, first move, last
    shown = Image.open(BytesIO(cell.locator("img").screenshot())).convert("RGB")
    assert last > 100 and shown.getpixel((shown.width // 2, shown.height // 2)) == (last, 0, 0)


def test_a_student_moves_a_slider_and_has_a_problem_marked(page, tmp_path, monkeypatch):
    with lab.running(tmp_path) as server:
        assert server["hostname"] == "127.0.0.1" and len(server["token"]) > 20
        assert page.request.get(f"{server['url']}api/contents").status == 403
        page.goto(f"{server['url']}?token={server['token']}")
        page.get_by_role("heading", name="Start here").wait_for()

        lab.run_notebook(page, server, "03a-rayleigh-ritz.ipynb")
        widget = page.locator(".jp-NotebookPanel:visible .femlite-explorer").nth(1)
        expect(widget).to_contain_text("132.34 Hz", timeout=60_000)
        before = widget.locator("img").screenshot()
        widget.locator(".noUi-handle").first.press("ArrowRight")
        expect(widget).to_contain_text("84.53 Hz", timeout=60_000)
        assert widget.locator("img").screenshot() != before

        quiz = page.locator(".femlite-quiz").first
        quiz.get_by_role("button", name="B", exact=True).click()
        expect(quiz).to_contain_text("slope at the clamp", timeout=60_000)

        given = fl.problem("ritz-tapered-rod").parameters
        (_, E, rho), L, c = given["metal"], given["L"], given["c"]
        omega = np.sqrt((1 - c / 2) / (1 / 3 - c / 4) * E * 1e9 / rho) / L
        cell = page.locator(".jp-NotebookPanel:visible .jp-CodeCell").last
        for answer, verdict in ((omega, "asks for hertz"), (omega / 2 / np.pi, "✓ Right")):
            cell.locator(".cm-content").fill(f"p.check({answer:.4g})")
            cell.locator(".cm-content").press("Control+Enter")
            expect(cell).to_contain_text(verdict, timeout=60_000)
        drag_skips_to_the_last_value(page, cell, tmp_path / "course")
        assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    monkeypatch.chdir(tmp_path / "course")
    assert "solved 1 of" in repr(fl.progress())


def test_a_space_frame_vibrates_and_turns(page, tmp_path):
    mesh = fl.mesh.frame([(0, 0, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1)], [(0, 1), (1, 2), (2, 3)], 2)
    model = fl.Model(
        mesh, fl.elements.Frame3D(fl.Material(E=1, nu=0.3, rho=1), fl.Section.circle(0.1))
    )
    model.fix(z=0)
    fl.plot.animate(model, model.modes(2)).save(tmp_path / "frame.html")
    page.goto((tmp_path / "frame.html").as_uri())

    def changes(action):
        page.evaluate(
            "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
        )
        page.evaluate("window.seen = document.querySelector('canvas').toDataURL()")
        action()
        page.wait_for_function(
            "seen !== document.querySelector('canvas').toDataURL()", timeout=20_000
        )

    def drag():
        page.mouse.move(500, 400)
        page.mouse.down()
        page.mouse.move(600, 430, steps=3)
        page.mouse.up()

    changes(lambda: None)
    page.get_by_role("button", name="pause").click()
    changes(drag)
    changes(lambda: page.get_by_label("mode").select_option(index=1))
