"""The errors of the Stoker protocol."""

from ..errors import BadReplyError, DeviceError, InvalidValueError


class CommandFailedError(DeviceError):
    """The Stoker refused a command; the details hold its `code` and `text`."""

    reason = "command_failed"


class TextProtocolError(BadReplyError):
    """The binary port answers with the prompt of an older, text protocol."""


class OldFirmwareError(BadReplyError):
    """The firmware is from before July 2009: it has a page, but no `stoker.json`."""

    reason = "old_firmware"


class InvalidIdError(InvalidValueError):
    """An ID is not 16 hexadecimal digits."""

    reason = "invalid_id"


class InvalidNameError(InvalidValueError):
    """A name is empty, too long, or not printable ASCII."""

    reason = "invalid_name"


class DutyLimitsError(InvalidValueError):
    """A duty limit is not a multiple of ten, or the minimum is above the maximum."""

    reason = "invalid_duty_limits"


class BinaryOnlyError(InvalidValueError):
    """The HTTP interface has no way to do this."""

    reason = "binary_only"
