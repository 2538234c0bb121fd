"""The project file, `treewright.toml`."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from parser_core.limits import DEFAULTS, MOST_NESTING, Limits
from parser_core.problems import Problem, Span, TreewrightError
from parser_core.typography import Typography
from parser_core.wording import did_you_mean, nearest

PROJECT_FILE = "treewright.toml"
FORMAT_VERSION = 1

_SINGLE_KEYS = ("grammar", "axiom", "frames", "types")
_LIST_KEYS = ("lemmas", "morphs", "suites")
_MOST_OF_A_LIMIT = 10**9
_STRING = r"""(?:"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_ODD_BLANK = re.compile(rf"({_STRING}|#.*)|[^\S \t\n]")
_TYPOGRAPHY = Typography("(?!)", quoted=_STRING)
_TOML_PLACE = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)")


@dataclass(frozen=True, slots=True)
class Setting:
    values: tuple[str, ...]
    span: Span


@dataclass(slots=True)
class Settings:
    given: dict[str, Setting] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    limits: Limits = DEFAULTS


def read_settings(text: str, path: Path) -> Settings:
    """Raises if the file cannot be trusted to say which files make the project."""
    import tomllib

    try:
        written = tomllib.loads(_TYPOGRAPHY.plain(_ODD_BLANK.sub(lambda m: m[1] or " ", text)))
    except RecursionError:
        raise _syntax_error("it is nested too deeply", text, path) from None
    except ValueError as error:
        raise _syntax_error(str(error), text, path) from None
    table = {key.lower(): value for key, value in written.items()}
    if len(table) < len(written):
        twice = next(key for key in written if sum(k.lower() == key.lower() for k in written) > 1)
        message = f"'{twice}' is given twice, in different letter cases"
        raise TreewrightError(message, _line_of(twice, text, path), "bad-setting")
    version = table.pop("version", FORMAT_VERSION)
    if type(version) is not int or version != FORMAT_VERSION:
        newer = type(version) is int and version > FORMAT_VERSION
        message = (
            f"the project file has version {version}, which needs a newer Treewright"
            if newer
            else f"the version must be the number {FORMAT_VERSION}"
        )
        raise TreewrightError(message, _line_of("version", text, path), "bad-setting")

    settings = Settings()
    if "limits" in table:
        _read_limits(settings, table.pop("limits"), text, path)
    for key, value in table.items():
        span = _line_of(key, text, path)
        if key not in (*_SINGLE_KEYS, *_LIST_KEYS):
            near = nearest(key, ("version", "limits", *_SINGLE_KEYS, *_LIST_KEYS))
            message = f"'{key}' is no setting{did_you_mean(near)}"
            if key in Limits._fields:
                message = f"'{key}' has no effect here: it belongs under a line '[limits]'"
            settings.problems.append(Problem("bad-setting", "warning", message, span, (), near))
            continue
        values = value if key in _LIST_KEYS and isinstance(value, list) else [value]
        if not all(isinstance(each, str) and each and "\0" not in each for each in values):
            shape = 'a list of paths, as in ["a", "b"]' if key in _LIST_KEYS else "text in quotes"
            raise TreewrightError(f"'{key}' must be {shape}", span, "bad-setting")
        settings.given[key] = Setting(tuple(values), span)
    return settings


def _read_limits(settings: Settings, table: object, text: str, path: Path) -> None:
    if not isinstance(table, dict):
        message = "'limits' must be a table: a line '[limits]', and under it such as 'seconds = 60'"
        raise TreewrightError(message, _line_of("limits", text, path), "bad-setting")
    for written, value in table.items():
        key, span = written.lower(), _line_of(written, text, path)
        if key in (*_SINGLE_KEYS, *_LIST_KEYS, "version"):
            raise TreewrightError(f"'{key}' must stand before '[limits]'", span, "bad-setting")
        if key not in Limits._fields:
            near = nearest(key, Limits._fields)
            message = f"'{key}' is no limit{did_you_mean(near)}"
            settings.problems.append(Problem("bad-setting", "warning", message, span, (), near))
            continue
        is_number = type(value) is int or (key == "seconds" and type(value) is float)
        most = MOST_NESTING if key == "nesting" else _MOST_OF_A_LIMIT
        if not (is_number and 0 < value <= most):
            shape = "a number" if key == "seconds" else "a whole number"
            message = f"'{key}' must be {shape} above 0, and at most {most:,}"
            raise TreewrightError(message, span, "bad-setting")
        settings.limits = settings.limits._replace(**{key: value})


def _syntax_error(reason: str, text: str, path: Path) -> TreewrightError:
    place = _TOML_PLACE.search(reason)
    line, column = (int(place[1]), int(place[2])) if place and place[1] else (0, 1)
    line = line or text.rstrip("\n").count("\n") + 1
    reason = _TOML_PLACE.sub("", reason)
    message = f"the project file is not valid TOML: {reason[:1].lower()}{reason[1:]}"
    end = column + (column <= len(text.split("\n")[line - 1]))
    return TreewrightError(message, Span(str(path), line, column, line, end), "syntax")


def _line_of(key: str, text: str, path: Path) -> Span:
    pattern = re.compile(rf"""(\s*)\[*["']?{re.escape(key)}["']?\s*[=.\]]""", re.IGNORECASE)
    for number, line in enumerate(_TYPOGRAPHY.plain(text).split("\n"), 1):
        if match := pattern.match(line):
            return Span(str(path), number, len(match[1]) + 1, number, len(line.rstrip()) + 1)
    return Span.start_of(str(path))
