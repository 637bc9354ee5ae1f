"""Reads the .ine / .ext format of cddlib and lrs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from .._description import Description, Kind
from .._errors import InputError
from .._kernel import Rows
from .._numbers import Row, over_one_denominator, parse_number, shortened, unit
from . import cdd_keywords as keywords
from .text import line_error


@dataclass(frozen=True)
class Option:
    name: str
    line: int
    arguments: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Document:
    description: Description
    options: list[Option] = field(default_factory=list)
    """Those of lrs's options that would change its answer."""


def read_cdd(lines: Iterable[str], name: str) -> Document:
    return _Reader(lines, name).read()


class _Reader:
    def __init__(self, lines: Iterable[str], name: str) -> None:
        self._name = name
        self._line = 0
        self._lines = self._words_by_line(lines)
        self._kind: Kind = "H"
        self._options: list[Option] = []
        self._rows: list[Row] = []
        self._scales: list[int] = []

    def read(self) -> Document:
        declared, columns, first_words = self._read_size(self._read_preamble())
        size_line = self._line
        self._read_rows(columns, first_words)
        if declared is not None and declared != len(self._rows):
            cause = f"{declared} rows are declared, but {len(self._rows)} come before 'end'"
            raise self._error(cause, size_line)
        for words in self._lines:
            self._read_option(words, is_title_allowed=False)
        linearity = self._linearity()
        if any(option.name == "nonnegative" for option in self._options) and self._kind == "H":
            self._rows += [unit(columns, k) for k in range(1, columns)]
            self._scales += [1] * (columns - 1)
        description = Description(self._kind, Rows(columns, self._rows), linearity, self._scales)
        options = [o for o in self._options if o.name in keywords.CHANGE_THE_ANSWER]
        return Document(description, options)

    def _error(self, cause: object, line: int | None = None) -> InputError:
        return line_error(self._name, line or max(self._line, 1), cause)

    def _words_by_line(self, lines: Iterable[str]) -> Iterator[list[str]]:
        for self._line, text in enumerate(lines, 1):
            if "*" in text or "#" in text:
                words = text.split()
                if len(words) > 2 and words[0] == "*****" and words[1].isdecimal():
                    yield words  # lrs's stand-in for the number of rows
                    continue
                words = _before_comment(words)
            else:
                words = text.split()
            if words:
                yield words

    def _read_preamble(self) -> list[str]:
        """Returns the words that follow 'begin' on its line."""
        for words in self._lines:
            if words[0].lower() in keywords.KINDS:
                self._kind = keywords.KINDS[words.pop(0).lower()]
            if words and words[0].lower() == "begin":
                return words[1:]
            if words:
                self._read_option(words, is_title_allowed=True)
        raise self._error("the file ends without a 'begin' line")

    def _read_option(self, words: list[str], is_title_allowed: bool) -> None:
        words = " ".join(words).replace(",", " ").split() or [","]
        name = words[0].lower()
        if name in keywords.ALL:
            if name == "begin" or name.endswith("-representation"):
                raise self._error("a second polyhedron starts here; a file holds one")
            if name == "hull":
                self._kind = "V"
            self._options.append(Option(name, self._line, words[1:]))
        elif name[0] in "+-.0123456789":
            if self._options:
                self._options[-1].arguments.extend(words)
            elif not is_title_allowed:
                raise self._error("there are numbers after 'end'")
        elif is_title_allowed:
            # A title may be anything, but a mistyped keyword would change the polyhedron.
            meant = keywords.closest(
                name, (*keywords.KINDS, *keywords.LINEARITY, "nonnegative"), 0.85
            )
            if meant:
                raise self._error(f"unknown word {shortened(words[0])}; did you mean '{meant}'?")
        else:
            meant = keywords.closest(name)
            hint = f"; did you mean '{meant}'?" if meant else ""
            raise self._error(f"unknown option {shortened(words[0])}{hint}")

    def _read_size(self, words: list[str]) -> tuple[int | None, int, list[str]]:
        while len(words) < 3 and (more := next(self._lines, None)):
            words += more
        if (
            len(words) < 3
            or not (words[0] == "*****" or _is_count(words[0]))
            or not _is_count(words[1])
            or words[2].lower() not in keywords.NUMBER_TYPES
        ):
            raise self._error(
                "expected 'ROWS COLUMNS rational' (or integer, or real) after 'begin'"
            )
        if not int(words[1]):
            raise self._error("rows need at least one column")
        return (None if words[0] == "*****" else int(words[0])), int(words[1]), words[3:]

    def _read_rows(self, columns: int, words: list[str]) -> None:
        """Numbers are a stream, so a row may wrap and a line may hold several."""
        waiting: list[tuple[int, int]] = []
        while True:
            is_last = bool(words) and words[-1].lower() == "end"
            if is_last:
                words.pop()
            if not waiting and len(words) == columns and (row := _plain_integers(words)):
                self._add_row(row, 1)
            else:
                try:
                    waiting += map(parse_number, words)
                except ValueError as error:
                    raise self._error(error) from None
                whole = len(waiting) - len(waiting) % columns
                for start in range(0, whole, columns):
                    self._add_row(*over_one_denominator(waiting[start : start + columns]))
                del waiting[:whole]
            if is_last:
                break
            if not (words := next(self._lines, [])):
                raise self._error(
                    "the file ends without an 'end' line: it is cut off or unfinished"
                )
        if waiting:
            raise self._error(f"the last row has {len(waiting)} of its {columns} numbers")

    def _add_row(self, row: Row, scale: int) -> None:
        if self._kind == "V" and row[0] not in (0, scale):
            raise self._error("a V row starts with 1 for a point or 0 for a ray")
        self._rows.append(row)
        self._scales.append(scale)

    def _linearity(self) -> frozenset[int]:
        indices: set[int] = set()
        for option in self._options:
            if option.name not in keywords.LINEARITY:
                continue
            numbers = [int(word) for word in option.arguments if _is_count(word)]
            if len(numbers) < len(option.arguments) or numbers[:1] != [len(numbers) - 1]:
                cause = f"'{option.name}' takes a count and then that many row numbers"
                raise self._error(cause, option.line)
            for number in numbers[1:]:
                if not 1 <= number <= len(self._rows):
                    cause = f"'{option.name}' names row {number} of {len(self._rows)}"
                    raise self._error(cause, option.line)
                if self._kind == "V" and self._rows[number - 1][0]:
                    raise self._error(
                        f"row {number} is a point, so it cannot be a line", option.line
                    )
                indices.add(number - 1)
        return frozenset(indices)


def _before_comment(words: list[str]) -> list[str]:
    """lrs also puts lines such as 'V#1 R#0 B#1 ...' among its rows."""
    for position, word in enumerate(words):
        if word[0] in "*#" or (position == 0 and word[:2] in ("V#", "F#")):
            return words[:position]
    return words


def _is_count(word: str) -> bool:
    return word.isascii() and word.isdecimal() and len(word) < 19


def _plain_integers(words: list[str]) -> Row | None:
    joined = "".join(words)
    if "_" in joined or not joined.isascii():  # int() would take those
        return None
    try:
        return tuple(map(int, words))
    except ValueError:
        return None
