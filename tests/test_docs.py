"""Runs the code blocks of each page in order, in an empty folder.

A block after `<!-- file: NAME -->` is saved under that name, and one after `<!-- not run -->` is passed over. A TOML
block that names no member type is laid over the small scenario below, or over the file of `<!-- added to: NAME -->`.
Each line of a block after `<!-- prints -->` must be in what the block before it printed.
"""

import re
import runpy
import shlex
import tomllib
from pathlib import Path

import pytest
import tomli_w

import scenarios
from reports.language import in_language

ROOT = Path(__file__).parents[1]
READMES = {"en": ROOT / "README.md", "ja": ROOT / "README.ja.md"}
PAGES = [*READMES.values(), *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?:<!-- (not run|prints|file: \S+|added to: \S+) -->\n)?```(\w*)\n(.*?)```", re.DOTALL)
BASE = {
    "climate": {"site": "tokyo"},
    "member": {"type": "axial", "stiffness_ratio": 0.3},
    "detail": {"curve": "JSSC:G"},
    "loads": [{"type": "pulses", "stress_in": "bare", "per_day": 100, "stress_range_mpa": 60}],
    "monte_carlo": {"lives": 2, "years": 2},
}


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def language_of(page):
    return "ja" if page == READMES["ja"] or page.parent.name == "ja" else "en"


def added_to(file, tables):
    """As the page on an old girder says: with a plate over the detail, it can no longer be inspected."""
    base = tomllib.loads(Path(file).read_text(encoding="utf-8"))
    base.pop("inspection_plan", None)
    base["detail"].pop("accessible", None)
    return base | {key: base.get(key, {}) | part for key, part in tables.items()}


def run_scenario(tables):
    if "type" not in tables.get("member", {}):
        tables = BASE | {key: BASE[key] | part if key == "climate" else part for key, part in tables.items()}
    Path("block.toml").write_text(tomli_w.dumps(tables), encoding="utf-8")
    return str(scenarios.run(scenarios.load("block.toml")))


@pytest.mark.parametrize("page", [page for page in PAGES if "```" in page.read_text(encoding="utf-8")], ids=name_of)
def test_the_commands_and_snippets_run_and_print_what_the_page_says(command, page):
    if page.name == "python.md":
        command("climate", "generate", "--site", "tokyo", "--years", 10, "--out", "data.csv")
    names, printed = {}, ""
    for mark, language, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        action, _, file = mark.partition(": ")
        if action == "file":
            Path(file).write_text(text, encoding="utf-8")
        elif action == "added to":
            with in_language(language_of(page)):
                printed = run_scenario(added_to(file, tomllib.loads(text)))
        elif action == "prints":
            for line in text.splitlines():
                assert line in " ".join(printed.split())
        elif action or language in ("", "text"):
            continue
        elif language == "toml":
            printed = run_scenario(tomllib.loads(text))
        elif language == "python":
            exec(text, names)
        else:
            for program, *arguments in (shlex.split(line, comments=True) for line in text.splitlines()):
                assert program == "thermofatigue"
                finished = command(*arguments)
                assert finished.status == 0, finished.err
                printed = finished.out


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere_and_the_readme_lists_the_page(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)
    readme = READMES[language_of(page)]
    assert page == readme or f"({name_of(page)})" in readme.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["first-assessment.md", "jra-check.md"])
def test_a_japanese_page_has_the_inputs_of_its_english_page(name):
    def inputs(folder):
        blocks = BLOCK.findall((ROOT / "docs" / folder / name).read_text(encoding="utf-8"))
        tables = [tomllib.loads(text) for _, language, text in blocks if language == "toml"]
        commands = [text.replace(" --lang ja", "") for _, language, text in blocks if language == "sh"]
        return tables, commands

    assert inputs("ja") == inputs("jobs")


def test_the_scenario_reference_is_in_step_with_the_models():
    script = runpy.run_path(str(ROOT / "docs" / "make_reference.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"](), "run python docs/make_reference.py"
    assert "| None |" not in script["page"]()
