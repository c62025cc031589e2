"""The errors that all three protocols share."""


class DeviceError(Exception):
    """Base of every error that this package raises.

    `reason` names the cause for programs and translations, and `details` holds
    the facts that go with it. Neither ever holds a secret.
    """

    reason: str

    def __init__(self, **details: object) -> None:
        self.details = {key: str(value) for key, value in details.items()}
        words = self.reason.replace("_", " ")
        facts = ", ".join(f"{key} {value!r}" for key, value in self.details.items())
        super().__init__(f"{words} ({facts})" if facts else words)


class CannotConnectError(DeviceError):
    """No connection could be made."""

    reason = "cannot_connect"


class ConnectionLostError(DeviceError):
    """The other end closed or reset the connection."""

    reason = "connection_lost"


class NoAnswerError(DeviceError):
    """The connection stands, but no whole answer came in time."""

    reason = "no_answer"


class BadReplyError(DeviceError):
    """The bytes received are not the protocol's."""

    reason = "bad_reply"


class NotAppliedError(DeviceError):
    """The device answers, but does not show the change that it was sent."""

    reason = "not_applied"


class TlsError(DeviceError):
    """The server does not speak TLS."""

    reason = "tls_failed"


class CertificateError(DeviceError):
    """The certificate is not the pinned one or, with no pin, is not trusted."""

    reason = "certificate_refused"


class InvalidValueError(DeviceError, ValueError):
    """Base of the errors that refuse a value before anything is sent."""


class OutOfRangeError(InvalidValueError):
    """A number is outside its limits, or is not a number."""

    reason = "out_of_range"


def in_range[T: float](value: T, minimum: float, maximum: float) -> T:
    """Return the value if it is within the limits, which NaN never is."""
    if not minimum <= value <= maximum:
        raise OutOfRangeError(value=value, minimum=minimum, maximum=maximum)
    return value
