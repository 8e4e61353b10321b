import gc

from gearfea.solvers.compliance import _body

# Many tests solve the same few gears, and building bodies is a fifth of the tests' time.
_body._bodies.size = 64


def pytest_collection_modifyitems(items):
    """The manual's sessions are the longest tests. Started last, they would leave a core idle."""
    items.sort(key=lambda item: item.path.name != "test_docs.py")


def pytest_collection_finish():
    gc.freeze()  # or each full collection of garbage would go through thousands of tests
