"""The dashboard and its cards in Chromium, on both supported releases."""

import json
import re
import sys
import time
from contextlib import asynccontextmanager
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from playwright.async_api import expect

from custom_components.hearth.control.cook import CookEstimator
from demo import families, log
from demo.api import PASSWORD, until
from demo.hass import PYTHON, Hass
from simulators.stoker import Stoker
from tests.e2e.browser import WAIT_MS, Link, logged_in

pytestmark = pytest.mark.timeout(400)
expect.set_options(timeout=WAIT_MS)

ZONE = "Asia/Kathmandu"
MARKUP = "<b>Ribs</b> *{{ 1 + 1 }}*"
HASS = "document.querySelector('home-assistant').hass"


@pytest.fixture(params=[Path(sys.executable), PYTHON], ids=["oldest", "newest"])
async def home(request, tmp_path):
    async with Hass(tmp_path, python=request.param) as home:
        await home.api.ws("config/core/update", time_zone=ZONE)
        yield home
    assert log.faults(home.log) == []


@asynccontextmanager
async def browsing(home, **user):
    """Log in, and expect no error from our modules."""
    errors = []
    async with logged_in(home.api.url, **user) as browser:
        browser.page.on("pageerror", lambda error: errors.append(error.stack or ""))
        yield browser
    assert [stack for stack in errors if "hearth_static" in stack] == []


async def change_entity(api, entity_id, **changes):
    await api.ws("config/entity_registry/update", entity_id=entity_id, **changes)


async def rename_device(api, name, new_name):
    devices = await api.ws("config/device_registry/list")
    device_id = next(device["id"] for device in devices if device["name"] == name)
    await api.ws(
        "config/device_registry/update", device_id=device_id, name_by_user=new_name
    )


async def set_enabled(api, entry_id, enabled):
    by = None if enabled else "user"
    await api.ws("config_entries/disable", entry_id=entry_id, disabled_by=by)


async def remove_entry(api, entry_id):
    await api.rest("DELETE", f"/api/config/config_entries/entry/{entry_id}")


async def add_guest(api):
    made = await api.ws("config/auth/create", name="Guest", group_ids=["system-users"])
    login = {"user_id": made["user"]["id"], "username": "guest", "password": PASSWORD}
    await api.ws("config/auth_provider/homeassistant/create", **login)


def remember_an_hour(home, entry_id, stoker):
    """Give the meat a past, as a done time takes minutes of readings."""
    estimator = CookEstimator()
    for ago in range(60, 0, -1):
        estimator.add(time.time() - 60 * ago, stoker.food.temperature - ago / 4, 107)
    path = home.config_dir / ".storage" / f"hearth.{entry_id}"
    store = json.loads(path.read_text())
    store["data"][stoker.food.id]["cook"] = estimator.save()
    path.write_text(json.dumps(store))


async def add_dashboard(browser, api, server):
    # Home Assistant loads Hearth only with its first entry.
    await remove_entry(api, await families.add_homecontroller(api, server))
    await browser.page.goto("/config/lovelace/dashboards")
    await browser.press("Add dashboard")
    await browser.page.get_by_role("button", name="Hearth").click()
    await browser.press("Create")
    await browser.page.locator("#sidebar-panel-dashboard-hearth").click()
    await browser.see("Nothing to show yet")


async def follow_devices(browser, home, scene):
    """Add and remove devices, with no reload of the page. Return the Stoker's entry."""
    api, page = home.api, browser.page
    cards = page.locator("hearth-cook-card")
    scene.hub.relays[56, 78].room.temperature = 2
    await families.add_coheat(api, scene.hub)
    await browser.see("House mode")
    entry_id = await families.add_stoker(api, scene.stoker)
    server_id = await families.add_homecontroller(api, scene.server)

    await browser.click("Lights")
    await browser.see("Porch strip")
    await browser.see("Run program")
    await change_entity(api, "sensor.porch_strip_program", hidden_by="user")
    await expect(page.get_by_text("Program", exact=True)).to_have_count(1)
    await browser.click("Cook")
    await remove_entry(api, server_id)
    await expect(page.get_by_role("tab", name="Lights")).to_have_count(0)

    async with Stoker() as other:
        other.food.plugged = False
        other.add_pit("Kettle", "Fan", 135, 135)
        other_id = await families.add_stoker(api, other)
        await expect(cards).to_have_count(2)
        await browser.see("Needs a food probe")
        await expect(page.get_by_role("button", name="Make a plan")).to_have_count(3)
        await remove_entry(api, other_id)
    await expect(cards).to_have_count(1)

    await change_entity(api, "switch.stoker_manual_mode", disabled_by=None)
    await set_enabled(api, entry_id, False)
    await expect(cards).to_have_count(0)
    remember_an_hour(home, entry_id, scene.stoker)
    await set_enabled(api, entry_id, True)
    return entry_id


async def pick_card(browser, api):
    own = {"url_path": "dashboard-own"}
    await api.ws("lovelace/dashboards/create", title="Own", **own)
    await api.ws("lovelace/config/save", config={"views": [{"cards": []}]}, **own)
    page = browser.page
    await page.goto("/dashboard-own/0?edit=1")
    await browser.press("Add card")
    await browser.click("By card")
    await page.get_by_placeholder("Search cards").fill("hearth cook")
    await page.locator(".card", has_text="Hearth cook").locator(".overlay").last.click()
    await browser.fill(title="Smoker")
    await expect(page.get_by_role("heading", name="Smoker")).to_be_visible()
    await browser.look("card-editor")


