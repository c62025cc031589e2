"""Record a Stoker's cooks from its polls and its alerts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import count
from statistics import fmean

from homeassistant.core import CALLBACK_TYPE, callback
from homeassistant.helpers.event import async_call_later

from ...control.cook_span import LEAD_IN_S, Heat
from ...control.durations import MINUTE_S
from ...core.alerts import Alert
from ...core.errors import RefusedError
from ...core.part import EntryContext
from ..probe import Probe
from .archive import MAX_COOKS, Archive
from .cook import Cook, LoggedAlert, Quantity, Role, Sample, Summary, local_time

SAVE_WITHIN_S = 14 * MINUTE_S  # With the minute under way, 15 are at risk.
_HOLD_MINUTES = 6  # A reading stands until the next, at the slowest rate of polling.


class CookLog:
    """One Stoker's cooks."""

    def __init__(self, context: EntryContext) -> None:
        self._context = context
        self._archive = Archive(context.hass, context.entry.entry_id)
        self._cook = Cook()  # The one under way, or the next.
        self._latest: Cook | None = None
        self._minute = 0
        self._samples: list[Sample] = []
        self._outputs: defaultdict[str, list[float]] = defaultdict(list)
        self._cancel_save: CALLBACK_TYPE | None = None
        self._recording = False
        context.alerts.subscribe(self._note_alert)

    @property
    def summaries(self) -> list[Summary]:
        """Every cook, the newest first."""
        kept = self._archive.summaries
        if latest := self._latest:
            kept = [latest.summary, *(cook for cook in kept if cook.id != latest.id)]
        return kept[:MAX_COOKS]

    @property
    def running_id(self) -> str | None:
        """The ID of the cook that is under way."""
        return self._cook.id if self._cook.span.running(self._context.now()) else None

    async def async_load(self) -> None:
        """Take up the cook that was being logged."""
        self._latest = await self._archive.async_load()
        if self._latest and not self._latest.span.over:
            self._cook = self._latest
        self._recording = True

    async def async_stop(self) -> None:
        """Write what is unwritten."""
        self._recording = False
        if self._cancel_saving():
            await self._archive.async_save(self._cook)

    async def async_get(self, cook_id: str | None = None) -> Cook:
        """Return a cook; by default, the newest."""
        if not cook_id:
            if not (summaries := self.summaries):
                raise RefusedError("no_cooks")
            cook_id = summaries[0].id
        if self._latest and self._latest.id == cook_id:
            return self._latest
        return await self._archive.async_get(cook_id)

    async def async_delete(self, cook_id: str) -> None:
        """Delete a cook. What follows of one that is under way is a new cook."""
        if all(cook.id != cook_id for cook in self.summaries):
            raise RefusedError("unknown_cook", cook_id=cook_id[:64])
        if self._latest and self._latest.id == cook_id:
            self._latest = None
        if self._cook.id == cook_id:
            self._cancel_saving()
            self._cook, self._samples = Cook(), []
        await self._archive.async_delete(cook_id)

    def follow(self, probes: Sequence[Probe] | None) -> None:
        """Take in a poll, or with None the loss of the Stoker."""
        if not self._recording:
            return
        now = self._context.now()
        present = [probe for probe in probes or () if probe.available]
        heats = {
            probe.reading.id: Heat(celsius, _target(probe), probe.is_food)
            for probe in present
            if (celsius := probe.reading.temperature) is not None
        }
        self._cook.span.update(now, heats)
        if self._cook.span.over:
            self._save()
            self._cook, self._samples = Cook(), []
            self._cook.span.update(now, heats)
        cook = self._cook
        if not cook.id:
            cook.drop_before(int((now - LEAD_IN_S) // MINUTE_S))
        self._record(int(now // MINUTE_S), present)
        if cook.id and present:
            self._save_soon()
        elif not cook.id and (began := cook.span.began_s) is not None:
            self._begin(began)

    def _record(self, minute: int, probes: Sequence[Probe]) -> None:
        if minute != self._minute:
            self._outputs.clear()
            if probes and minute - self._minute <= _HOLD_MINUTES:
                for skipped in range(self._minute + 1, minute):
                    for sample in self._samples:
                        self._cook.put(skipped, sample)
        self._minute = minute
        self._samples = [sample for probe in probes for sample in self._sample(probe)]
        for sample in self._samples:
            self._cook.put(minute, sample)

    def _sample(self, probe: Probe) -> Iterator[Sample]:
        part = probe.reading.id, probe.name, Role.FOOD if probe.is_food else Role.PIT
        if (celsius := probe.reading.temperature) is not None:
            yield Sample(*part, Quantity.TEMPERATURE, celsius)
        if (target := _target(probe)) is not None:
            yield Sample(*part, Quantity.TARGET, target)
        if blower := probe.blower:
            # HTTP tells only whether it is on at this instant.
            outputs = self._outputs[blower.id]
            outputs.append(blower.duty or 100 * blower.on)
            mean = round(fmean(outputs))
            yield Sample(blower.id, blower.name, Role.BLOWER, Quantity.OUTPUT, mean)

    def _begin(self, began: float) -> None:
        cook, others = self._cook, self.summaries
        cook.drop_before(int(began // MINUTE_S))
        cook.span.began_s = max(began, cook.start * MINUTE_S)
        stem = f"{local_time(cook.start * MINUTE_S):%Y%m%d-%H%M}"
        ids = (stem if n == 1 else f"{stem}-{n}" for n in count(1))
        cook.id = next(new for new in ids if all(new != old.id for old in others))
        cook.number = others[0].number + 1 if others else 1
        self._latest = cook
        self._save()

    def _note_alert(self, alert: Alert) -> None:
        message = self._context.alerts.message(alert)
        self._cook.add_alert(
            LoggedAlert(alert.began, alert.source, alert.kind, message)
        )
        if self._cook.id and self._recording:
            self._save_soon()

    def _save_soon(self) -> None:
        if self._cancel_save is None:
            hass = self._context.hass
            self._cancel_save = async_call_later(hass, SAVE_WITHIN_S, self._save)

    @callback
    def _save(self, _now: datetime | None = None) -> None:
        self._cancel_saving()
        # No background task, which would be cancelled when the entry unloads.
        self._context.entry.async_create_task(
            self._context.hass, self._archive.async_save(self._cook)
        )

    def _cancel_saving(self) -> bool:
        """Return whether a write was waiting."""
        cancel, self._cancel_save = self._cancel_save, None
        if cancel:
            cancel()
        return cancel is not None


def _target(probe: Probe) -> float | None:
    return probe.target if probe.target > 0 else None
