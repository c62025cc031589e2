"""Tell the user of trouble, through Home Assistant's repairs."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from ..const import DOMAIN


class Repairs:
    """The repairs of one entry, or of one of its parts."""

    def __init__(self, hass: HomeAssistant, owner: str) -> None:
        self._hass = hass
        self._prefix = f"{owner}_"

    def report(self, key: str, *, name: str) -> None:
        """Report a condition, which stands until it is cleared."""
        self._create(key, name, past=False)

    def announce(self, key: str, *, name: str) -> None:
        """Report something that happened, which stands until the user dismisses it."""
        self.clear(key)  # Shows it again if the user has ignored the last one.
        self._create(key, name, past=True)

    def clear(self, key: str) -> None:
        """Withdraw a report, if there is one."""
        ir.async_delete_issue(self._hass, DOMAIN, self._prefix + key)

    def clear_all(self) -> None:
        """Withdraw every report, also of an entry's parts, but no announcement."""
        for issue in list(ir.async_get(self._hass).issues.values()):
            ours = issue.domain == DOMAIN and issue.issue_id.startswith(self._prefix)
            if ours and not issue.is_persistent:
                ir.async_delete_issue(self._hass, DOMAIN, issue.issue_id)

    def _create(self, key: str, name: str, *, past: bool) -> None:
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            self._prefix + key,
            is_fixable=past,
            is_persistent=past,
            severity=ir.IssueSeverity.WARNING if past else ir.IssueSeverity.ERROR,
            translation_key=key,
            # Not escaped, as it stands only in titles, which are shown as text.
            translation_placeholders={"name": name},
        )
