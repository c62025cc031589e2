"""Show the protocols' errors to users, in their language."""

from collections.abc import Awaitable, Callable, Coroutine
from functools import wraps
from typing import Any

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from ..const import DOMAIN
from ..protocols.errors import DeviceError, InvalidValueError


class RefusedError(InvalidValueError):
    """A request that the integration turns down; `reason` is a translation key."""

    def __init__(self, reason: str, **details: object) -> None:
        self.reason = reason
        super().__init__(**details)


def translate_errors[**P](
    action: Callable[P, Awaitable[None]],
) -> Callable[P, Coroutine[Any, Any, None]]:
    """Decorate an action, so that it fails with a translated error."""

    @wraps(action)
    async def wrapper(*args: P.args, **kwargs: P.kwargs) -> None:
        try:
            await action(*args, **kwargs)
        except DeviceError as err:
            invalid = isinstance(err, InvalidValueError)
            raise (ServiceValidationError if invalid else HomeAssistantError)(
                translation_domain=DOMAIN,
                translation_key=err.reason,
                translation_placeholders=err.details,
            ) from err

    return wrapper
