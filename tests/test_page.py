"""The page to explore, in a real browser. CHROMIUM names one that is not on the path."""

import os
import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
from matplotlib import colormaps
from matplotlib.image import imread

import isofreq
from isofreq.api import pictures
from isofreq.opendtect.install.host import Host
from isofreq.plotting.blends import Style, blended
from isofreq.plotting.page import contents, packing, sections
from support import DT, ROOT, assert_same, seismic, shared, write_segy

NAMES = ("chromium", "chromium-browser", "google-chrome")
BROWSER = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
pytestmark = pytest.mark.skipif(not (BROWSER or os.environ.get("CI")), reason="no Chromium")
CUBE = seismic(20, 30, 200)
ROW, COLUMN = np.indices((20, 30))
TOP = 70 + ROW + COLUMN // 2
"""In samples."""
LADDER = "--frequency", "10:60:5"


class Page:
    """A tab with a page in it. Plots are named as its script names them."""

    def __init__(self, tab):
        self.tab = tab

    def open(self, path):
        self.tab.goto(Path(path).absolute().as_uri())
        return self.settled()

    def settled(self):
        self.tab.wait_for_selector("body[aria-busy=false]")
        return self

    def set(self, **settings):
        for name, value in settings.items():
            (self.tab.fill if isinstance(value, int | float) else self.tab.select_option)(
                f"#{name}", str(value)
            )
        return self.settled()

    def text(self, selector):
        return self.tab.text_content(selector)

    def colours(self, plot="methodMaps[0]"):
        """(row, column, red to opacity) as it is seen, from 0 to 1."""
        pixels, width = self.tab.evaluate(
            f"(c => [[...c.getContext('2d').getImageData(0, 0, c.width, c.height).data], c.width])"
            f"({plot}.raster)"
        )
        return np.reshape(pixels, (-1, width, 4)) / 255

    def pixel(self, column, row, plot="methodMaps[0]"):
        """Where the middle of a cell is in the window."""
        box = self.tab.evaluate(f"{plot}.canvas.getBoundingClientRect().toJSON()")
        x, y = self.tab.evaluate(
            f"(f => [f.xOf({column + 0.5}), f.yOf({row + 0.5})])({plot}.frame)"
        )
        return box["left"] + x, box["top"] + y

    def read(self, *place):
        self.tab.mouse.move(*self.pixel(*place))
        return self.text("#readout")

    def blend(self):
        handles = self.tab.locator(".handle").all()
        return [float(each.get_attribute("aria-valuenow")) for each in handles]

    def commands(self, kind="command"):
        return [shlex.split(line)[1:] for line in self.text(f"#{kind}").split("\n\n")]


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=BROWSER).new_context(
            viewport={"width": 800, "height": 550},
            offline=True,
            permissions=["clipboard-read", "clipboard-write"],
        )


@pytest.fixture
def page(browser, cli):
    """In a folder with a cube and its horizons. It must raise no error, and ask for nothing."""
    write_segy("in.sgy", CUBE)
    lines = np.c_[10 + ROW.ravel(), 100 + COLUMN.ravel()]
    for name, z in (("top.dat", 4 * TOP), ("base.dat", 4 * TOP + 160)):
        np.savetxt(name, np.c_[lines, z.ravel()], "%d")
    for name, z in (("up.dat", -TOP), ("under.dat", -TOP - 30 - ROW / 3)):
        np.savetxt(name, np.c_[z.ravel(), lines][7:], "%.2f")
    tab, faults = browser.new_page(), []
    tab.on("pageerror", lambda error: faults.append(error))
    tab.on("request", lambda request: request.is_navigation_request() or faults.append(request))
    yield Page(tab)
    tab.evaluate("location.protocol === 'file:' && localStorage.clear()")
    tab.close()
    assert not faults


