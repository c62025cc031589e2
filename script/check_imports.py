"""Check that imports point one way: platforms, families, then protocols and control."""

import ast
import sys
from collections.abc import Iterator
from importlib.util import resolve_name
from pathlib import Path

from homeassistant.const import Platform

HEARTH = ["custom_components", "hearth"]
PURE = {"protocols", "control"}
PLATFORMS = {*Platform, "config_flow", "diagnostics"}
NOT_SHIPPED = {"benchmarks", "demo", "script", "simulators", "tests"}


def imports(root: Path, path: Path) -> Iterator[tuple[int, str]]:
    """Yield the line and the absolute name of everything that a file imports."""
    package = ".".join(path.parent.relative_to(root).parts)
    for node in ast.walk(ast.parse(path.read_bytes(), path)):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from ((node.lineno, f"{module}.{alias.name}") for alias in node.names)


def objection(source: list[str], target: list[str], families: set[str]) -> str | None:
    """Return the rule broken if `source` imports `target`; both are split names."""
    if source[0] == "simulators":
        if target[0] == HEARTH[0]:
            return "the simulators import nothing of the integration"
    elif target[0] in NOT_SHIPPED:
        return "the integration imports nothing that is not installed with it"
    elif target[0] == "homeassistant" and source[2] in PURE:
        return f"{source[2]} imports nothing of Home Assistant"
    elif target[:2] == HEARTH:
        return inner_objection(source[2:], target[2:] or ["__init__"], families)
    return None


def inner_objection(
    source: list[str], target: list[str], families: set[str]
) -> str | None:
    """Return the rule broken between two names inside the integration."""
    # A family is its own folder and its folder under protocols.
    own = families.intersection(source[: 2 if source[0] == "protocols" else 1])
    other = families.intersection(target[: 2 if target[0] == "protocols" else 1])
    if source[0] in PURE and target[0] != source[0]:
        return f"{source[0]} imports nothing else of the integration"
    if target[0] in PLATFORMS:
        return "only Home Assistant imports a platform"
    if own and (other - own or target[0] == "families"):
        return "no family imports another"
    if other and not own and source != ["families"]:
        return "of the shared modules, only families.py imports a family"
    return None


def violations(root: Path) -> list[str]:
    """Return a line for each import that points the wrong way."""
    hearth = root.joinpath(*HEARTH)
    families = {path.parent.name for path in hearth.glob("protocols/*/__init__.py")}
    found = []
    for path in sorted([*hearth.rglob("*.py"), *(root / "simulators").rglob("*.py")]):
        relative = path.relative_to(root)
        source = list(relative.with_suffix("").parts)
        for line, name in imports(root, path):
            if rule := objection(source, name.split("."), families):
                found.append(f"{relative}:{line}: imports {name}, but {rule}")
    return found


if __name__ == "__main__":
    lines = violations(Path(__file__).parent.parent)
    print("\n".join(lines) or "Imports point one way")
    sys.exit(bool(lines))
