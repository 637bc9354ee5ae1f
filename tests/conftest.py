import os

import pytest

import polypar
from polypar import _kernel
from polypar._cli.main import main
from polypar._engine import signals

pytest.register_assert_rewrite("support")


@pytest.fixture(params=_kernel.instruction_sets())
def instruction_set(request):
    _kernel.use_instruction_set(request.param)
    yield request.param
    _kernel.use_instruction_set(_kernel.instruction_sets()[0])


@pytest.fixture
def family_file(tmp_path):
    def write(*family):
        path = tmp_path / ("-".join(map(str, family)) + ".in")
        polypar.write(path, polypar.generate(*family))
        return path

    return write


@pytest.fixture
def in_this_process(monkeypatch):
    """Runs a command without the cost of a new interpreter."""
    monkeypatch.setattr(signals.StopSignals, "install", lambda *_: None)
    monkeypatch.setattr(os, "environ", dict(os.environ))
    return lambda *arguments: main([*map(str, arguments)])
