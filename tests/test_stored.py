"""What users stored with earlier releases still opens. Samples are added, and never changed.

Each directory under stored/checkpoint-1 is a run that was stopped part of the way, with
`expected`, the sorted lines of the same run unbroken.
"""

import shutil
from dataclasses import is_dataclass

import pytest
from support.crashes import rows_at
from support.programs import ROOT
from support.samples import sample_of, shape_of

import polypar
from polypar._engine.search import Search
from polypar._runs.stored import STORED_CLASSES

STORED = ROOT / "tests/stored"
RUNS = sorted(STORED.glob("checkpoint-*/*"))


@pytest.mark.parametrize("run", RUNS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_stored_run_finishes(run, tmp_path):
    copy = shutil.copytree(run, tmp_path / "run")
    was_finished = (copy / "out").is_file() or (copy / "out/manifest.json").exists()
    assert was_finished == (run.name == "known")  # which is a single job
    assert polypar.resume(copy / "saved", workers=1)["complete"]
    is_rows = (copy / "out").is_dir() or "begin" in (copy / "out").read_text()
    found = rows_at(copy / "out") if is_rows else sorted((copy / "out").read_text().splitlines())
    assert found == (copy / "expected").read_text().splitlines()


def test_every_search_can_be_stored_and_has_a_sample():
    def kinds(base):
        for each in base.__subclasses__():
            yield from [each] * (is_dataclass(each) and each.__module__.startswith("polypar"))
            yield from kinds(each)

    assert set(kinds(Search)) <= set(STORED_CLASSES)
    saved = "".join((run / "saved").read_text() for run in RUNS)
    assert [cls.__name__ for cls in STORED_CLASSES if f'"{cls.__name__}"' not in saved] == []


@pytest.mark.parametrize("name", ["parts-1", "json-1.json", "padded.ext", "members.ext.gz"])
def test_a_stored_result_opens(name):
    assert (
        shape_of(polypar.read(STORED / name))
        == sample_of(polypar.generate("kleeminty", 3)).brute_force()
    )
