"""The configuration file."""

import re

import pytest

from hearth_server import config
from simulators.homecontroller import Server
from tests.server.common import DEVICE, OWN, OWN_TOKEN, ROOT, SHARED, TOKEN, USER

WEB = f'transport = "websocket"\n{OWN}'


@pytest.fixture
def load(tmp_path):
    def read(text):
        path = tmp_path / "config.toml"
        path.write_bytes(text.encode(errors="surrogateescape"))
        return config.load(path)

    return read


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "tokens is missing"),
        (f'port = "4434"\n{OWN}', "port must be a number"),
        (f"port = true\n{OWN}", "port must be a number"),
        (f"port = 70000\n{OWN}", "port must be a number from 0 to 65535"),
        (f'host = ""\n{OWN}', "host must be text"),
        ('transport = "ssl"', "transport must be one of: tcp, tls, websocket"),
        (f'token = "{TOKEN}"', "token is not a setting; did you mean tokens?"),
        (f'tokens = "{TOKEN}"', "tokens must be written as"),
        (f'tokens = ["{TOKEN}", "{TOKEN}x"]', "tokens[2] must be 32"),
        (f"\ntokens = [{TOKEN}]", "line 2 (tokens) is not valid TOML"),
        (f"{TOKEN} = 1", "is not a setting"),
        (f"{OWN}port = 1", "devices[1].port is not a setting; move it above"),
        (f'[devices]\nid = "{DEVICE}"', "devices must be written as [[devices]]"),
        (f'devices = ["{DEVICE}"]', "devices[1] must be a table"),
        (f"{OWN}[[devices]]", "devices[2].id is missing"),
        (f'{OWN}[[devices]]\nid = "{DEVICE}"', "devices[2].id is given twice"),
        (f'{OWN}[[devices]]\nid = "{OWN_TOKEN}"', "devices[2].id must differ"),
        (f'{SHARED}token = "{TOKEN}"', "devices[1].token must be its own"),
        (OWN + USER, 'users can log in only with transport "websocket"'),
        (WEB + USER + USER, "users[2].name is given twice"),
        (f'{WEB}[[users]]\nname = "ann"\npassword = 1', "users[1].password must be"),
        (f"{OWN}[limits]\nconnections = 0", "limits.connections must be a number"),
        (f'key = "k.pem"\n{WEB}', "key needs certificate"),
        (f'certificate = "c.pem"\n{OWN}', "certificate needs transport"),
        ("\udcff", "not UTF-8"),
        ("#" * 2**21, "larger than 1 MiB"),
    ],
    ids=lambda text: text[-24:],
)
def test_error_names_the_key_and_no_secret(load, text, message):
    with pytest.raises(config.ConfigError, match=re.escape(message)) as caught:
        load(text)
    assert not re.search(f"{TOKEN}|{OWN_TOKEN}|horse", str(caught.value))


def test_values_are_taken_as_people_type_them(load, tmp_path):
    settings = load(
        f'\ufefftransport = " TLS"\r\nhost = "[::1]"\ntokens = [" {TOKEN} "]\n'
        'certificate = "c.pem"\nlength = "Body"\nbyte_order = "little"'
    )
    assert (settings.transport, settings.host) == ("tls", "::1")
    assert settings.accounts.tokens == [TOKEN]
    assert settings.certificate == tmp_path / "c.pem"
    assert (settings.framing.length, settings.framing.byte_order) == ("body", "little")


def test_first_file_has_the_defaults(load, tmp_path):
    config.create(tmp_path / "first.toml")
    for it in (config.load(tmp_path / "first.toml"), load(OWN)):
        assert (it.host, it.port) == ("127.0.0.1", 4434)
        assert it.transport == Server().transport


def test_example_on_the_page_loads(load):
    page = (ROOT / "docs" / "server.md").read_text()
    (example,) = re.findall(r"```toml\n(.*?)```", page, re.DOTALL)
    with pytest.raises(config.ConfigError, match="must be 32"):
        load(example)  # Nobody can run with a token that has been published.
    filled = re.sub(r"<[^>]+>", lambda found: f"{found.start():032}", example)
    assert len(load(filled).accounts.devices) == 2
