"""Fuzz our readers with atheris. Any outcome but a result or an InputError is a fault.

    python tests/fuzz.py [READER ...] [--seconds 60] [--folder build/fuzzing]

The folder keeps each reader's corpus, from which a later run goes on, and an input for each fault.
"""

import argparse
import json
import subprocess
import sys
import traceback
import warnings
from pathlib import Path

import numpy as np

MOST_SECONDS, MOST_MEGABYTES, MOST_BYTES = 10, 1500, 4096
"""For one input."""
DT = 0.004
WORDS = """nan inf 1e30 1e308 1e-320 -999.25 99999999999999999999 0 -1 0,5 (1) 1- # ! @ + " ; | ( [
    depth twt inline crossline x y z GRID PROFILE EOD ~SR ~TZ ~NS dt= Hz NaN Infinity null true
    [] {} %22 %5C %2C %3A %7B %7D %5B %5D %00 ms
    \u2212 \u0663 \u00b2""".split()  # noqa: SIM905
SAMPLES = "".join(f"{value}\n" for value in (0.01, -0.137, -0.412, 0.268, 1, 0.268, -0.41, -0.1, 0))
PICKS = [(10 + i, 100 + c, 500 + 25 * c, 900 + 25 * i, 300 + c) for i in (0, 1) for c in (0, 1, 2)]


