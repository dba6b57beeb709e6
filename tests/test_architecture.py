import re
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_every_module_that_the_page_names_exists_and_every_engine_module_is_named():
    named = re.findall(r"`([\w/]+\.py)`", (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8"))
    packages = ("climate_data", "reports", "scenarios", "simulate", "tests")
    modules = [path.relative_to(ROOT).as_posix() for name in packages for path in (ROOT / name).rglob("*.py")]
    assert [name for name in named if not any(f"/{module}".endswith(f"/{name}") for module in modules)] == []
    assert {path.name for path in (ROOT / "simulate" / "engines").glob("[a-z]*.py")} <= set(named)
