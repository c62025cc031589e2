"""Home Assistant's own frontend in Chromium, driven by what a user can see."""

import json
import os
import re
import shutil
from contextlib import asynccontextmanager
from pathlib import Path

from playwright.async_api import async_playwright, expect

from demo.api import PASSWORD, USERNAME

WAIT_MS = 40_000


class Browser:
    def __init__(self, page):
        self.page = page

    async def see(self, text):
        await expect(
            self.page.get_by_text(text).filter(visible=True).first
        ).to_be_visible(timeout=WAIT_MS)

    async def click(self, text):
        await self.page.get_by_text(text, exact=True).filter(visible=True).last.click()

    async def press(self, name):
        await (
            self.page.get_by_role("button", name=name, exact=True)
            .filter(visible=True)
            .last.click()
        )

    async def fill(self, **fields):
        """Type into fields, each named by its label with underscores for spaces."""
        for name, value in fields.items():
            label = re.compile(rf"^{name.replace('_', ' ')}\W*$", re.IGNORECASE)
            role = "spinbutton" if isinstance(value, int) else "textbox"
            field = self.page.get_by_role(role, name=label)
            await field.last.fill(str(value))

    async def look(self, name):
        """Keep a screenshot, if HEARTH_SCREENSHOTS names a folder."""
        if folder := os.environ.get("HEARTH_SCREENSHOTS"):
            await self.page.wait_for_timeout(700)
            await self.page.screenshot(path=Path(folder, f"{name}.png"))


class Link:
    """Carries a page's WebSocket. It can be cut, and can refuse one kind of command."""

    def __init__(self):
        self.refused = None
        self._socket = None
        self._cut = False

    async def cut(self):
        self._cut = True
        await self._socket.close()

    def mend(self):
        self._cut = False

    async def carry(self, socket):
        if self._cut:
            await socket.close()
            return
        self._socket, server = socket, socket.connect_to_server()

        def forward(text):
            message = json.loads(text)
            if message["type"] != self.refused:
                server.send(text)
                return
            error = {"code": "unknown_command", "message": "Unknown command."}
            result = {"type": "result", "success": False, "error": error}
            socket.send(json.dumps({"id": message["id"], **result}))

        socket.on_message(forward)


@asynccontextmanager
async def logged_in(url, username=USERNAME):
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert chromium, "Put chromium on PATH, or name a Chrome in CHROMIUM"
    async with async_playwright() as playwright:
        # The frontend would ask the internet for fonts and icons.
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        process = await playwright.chromium.launch(
            executable_path=chromium, args=[offline]
        )
        page = await process.new_page(
            base_url=url,
            viewport={"width": 1100, "height": 900},
            service_workers="block",
        )
        page.set_default_timeout(WAIT_MS)
        browser = Browser(page)
        await page.goto("/")
        await browser.fill(username=username, password=PASSWORD)
        await browser.press("Log in")
        await browser.see("Notifications")
        try:
            yield browser
        finally:
            await browser.look("last")
            await process.close()
