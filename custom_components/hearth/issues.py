"""Tell the user of trouble, through Home Assistant's repairs."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .markdown import plain


class Issues:
    """The repairs of one entry, or of one of its parts."""

    def __init__(self, hass: HomeAssistant, owner: str) -> None:
        self._hass = hass
        self._prefix = f"{owner}_"

    def report(self, key: str, **placeholders: object) -> None:
        """Report a condition, which stands until it is cleared."""
        self._create(key, placeholders, past=False)

    def announce(self, key: str, **placeholders: object) -> None:
        """Report something that happened, which stands until the user dismisses it."""
        self.clear(key)  # Shows it again if the user has ignored the last one.
        self._create(key, placeholders, past=True)

    def clear(self, key: str) -> None:
        """Withdraw a report, if there is one."""
        ir.async_delete_issue(self._hass, DOMAIN, self._prefix + key)

    def clear_all(self) -> None:
        """Withdraw every report, also of an entry's parts, but no announcement."""
        for issue in list(ir.async_get(self._hass).issues.values()):
            ours = issue.domain == DOMAIN and issue.issue_id.startswith(self._prefix)
            if ours and not issue.is_persistent:
                ir.async_delete_issue(self._hass, DOMAIN, issue.issue_id)

    def _create(self, key: str, placeholders: dict[str, object], *, past: bool) -> None:
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            self._prefix + key,
            is_fixable=past,
            is_persistent=past,
            severity=ir.IssueSeverity.WARNING if past else ir.IssueSeverity.ERROR,
            translation_key=key,
            # A title is shown as text and has the name; the rest goes into Markdown.
            translation_placeholders={
                name: str(value) if name == "name" else plain(value)
                for name, value in placeholders.items()
            },
        )
