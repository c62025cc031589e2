"""What the demo's two processes agree on."""

MINUTE, HOUR = 60, 3600

HOUSE = "hearth_demo"  # The domain of the integration in demo/house.
HOUSE_STORE = f".storage/{HOUSE}"  # It is first written when the history is complete.

PAGE_PATH = "make-trouble"

HISTORY_S = 24 * HOUR + 15 * MINUTE
BRISKET_S = 7 * HOUR

PHONE = "notify.demo_phone"
BOILER = "input_boolean.simulated_boiler"
PROBE_OUT = "input_boolean.pit_probe_out"
WINDOW_OPEN = "input_boolean.bedroom_window_open"
HUB_UNPLUGGED = "input_boolean.hub_unplugged"
RELAY_BUTTON = "input_button.hold_relay_button"
