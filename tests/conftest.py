from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The longest test starts first, so that the others fill the time beside it."""
    items.sort(key=lambda item: item.name != "test_the_quick_config")
