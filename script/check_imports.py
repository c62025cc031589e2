"""Check that imports point one way, and that they form no circle.

The way is platforms, families, core, then protocols and control. Every import
statement counts, also one inside a function or under TYPE_CHECKING.
"""

import ast
import sys
from collections.abc import Container, Iterator
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from itertools import pairwise
from pathlib import Path

from homeassistant.const import Platform

HEARTH = ["custom_components", "hearth"]
PURE = {"protocols", "control"}
# Every other module at the top of the integration is a platform.
NOT_PLATFORMS = {"__init__", "const", "families"}

INTEGRATION = {"custom_components", "hearth_protocols"}
TOOLS = {"benchmarks", "demo", "harness", "script", "tests"}
# The packages that are checked, and what each may not import.
FORBIDDEN = {
    "benchmarks": {"tests"},
    "custom_components": {*TOOLS, "hearth_server", "simulators"},
    "demo": set(),
    "harness": {"benchmarks", "tests"},
    "hearth_server": {*INTEGRATION, *TOOLS, "simulators"},
    "script": set(),
    "simulators": {*INTEGRATION, *TOOLS},
}


def modules(root: Path) -> dict[str, Path]:
    """Return the path from `root` of each module that is checked, by its name."""
    paths = sorted(
        path.relative_to(root)
        for package in FORBIDDEN
        for path in (root / package).rglob("*.py")
    )
    return {
        ".".join(path.with_suffix("").parts).removesuffix(".__init__"): path
        for path in paths
    }


def imports(root: Path, path: Path) -> Iterator[tuple[int, str]]:
    """Yield the line and the absolute name of everything that a file imports."""
    package = ".".join(path.parent.parts)
    for node in ast.walk(ast.parse((root / path).read_bytes(), path)):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from ((node.lineno, f"{module}.{alias.name}") for alias in node.names)


def objection(
    source: list[str], target: list[str], families: set[str], platforms: set[str]
) -> str | None:
    """Return the rule broken if `source` imports `target`; both are split names."""
    if target[0] in FORBIDDEN[source[0]]:
        if source[0] == HEARTH[0]:
            return "the integration imports nothing that is not installed with it"
        other = "the integration" if target[0] in INTEGRATION else target[0]
        return f"{source[0]} may import nothing of {other}"
    if source[:2] != HEARTH:
        return None
    if target[0] == "homeassistant" and source[2] in PURE:
        return f"{source[2]} imports nothing of Home Assistant"
    if target[:2] != HEARTH:
        return None
    return inner_objection(source[2:], target[2:] or ["__init__"], families, platforms)


def inner_objection(
    source: list[str], target: list[str], families: set[str], platforms: set[str]
) -> str | None:
    """Return the rule broken between two names inside the integration."""
    # A family is its own folder and its folder under protocols.
    own = families.intersection(source[: 2 if source[0] == "protocols" else 1])
    other = families.intersection(target[: 2 if target[0] == "protocols" else 1])
    if source[0] in PURE and target[0] != source[0]:
        return f"{source[0]} imports nothing else of the integration"
    if target[0] in platforms:
        return "only Home Assistant imports a platform"
    if own and (other - own or target[0] == "families"):
        return "no family imports another"
    if other and not own and source != ["families"]:
        return "of the shared modules, only families.py imports a family"
    if layer(target[0], families) > layer(source[0], families):
        return f"{source[0]} imports nothing from a layer above it"
    return None


def layer(name: str, families: set[str]) -> int:
    """Return how high a name at the top of the integration stands."""
    layers = [PURE, {"const"}, {"core"}, families, {"families"}]
    return next((n for n, names in enumerate(layers) if name in names), len(layers))


def wrong_ways(root: Path) -> Iterator[str]:
    """Yield a line for each import that points the wrong way."""
    hearth = root.joinpath(*HEARTH)
    families = {path.parent.name for path in hearth.glob("protocols/*/__init__.py")}
    platforms = {*Platform, *(path.stem for path in hearth.glob("*.py"))}
    platforms -= NOT_PLATFORMS
    for path in modules(root).values():
        source = list(path.with_suffix("").parts)
        for line, name in imports(root, path):
            if rule := objection(source, name.split("."), families, platforms):
                yield f"{path}:{line}: imports {name}, but {rule}"


def needed(source: str, name: str, known: Container[str]) -> list[str]:
    """Return the modules that must run for `source` to import `name`.

    They are the module that holds the name, and the packages on the way to it. A
    package around `source` has begun already, so it counts only if it holds the name.
    """
    parts = name.split(".")
    prefixes = (".".join(parts[: end + 1]) for end in range(len(parts)))
    chain = [prefix for prefix in prefixes if prefix in known]
    return [
        module
        for module in chain
        if module != source
        and (module == chain[-1] or not source.startswith(f"{module}."))
    ]


def circles(root: Path) -> Iterator[str]:
    """Yield circles, an import to a line, until none would be left without them."""
    paths = modules(root)
    graph = {
        source: {
            module: line
            for line, name in imports(root, path)
            for module in needed(source, name, paths)
        }
        for source, path in paths.items()
    }
    while True:
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            # graphlib lists each module before the one that imports it.
            steps = list(pairwise(reversed(error.args[1])))
        else:
            return
        yield "A circle of imports:" + "".join(
            f"\n  {paths[source]}:{graph[source][target]}: imports {target}"
            for source, target in steps
        )
        source, target = steps[0]
        del graph[source][target]


def violations(root: Path) -> list[str]:
    """Return each import that points the wrong way, and then the circles."""
    return [*wrong_ways(root), *circles(root)]


if __name__ == "__main__":
    lines = violations(Path(__file__).parent.parent)
    print("\n".join(lines) or "Imports point one way, with no circles")
    sys.exit(bool(lines))
