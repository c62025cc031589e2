"""Talk to a running Home Assistant over REST and WebSocket, as its frontend does."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any
from uuid import uuid4

from aiohttp import ClientSession, WSMessageTypeError

USERNAME = "demo"
PASSWORD = "demo"

type Json = dict[str, Any]


class HassError(Exception):
    """Home Assistant refused something, or did not do it in time."""


async def until[T](
    what: str, probe: Callable[[], Awaitable[T | None]], seconds: float = 60
) -> T:
    """Call `probe` until its result is truthy, and return that."""
    deadline = asyncio.get_running_loop().time() + seconds
    while not (result := await probe()):
        if asyncio.get_running_loop().time() > deadline:
            raise HassError(f"Waited {seconds:g} s for {what}")
        await asyncio.sleep(0.2)
    return result


class Api:
    """A client that holds no connection, so it outlives a restart."""

    def __init__(self, url: str) -> None:
        self.url = url
        self.token = ""

    async def rest(self, method: str, path: str, **request: Any) -> Any:
        """Make a request, with aiohttp's keywords, and return the JSON answer."""
        headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        async with (
            ClientSession(self.url, headers=headers) as session,
            session.request(method, path, **request) as response,
        ):
            if not response.ok:
                body = await response.text()
                raise HassError(f"{method} {path}: {response.status} {body}")
            return await response.json()

    async def ws(self, command: str, /, **fields: Any) -> Any:
        """Send a WebSocket command and return its result."""
        async with (
            ClientSession(self.url) as session,
            session.ws_connect("/api/websocket", max_msg_size=0) as socket,
        ):
            await socket.receive_json()
            await socket.send_json({"type": "auth", "access_token": self.token})
            if (answer := await socket.receive_json())["type"] != "auth_ok":
                raise HassError(f"{command}: {answer['message']}")
            await socket.send_json({"id": 1, "type": command, **fields})
            try:
                answer = await socket.receive_json()
            except WSMessageTypeError as error:
                raise HassError(f"{command}: the connection closed") from error
        if not answer["success"]:
            raise HassError(f"{command}: {answer['error']['message']}")
        return answer["result"]

    async def create_owner(self) -> None:
        """Take the onboarding step that makes the first user."""
        user = {"name": "Demo", "username": USERNAME, "password": PASSWORD}
        await self.rest(
            "POST",
            "/api/onboarding/users",
            json={"client_id": self.url, "language": "en", **user},
        )

    async def log_in(self) -> None:
        """Get a token that does not expire."""
        self.token = ""
        client = {"client_id": self.url}
        start = {"handler": ["homeassistant", None], "redirect_uri": self.url}
        flow = await self.rest("POST", "/auth/login_flow", json=client | start)
        flow = await self.rest(
            "POST",
            f"/auth/login_flow/{flow['flow_id']}",
            json=client | {"username": USERNAME, "password": PASSWORD},
        )
        grant = {"grant_type": "authorization_code", "code": flow["result"]}
        tokens = await self.rest("POST", "/auth/token", data=client | grant)
        self.token = tokens["access_token"]
        self.token = await self.ws(
            "auth/long_lived_access_token", client_name=uuid4().hex, lifespan=3650
        )

    async def states(self) -> dict[str, Json]:
        """Return every state object, by entity ID."""
        return {state["entity_id"]: state for state in await self.ws("get_states")}

    async def call(self, action: str, /, **data: Any) -> None:
        """Perform an action such as `light.turn_on`."""
        domain, service = action.split(".")
        await self.ws("call_service", domain=domain, service=service, service_data=data)

    async def add_entry(self, domain: str, answers: dict[str, Json]) -> str:
        """Run a config flow, given the input for each step ID; return the entry ID."""
        flow = await self._run_flow("flow", domain, answers)
        entry_id: str = flow["result"]["entry_id"]
        await self._until_loaded(entry_id)
        return entry_id

    async def add_subentry(
        self, entry_id: str, kind: str, answers: dict[str, Json]
    ) -> None:
        """Run a subentry flow, given the input for each step ID."""
        await self._run_flow("subentries/flow", [entry_id, kind], answers)
        await self._until_loaded(entry_id)

    async def _run_flow(
        self, kind: str, handler: str | list[str], answers: dict[str, Json]
    ) -> Json:
        path = f"/api/config/config_entries/{kind}"
        flow: Json = await self.rest("POST", path, json={"handler": handler})
        unused = dict(answers)
        while flow["type"] != "create_entry":
            if flow["type"] == "abort":
                raise HassError(f"The flow was aborted: {flow['reason']}")
            step = flow["step_id"]
            if flow.get("errors"):
                raise HassError(f"The step {step} failed: {flow['errors']}")
            if step not in unused:
                raise HassError(f"No answer for the step {step}")
            flow = await self.rest(
                "POST", f"{path}/{flow['flow_id']}", json=unused.pop(step)
            )
        return flow

    async def _until_loaded(self, entry_id: str) -> None:
        async def loaded() -> bool:
            result = await self.ws("config_entries/get_single", entry_id=entry_id)
            return bool(result["config_entry"]["state"] == "loaded")

        await until(f"the entry {entry_id} to load", loaded)
