import pytest

import polypar


@pytest.fixture(autouse=True)
def names_in_docstrings(doctest_namespace):
    doctest_namespace["polypar"] = polypar
