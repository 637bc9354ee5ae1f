"""Telling a text file's format from its content. Where two formats fit, it is refused."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from .._errors import InputError
from .._numbers import is_number
from .cdd_keywords import KINDS

_BY_ENDING = {".ine": "cdd", ".ext": "cdd", ".json": "json"}
_LATTE_ENDINGS = (".hrep", ".vrep", ".latte")
_LINES_TO_SNIFF = 1000  # a cdd file's 'begin' comes far earlier
_PROGRAMS = {
    "an LP file": (
        r"(maximi[sz]e|minimi[sz]e|maximum|minimum|max|min)\b",
        r"(subject to|such that|s\.?t\.?|bounds)\s*(:.*)?$|.*[<>]=.*;$",
    ),
    "an MPS file": (r"rows$", r"columns$"),
}  # fmt: skip


def recognised(lines: Iterator[str], name: str, suffix: str) -> tuple[str, Iterator[str]]:
    """The format, and the lines again."""
    seen: list[str] = []
    counted = 0
    for line in lines if suffix not in _BY_ENDING else ():
        seen.append(line)
        words = line[:200].lower().split() or ["*"]
        is_comment = words[0][0] in "*#"
        if words[0].startswith(("*lrs", "*redund")) or (not is_comment and _is_cdd(words)):
            return "cdd", chain(seen, lines)
        if words[0][0] in "{[" and not counted:
            return "json", chain(seen, lines)
        if (counted := counted + (not is_comment)) > _LINES_TO_SNIFF:
            break
    if suffix in _BY_ENDING:
        return _BY_ENDING[suffix], lines
    texts = [text for line in seen if (text := line.strip().lower()) and text[0] not in "*#"]
    form = _by_its_words(
        [text for text in texts if re.search("[a-df-z]", text)], texts, name, suffix
    )
    if not form and texts and "|" not in texts[-1] and _has_counts(texts):
        seen += lines
        form = _by_its_counts(seen, name, suffix)
    return form or "table", chain(seen, lines)


def _is_cdd(words: list[str]) -> bool:
    return words[0] == "begin" or any(word in KINDS and word != "hull" for word in words[:2])


def _by_its_words(worded: list[str], texts: list[str], name: str, suffix: str) -> str | None:
    if not worded and suffix not in (".ieq", ".poi"):
        return None
    from .normaliz import TYPES
    from .porta import DIMENSION, section_of

    for (title, marks), ending in zip(_PROGRAMS.items(), (".lp", ".mps")):
        if suffix == ending or all(
            any(re.match(mark, text[:500]) for text in worded) for mark in marks
        ):
            raise InputError(
                f"{name} is {title}, which polypar does not read; load it with a solver, and save "
                "A, b, A_eq, b_eq, lb and ub as .npz or .mat"
            )
    if any("amb_space" in text for text in worded):
        return "normaliz"
    if texts and texts[0].split()[0].isdecimal() and any(text in TYPES for text in worded):
        raise InputError(
            f"{name} is in the format of Normaliz 2; start it with 'amb_space' instead"
        )
    sections = [each for text in worded if (each := section_of(text))]
    has_dimension = any(map(DIMENSION.fullmatch, worded))
    if suffix in (".ieq", ".poi") or (has_dimension and "valid" in sections):
        return "porta"
    if has_dimension or len(sections) > 1 or any("_section" in text for text in worded):
        return "panda" if sections else None
    if not sections or sections[0] not in ("rays", "inequalities", "equations", "reduced"):
        return None  # 'Vertices' is as good as a title
    if any(re.search("[,;|]", text) for text in texts) and sections == ["inequalities"]:
        return None
    if sections == ["inequalities"] and not any("=" in text for text in texts):
        if not section_of(worded[-1]):
            return None  # a title, and then a header
        readings = {
            "table": "a table of rows 'A b', for A x <= b",
            "panda": "PANDA's rows, for a.x + c <= 0",
        }
        raise _doubt(name, readings)
    return "panda"


def _has_counts(texts: list[str]) -> bool:
    """Whether it starts with one or two whole numbers, unlike a table of three columns or more."""
    from .counted import is_count, number_lines

    first = next(number_lines(texts), (0, []))[1]
    return 0 < len(first) < 3 and all(map(is_count, first))


def _by_its_counts(lines: list[str], name: str, suffix: str) -> str | None:
    from .counted import LATTE_OPTIONS, has_interior_point, is_count, number_lines

    numbered = list(number_lines(lines))
    header = [word for _, words in islice(numbered, 2) for word in words][:2]
    if len(header) < 2 or not is_count(header[1]):
        return None
    if suffix in _LATTE_ENDINGS or any(
        line.lower().lstrip().startswith(LATTE_OPTIONS) for line in lines
    ):
        return "latte"
    (first, second), widths = map(int, header), {len(words) for _, words in numbered}
    total, is_on_one_line = sum(len(words) for _, words in numbered) - 2, len(numbered[0][1]) == 2
    has_point = has_interior_point(numbered) and len(widths) > 1
    if not has_point and (total != first * second or not total):
        return "qhull" if len(widths) > 1 else None
    body = [words for _, words in numbered[1 if is_on_one_line else 2 :]]
    readings = {"qhull": "Qhull's input"}
    if len(widths) == 1 and all(map(is_number, lines[numbered[0][0] - 1].split())):
        readings["table"] = "a table whose first numbers are data"
    is_whole = all(re.fullmatch(r"[-+]?[0-9]+", word) for words in body for word in words)
    if is_on_one_line and is_whole and not has_point and {*map(len, body)} == {second}:
        readings["latte"] = "LattE's matrix"
    if len(readings) > 1:
        raise _doubt(name, readings)
    return "qhull"


def _doubt(name: str, readings: dict[str, str]) -> InputError:
    cause = f"{name} could be {', or '.join(readings.values())}; say which with"
    return InputError(
        f"{cause} {' or '.join(f'format={each!r}' for each in readings)}",
        for_command=f"{cause} {' or '.join(f'--format {each}' for each in readings)}",
    )
