"""The page that a dialog's help button opens."""

from html import escape

from isofreq.catalog import ATTRIBUTES, Choice, Number
from isofreq.opendtect.serving import fields
from isofreq.opendtect.serving.scripts import Script

_STYLE = (
    "body{font:16px/1.5 sans-serif;max-width:52em;margin:2em auto;padding:0 1em}"
    "table{border-collapse:collapse}td,th{border-bottom:1px solid #ccc;padding:.3em .8em .3em 0;"
    "text-align:left;vertical-align:top}"
)
_NOTES = (
    "The margin (Z Window) must cover the method's reach, or time slices and horizons differ "
    "from inlines. "
    "When it does not, the log gives the margin to type.",
    "If the output is undefined throughout, run 'isofreq doctor' in a terminal. It checks the "
    "install, and shows the latest problems from isofreq's own log. They are also in OpendTect's, "
    "under Utilities > Show Log File.",
    "On depth data, read m or ft for ms, and cycles/km or cycles/kft for Hz.",
)


def page(script: Script) -> str:
    title, *paragraphs = script.about.split("\n\n")
    meanings = {attribute.title: attribute.summary for attribute in ATTRIBUTES.values()}
    outputs = [(name, meanings.get(name, "")) for name in script.plugin.outputs]
    rows = [(fields.label(each), each.help, _allowed(each)) for each in script.plugin.fields]
    body = [
        f"<h1>{escape(title)}</h1>",
        *(f"<p>{escape(text)}</p>" for text in paragraphs),
        "<h2>Fields</h2>",
        _table(rows),
        "<h2>Outputs</h2>",
        _table(outputs),
        "<h2>Good to know</h2>",
        *(f"<p>{escape(text)}</p>" for text in _NOTES),
    ]
    head = f'<meta charset="utf-8"><title>isofreq: {script.name}</title><style>{_STYLE}</style>'
    return "\n".join(["<!doctype html>", head, *body, ""])


def _allowed(field: fields.Field) -> str:
    if isinstance(field, Choice):
        return ", ".join(field.options.values())
    if isinstance(field, Number) and field.default is not None:
        return f"Default {field.typed(field.default):g}"
    return ""


def _table(rows: list[tuple[str, str, str]] | list[tuple[str, str]]) -> str:
    cells = ["".join(f"<td>{escape(cell)}</td>" for cell in row) for row in rows]
    return "<table>" + "".join(f"<tr>{row}</tr>\n" for row in cells) + "</table>"
