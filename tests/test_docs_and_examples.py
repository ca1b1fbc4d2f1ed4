"""Runs the code in the docs and examples."""

import re

import pytest

import structfrag as sf
from structfrag import embedding, testing, typing
from tests.scripts import NEED_PEERS, SCRIPTS, TEXTS, assert_prints_what_it_says
from tests.walls import ROOT

PAGES = list(TEXTS)


@pytest.mark.parametrize("name", sorted(SCRIPTS.keys() - NEED_PEERS))
def test_the_code_prints_what_it_says(name, tmp_path):
    assert_prints_what_it_says(SCRIPTS[name], tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r'(?:\]\(|src=")([^)"#]+)', TEXTS[page])
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_public_name_is_documented():
    everything = "\n".join(TEXTS.values())
    public = [name for module in (sf, embedding, testing, typing) for name in module.__all__]
    assert [name for name in public if not re.search(rf"[`.]{name}\b", everything)] == []


@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("*.toml")), ids=lambda p: p.name)
def test_every_case_file_runs(path):
    results = sf.run(sf.read_case(path))
    assert 0 < results.capacity.pressure == results.summary()["capacity"]["pressure"]