@pytest.fixture
def drawn_by(cli, monkeypatch):
    """Run a command, and return the colours of its one map as they are seen."""
    figures = []
    monkeypatch.setattr(pictures, "save", lambda figure, path: figures.append(figure))

    def run(words):
        cli(*words)
        (axes,) = figures[-1].axes
        return axes.images[0].to_rgba(axes.images[0].get_array())[::-1]

    return run


def amplitudes(frequencies, method="stft"):
    """(frequency, inline, crossline, time)"""
    return np.moveaxis(isofreq.decompose(CUBE, DT, method, frequencies=frequencies).amplitude, 2, 0)


def seen(colours):
    """(3, inline, crossline) as a map shows it."""
    return np.moveaxis(colours, 0, -1)[::-1]


def test_handles_and_controls_give_the_blend(cli, page):
    cli("plot", "in.sgy", "map.html", "--time", 400, *LADDER)
    page.open("map.html")
    expected = blended(amplitudes(page.blend())[..., 100], Style())
    np.testing.assert_allclose(page.colours()[..., :3], seen(expected), atol=0.025)

    handles = page.tab.locator(".handle")
    handles.first.locator("circle").drag_to(
        page.tab.locator("#spectrum"), target_position={"x": 2, "y": 22}
    )
    handles.last.press("ArrowRight")
    assert page.blend()[0] == 10
    page.set(clip=6, gamma=1.5, scaling="all", colours="cmy")
    expected = blended(amplitudes(page.blend())[..., 100], Style(95, 1.5, "all", "cmy"))
    np.testing.assert_allclose(page.colours()[..., :3], seen(expected), atol=0.025)
    assert "amplitude-10hz.sgy" in cli(*page.commands("volumes")[0])


def test_the_commands_make_the_pictures_that_are_shown(cli, page, drawn_by):
    cli("balance", "in.sgy", "my balance", "--window", 96, "--taper", "hann")
    horizons = "--horizon up.dat --base under.dat --columns z,inline,crossline --z-unit samples"
    where = f"{horizons} --negate --slices 4 --slice 2 --offset -6 --above 8 --statistic rms"
    job = "--window 96 --taper hann --stepout 1,0 --whitening 7 --crosslines 102,127"
    flags = *where.split(), *job.split(), "--balance", "my balance", "--colour-map", "cividis"
    cli("plot", "in.sgy", "map.html", *flags, *LADDER)
    page.open("map.html")
    assert "slice 2 of 4" in page.text("h1")
    for settings in (
        {},
        {"slice": 3, "clip": 4, "gamma": 0.6, "scaling": "all", "colours": "cmy"},
        {"slice": 2, "frequency": 9},
        {"scaling": "each"},
    ):
        shown, drawn = page.set(**settings).colours(), drawn_by(*page.commands())
        defined = shown[..., 3] == 1
        assert (~defined).sum() == 5
        np.testing.assert_allclose(shown[defined], drawn[defined], atol=0.04)


def test_each_of_two_methods_has_its_command_and_keeps_the_limits(cli, page, drawn_by):
    flags = "--method", "stft,cwt", "--wavelet", "mexican-hat", "--limits", "0.1,1.5"
    cli("plot", "in.sgy", "map.html", "--horizon", "top.dat", "--base", "base.dat", *flags, *LADDER)
    commands = page.open("map.html").commands()
    assert commands[0][2] != commands[1][2]
    for n, words in enumerate(commands):
        np.testing.assert_allclose(page.colours(f"methodMaps[{n}]"), drawn_by(words), atol=0.03)


