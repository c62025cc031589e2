"""A new user adds each family through the dialogs, makes a mistake, and uses it."""

import pytest

from demo.api import until
from simulators.homecontroller import Server
from tests.e2e.browser import logged_in

pytestmark = pytest.mark.timeout(400)
ENTRIES = "/config/integrations/integration/hearth"


async def choose_family(browser, family):
    await browser.page.goto("/config/integrations/dashboard")
    await browser.press("Add integration")
    await browser.page.get_by_placeholder("Search all brands").fill("hearth")
    await browser.click("Hearth (Stoker, HomeController, COHEAT)")
    await browser.see("What do you want to add?")
    await browser.look("menu")
    await browser.click(family)


async def finish(browser, name):
    button = browser.page.get_by_role("button", name="inish").last
    await button.wait_for()
    await browser.look(name)
    await button.click()


async def add_stoker(browser, stoker):
    await choose_family(browser, "Stoker")
    await browser.fill(
        host="my stoker", binary_port=stoker.port, web_port=stoker.http_port
    )
    await browser.press("Submit")
    await browser.see("That is not a host name or an IP address")
    await browser.look("stoker-error")
    await browser.fill(host=f" http://{stoker.host}/ ")
    await browser.press("Submit")
    await finish(browser, "stoker-added")


async def add_server(browser, server):
    await choose_family(browser, "HomeController")
    await browser.fill(host=server.host, port=server.port)
    await browser.look("server")
    await browser.press("Submit")
    await browser.see("Trust this certificate?")
    await browser.look("server-certificate")
    await browser.press("Trust")
    strip = {"device_id": server.strips[0].device_id, "name": "Desk"}
    await browser.fill(user_name="pat", password="wrong", **strip)
    await browser.press("Submit")
    await browser.see("The server refused the user name and password")
    await browser.look("server-error")
    await browser.fill(password="right")
    await browser.press("Submit")
    await finish(browser, "server-added")


async def enter_port(browser, url):
    await browser.page.get_by_role("button", name="Serial port").click()
    await browser.look("hub")
    await browser.click("Enter manually")
    field = browser.page.get_by_role("textbox", name="Serial port")
    await field.clear()
    await field.press_sequentially(url)
    await browser.press("Submit")


async def add_hub(browser, hub):
    await choose_family(browser, "COHEAT")
    await enter_port(browser, "/dev/no-such-port")
    await browser.see("There is no such serial port")
    await browser.look("hub-error")
    await enter_port(browser, hub.url)
    await browser.see("House code")  # A new hub leads on to its first relay.


async def add_relay(browser, relay):
    await browser.fill(name="Lounge")
    await browser.look("relay")
    await browser.press("Submit")
    await browser.see("Hold the button until the LED turns red")
    await browser.look("relay-listening")
    relay.press()
    await browser.see("12 34")
    await browser.look("relay-heard")
    await browser.press("Submit")
    await finish(browser, "relay-added")


async def test_new_user(home, scene):
    server = Server(transport="websocket", users={"pat": "right"})
    strip, relay = server.add_strip(), scene.hub.relays[12, 34]

    async def open_entity(entity_id):
        await browser.page.goto(f"{ENTRIES}?more-info-entity-id={entity_id}")

    async def hub_is_listening():
        states = await home.api.states()
        return states["sensor.coheat_hub_temperature"]["state"] == "23.5"

    async def target_is_raised():
        return (await home.api.states())["climate.lounge"]["attributes"][
            "temperature"
        ] == 20.5

    async def valve_is_open():
        return relay.wanted_valve == 100

    async def valve_is_shut():
        return relay.wanted_valve == 0

    async def strip_is_lit():
        return strip.color == (255, 255, 255)

    async with server, logged_in(home.api.url) as browser:
        await add_stoker(browser, scene.stoker)
        await add_server(browser, server)
        await add_hub(browser, scene.hub)
        await until("the hub to boot", hub_is_listening)
        await add_relay(browser, relay)

        await open_entity("climate.lounge")
        await browser.see("Heating")
        await browser.page.locator("ha-outlined-icon-button").last.click()
        await until("the target to rise", target_is_raised)
        await browser.look("thermostat")
        await until("the valve to open", valve_is_open)
        await browser.click("Heat")
        await browser.click("Off")
        await until("the valve to shut", valve_is_shut)

        await open_entity("light.desk")
        await browser.press("Toggle")
        await until("the strip to light", strip_is_lit)
        await browser.look("light")
