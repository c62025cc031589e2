"""The token that a server's strips share."""

import asyncio

from .codec import valid_token
from .errors import BadLoginError, BadTokenError
from .transport import Server


class Token:
    """A token that was given, and cannot be renewed."""

    def __init__(self, token: str) -> None:
        self._token = valid_token(token)

    async def token(self, refused: str | None = None) -> str:
        """Return the token, unless the server has just refused it."""
        if refused:
            raise BadTokenError
        return self._token


class Login:
    """A user name and password, good for a new token after each server restart."""

    def __init__(self, server: Server, username: str, password: str) -> None:
        self._server = server
        self._credentials = username, password
        self._token: str | None = None
        self._rejected = False
        self._lock = asyncio.Lock()

    async def token(self, refused: str | None = None) -> str:
        """Return a token other than the refused one. Many callers cost one login."""
        async with self._lock:
            if self._rejected:
                raise BadLoginError  # Trying it again could lock the account.
            if self._token is None or self._token == refused:
                try:
                    self._token = await self._server.log_in(*self._credentials)
                except BadLoginError:
                    self._rejected = True
                    raise
            return self._token
