"""The schema of a checkpoint: the tag and the keys under which each kind of object is stored.

Tags and keys never change. To rename a class or an attribute, change only its path or map its key.
A new key needs the default None and a "?", which leaves it out while it is None: a run finds its
finished stages by fingerprints of their stored inputs. A search's ledger state is plain data, laid
out as that search's `ledger` method reads it, and is part of the format too.
"""

from .storable import Codec, Record

VERSION = 2


def _record(tag: str, path: str, keys: str, **attributes: str) -> Record:
    optional = frozenset(key[:-1] for key in keys.split() if key.endswith("?"))
    names = tuple(keys.replace("?", "").split())
    return Record(tag, f"polypar.{path}", names, attributes, optional)


_RUN = (
    _record("run", "_runs.state:RunState",
            "fingerprint target every seconds request finished stage counts"),
    _record("stage", "_runs.state:StageState", "search key name enough_rows ledger tally written"),
    _record("target", "_runs.target:Target",
            "encoding output summary side_files floats_in_side_files form"),
    _record("polyhedron", "_description:Description", "kind rows linearity names?"),
    _record("float-polyhedron", "_float_description:FloatDescription", "kind width table names?"),
    _record("heading", "_description:Heading",
            "kind linearity method empty reason remark has_rows names?"),
)  # fmt: skip
_REQUESTS = (
    _record("convert", "_plans.enumeration:Convert", "given method orbits group"),
    _record("reduce", "_plans.enumeration:Reduce", "given row_numbers"),
    _record("arrangement", "_plans.enumeration:Arrange", "given"),
    _record("voronoi", "_plans.enumeration:Voronoi", "given method"),
    _record("approximate", "_plans.enumeration:Approximate", "given eps method"),
    _record("edges", "_plans.structure:FindEdges", "given lists_vertices floats"),
    _record("volume", "_plans.structure:MeasureVolume", "given method floats"),
    _record("project", "_plans.projection:Project",
            "given transform method row_numbers vertices tolerance max_iterations area"),
    _record("sum", "_plans.projection:Add", "first second method"),
    _record("intersect", "_plans.projection:Intersect", "first second"),
    _record("merge", "_plans.finishing:Merge", "request tolerance"),
    _record("tables", "_plans.finishing:AddTables", "request given names"),
    _record("lrs-options", "_plans.finishing:ApplyLrsOptions", "request given options"),
)  # fmt: skip
_SEARCHES = (
    _record("result", "_engine.known:KnownRows", "heading rows facts answer attached",
            facts="known_facts", answer="known_answer"),
    _record("fallback", "_engine.fallback:Fallback", "heading first second"),
    _record("reverse-search", "_enumeration.reverse_search:ReverseSearch",
            "heading matrix embedding output"),
    _record("double-description", "_enumeration.double_description:DoubleDescription",
            "heading rows embedding start"),
    _record("adjacency-decomposition", "_enumeration.decomposition.search:Decomposition",
            "heading rows generators embedding as_orbits"),
    _record("clarkson", "_enumeration.reduction:Reduction",
            "heading cone_rows interior input_rows numbers"),
    _record("yang-edges", "_enumeration.edges:YangEdges", "heading generators lines numbers"),
    _record("yang-facets", "_enumeration.branches:Branches",
            "heading vertices embedding neighbours"),
    _record("volume-sum", "_enumeration.volume:Volume", "heading tree factor heights floats"),
    _record("hull-growth", "_enumeration.hull:HullGrowth", "heading points start relaxed largest?"),
    _record("hull-normals", "_enumeration.hull:Normals", "heading points facets embedding corners"),
    _record("with-facts", "_engine.known:WithFacts", "heading search facts", facts="known_facts"),
    _record("zero-products", "_enumeration.incidence:ZeroProducts", "heading first second"),
    _record("adjacent-rays", "_enumeration.incidence:AdjacentRays",
            "heading dimension rays incidence"),
    _record("loehne-cuts", "_enumeration.loehne:LoehneCuts", "heading matrix eps start"),
    _record("facet-check", "_enumeration.enclosure:FacetCheck", "heading facets polytope"),
    _record("refinement", "_projection.refinement:Refinement",
            "heading projection start most_excess most_points"),
    _record("area-refinement", "_projection.area:AreaRefinement",
            "heading projection most_area most_iterations"),
    _record("shadow", "_projection.shadow:Shadow", "rows image interior equations"),
    _record("projection", "_projection.shadow:Projection", "shadow embedding equations groups"),
    _record("esp", "_projection.esp.search:EspSearch", "heading projection start row_numbers"),
    _record("ray-shooting", "_projection.ray_shooting:RayShooting",
            "heading projection first_points"),
    _record("fourier-motzkin", "_projection.fourier_motzkin:FourierMotzkin", "heading projection"),
    _record("fourier-motzkin-step", "_projection.fourier_motzkin:Stage",
            "rows interior tested facets untested"),
)  # fmt: skip

RECORDS = (*_RUN, *_REQUESTS, *_SEARCHES)
CODEC = Codec(RECORDS)
