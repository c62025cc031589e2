"""Read saved state, which may be damaged, and older than a clock that was set back."""


def number(saved: object) -> float | None:
    """Return a saved number or None, or raise ValueError."""
    if saved is None:
        return None
    if not isinstance(saved, int | float) or not abs(saved) < 1e11:
        raise ValueError(f"Not a usable number: {saved!r}")
    return saved


def past(saved: object, now_s: float) -> float | None:
    """Return the saved time of something that has happened, or None."""
    then_s = number(saved)
    return None if then_s is None else min(then_s, now_s)
