"""Bytes from a device that several of the protocols' tests use."""

# Stoker
PROBE, PROBE_WIRE = "440000112A621E30", "30 1E 62 2A 11 00 00 44"
BLOWER, BLOWER_WIRE = "500000002BEE5C3A", "3A 5C EE 2B 00 00 00 50"
NULL = "00 00 00 00 00 00 00 00"
DUMP = bytes.fromhex(
    f"{PROBE_WIRE} 00 06 00 50 69 74 20 20 00 {BLOWER_WIRE} 02"
    "10 04 00 00  FF FF FF FF  5A 03 00 00  14 03 00 00  01"
    f"{BLOWER_WIRE} 01 04 00 46 F6 6E 00 {PROBE_WIRE} A8 1E 00 0A 50"
    f"{NULL}"
)

# COHEAT
EXCHANGE = (
    b"\r\n>+CC1 ? 12 34 50 2 1 3\r\nOK\r\n=F@23C8\r\n+CC1 * 12 34 32 42 78 14 0 0 0\r\n"
)
