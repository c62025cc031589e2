"""The demo's simulators live inside Home Assistant, and must outlast its restart."""

import pytest

from demo import check, log
from demo.api import until
from demo.const import WINDOW_OPEN
from demo.home import Home

pytestmark = pytest.mark.timeout(600)


async def test_the_cook_and_the_trouble_go_on_after_a_restart(tmp_path, monkeypatch):
    monkeypatch.setenv("TZ", "America/Chicago")
    home = Home(tmp_path, None, us_units=True)
    api = home.api

    async def shown():
        states = await api.states()
        entities = ("sensor.brisket_temperature", "sensor.bedroom_room_status")
        values = [states[entity_id]["state"] for entity_id in entities]
        return values if values[0][0].isdigit() and values[1] == "window_open" else None

    async with home:
        assert (await api.ws("get_config"))["time_zone"] == "America/Chicago"
        await check.join_the_present(api)
        await api.call("input_boolean.turn_on", entity_id=WINDOW_OPEN)
        before, _ = await until("the window to open", shown)
        await home.stop()
        await home.start()
        after, _ = await until("the devices to be back", shown)
        assert float(after) == pytest.approx(float(before), abs=1)
        await check.read_the_cooks(api)
        for control in check.CONTROLS:
            await control(api)
    assert log.faults(home.log) == []
