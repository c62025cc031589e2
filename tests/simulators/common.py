"""Bytes and steps that the simulators' tests share."""

from simulators.homecontroller import Dialect, Server

# Stoker
PING = "22 22 01 00 08 00 00  33 33 01 00 01 00 00 0C"
OK = bytes.fromhex("44 44 01 00 01 00 00 00")

# COHEAT
POLL = b"+CC1 ? 12 34 50 2 1 3\n"

# HomeController
TOKEN = "T" * 32
DEVICE = "D" * 32
WELCOME = bytes.fromhex("00000009 00000001 00")
GET_COLOR = bytes.fromhex("0000000E 00000002 00000001 0000")
GET_PROGRAM = bytes.fromhex("0000000E 00000002 00000001 0001")
SET_COLOR = bytes.fromhex("00000011 00000002 00000001 0003 0A141E")
START_RAVE = bytes.fromhex("0000000F 00000002 00000001 0004 02")
STOP = bytes.fromhex("0000000E 00000002 00000001 0005")
BLACK = bytes.fromhex("0000000B 00000003 000000")
COLOR = bytes.fromhex("0000000B 00000003 0A141E")
RAVE = bytes.fromhex("00000009 00000003 02")


def hello(token=TOKEN, device=DEVICE, head="0000004A 00000000 0003"):
    return bytes.fromhex(head) + (token + device).encode()


def with_strip(transport="tcp", **dialect):
    server = Server(
        transport=transport,
        dialect=Dialect(**dialect),
        tokens=[TOKEN],
        users={"ann": "secret"},
    )
    server.add_strip(DEVICE)
    return server