def segy(path, choice):
    import isofreq

    # Mutations are not wasted on the text header. Seismic Unix has none.
    path.write_bytes(b"C 1 SEGY OUTPUT FROM Petrel".ljust(3200) * (choice % 2) + path.read_bytes())
    hints = [{}, {}, {"dt": DT}, {"samples": 6}, {"format": "int16"}, {"endian": "little"}]
    hints += [{"inline_byte": 181, "crossline_byte": 237}, {"x_byte": 107, "y_byte": 169}]
    volume = isofreq.open_segy(path, **hints[choice // 2 % len(hints)]).volume
    volume.read(0, volume.shape[0])
    volume.geometry().lines()
    volume.looks_unstacked()
    volume.near_inlines(10, 11, 1)


def segy_seeds():
    for order, code, kind in ((">", 5, "f4"), ("<", 3, "i2"), (">", 1, "u4")):
        head, traces = np.zeros(200, order + "i2"), b""
        head[[8, 10, 12]], head[150] = (4000, 6, code), 0x0200 * (code == 5)
        for inline, crossline, x, y, _ in PICKS[1:5]:
            trace = np.zeros(60, order + "i4")
            trace[45:49] = x, y, inline, crossline
            trace.view(order + "i2")[57:59] = 6, 4000
            samples = np.arange(6) + (0x41100000 if code == 1 else -2.0)
            traces += trace.tobytes() + samples.astype(order + kind).tobytes()
        yield from (b"\1" + head.tobytes() + traces, b"\0" + traces)


def horizon(path, choice):
    from isofreq.catalog import METRES, TIME
    from isofreq.io.horizons.reader import read_horizon
    from isofreq.io.horizons.vertical import unit_on
    from isofreq.io.volume import Geometry

    inline, crossline, x, y, z = np.array(PICKS, np.int32).T
    geometry = Geometry(inline * (choice % 8 != 7), crossline, 1.0 * x, 1.0 * y, 0.0 * z)
    flags = [{}, {}, {}, {"columns": ["x", "y", "-", "z"]}, {"grid": (10, 100)}, {"null": 0.0}]
    flags += [{"name": "Top"}, {}]
    picks = read_horizon(path, geometry, **flags[choice % 8])
    assert picks.z.shape == z.shape
    assert not np.isinf(picks.z).any()
    unit_on(path, picks.stated, METRES if choice & 8 else TIME)


def table_seeds():
    for head, row in (
        ("", "{0} {1} {4}"),
        ("# Z in ms\n", "{2} {3} {0} {1} {4}"),
        ('name;"X";Y;TWT (ms);Z unit\n', "Top;{2},5;{3};{4},25;ms"),
        ("VERSION 1\nBEGIN HEADER\nX\nY\nZ\nINT,Inline\nEND HEADER\n", "{2} {3} {4} {0}"),
        ("# 1: Inline\n# 2: Crossline\n# 3: Z\n", "{0},{1},{4}"),
        ("", "INLINE : {0} XLINE : {1} {2} {3} {4}"),
        ("PROFILE Top TYPE 1 2 ms\n", " {2}.0 {3}.0 1 14 {4}.0 {1}.0 1 I {0}"),
    ):
        text = head + "".join(row.format(*pick) + "\n" for pick in PICKS)
        yield from (bytes([choice]) + text.encode() for choice in (0, 3, 4, 6, 7))
    yield b"\0" + text.encode("utf-16")


def grid_seeds():
    yield b"\0! ms\n@A, GRID, 4\n9, 1e30, , 2, 1\n2, 3, 500, 550, 900, 925\n0, 0, 0\n@\n1 2 3 4 5 6"
    yield b"\0-996 2 25 25\n500 550 900 925\n3 0 500 900\n0 0 0 0 0 0 0\n301 302 303\n4 9999900 6\n"


def wavelet(path, choice):
    from isofreq.io.wavelets import read_wavelet

    assert np.isfinite(read_wavelet(path, DT, 0.002 if choice % 4 == 3 else None).amplitudes).all()


def wavelet_seeds():
    timed = "".join(f"{2 * n - 8}\t{value}\n" for n, value in enumerate(SAMPLES.split()))
    for text in (
        SAMPLES,
        "time (ms)\tamplitude\n" + timed,
        "WAVELET-TFS -8\nSAMPLE-RATE 2\nEOH\n" + timed,
        "~SR 2\n~TZ 5\n~NS 9\n" + SAMPLES,
        "Length: 9\nIndex First Sample: -4\nSample Rate: 2\n!\n" + SAMPLES,
        "Landmark ASCII Wavelet\n9\n5\n2\n" + SAMPLES,
        '"seismic","none","time","ms"\n-8\n2\n9\n' + SAMPLES,
    ):
        yield b"\0" + text.encode()


def balance(path, choice):
    import isofreq
    from isofreq.catalog import Job
    from isofreq.engine import Engine

    Engine(Job.build(dt=DT, method="stft", attributes="amplitude"), isofreq.load_balance(path))


def balance_seeds():
    document = json.loads((Path(__file__).parent / "released/version-1.balance").read_bytes())
    for each in (document, document | {"spectrum": document["power"]}):
        yield b"\0" + json.dumps(each).encode()


def encoding(path, choice):
    from isofreq.opendtect.serving.encoding import decode, encode_as_host, recover_path

    text = path.read_bytes().replace(b"\0", b"").decode(errors="surrogateescape")
    if choice % 2:
        decode(text)
        return
    # Whatever a survey is called, the values before its name are whole, or it is refused.
    document = json.dumps({"Window": {"Value": 96}, "Survey": text}, ensure_ascii=False)
    found = decode(encode_as_host(document))
    assert found["Window"] == {"Value": 96}
    recover_path(found["Survey"], path.parent / "corpus")


def encoding_seeds():
    yield b"\1%7B%22a%22%3A%7B%22Value%22%3A%5B1%2C2%5D%7D%2C%22b%22%3A%22c%5C%5C%22%7D"
    yield "\0data\\Поле Øst/a".encode()


READERS = {
    "segy": (segy, segy_seeds),
    "tables": (horizon, table_seeds),
    "grids": (horizon, grid_seeds),
    "wavelets": (wavelet, wavelet_seeds),
    "balances": (balance, balance_seeds),
    "encoding": (encoding, encoding_seeds),
}


def attempt(name, data, path):
    """The first byte chooses the flags, and the rest is the file."""
    from isofreq import InputError, InputWarning

    path.write_bytes(data[1:])
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        warnings.simplefilter("ignore", InputWarning)
        try:
            READERS[name][0](path, data[0] if data else 0)
        except InputError as error:
            return error
    return None


def fuzz(name, folder, seconds):
    """It ends the process. libFuzzer stops at an input that is over a cap, and saves it."""
    import atheris

    (corpus := folder / "corpus").mkdir(parents=True, exist_ok=True)
    with atheris.instrument_imports(include=["isofreq.io", "isofreq.opendtect.serving.encoding"]):
        for number, seed in enumerate(READERS[name][1]()):
            (corpus / f"seed-{number}").write_bytes(seed)
            attempt(name, seed, folder / "input")
    quoted = ("".join(f"\\x{byte:02x}" for byte in word.encode()) for word in WORDS)
    (folder / "words").write_text("".join(f'"{word}"\n' for word in quoted))

    def one(data):
        try:
            attempt(name, data, folder / "input")
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            place = [frame for frame in frames if "site-packages" not in frame.filename][-1]
            fault = f"fault-{type(error).__name__}-{Path(place.filename).stem}-{place.lineno}"
            if not (folder / fault).exists() or len(data) < (folder / fault).stat().st_size:
                (folder / fault).write_bytes(data)

    flags = f"max_total_time={seconds} timeout={MOST_SECONDS} rss_limit_mb={MOST_MEGABYTES}"
    flags += f" max_len={MOST_BYTES} verbosity=0 print_final_stats=1"
    places = f"-dict={folder / 'words'}", f"-artifact_prefix={folder / 'fault-'}", str(corpus)
    atheris.Setup([sys.argv[0], *(f"-{flag}" for flag in flags.split()), *places], one)
    atheris.Fuzz()


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("readers", nargs="*", metavar="READER", help=", ".join(READERS))
    parser.add_argument("--seconds", type=int, default=60, help="for each reader")
    parser.add_argument("--folder", type=Path, default=Path("build/fuzzing"))
    parser.add_argument("--child", action="store_true", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if unknown := {*given.readers} - {*READERS}:
        parser.error(f"there is no reader {min(unknown)}: use {', '.join(READERS)}")
    if given.child:
        fuzz(given.readers[0], given.folder / given.readers[0], given.seconds)
    failed = False
    for name in given.readers or READERS:
        for old in (given.folder / name).glob("fault-*"):  # It is tried again.
            old.replace(old.parent / "corpus" / f"was-{old.name}")
        command = sys.executable, __file__, name, "--child", f"--seconds={given.seconds}"
        status = subprocess.call([*command, f"--folder={given.folder}"])
        faults = sorted((given.folder / name).glob("fault-*"))
        print(f"{name}: {len(faults)} faults", *faults, sep="\n  ", flush=True)
        failed |= bool(status or faults)
    sys.exit(failed)


if __name__ == "__main__":
    main()
