"""What all the strips of one server share."""

from ..core.connection import OutageLog
from ..core.part import EntryContext
from ..core.repairs import Repairs
from ..protocols.errors import DeviceError
from ..protocols.homecontroller import BadLoginError, BadTokenError
from .clients import Clients


class Server:
    """A server's credentials, and the faults that affect all its strips."""

    def __init__(self, context: EntryContext) -> None:
        self.name = context.entry.title
        self.clients = Clients(context.hass, context.entry.data)
        self.outage = OutageLog(self.name)
        self.repairs = Repairs(context.hass, context.entry.entry_id)
        self.refusal: type[DeviceError] | None = None
        self._context = context

    def check_credentials(self, error: DeviceError) -> None:
        """If they were refused, ask for new ones. No strip tries the old ones again."""
        if isinstance(error, BadTokenError | BadLoginError):
            self.refusal = type(error)
            self._context.entry.async_start_reauth(self._context.hass)
