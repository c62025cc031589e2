"""The Stoker's alerts."""

from ...core.entities.event import AlertEvent, HearthAlert
from ...core.entity import Table
from ..controller import Controller

CONTROLLER = (
    AlertEvent(
        event_types=[
            "pit_ready",
            "nearly_done",
            "done",
            "plan_step",
            "too_hot",
            "too_cold",
            "fire_dying",
            "probe_out",
            "probe_lost",
            "blower_lost",
            "offline",
            "manual_mode_ended",
        ]
    ),
)

TABLE = Table(HearthAlert, {Controller: CONTROLLER})
