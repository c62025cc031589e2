"""The errors of the HomeController protocol."""

from ..errors import DeviceError, InvalidValueError


class BadTokenError(DeviceError):
    """The server refused the session token."""

    reason = "bad_token"


class BadLoginError(DeviceError):
    """The server refused the user name and password."""

    reason = "bad_login"


class BadDeviceIdError(DeviceError):
    """The server knows no device by this ID."""

    reason = "bad_device_id"


class StripOfflineError(DeviceError):
    """The server accepted the handshake, but the strip does not answer."""

    reason = "strip_offline"


class EchoServerError(DeviceError):
    """The server sends our own bytes back, as the published, unfinished one does."""

    reason = "echo_server"


class MalformedTokenError(InvalidValueError):
    """A token is not 32 ASCII letters and digits."""

    reason = "malformed_token"


class MalformedDeviceIdError(InvalidValueError):
    """A device ID is not 32 ASCII letters and digits."""

    reason = "malformed_device_id"


class InterruptDataError(InvalidValueError):
    """Interrupt data is too long."""

    reason = "interrupt_too_long"
