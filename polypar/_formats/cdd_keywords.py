"""The words of the cdd/lrs format."""

from .._description import Kind

KINDS: dict[str, Kind] = {"h-representation": "H", "v-representation": "V", "hull": "V"}
LINEARITY = ("linearity", "equality", "partial_enum")
NUMBER_TYPES = ("integer", "rational", "real")

CHANGE_THE_ANSWER = (
    "project", "eliminate", "redund", "redund_list", "minrep", "testlin", "voronoi", "volume",
    "maximize", "minimize", "bound", "lponly", "maxdepth", "mindepth", "maxoutput", "maxcobases",
    "truncate", "allbases", "extract", "estimates", "countonly", "restart", "startingcobasis",
    "incidence", "adjacency", "input_incidence", "input_adjacency", "facet_listing",
    "vertex_listing", "find_interior", "preprojection",
)  # fmt: skip
HARMLESS = (
    "printcobasis", "printslack", "geometric", "triangulation", "verbose", "debug", "cache",
    "digits", "seed", "dualperturb", "lexmin", "lexmax", "minindex", "maxindex", "mincutoff",
    "maxcutoff", "mixcutoff", "dynout_off", "stdout_off", "logfile_on",
)  # fmt: skip
DEFINE_THE_POLYHEDRON = (*KINDS, *LINEARITY, "nonnegative")
ALL = (*DEFINE_THE_POLYHEDRON, "begin", *CHANGE_THE_ANSWER, *HARMLESS)


def closest(word: str, choices: tuple[str, ...] = ALL, likeness: float = 0.75) -> str | None:
    from difflib import get_close_matches

    matches = get_close_matches(word[:50].lower(), choices, n=1, cutoff=likeness)
    return matches[0] if matches else None