@pytest.mark.parametrize(
    "job",
    [
        {"method": "st", "width": 8},
        {"method": "cwt", "wavelet": "mexican-hat", "stepout": 1, "steepest": 0.004},
    ],
)
def test_the_dialogs_values_give_the_amplitudes_that_are_shown(page, job):
    own = {name: job[name] for name in job.keys() - {"stepout", "steepest"}}
    isofreq.save_balance(isofreq.estimate_balance(CUBE, DT, **own), "b")
    job = job | {"balance": "b", "whitening": 20}
    write_segy("small.sgy", CUBE[:3, :4])
    isofreq.save_page("small.sgy", "map.html", time=0.4, frequencies=[6, 25, 50], **job)
    typed = dict(line.split(": ", 1) for line in page.open("map.html").text("#dialog").split("\n"))
    script, margin = ROOT / typed.pop("External File"), int(typed.pop("Z Window", 0)) or None
    stepout = tuple(map(int, typed.pop("Stepout", "0, 0").split(",")))
    values = {k: float(v) if re.fullmatch(r"[\d.]+", v) else v for k, v in typed.items()}
    with Host(script, values, margin=margin, stepout=stepout) as host:
        found = host.run(CUBE[:3, :4], keep=slice(100, 101)).reshape(3, 3, 4)
        assert not [line for line in host.log if "margin" in line]
    expected = isofreq.slices("small.sgy", time=0.4, frequencies=page.blend(), **job)
    assert_same(found, expected.amplitude.values, 1e-4)
    np.testing.assert_allclose(page.colours()[..., :3], seen(blended(found, Style())), atol=0.025)


def test_sections_have_the_maps_colours_along_the_horizon_and_the_seismic(cli, page):
    lines = "--inline", "13,22", "--crossline", 104
    cli("plot", "in.sgy", "map.html", "--horizon", "top.dat", *lines, *LADDER)
    on_map = page.open("map.html").set(shading=0).colours()[::-1]
    for n, (name, cut) in enumerate(
        [("Inline 13", np.s_[3]), ("Inline 22", np.s_[12]), ("Crossline 104", np.s_[:, 4])]
    ):
        plot, traces = f"sectionPlots[{n}]", np.arange(len(TOP[cut]))
        first = round(page.tab.evaluate(f"{plot}.y.values[0]") / 4)
        assert first == TOP[cut].min() - 40
        colours = page.set(shading=0).colours(plot)
        np.testing.assert_allclose(colours[TOP[cut] - first, traces], on_map[cut], atol=0.04)
        grey = page.set(shading=1).colours(plot)[..., 0]
        samples = CUBE[cut][:, first : first + len(grey)].T
        assert np.corrcoef(grey.ravel(), samples.ravel())[0, 1] > 0.99
        assert page.read(5, 7, plot).startswith(name)
        assert page.tab.evaluate(f"data.sections[{n}].horizons[0][0].z") == [*4 * TOP[cut]]

    # The horizon is drawn where it lies: on the seismic, only it has any colour.
    page.tab.screenshot(path="seen.png")
    x, y = map(round, page.pixel(10, TOP[10, 4] - first, plot))
    red, _, blue = imread("seen.png")[y - 8 : y + 9, x, :3].T
    assert abs((blue - red).argmax() - 8) <= 1
    assert (blue - red).max() > 0.3


def test_the_readout_follows_the_pointer_and_the_sliders(page):
    where = {"time": 0.2, "base": 0.6, "count": 3, "frequencies": "10:60:5"}
    isofreq.save_page("in.sgy", "map.html", ["stft", "ssst"], **where)
    page.open("map.html").tab.check("#seismic")
    page.settled().read(2, 18)
    page.set(frequency=4, slice=2)
    assert "slice 3 of 3" in page.text("h1")
    assert page.text("#display") == "Display the outputs on slice 3 of 3 from 200 ms to 600 ms."
    place, size = page.text("#readout").split(". Amplitude at 30 Hz: ")
    assert place == "Inline 11, crossline 102, X 500025, Y 6000025, 600.0 ms"
    assert float(size) == pytest.approx(amplitudes(30)[0, 1, 2, 150], rel=0.07)
    assert len(page.tab.get_attribute(".here", "points").split()) == 11
    for n, method in enumerate(["stft", "ssst"]):
        levels = blended(amplitudes([30] * 3, method)[..., 150], Style())[0, ::-1]
        found = page.colours(f"methodMaps[{n}]")
        np.testing.assert_allclose(found, colormaps["magma"](levels), atol=0.06)
    grey = page.colours("seismicMap")[::-1, :, 0]
    assert np.corrcoef(grey.ravel(), CUBE[..., 150].ravel())[0, 1] > 0.99
    labels = [each.get_attribute("aria-label") for each in page.tab.locator("canvas").all()]
    assert labels[-2:] == ["Inline 20, STFT", "Crossline 115, STFT"]


