"""The page to explore, in a real browser. CHROMIUM names one that is not on the path."""

import os
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest

import isofreq
from isofreq.plotting import page as pages
from isofreq.plotting.blends import Style, blended
from support import DT, seismic, shared, write_segy

NAMES = ("chromium", "chromium-browser", "google-chrome")
BROWSER = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
pytestmark = pytest.mark.skipif(not (BROWSER or os.environ.get("CI")), reason="no Chromium")
CUBE = seismic(20, 30, 200)
PIXELS = "c => [...c.getContext('2d').getImageData(0, 0, c.width, c.height).data]"


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=BROWSER)


@pytest.fixture
def opened(browser):
    """Open a page. It must raise no error, and ask for nothing."""
    tab, faults = browser.new_page(viewport={"width": 1300, "height": 800}, offline=True), []
    tab.on("pageerror", lambda error: faults.append(error))
    tab.on("request", lambda request: request.is_navigation_request() or faults.append(request))
    yield lambda path: tab.goto(Path(path).absolute().as_uri()) and tab
    tab.close()
    assert not faults


def colours(tab, view=0):
    """(3, inline, crossline), from 0 to 1."""
    pixels = np.reshape(tab.locator("canvas").nth(view).evaluate(PIXELS), (20, 30, 4))
    return np.moveaxis(pixels[::-1, :, :3], -1, 0) / 255


def expected(frequencies, sample=100, style=Style(), method="stft"):  # noqa: B008
    found = isofreq.decompose(CUBE, DT, method, frequencies=frequencies).amplitude[..., sample]
    return blended(np.moveaxis(found, -1, 0), style)


def chosen(tab):
    return [float(each.get_attribute("aria-valuenow")) for each in tab.locator(".handle").all()]


def test_handles_and_controls_give_the_blend_that_its_command_makes(cli, opened):
    write_segy("in.sgy", CUBE)
    cli("plot", "in.sgy", "map.html", "--time", 400, "--frequency", "10:60:5", "--window", 128)
    tab = opened("map.html")
    np.testing.assert_allclose(colours(tab), expected(chosen(tab)), atol=0.04)

    tab.locator(".handle circle").first.drag_to(
        tab.locator("#spectrum"), target_position={"x": 2, "y": 22}
    )
    tab.locator(".handle").last.press("ArrowRight")
    assert chosen(tab)[0] == 10
    for name, value in (("clip", "95"), ("gamma", "1.5")):
        tab.fill(f"#{name}", value)
    tab.select_option("#scaling", "all")
    tab.select_option("#colours", "cmy")
    np.testing.assert_allclose(
        colours(tab), expected(chosen(tab), style=Style(95, 1.5, "all", "cmy")), atol=0.02
    )

    assert "Frequency 1 (Hz or 1/km): 10\n" in tab.inner_text("#dialog")
    picture, volumes = (shlex.split(line)[1:] for line in tab.inner_text("#commands").split("\n\n"))
    assert " ".join(picture).endswith("--rgb --clip 95 --gamma 1.5 --scaling all --colours cmy")
    assert "Wrote blend.png" in cli(*picture)
    assert "amplitude-10hz.sgy" in cli(*volumes)


def test_sliders_step_through_frequencies_and_slices_beside_a_second_method(tmp_path, opened):
    path = write_segy(tmp_path / "in.sgy", CUBE)
    where = {"time": 0.2, "base": 0.6, "count": 3, "frequencies": "10:60:5"}
    isofreq.save_page(path, tmp_path / "map.html", ["stft", "ssst"], **where)
    tab = opened(tmp_path / "map.html")
    tab.fill("#frequency", "4")
    tab.fill("#slice", "2")
    tab.check("#seismic")
    assert "slice 3 of 3" in tab.inner_text("h1")
    for view, method in enumerate(["stft", "ssst"]):
        np.testing.assert_allclose(
            colours(tab, view), expected([30] * 3, 150, method=method), atol=0.05
        )
    assert np.corrcoef(colours(tab, 2)[0].ravel(), CUBE[..., 150].ravel())[0, 1] > 0.99

    box = tab.locator("canvas").first.bounding_box()
    assert box["width"] / box["height"] == pytest.approx(30 * 12.5 / (20 * 25), rel=0.01)
    tab.mouse.move(box["x"] + box["width"] * 2.5 / 30, box["y"] + box["height"] * 18.5 / 20)
    place, size = tab.inner_text("#readout").split(". Amplitude at 30 Hz: ")
    assert place == "Inline 11, crossline 102, X 500025, Y 6000025, 600.0 ms"
    truth = isofreq.decompose(CUBE[1, 2], DT, frequencies=30).amplitude[0, 150]
    assert float(size) == pytest.approx(truth, rel=0.05)
    assert len(tab.get_attribute(".here", "points").split()) == 11


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such names")
def test_names_stay_text(cli, opened):
    name = "<img src=x onerror=alert(1)> {js} $& 'é'"
    write_segy(f"{name}.sgy", CUBE)
    Path("<b>top.dat").write_text(
        "".join(f"{10 + n // 30} {100 + n % 30} 400\n" for n in range(600))
    )
    cli("plot", f"{name}.sgy", "a.html", "--horizon", "<b>top.dat", "--credit", "</script><!--")
    tab = opened("a.html")
    assert tab.inner_text("h1") == f"{name}.sgy, along <b>top"
    assert tab.inner_text("footer") == "</script><!--"
    assert shlex.split(tab.inner_text("#commands"))[2] == f"{name}.sgy"
    assert tab.locator("img, b").count() == 0


def test_a_large_map_is_thinned_with_a_note(cli, opened, monkeypatch):
    monkeypatch.setattr(pages, "_MOST_CELLS", 200)
    write_segy("in.sgy", CUBE)
    assert "one line in 2" in cli("plot", "in.sgy", "map.html", "--time", 400)
    tab = opened("map.html")
    assert "one line in 2" in tab.inner_text("#note")
    assert tab.locator("canvas").first.evaluate("c => [c.width, c.height]") == [15, 10]


def test_the_real_cube_takes_under_8_mb(cli):
    cli("plot", shared("f3/cube.sgy"), "map.html", "--time", 230, "--method", "stft,modified-b")
    assert Path("map.html").stat().st_size < 8e6
