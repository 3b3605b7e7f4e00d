"""What a horizon's file says of its z: whether it is time or depth, and in which unit.

A header may say several things. The name of z's column and a keyword such as 'Z unit' count most,
then a phrase such as 'depth in feet', and last a mere word in a title.
"""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from isofreq.base.errors import InputError
from isofreq.catalog import TIME, Units

_UNITS = {
    "ms": "ms|msecs?|millisec(?:ond)?s?",
    "s": "s|secs?|seconds?",
    "m": "m|meters?|metres?|mtrs?",
    "km": "km|kilomet(?:er|re)s?",
    "ft": "ft|ftus|usft|feet|foot",
}
_UNIT = f"(?P<unit>{'|'.join(_UNITS.values())})"
_DEPTH = (
    "z?depths?|dpth|tvd(?:ss|msl|kb|rkb|bml|sd)?|sstvd|subsea|mbsl"
    "|tiefe|teufe|profondeur|profundidade?|profondità|dybde|diepte|глубина|深度"
)
_TIME = "z?times?|twt|twtt|owt"
_DOMAIN = f"(?P<domain>{_DEPTH}|{_TIME})"
_FILLER = (
    "(?: (?:units?|uom|values?|is|are|in|of|measure|axis|domain|surface|grid|map|horizon|structure"
    "|two|way|us|survey|international))*"
)
_COLUMN, _KEYWORD, _PHRASE, _WORD, _LONE_UNIT, _IF_IT_APPLIES = range(6)
"""Ranks, strongest first. A lone unit ('Units: feet') may be that of z, or of x and y. The last
rank is for a unit that says nothing of the domain, such as a project's default."""
_PATTERNS = [
    (_KEYWORD, rf"(?:z|vertical) ?(?:units?|uom){_FILLER} {_UNIT}"),
    (_KEYWORD, rf"units? (?:in|of|for) (?:z|depth|time)(?: direction)? {_UNIT}"),
    (_KEYWORD, rf"(?:z ?)?(?:domain|type)(?: is)?(?: two way)? {_DOMAIN}"),
    (_KEYWORD, rf"(?:m m|ft ft) {_UNIT}$"),
    (_KEYWORD, rf"^profile .* type \d .* {_UNIT}$"),
    (_PHRASE, rf"(?:z|xyz|vertical|elevation|{_DEPTH}|{_TIME}){_FILLER} {_UNIT}"),
    (_PHRASE, rf"{_DOMAIN} (?:domain|structure)"),
    (_PHRASE, rf"{_UNIT} (?:tvd|tvdss|twt|twtt|subsea|ss|below (?:msl|(?:mean )?sea level))"),
    (_WORD, rf"(?<!water )(?P<domain>{_DEPTH})"),
    (_WORD, r"(?<!creation )(?<!export )(?<!date )(?<!date and )(?P<domain>time(?! \d)|twtt?|owt)"),
    (_WORD, r"(?P<unit>ms|msec|milliseconds)"),
    (_LONE_UNIT, rf"(?:^units? (?:are )?|in ){_UNIT}$"),
    (_IF_IT_APPLIES, rf"(?:^units? (?:are )?|in |(?<!\d )(?=feet$|met...s$)){_UNIT}"),
]
_BOILERPLATE = "important tvdss values below sea level"
"""OpenWorks writes this above any horizon."""
_LONGEST = 500
"""The most characters of a line that are read."""
_OF_THE_MAP = re.compile(r"\b(x|y|xy|coordinates?|crs|easting|northing|projection|utm)\b")
_ONE_WAY = re.compile(r"\b(owt|one way)\b")
_JOINED = re.compile(
    r"\b(?:(m|ft|ms)(tvdss|tvd|ss|twt)|(z|depth|tvdss|tvd)(m|ft)|(z|t|time|twt)(ms)"
    r"|(depth|time)(map|grid|converted|structure|surface))\b"
)
"""Two words that are often written as one: mTVDSS, Zft, DEPTHMAP."""


class Statement(NamedTuple):
    rank: int
    domain: str
    """``time`` or ``depth``."""
    unit: str | None
    text: str
    """The line or the column's name that says so."""


def stated_in(
    header: Iterable[str], column: str = "", others: Iterable[str] = ()
) -> list[Statement]:
    """``column`` is the name of z's column, and ``others`` are the names of the rest."""
    others = [name for name in others if re.search(rf"\b(z|{_DOMAIN})\b", _words(name))]
    # Where there are several such columns, the header may speak of another.
    statements = list(_in_name(column, _COLUMN if others else _KEYWORD))
    is_of_the_map = False
    for line in header:
        text = re.sub(r"(?<![\d\s])\s*[(\[]", " in ", line[:_LONGEST])
        for name in (name for name in others if name in line and len(name) > 1):
            text = text.replace(re.split(r"\s*[(\[]", name)[0], "")
        # 'Units: metres' below 'Projection: ...' is the projection's.
        is_of_the_map |= bool(re.search(r"(?i)projection|coordinate|crs|utm", text))
        statements += _in_line(_words(text), line, is_of_the_map)
    return statements


