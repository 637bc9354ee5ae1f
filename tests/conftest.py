import pytest

import polypar
from polypar import _kernel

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
