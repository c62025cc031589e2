"""The errors of the COHEAT protocol."""

from ..errors import DeviceError, InvalidValueError


class PortMissingError(DeviceError):
    """The serial port does not exist."""

    reason = "port_missing"


class PortBusyError(DeviceError):
    """Another program has the serial port open."""

    reason = "port_busy"


class PortDeniedError(DeviceError):
    """We have no permission to open the serial port."""

    reason = "port_denied"


class PortInvalidError(DeviceError):
    """The path or URL is not a serial port's."""

    reason = "port_invalid"


class HubSilentError(DeviceError):
    """The port is open, but no prompt comes."""

    reason = "hub_silent"


class NotAHubError(DeviceError):
    """The board is a REV9 relay."""

    reason = "not_a_hub"


class WrongFirmwareError(DeviceError):
    """The board is OpenTRV's, but its firmware has no CC1 commands."""

    reason = "wrong_firmware"


class HubRefusesError(DeviceError):
    """The hub prompts, but has not carried out any of the last few commands."""

    reason = "hub_refuses"


class HubKeyError(HubRefusesError):
    """The hub has secure firmware, and no key to send with."""

    reason = "hub_no_key"


class HouseCodeError(InvalidValueError):
    """A house code is not two numbers from 0 to 99."""

    reason = "invalid_house_code"
