"""Repairs: what the user must put right in the set-up."""

from collections.abc import Callable

from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from ..const import DOMAIN


class Repairs:
    """The repairs of one entry, or of one of its parts. None is made while `muted`."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry_id: str,
        part_key: str | None = None,
        muted: Callable[[], bool] = lambda: False,
    ) -> None:
        self._hass = hass
        self._entry_id = entry_id
        self._part_key = part_key
        self._prefix = f"{entry_id}_{part_key}_" if part_key else f"{entry_id}_"
        self._muted = muted

    def report(self, key: str, *, name: str, fixable: bool = False) -> None:
        """Report a condition, which stands until it is cleared."""
        self._create(key, name, fixable=fixable, persistent=False)

    def announce(self, key: str, *, name: str, outlives_entry: bool = False) -> None:
        """Report something that stands through restarts, until it is confirmed."""
        self._create(key, name, fixable=True, persistent=True, keep=outlives_entry)

    def clear(self, key: str) -> None:
        """Withdraw a repair. That forgets that it was ignored, so be sure first."""
        ir.async_delete_issue(self._hass, DOMAIN, self._prefix + key)

    def suspend(self) -> None:
        """Withdraw the reports for an unload, but keep the memory of ignored ones."""
        for issue in self._issues():
            if not issue.is_persistent and not issue.dismissed_version:
                ir.async_delete_issue(self._hass, DOMAIN, issue.issue_id)

    def clear_all(self) -> None:
        """Withdraw everything, also of an entry's parts, but what must outlive it."""
        for issue in self._issues():
            if not (issue.data or {}).get("keep"):
                ir.async_delete_issue(self._hass, DOMAIN, issue.issue_id)

    def _issues(self) -> list[ir.IssueEntry]:
        return [
            issue
            for issue in ir.async_get(self._hass).issues.values()
            if issue.domain == DOMAIN and issue.issue_id.startswith(self._prefix)
        ]

    def _create(
        self,
        key: str,
        name: str,
        *,
        fixable: bool,
        persistent: bool,
        keep: bool = False,
    ) -> None:
        if self._muted():
            return
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            self._prefix + key,
            data={
                "entry_id": self._entry_id,
                "part": self._part_key,
                "key": key,
                "keep": keep,
            },
            is_fixable=fixable,
            is_persistent=persistent,
            severity=ir.IssueSeverity.WARNING if persistent else ir.IssueSeverity.ERROR,
            translation_key=key,
            # Not escaped, as it stands only in titles, which are shown as text.
            translation_placeholders={"name": name},
        )
