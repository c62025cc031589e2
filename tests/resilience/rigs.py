"""One shape for each way of connecting, so that a test can be run on all of them."""

from harness.user import (
    act,
    add_hub,
    add_relay,
    add_server,
    add_stoker,
    available_entities,
    state,
    states_of,
)
from simulators.coheat import Hub
from simulators.homecontroller import Server, Transport
from simulators.stoker import PortMode, Stoker


class Rig:
    """A simulator, and a value that can be changed, seen and checked at the device."""

    # How long a change that was accepted may take to reach the device.
    delivery_s = 0

    def all_available(self):
        return "unavailable" not in states_of(self.hass, self.entry).values()

    def all_unavailable(self):
        return not available_entities(self.hass, self.entry)


class StokerRig(Rig):
    def __init__(self, hass, port_mode=PortMode.BINARY):
        self.hass, self.device = hass, Stoker(port_mode=port_mode)

    async def add(self):
        self.entry = await add_stoker(self.hass, self.device)

    async def change(self, value):
        await act(self.hass, "climate.pit", "set_temperature", temperature=value)

    def shown(self):
        return round(state(self.hass, "climate.pit", "temperature"))

    def actual(self):
        return round(self.device.pit.target)


class StripRig(Rig):
    def __init__(self, hass, transport=Transport.TCP):
        self.hass, self.device = hass, Server(transport=transport)
        self.device.add_strip().color = (255, 255, 255)

    async def add(self):
        self.entry = await add_server(self.hass, self.device)

    async def change(self, value):
        await act(self.hass, "light.desk", "turn_on", brightness=value)

    def shown(self):
        return state(self.hass, "light.desk", "brightness")

    def actual(self):
        return max(self.device.strips[0].color)


class HubRig(Rig):
    delivery_s = 60  # A radio cannot confirm at once; the valve's sensor does that.

    def __init__(self, hass, transport="tcp"):
        self.hass, self.device = hass, Hub(transport)
        self.device.add_relay(12, 34)

    async def add(self):
        self.entry = await add_hub(self.hass, self.device)
        await add_relay(self.hass, self.entry)
        await act(self.hass, "switch.lounge_manual_control", "turn_on")

    async def change(self, value):
        position = "number.lounge_manual_valve_position"
        await act(self.hass, position, "set_value", value=value)

    def shown(self):
        shown = state(self.hass, "sensor.lounge_valve_position")
        return int(shown) if shown.isdigit() else None

    def actual(self):
        return self.device.relays[12, 34].wanted_valve


RIGS = {
    "stoker": StokerRig,
    "stoker-http": lambda hass: StokerRig(hass, PortMode.CLOSED),
    "strip-tcp": StripRig,
    "strip-tls": lambda hass: StripRig(hass, Transport.TLS),
    "strip-websocket": lambda hass: StripRig(hass, Transport.WEBSOCKET),
    "hub-tcp": HubRig,
    "hub-pty": lambda hass: HubRig(hass, "pty"),
}
FAMILIES = ("stoker", "strip-tcp", "hub-tcp")
