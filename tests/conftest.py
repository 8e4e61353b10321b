def pytest_collection_modifyitems(items):
    """The manual's sessions are the longest tests. Started last, they would leave a core idle."""
    items.sort(key=lambda item: item.path.name != "test_docs.py")
