from types import SimpleNamespace

import pytest

from tests.common import WR75, box, connection, route


@pytest.fixture(scope="session")
def make():
    return SimpleNamespace(route=route, connection=connection, box=box, gauge=WR75)
