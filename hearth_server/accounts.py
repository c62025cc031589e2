"""Who may connect to the server."""

import secrets
from collections import deque

from .wire import NAME_SIZE, Verdict

MAX_ISSUED_TOKENS = 1000


def is_name(text: str) -> bool:
    """Return whether text has the form of a token or device ID."""
    return len(text) == NAME_SIZE and text.isascii() and text.isalnum()


def new_token() -> str:
    """Return a token that nobody can guess."""
    return secrets.token_hex(NAME_SIZE // 2)


def _same(given: object, secret: str | None) -> bool:
    if not isinstance(given, str) or secret is None:
        return False
    return secrets.compare_digest(given.encode(errors="surrogatepass"), secret.encode())


class Accounts:
    """Tokens, users and devices. `devices` maps an ID to its own token, if any."""

    def __init__(
        self, tokens: list[str], devices: dict[str, str | None], users: dict[str, str]
    ) -> None:
        self.tokens = tokens
        self.devices = devices
        self.users = users
        self.issued: deque[str] = deque(maxlen=MAX_ISSUED_TOKENS)
        self.logins = 0

    def login(self, username: object, password: object) -> str | None:
        """Issue a token to a known user."""
        self.logins += 1
        if not (
            isinstance(username, str) and _same(password, self.users.get(username))
        ):
            return None
        self.issued.append(new_token())
        return self.issued[-1]

    def is_device(self, token: str, device_id: str) -> bool:
        """Return whether this is the device's own token."""
        return _same(token, self.devices.get(device_id))

    def identify(self, token: str, device_id: str) -> str | None:
        """Return the listed ID of the device whose own token this is.

        A strip may take a new ID when it restarts. Its token still names it.
        """
        if device_id in self.devices:
            return device_id if self.is_device(token, device_id) else None
        return next((it for it in self.devices if self.is_device(token, it)), None)

    def judge(self, token: str, device_id: str) -> Verdict:
        """Answer a handshake."""
        known = (*self.tokens, *self.issued, self.devices.get(device_id))
        if not any(_same(token, secret) for secret in known):
            return Verdict.BAD_TOKEN
        return Verdict.SUCCESS if device_id in self.devices else Verdict.BAD_DEVICE_ID

    def printable(self, device_id: str) -> str:
        """Return an ID for the log, unless it is junk or a secret in the wrong box."""
        hidden = (*self.tokens, *self.issued, *self.devices.values())
        if device_id in hidden or device_id in self.users.values():
            return "(a secret)"
        return device_id if is_name(device_id) else "(not letters and digits)"
