from tests.floor import make  # noqa: F401
