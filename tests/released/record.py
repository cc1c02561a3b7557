"""Record what a release promises: `python record.py FOLDER`, with that release's code on the path.

In a signature, "=" marks a default, "!" an argument given only by keyword and "/" only by place.
"""

import importlib
import inspect
import json
import sys
from pathlib import Path

import salmolib
from salmolib import catalogue

ROOT = Path(salmolib.__file__).parents[1]
PLAIN = bool | int | float | str | None


def signature(thing):
    try:
        parameters = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return None
    stars = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    return " ".join(
        stars.get(p.kind, "")
        + p.name
        + "=" * (p.default is not p.empty)
        + "!" * (p.kind == p.KEYWORD_ONLY)
        + "/" * (p.kind == p.POSITIONAL_ONLY)
        for p in parameters
    )


def names():
    for path in sorted(ROOT.glob("salmolib*/**/*.py")):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        if "._" in module:
            continue
        for name in getattr(importlib.import_module(module), "__all__", ()):
            thing = getattr(sys.modules[module], name)
            is_ours = getattr(thing, "__module__", "").startswith("salmolib")
            yield f"{module}:{name}", signature(thing) if is_ours else None
            if is_ours and inspect.isclass(thing):
                for member, value in vars(thing).items():
                    if not member.startswith("_"):
                        yield f"{module}:{name}.{member}", signature(value)


def notebooks():
    for path in sorted(ROOT.glob("book/**/*.ipynb")):
        cells = json.loads(path.read_bytes())["cells"]
        code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
        yield path.relative_to(ROOT).as_posix(), code


def figures():
    for name, figure in catalogue.figures().items():
        plain = [c for c in figure.controls if all(isinstance(v, PLAIN) for v in c.values)]
        yield name, {control.name: list(control.values) for control in plain}


def ids():
    pages = [path for path in ROOT.glob("book/**/*") if path.suffix in (".md", ".ipynb")]
    yield "pages", sorted(page.relative_to(ROOT).with_suffix("").as_posix() for page in pages)
    yield "claims", [claim.id for claim in catalogue.claims()]
    yield "conclusions", [conclusion.id for conclusion in catalogue.conclusions()]


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir()
    for part in (names, notebooks, figures, ids):
        lines = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in part())
        (folder / f"{part.__name__}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
