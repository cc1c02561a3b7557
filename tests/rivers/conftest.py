import pytest

from salmolib_book import rivers


@pytest.fixture(scope="session")
def records(reference):
    return rivers.read_sources(reference / "data")


@pytest.fixture(scope="session")
def tables():
    return rivers.summaries()