def stated_outright(lines: Iterable[str]) -> list[Statement]:
    """Keywords and phrases only. Among the rows, a single word may be about a single pick."""
    return [each for each in stated_in(lines) if each.rank <= _PHRASE]


def unit_on(path: Path, statements: list[Statement], units: Units) -> str | None:
    """The unit of z, if the file states one. It is refused unless it suits data in ``units``."""
    own = "time" if units == TIME else "depth"
    of_domain = _strongest(each for each in statements if each.rank <= _WORD)
    cure = f"or give --z-unit {units.z} if the file is wrong"
    for other in (each for each in of_domain if _ONE_WAY.search(_words(each.text))):
        raise InputError(
            f"the horizon is in one-way time ({path} says {_quoted(other)}): convert it, {cure}"
        )
    if not any(each.domain == own for each in statements) and not of_domain:
        for other in (each for each in statements if each.rank == _LONE_UNIT):
            raise InputError(
                f"{path} says {_quoted(other)}, so it may be in {other.domain}, and the data are "
                f"in {units.z}: convert it, or give --z-unit {units.z} if that is not z's unit"
            )
    if len(domains := {each.domain: each for each in of_domain}) > 1:
        raise InputError(
            f"{path} speaks of both time ({_quoted(domains['time'])}) and depth "
            f"({_quoted(domains['depth'])}): say what its z is in with --z-unit"
        )
    for other in sorted((each for each in of_domain if each.domain != own), key=_lacks_unit):
        flag = "give --depth" if units == TIME else "leave out --depth"
        raise InputError(
            f"the horizon is in {f'{other.unit} of ' * bool(other.unit)}{other.domain} ({path} "
            f"says {_quoted(other)}) and the data are in {units.z}: convert it; or {flag} if the "
            f"data are in {other.domain} too, {cure}"
        )
    of_unit = _strongest(each for each in statements if each.unit and each.domain == own)
    if len(found := {each.unit: each for each in of_unit}) > 1:
        shown = " and ".join(f"{unit} ({_quoted(each)})" for unit, each in found.items())
        raise InputError(f"{path} states z in {shown}: say which with --z-unit")
    for other in (each for each in of_unit if own == "depth" and each.unit != units.z):
        raise InputError(
            f"the horizon is in {other.unit} ({path} says {_quoted(other)}) and the data are in "
            f"{units.z}: convert it; or correct --depth, {cure}"
        )
    return next(iter(found), None)


def _in_name(name: str, rank: int) -> Iterator[Statement]:
    """What a column's name says. In 'Top M' the last letter is no unit; in 'Top (m)' it is."""
    words = re.sub("^(md|dept?)$", "depth", _words(re.sub("_m$", "_metres", name)))
    subject = rf"(?:z|t|elevation|{_DEPTH}|{_TIME}){_FILLER}"
    bracketed = _words(" ".join(re.findall(r"[(\[](.*?)[)\]]", name)))
    for pattern, text in (
        (_DOMAIN, words),
        (_UNIT, bracketed),
        (rf"{subject} {_UNIT}", words),
        (rf"(?=\w\w){_UNIT}$", words),
    ):
        for match in re.finditer(rf"\b{pattern}\b", text):
            yield _statement(rank, match, name)


def _in_line(words: str, line: str, is_of_the_map: bool) -> Iterator[Statement]:
    if words.startswith(_BOILERPLATE):
        return
    is_default = words.startswith("default ")
    for rank, pattern in _PATTERNS:
        for match in re.finditer(rf"\b{pattern}\b", words):
            if is_default and "unit" in match.groupdict():
                yield _statement(_IF_IT_APPLIES, match, line)
            elif is_default or (rank == _LONE_UNIT and is_of_the_map):
                continue
            elif rank <= _WORD or not _OF_THE_MAP.search(words):
                yield _statement(rank, match, line)


def _statement(rank: int, match: re.Match[str], text: str) -> Statement:
    if word := match.groupdict().get("unit"):
        unit = next(unit for unit, spellings in _UNITS.items() if re.fullmatch(spellings, word))
        return Statement(rank, "time" if unit in ("ms", "s") else "depth", unit, text)
    return Statement(rank, "depth" if re.fullmatch(_DEPTH, match["domain"]) else "time", None, text)


def _words(text: str) -> str:
    """In lower case, with one space between them: 'TopDepth_(m)' is 'top depth m'."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text[:_LONGEST])
    parted = re.sub(r"(?<=\w)['\u2019]s\b", "", parted.lower())  # Or it would read as seconds.
    words = " ".join(re.findall(r"\b[ms]\d+|[^\W\d_]+|\d+", parted))
    return _JOINED.sub(lambda match: " ".join(filter(None, match.groups())), words)


def _strongest(statements: Iterable[Statement]) -> list[Statement]:
    listed = list(statements)
    rank = min((each.rank for each in listed), default=0)
    return [each for each in listed if each.rank == rank]


def _lacks_unit(statement: Statement) -> bool:
    return statement.unit is None


def _quoted(statement: Statement) -> str:
    return repr(re.sub("_{2,}", "", statement.text.strip())[:60])
