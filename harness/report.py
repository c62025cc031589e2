"""Print a figure beside its target."""


def report(label: str, value: float, limit: float, note: str = "") -> bool:
    """Print a line, and return whether the value is within its limit."""
    met = value <= limit
    verdict = "ok" if met else "MISSED"
    print(f"{label:52} {value:8.4g}  at most {limit:<5g} {verdict:7}{note}".rstrip())
    return met
