"""The cook log: who gets a cook, and in what shape."""

import asyncio
import csv
import io
from datetime import UTC, datetime

import pytest
from homeassistant.exceptions import Unauthorized
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM
from yarl import URL

from harness.alerts import AlertLog
from harness.clock import MINUTE
from harness.user import act, add_server, add_stoker, refused, reload
from tests.stoker.common import MANUAL
from tests.stoker.log_steps import call, column, cooks, power


@pytest.fixture
def start_time():
    """Begin late in the evening, in the time zone of the tests."""
    return datetime(2040, 7, 5, 4, 30, tzinfo=UTC)


@pytest.fixture(autouse=True)
def tokens_from_any_year(monkeypatch):
    """Have the tokens' library, which keeps real time, accept the simulated date."""
    monkeypatch.setattr("jwt.api_jwt.PyJWT._validate_iat", lambda *_: None)


async def download(hass, client, entry):
    path = (await cooks(hass, entry))[0]["csv_path"]
    response = await client.get(path)
    assert response.status == 200
    text = (await response.read()).decode()
    assert text.startswith("\ufeff")
    return response, list(csv.reader(io.StringIO(text[1:], newline="")))


async def test_csv_in_the_users_unit(hass, hass_client, stoker):
    hass.config.units = US_CUSTOMARY_SYSTEM
    stoker.pit.pinned, stoker.food.pinned, stoker.food.name = 110, -20, "Rôti, épaule"
    entry = await add_stoker(hass, stoker)
    await asyncio.sleep(2.5 * MINUTE)
    response, rows = await download(hass, await hass_client(), entry)
    assert response.content_disposition.filename == "cook-20400704-2130.csv"
    assert rows[0] == [
        *("Time", "Minute", "Pit (°F)", "Pit target (°F)", "Blower (%)"),
        *("Rôti, épaule (°F)", "Rôti, épaule target (°F)", "Alerts"),
    ]
    assert [row[:4] + row[5:7] for row in rows[1:]] == [
        [f"2040-07-04 21:3{n}:00", str(n), "230.0", "225.0", "-4.0", "203.0"]
        for n in range(3)
    ]
    cook = await call(hass, entry, "get_cook")
    assert (cook["unit"], cook["start"]) == ("°F", "2040-07-04T21:30:00-07:00")
    assert column(cook, "Pit", "target") == [225] * 3


@pytest.mark.parametrize(
    ("name", "heading"),
    [
        *((f"{sign}1+1", f"'{sign}1+1 (°C)") for sign in "=+-@"),
        ('\t"=1+1"', '\'"=1+1" (°C)'),
        ("a;=1+1;", "a;'=1+1; (°C)"),
        ("Pit", "Pit 450000112A621E30 (°C)"),
    ],
)
async def test_names_stay_text(hass, hass_client, stoker, name, heading):
    stoker.food.name = name
    entry = await add_stoker(hass, stoker)
    await asyncio.sleep(20)
    _, rows = await download(hass, await hass_client(), entry)
    assert rows[0][5] == heading


async def test_alerts_are_logged_once(hass, hass_client, stoker, entry):
    told = AlertLog(hass)
    await act(hass, MANUAL, "turn_on")
    await asyncio.sleep(11 * MINUTE)
    await reload(hass, entry)
    await asyncio.sleep(MINUTE)
    alerts = (await call(hass, entry, "get_cook"))["alerts"]
    (alert,) = [one for one in alerts if one["kind"] == "manual_mode_ended"]
    assert alert["message"] in told.messages
    assert (alert["time"][:16], alert["source"]) == ("2040-07-04T21:40", "controller")
    _, rows = await download(hass, await hass_client(), entry)
    assert [row[1] for row in rows if alert["message"] in row[-1]] == ["10"]


async def test_too_many_alerts_and_a_formula_among_them(
    hass, hass_client, stoker, entry
):
    await asyncio.sleep(20)
    power(stoker, False)
    await asyncio.sleep(3 * MINUTE)
    alerts, key = entry.runtime_data.alerts, "manual_mode_stopped"
    for number in range(250):
        alerts.begin(str(number), key, kind="manual_mode_ended", name="x;=1+1")
        alerts.end(str(number), key)
    logged = (await call(hass, entry, "get_cook"))["alerts"]
    assert (len(logged), logged[-1]["source"]) == (200, "249")
    _, rows = await download(hass, await hass_client(), entry)
    assert rows[-1][1:-1] == ["3", "", "", "", "", ""]
    assert "x;'=1+1" in rows[-1][-1]


async def test_any_user_may_read_while_the_stoker_is_away(
    hass, stoker, entry, hass_client, hass_read_only_user, hass_read_only_access_token
):
    await asyncio.sleep(20)
    power(stoker, False)
    await reload(hass, entry)
    user = hass_read_only_user
    (listed,) = (await call(hass, entry, "list_cooks", user))["cooks"]
    assert listed.items() <= (await call(hass, entry, "get_cook", user)).items()
    _, rows = await download(
        hass, await hass_client(hass_read_only_access_token), entry
    )
    assert len(rows) == 2
    with pytest.raises(Unauthorized):
        await call(hass, entry, "delete_cook", user, cook_id=listed["cook_id"])


async def test_download_takes_a_login_or_a_link(
    hass, entry, hass_client, hass_client_no_auth
):
    await asyncio.sleep(20)
    cook = await call(hass, entry, "get_cook")
    stranger, user = await hass_client_no_auth(), await hass_client()
    assert (await stranger.get(cook["csv_path"])).status == 401
    assert (await stranger.get(URL(cook["download_url"]).path_qs)).status == 200
    for part in (cook["cook_id"], entry.entry_id):
        assert (await user.get(cook["csv_path"].replace(part, "1"))).status == 404


async def test_without_a_web_server(hass, stoker):
    hass.config.components.update({"http", "websocket_api", "usb"})
    entry = await add_stoker(hass, stoker)
    await asyncio.sleep(20)
    assert (await call(hass, entry, "get_cook"))["download_url"] is None


async def test_only_a_stoker_has_cooks(hass, server):
    with refused("wrong_target"):
        await cooks(hass, await add_server(hass, server))