def test_zoom_and_settings_survive_a_reload_and_the_buttons_work(cli, page):
    cli("plot", "in.sgy", "map.html", "--time", 400, *LADDER)
    tab = page.open("map.html").tab
    fits = "(e => e.scrollWidth <= innerWidth && e.scrollHeight <= innerHeight)"
    assert tab.evaluate(f"{fits}(document.documentElement)")
    opening, (x, y) = page.colours(), page.pixel(8, 6)
    wide, high = np.subtract(page.pixel(9, 7), (x, y))
    assert high / wide == pytest.approx(25 / 12.5)
    tab.mouse.move(x, y)
    tab.mouse.wheel(0, -600)
    tab.wait_for_function("() => chosen.zooms.map.times > 1")
    zoomed = page.pixel(8, 6)
    assert zoomed == pytest.approx((x, y), abs=4)  # A wheel tells whole pixels, now four wide.
    assert page.pixel(9, 6)[0] - x > 3 * wide
    tab.mouse.down()
    tab.mouse.move(x - 20, y + 30)
    tab.mouse.up()
    assert np.subtract(page.pixel(8, 6), zoomed) == pytest.approx((-20, 30), abs=0.01)

    tab.locator(".handle").first.press("ArrowLeft")
    before = page.set(gamma=0.7, colours="cmy").commands(), page.pixel(8, 6)
    tab.reload()
    assert (page.settled().commands(), page.pixel(8, 6)) == before
    tab.click("#copy")
    assert tab.evaluate("navigator.clipboard.readText()") == page.text("#command")
    with tab.expect_download() as download:
        tab.click("#save")
    saved = np.unique(imread(download.value.path()).reshape(-1, 4), axis=0)
    assert np.abs(saved - page.colours()[6, 8]).max(axis=1).min() < 1e-6
    tab.click("#defaults")
    np.testing.assert_array_equal(page.settled().colours(), opening)
    assert page.pixel(8, 6) == pytest.approx((x, y))


def test_a_blend_always_has_three_different_frequencies(cli, page):
    cli("plot", "in.sgy", "map.html", "--time", 400, "--frequency", "90,100,110,120")
    assert page.open("map.html").blend() == [90, 110, 120]
    for key, expected in (("Right", 100), ("Right", 100), ("Left", 90)):
        page.tab.locator(".handle").first.press(f"Arrow{key}")
        assert page.settled().blend() == [expected, 110, 120]


def test_the_middle_sections_are_live_ones(cli, page):
    write_segy("in.sgy", CUBE * ((ROW != 10) & (COLUMN != 15))[..., None])
    cli("plot", "in.sgy", "map.html", "--time", 400, *LADDER)
    assert page.open("map.html").tab.evaluate("data.sections.map(each => each.number)") == [19, 114]


def test_uneven_lines_and_a_wrong_header_give_the_commands_map_and_true_places(cli, page, drawn_by):
    inlines = np.r_[100:106, 108:161:4][ROW.ravel()]
    y = 60_000_000 + 125 * (inlines - 100)
    y[40] = 0
    write_segy("in.sgy", CUBE, fields={189: inlines, 185: y})
    where = "--time", 400, "--average", 16, "--credit=-x"
    cli("plot", "in.sgy", "map.html", *where, "--frequency", "47,33,20")
    assert page.open("map.html").blend() == [47, 33, 20]
    np.testing.assert_allclose(page.colours(), drawn_by(*page.commands()), atol=0.03)
    assert page.read(2, 160 - 113).startswith("Inline 112, crossline 102, X 500025, Y 6000150,")
    assert page.read(13, 3, "sectionPlots[1]").startswith("Crossline 115, inline 112,")
    assert "the map is at 400 ms mean of 16 ms. No dialog" in page.text("#display")


