"""Keep the cards told of the alerts that stand."""

from typing import Any

import probatio
from homeassistant.components import websocket_api
from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.util import dt as dt_util

from ..const import DOMAIN
from .alerts import SIGNAL_ALERTS_CHANGED
from .coordinator import HearthConfigEntry


def setup_websocket(hass: HomeAssistant) -> None:
    """Register the command. It is for any user, as the alert entities are."""
    websocket_api.async_register_command(hass, _subscribe_alerts)


@websocket_api.websocket_command(
    {probatio.Required("type"): f"{DOMAIN}/subscribe_alerts"}
)
@callback
def _subscribe_alerts(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: dict[str, Any]
) -> None:
    """Send the alerts of each loaded entry at once, and again whenever they differ."""
    sent = None

    @callback
    def send(*_: object) -> None:
        nonlocal sent
        entries = hass.config_entries.async_loaded_entries(DOMAIN)
        alerts = {entry.entry_id: _describe(entry) for entry in entries}
        if alerts != sent:
            sent = alerts
            connection.send_event(msg["id"], {"alerts": alerts})

    disconnects = (
        async_dispatcher_connect(hass, SIGNAL_ALERTS_CHANGED, send),
        async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, send),
    )

    def unsubscribe() -> None:
        for disconnect in disconnects:
            disconnect()

    connection.subscriptions[msg["id"]] = unsubscribe
    connection.send_result(msg["id"])
    send()


def _describe(entry: HearthConfigEntry) -> list[dict[str, Any]]:
    alerts, parts = entry.runtime_data.alerts, entry.runtime_data.data
    return [
        {
            "device_id": part.device_id if (part := parts.get(alert.source)) else None,
            "kind": alert.kind,
            "message": alerts.message(alert),
            "began": dt_util.utc_from_timestamp(int(alert.began)).isoformat(),
            "acknowledged": alert.acknowledged,
        }
        for alert in alerts.active
    ]
