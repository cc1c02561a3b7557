"""The glossary, the references and the course plans keep up with the chapters."""

import re

from tests.notebooks import BOOK, NOTEBOOKS, cells

PAGES = BOOK / "reference"


def page(name):
    return (PAGES / name).read_text(encoding="utf-8")


def text_of(notebook):
    return "\n".join(text for _, _, text in cells(notebook))


def test_every_work_that_a_notebook_cites_is_in_the_references():
    entries = [" ".join(entry.split()) for entry in re.split(r"\n[-|] ", page("references.md"))]
    author = r"([A-Z][\w-]+)(?: et al\.| and (?:his )?colleagues|'s)?"
    year = r"((?:19|20)\d\d)"
    citation = rf"{author} \({year}[,)]|(?:\(|\(after | and ){author} {year}\)"
    cited = {
        tuple(filter(None, found))
        for notebook in NOTEBOOKS
        for found in re.findall(citation, text_of(notebook))
    }
    assert {("Rosenfeld", "2014"), ("Arismendi", "2020"), ("Faulkner", "2019")} <= cited
    works = [entry.split(" | ")[0] for entry in entries]
    assert {c for c in cited if not any(c[0] in work and c[1] in work for work in works)} == set()


def test_every_term_of_the_glossary_is_on_the_page_that_it_links_to():
    entries = re.findall(r"^([^,\n]+).*\n: .*?\]\((.+?)[#)]", page("glossary.md"), re.M)
    assert len(entries) == page("glossary.md").count("\n: ")
    # A chapter may say "we plant" for a planted value, so the start of the first word will do.
    assert [
        term for term, link in entries if term.lower()[:5] not in text_of(PAGES / link).lower()
    ] == []


def test_every_section_that_the_course_plans_name_exists():
    named = re.findall(
        r'((?:"[^"]+"(?: and )?)+) \(\[chapter \d+\]\((.+?)\)', page("instructors.md")
    )
    sections = [(title, link) for titles, link in named for title in titles.split('"')[1::2]]
    assert len(sections) >= 5
    assert [title for title, link in sections if f"# {title}\n" not in text_of(PAGES / link)] == []
