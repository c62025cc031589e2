"""Six hours of the soak, whose whole week is among the benchmarks."""

from harness.clock import HOUR
from harness.soak import Soak, judge
from simulators.scene import default_scene


async def test_fire_radio_and_boiler_rules_hold_under_random_faults(hass):
    async with default_scene() as scene:
        soak = Soak(hass, scene, seed=1)
        await soak.set_up()
        await soak.run(6 * HOUR)
    assert soak.worst.manual_starts > 3
    assert soak.worst.faults > 9
    assert soak.worst.firing.starts > 2
    assert soak.worst.outages_while_firing
    assert judge(soak.worst)
