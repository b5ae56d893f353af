"""The manual's links lead somewhere, and its generated pages are current."""

import re

import pytest

from seiscode.cli.serve import serve
from seiscode.jobs.table import COMMANDS, job_named
from tools.write_reference import DOCS, pages

ROOT = DOCS.parent
PAGES = [ROOT / "README.md", ROOT / "records" / "README.md", *sorted(DOCS.rglob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda p: p.relative_to(ROOT).as_posix())


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def links(page):
    """The file and the anchor of each link within the repository."""
    for file, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", prose(page)):
        yield (page.parent / file).resolve() if file else page, anchor


def anchors(page):
    """As GitHub makes them from headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings}


@pytest.mark.parametrize(("name", "text"), pages().items(), ids=pages())
def test_the_generated_pages_are_current(name, text):
    assert (DOCS / name).read_text(encoding="utf-8") == text, "run `make reference`"


@each_page
def test_every_link_and_anchor_resolves(page):
    for file, anchor in links(page):
        assert file.exists(), file
        assert not anchor or anchor in anchors(file), (file, anchor)


def test_the_readme_leads_to_the_index_and_the_index_to_every_page():
    index = DOCS / "README.md"
    assert index.resolve() in dict(links(ROOT / "README.md"))
    listed = dict(links(index))
    assert [page for page in DOCS.rglob("*.md") if page.resolve() not in listed] == [index]


@each_page
def test_the_flags_and_files_named_exist(page):
    known = {flag for name in COMMANDS for flag in job_named(name).flags(local=True).values()}
    known |= {"--help", "--json", *(flag for option in serve.params for flag in option.opts)}
    text = prose(page)
    assert set(re.findall(r"(?<=[` ])--[a-z][a-z-]*", text)) - known == set()
    paths = re.findall(r"`((?:tests|tools|examples|benchmarks|seiscode)/[a-z_/.\d]*)`", text)
    assert [path for path in paths if not (ROOT / path).exists()] == []
