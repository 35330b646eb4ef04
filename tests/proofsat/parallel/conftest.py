from concurrent.futures import ThreadPoolExecutor

import pytest


@pytest.fixture(scope="module")
def threads():
    with ThreadPoolExecutor(2) as executor:
        yield executor
