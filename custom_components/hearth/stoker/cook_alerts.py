"""Keep a cook's alerts in step with its pits and its meat."""

from collections.abc import Sequence

from ..control.guard import LATELY_S, Status
from ..control.meat import Stage
from ..control.pit import COOK_OVER_S
from ..control.scheduler import News
from ..core.part import EntryContext
from ..core.units import format_temperature
from .const import CONTROLLER
from .manual import KIND as MANUAL_MODE_ENDED
from .probe import Probe

_READY_FOR_S = 30 * 60
_FOOD_LOST, _FOOD_STUCK = "food_probe_lost", "food_probe_stuck"
_STILL_BLOWING, _UNLIT = "probe_out_blowing", "too_cold_unlit"
_TROUBLES = (
    Status.TOO_HOT,
    Status.FIRE_DYING,
    Status.PROBE_LOST,
    Status.BLOWER_LOST,
)


class CookAlerts:
    """Each alert stands for as long as a stored state does, and so is told once."""

    def __init__(self, context: EntryContext) -> None:
        self._context = context
        self._alerts = context.alerts

    @property
    def manual_mode_just_ended(self) -> bool:
        """Whether we have lately had to end manual mode."""
        since = self._context.now() - LATELY_S
        return any(
            alert.kind == MANUAL_MODE_ENDED and alert.began > since
            for alert in self._alerts.active
        )

    def follow_stoker(self, probes: Sequence[Probe]) -> None:
        """Tell of a Stoker that has gone: once, as its plug may have been pulled."""
        if any(probe.pit.status is Status.OFFLINE for probe in probes):
            self._alerts.begin(CONTROLLER, "offline", name=self._context.entry.title)
        else:
            self._alerts.end(CONTROLLER, "offline")

    def follow_pit(self, probe: Probe) -> None:
        """Tell of a pit's trouble, its lighting and its plan."""
        pit, now = probe.pit, self._context.now()
        guard = pit.guard
        trouble = guard.trouble if guard else None
        if pit.away and trouble is not Status.TOO_HOT:
            trouble = None
        for key in _TROUBLES:
            self._set(probe, key, trouble is key, repeat=True)
        self._set_either(
            probe,
            (Status.PROBE_OUT, _STILL_BLOWING),
            trouble is Status.PROBE_OUT,
            first=probe.air_stopped,
            kind=Status.PROBE_OUT,
        )
        rationed = guard and guard.air.unlit_at and pit.settings.stop_air_for_probe
        self._set_either(
            probe,
            (Status.TOO_COLD, _UNLIT),
            trouble is Status.TOO_COLD,
            first=not rationed,
            kind=Status.TOO_COLD,
        )
        ready_at = guard.ready_at if guard else None
        self._set(probe, "pit_ready", now - (ready_at or 0) < _READY_FOR_S)

        scheduler = pit.scheduler
        for alert in self._alerts.active:
            if alert.source == probe.key and alert.kind == "plan_step":
                stale = alert.key != scheduler.news or alert.began < scheduler.news_at
                if stale or now - scheduler.news_at >= COOK_OVER_S:
                    self._alerts.end(probe.key, alert.key)
        fresh = now - scheduler.news_at < COOK_OVER_S
        if scheduler.news and fresh and scheduler.pending_c is None and probe.available:
            if scheduler.plan:
                step, steps = (
                    str(scheduler.plan.index + 1),
                    str(len(scheduler.plan.steps)),
                )
                self._begin(probe, News.STEP, "plan_step", step=step, steps=steps)
            elif scheduler.news is not News.STEP:
                self._begin(probe, scheduler.news, "plan_step")

    def follow_food(self, probe: Probe, *, watched: bool) -> None:
        """Tell of the meat, and of a probe that fails while it is `watched`."""
        meat = probe.meat
        self._set(probe, "nearly_done", meat.stage is Stage.NEARLY_DONE)
        self._set(probe, "done", meat.finished)
        lost = meat.lost and watched
        self._set(
            probe,
            "food_probe_shorted",
            lost and not meat.in_use,
            kind=Status.PROBE_LOST,
            repeat=True,
        )
        self._set_either(
            probe,
            (_FOOD_LOST, _FOOD_STUCK),
            lost and meat.in_use,
            first=meat.missing_at is not None,
            kind=Status.PROBE_LOST,
        )

    def _set_either(
        self, probe: Probe, keys: tuple[str, str], on: bool, *, first: bool, kind: str
    ) -> None:
        """Set one trouble that has two messages. The one that it began with stands."""
        begun = [key for key in keys if self._alerts.is_active(probe.key, key)]
        key = begun[0] if begun else keys[0 if first else 1]
        self._set(probe, key, on, kind=kind, repeat=True)

    def _set(
        self,
        probe: Probe,
        key: str,
        on: bool,
        *,
        kind: str | None = None,
        repeat: bool = False,
    ) -> None:
        if on:
            self._begin(probe, key, kind, repeat)
        else:
            self._alerts.end(probe.key, key)

    def _begin(
        self,
        probe: Probe,
        key: str,
        kind: str | None,
        repeat: bool = False,
        /,
        **more: str,
    ) -> None:
        hass, celsius = self._context.hass, probe.celsius
        standing = self._alerts.is_active(probe.key, key)
        if standing and (not repeat or celsius is None):
            return  # Only repeats need new figures.
        self._alerts.begin(
            probe.key,
            key,
            kind=kind,
            repeat=repeat,
            outlives_entry=False,
            name=probe.name,
            temperature="?" if celsius is None else format_temperature(hass, celsius),
            target=format_temperature(hass, probe.target),
            **more,
        )
