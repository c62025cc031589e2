"""Who may connect to the server."""

from hearth_server.accounts import MAX_ISSUED_TOKENS, Accounts, is_name, new_token

__all__ = ["MAX_ISSUED_TOKENS", "Accounts", "is_name", "new_token"]
