"""The parser: short and full help, forgiving spellings, and one-line errors."""

import argparse
import re
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

from isofreq.catalog.parameters import advice, did_you_mean

_USE_INSTEAD = {"--wavelet-file": "--source-wavelet", "--ricker": "--source-wavelet"}
"""Old spellings, which only the command that had them still takes."""
_HELP_COLUMN = 26


class Parser(argparse.ArgumentParser):
    """``everyday`` names the flags that ``--help`` shows; without it, that shows them all."""

    def __init__(self, everyday: str = "", examples: Sequence[str] = (), **settings: Any) -> None:
        # No abbreviations: a flag added later would break a script that uses one.
        super().__init__(allow_abbrev=False, formatter_class=_Formatter, **settings)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # So -1e30 and -100,300 are values.
        self.everyday, self.examples = everyday.split(), examples
        about = "show every flag" if everyday else argparse.SUPPRESS
        self.add_argument("--help-all", action=_FullHelp, nargs=0, help=about)

    def format_help(self) -> str:
        if not self.everyday:
            return self.format_full_help()
        self._shorten_usage()
        formatter = self._get_formatter()
        formatter.start_section(None)
        flags = [self._option_string_actions[name] for name in self.everyday]
        formatter.add_arguments([*self._get_positional_actions(), *flags])
        formatter.end_section()
        listed = formatter.format_help().strip("\n")
        more = f"'{self.prog} --help-all' shows every flag.\n"
        return f"{self.format_usage()}{self.description}\n\n{listed}\n{self._examples()}{more}"

    def format_full_help(self) -> str:
        """A command's own flags come first, and those that correct a file last."""
        self._shorten_usage()
        self._action_groups.sort(key=lambda group: str(group.title).startswith(("if ", "in an")))
        return super().format_help() + self._examples()

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Flags may be typed in any case, and with _ for -."""
        words = [self._respelled(word) for word in (sys.argv[1:] if args is None else args)]
        if (commands := self._commands()) and words and not words[0].startswith("-"):
            words[0] = words[0].lower()
            if words[0] not in commands:
                self.error(f"there is no command {words[0]!r}: {advice(words[0], commands)}")
        found, unknown = super().parse_known_args(words, namespace)
        listed = [k for k, v in self._option_string_actions.items() if v.help != argparse.SUPPRESS]
        for name in (word.partition("=")[0] for word in unknown if word.startswith("--")):
            if _USE_INSTEAD.get(name) in listed:
                self.error(f"there is no flag {name}: use {_USE_INSTEAD[name]}")
            near = did_you_mean(name, listed)
            self.error(f"there is no flag {name}{': ' * bool(near)}{near}", "--help-all")
        return found, unknown

    def error(self, message: str, help_flag: str = "--help") -> NoReturn:
        see = " See" if message.endswith("?") else "; see"
        self.exit(2, f"isofreq: {message}{see} '{self.prog} {help_flag}'\n")

    def _commands(self) -> list[str]:
        return [name for action in self._get_positional_actions() for name in action.choices or ()]

    def _examples(self) -> str:
        lines = [f"  {self.prog} {each}\n" for each in self.examples]
        return "".join(["\nFor example:\n", *lines]) if lines else ""

    def _shorten_usage(self) -> None:
        if not self._commands():
            places = self._get_positional_actions()
            names = [f"[{each.dest}]" if each.nargs == "?" else each.dest for each in places]
            self.usage = " ".join(["%(prog)s", *names, "[flags]"])

    def _respelled(self, word: str) -> str:
        name, equals, value = word.partition("=")
        name = name.lower().replace("_", "-").replace("--color", "--colour")
        return name + equals + value if name in self._option_string_actions else word


class _Formatter(argparse.HelpFormatter):
    def __init__(self, prog: str) -> None:
        super().__init__(prog, max_help_position=_HELP_COLUMN)


class _FullHelp(argparse.Action):
    def __call__(self, parser: Any, *_: Any, **__: Any) -> None:
        print(parser.format_full_help(), end="")
        parser.exit()
