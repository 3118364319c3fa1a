# SPDX-License-Identifier: GPL-2.0-only
"""The manual's links lead somewhere, and its options, example test and models' words exist."""

import re

from machines import system
from machines.cache import ROOT, TESTING, run

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("Documentation/*.md"))]


def anchors(page):
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
            for title in re.findall(r"^#+ (.*)", page.read_text(), re.M)}


def test_every_link_leads_somewhere():
    links = [(page, page.parent / name if name else page, anchor) for page in PAGES
             for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text())]
    assert len(links) > 80
    assert [link for link in links if not link[1].exists() or
            link[2] and link[2] not in anchors(link[1])] == []


def test_every_option_exists():
    usage = run(system.program(), "--help") + run(system.program(), "setup", "--help")
    used = {name for page in PAGES
            for name in re.findall(r"[ `](--[a-z][a-z0-9-]*)", page.read_text())}
    of_other_programs = {"--add-architecture", "--cases", "--strict", "--enable", "--module"}
    assert used - set(re.findall(r"--[a-z0-9-]+", usage)) == of_other_programs


def test_the_example_test_is_the_file_that_runs():
    shown = system.recipe("Adding a test", "python", "Documentation/testing.md")
    assert shown == (TESTING / "tests/kernel/test_example.py").read_text()


def test_the_table_of_words_has_just_those_that_the_models_take():
    source = "".join(path.read_text() for path in (TESTING / "models").rglob("*.c"))
    taken = re.findall(r'\((?:verb|text), "([\w-]+)', source)
    page = (ROOT / "Documentation/testing.md").read_text()
    table = page.split("| Word | Does |\n")[1].split("\n\n")[0]
    assert sorted(re.findall(r"^\| `([\w-]+)", table, re.M)) == sorted(taken)


def test_setup_s_help_has_groups_and_the_man_page_has_the_same_lines():
    usage = run(system.program(), "setup", "--help")
    groups = re.findall(r"^(\w.*):\n((?:  --.*\n)+)", usage, re.M)
    manual = (ROOT / "tools/ch45xctl/ch45xctl.1").read_text()
    manual = manual.replace("\\-", "-").replace("\\(dq", '"')
    assert len(groups) > 5 and sum(len(lines.splitlines()) for _, lines in groups) == \
        len(re.findall("^ +--", usage, re.M))
    for title, lines in groups:
        for text in title, *(line[21:].strip() for line in lines.splitlines()):
            assert f"{text}\n" in manual
        assert max(map(len, lines.splitlines())) <= 80
