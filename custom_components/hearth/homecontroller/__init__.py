"""The HomeController family: a server, and its RGB light strips."""

from homeassistant.const import (
    CONF_DEVICE_ID,
    CONF_HOST,
    CONF_PASSWORD,
    CONF_TOKEN,
    CONF_USERNAME,
    Platform,
)

from ..core.family import Family
from .const import SUBENTRY_STRIP
from .coordinator import HomeControllerCoordinator
from .fix_flow import CertificateFlow, DeviceIdFlow
from .flow import HomeControllerFlow
from .services import setup_services
from .strip_flow import StripFlow

FAMILY = Family(
    coordinator=HomeControllerCoordinator,
    platforms=(Platform.LIGHT, Platform.NUMBER, Platform.SENSOR, Platform.SWITCH),
    flow=HomeControllerFlow,
    setup_services=setup_services,
    subentry_flows={SUBENTRY_STRIP: StripFlow},
    fix_flows={
        "certificate_changed": CertificateFlow,
        "device_id_refused": DeviceIdFlow,
    },
    private_keys=frozenset(
        {CONF_DEVICE_ID, CONF_HOST, CONF_PASSWORD, CONF_TOKEN, CONF_USERNAME}
    ),
)