def test_a_left_handed_survey_is_not_seen_from_below(cli, page):
    write_segy("in.sgy", CUBE, fields={181: 5_000_000 - 125 * COLUMN.ravel()})
    cli("plot", "in.sgy", "map.html", "--time", 400, *LADDER)
    assert page.open("map.html").read(1, 0).startswith("Inline 29, crossline 128, X 499650")
    expected = blended(amplitudes(page.blend())[..., 100], Style())
    np.testing.assert_allclose(page.colours()[:, ::-1, :3], seen(expected), atol=0.025)


def test_packing_keeps_spikes_zeros_and_each_frequencys_gaps(page):
    values = amplitudes([10, 20, 30, 40])[:, 0] * np.float32([1e-12, 1, 1e9, 0])[:, None, None]
    values[1, 2, 3], values[0, :, :9], values[2, 7] = 5000, np.nan, np.nan
    isofreq.save_page(CUBE[:2, :2], "map.html", dt=DT, time=0.4)
    assert "no file for SEISMIC" in page.open("map.html").text("#caveat")
    unpack = "async p => (s => [0, 1, 2, 3].map(n => [...s.plane(n)]))(await Spectra.unpack(p))"
    found = np.array(page.tab.evaluate(unpack, packing.packed_spectra(values, 0.02)))
    for own, expected in zip(found, values.reshape(4, -1), strict=True):
        np.testing.assert_array_equal(np.isnan(own), np.isnan(expected))
        top = np.nanpercentile(expected, 99.5) or 1
        assert np.nanstd(np.sqrt(own / top) - np.sqrt(expected / top)) < 1.1 * 0.02 / 12**0.5


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such names")
def test_names_stay_text(cli, page):
    name = "<img src=x onerror=alert(1)> {js} $& 'é'"
    Path("in.sgy").rename(f"{name}.sgy")
    Path("top.dat").rename("<b>top.dat")
    cli("plot", f"{name}.sgy", "a.html", "--horizon", "<b>top.dat", "--credit", "</script><!--")
    assert page.open("a.html").text("h1") == f"{name}.sgy, along <b>top"
    assert page.text("#credit") == "</script><!--"
    assert page.commands()[0][1] == f"{name}.sgy"
    assert page.tab.locator("img, b").count() == 0


def test_precision_goes_before_lines_do_and_thinning_names_its_cure(cli, page, monkeypatch):
    flags = "--time", 400, "--range", "396,404", "--overwrite", *LADDER
    cli("plot", "in.sgy", "map.html", *flags)
    size = page.open("map.html").tab.evaluate("byId('data').textContent.length")
    monkeypatch.setattr(contents, "MOST_BYTES", size - 1500)
    assert "thinned" not in cli("plot", "in.sgy", "map.html", *flags)
    assert "about 0.3 %" not in page.open("map.html").text("#note")

    monkeypatch.setattr(contents, "MOST_BYTES", size - 6500)
    monkeypatch.setattr(sections, "MOST_VALUES", 1000)
    told = cli("plot", "in.sgy", "map.html", *flags)
    assert re.search("sections are thinned to one trace in 2", told)
    for words in (told, page.open("map.html").text("#note")):
        assert re.search("one line in 2.*--inlines and --crosslines", words)
    assert page.colours().shape == (10, 15, 4)


def test_real_spectra_take_so_few_bytes_that_nine_slices_of_a_survey_fit():
    maps = isofreq.slices(shared("f3/cube.sgy"), time=0.23, frequencies="6:82:2")
    size = packing.likely_size(maps.amplitude.values, 0.028) / maps.z.size
    assert 9 * 300_000 * size < 0.75 * contents.MOST_BYTES