async def read_the_cook(browser, api):
    page = browser.page
    await rename_device(api, "Brisket", MARKUP)
    await change_entity(api, "climate.pit", new_entity_id="climate.egg")
    await change_entity(
        api,
        "sensor.pit_temperature",
        options_domain="sensor",
        options={"unit_of_measurement": "°F"},
    )
    pit = page.get_by_role("region", name="Pit", exact=True)
    meat = page.get_by_role("region", name=MARKUP)
    await expect(pit).to_contain_text(re.compile(r"2\d\d°FTarget225\s°F"))
    await expect(meat).to_contain_text(re.compile(r"5\d°CTarget95\s°C"))
    await expect(meat.get_by_role("heading")).to_have_text(MARKUP)
    await expect(meat.locator(".range")).to_have_text(re.compile(r"[AP]M to .*[AP]M"))

    locale = {"language": "en", "time_format": "24", "time_zone": "server"}
    message = {"type": "frontend/set_user_data", "key": "language", "value": locale}
    await page.evaluate(f"message => {HASS}.callWS(message)", message)

    async def shows_done_time():
        done = (await api.states())["sensor.brisket_done_time"]["state"]
        clock = datetime.fromisoformat(done).astimezone(ZoneInfo(ZONE))
        return await meat.locator(".time").inner_text() == f"{clock:%H:%M}"

    await until("the done time, on the server's 24-hour clock", shows_done_time, 10)
    await meat.get_by_role("button", name="Target").click()
    await expect(page.get_by_role("spinbutton")).to_have_value(re.compile("^95"))
    await page.keyboard.press("Escape")
    await expect(page.get_by_role("spinbutton")).to_be_hidden()
    await page.get_by_role("switch", name="Keep warm").press("Space")
    await expect(page.get_by_role("switch", name="Keep warm")).to_be_checked()
    assert (await api.states())["switch.pit_keep_warm"]["state"] == "on"


async def follow_a_plan(browser, api, stoker):
    page = browser.page
    first, second = (page.get_by_role("group", name=f"Step {n}") for n in (1, 2))
    await browser.press("Make a plan")
    await first.get_by_label("Pit (°F)").fill("248")
    await first.get_by_label("Is at").fill("165")
    await browser.press("Add a step")
    await second.get_by_label("Until").select_option(label="Time is up")
    await page.get_by_label("Then").select_option(label="Keep warm")
    await browser.press("Start plan")
    await browser.see("Step 2 never ends")

    await second.get_by_label("Hours").press_sequentially("1,")
    stoker.food.target = 96
    await api.call("homeassistant.update_entity", entity_id="climate.egg")
    await browser.see("96 °C")
    await page.keyboard.type("5")
    await rename_device(api, "Bedroom", MARKUP)  # The dashboard is made anew.
    await browser.click("Rooms")
    await browser.see(MARKUP)
    await browser.click("Cook")
    await expect(second.get_by_label("Hours")).to_have_value("1,5")
    await browser.look("plan-form")
    await second.get_by_label("Hours").press("Enter")

    await browser.see("248 °F until Brisket is 165 °F")
    await browser.see("248 °F for 1 h 30 min")
    await browser.see("Step 1 of 2")
    assert stoker.pit.target == pytest.approx(120)
    await browser.press("Stop plan")
    await browser.press("Really stop?")
    await browser.see("Make a plan")


async def download_the_cook(browser):
    page = browser.page
    await expect(page.locator(".forecast")).to_have_count(1)
    await page.get_by_role("slider", name="Graph of the cook, in °F").press("End")
    await expect(page.locator("figcaption")).to_contain_text(
        re.compile(r"Pit2\d\d\s°F")
    )
    await browser.click("Past cooks")
    async with page.expect_download() as download:
        await page.get_by_role("button", name="Download CSV").click()
    text = (await (await download.value).path()).read_text("utf-8-sig")
    assert text.startswith("Time,Minute,Pit (°C)")


async def see_the_house(browser, api):
    await browser.click("Rooms")
    await expect(browser.page.locator("hearth-alerts-card")).to_contain_text(
        "Living room is down to 2"
    )
    await api.call("switch.turn_on", entity_id="switch.bedroom_boost")
    await browser.see("Boost end")
    await expect(browser.page.locator("hui-error-card, hui-warning")).to_have_count(0)
    await browser.look("rooms")
    await browser.click("Cook")


async def wake_to_trouble(browser, api, entry_id, link):
    """Show the page what a restart does, with trouble that begins meanwhile."""
    await api.call("switch.turn_on", entity_id="switch.stoker_manual_mode")
    link.refused = "hearth/subscribe_alerts"
    await link.cut()
    await browser.see("What you see here is old")
    link.mend()
    await browser.see("Hearth is not running")
    await api.call("homeassistant.reload_config_entry", entry_id=entry_id)
    link.refused = None
    await browser.see("Hearth switched the blowers off")
    await browser.look("trouble")
    await browser.press("Acknowledge")
    await browser.see("Acknowledged")


async def test_dashboard(home, scene):
    async with browsing(home) as owner:
        await add_dashboard(owner, home.api, scene.server)
        entry_id = await follow_devices(owner, home, scene)
        await pick_card(owner, home.api)

    await add_guest(home.api)
    async with browsing(home, username="guest") as guest:
        link = Link()
        await guest.page.route_web_socket("**/api/websocket", link.carry)
        await guest.page.goto("/dashboard-hearth")
        await guest.page.set_viewport_size({"width": 390, "height": 1100})
        await read_the_cook(guest, home.api)
        await follow_a_plan(guest, home.api, scene.stoker)
        await download_the_cook(guest)
        await see_the_house(guest, home.api)
        await wake_to_trouble(guest, home.api, entry_id, link)
