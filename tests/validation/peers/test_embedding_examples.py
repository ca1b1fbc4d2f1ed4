import pytest

from tests.scripts import NEED_PEERS, SCRIPTS, assert_prints_what_it_says


@pytest.mark.parametrize("name", sorted(NEED_PEERS))
def test_the_code_prints_what_it_says(name, tmp_path):
    assert_prints_what_it_says(SCRIPTS[name], tmp_path)
