"""Decide who sets a pit's target: a plan, keep warm, or the cook, who always wins."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

from .guard import PitGuard, Settings
from .meat import MeatWatcher
from .plan import SAME_C, Ending, Plan, Request, same
from .saved import Saved


class News(StrEnum):
    """What was last done to the target, as the key of the alert that says so."""

    STEP = "plan_step"
    HOLD = "plan_hold"
    KEEP_WARM = "plan_keep_warm"
    OFF = "plan_off"
    GONE_OUT = "plan_gone_out"


@dataclass(frozen=True)
class Food:
    """A food probe that has been seen in this cook."""

    meat: MeatWatcher
    celsius: float | None  # None unless it is in meat.

    @property
    def in_use(self) -> bool:
        """Return whether it has a target, or is plainly in meat without one."""
        meat, celsius = self.meat, self.celsius
        return meat.in_use or (celsius is not None and meat.holds_meat(celsius))


@dataclass
class TargetScheduler(Saved):
    """The changes that are made to one pit's target without the cook."""

    plan: Plan | None = None
    request: Request | None = None
    kept_warm: bool = False  # Once for the same meat, so that the cook can undo it.
    news: News | None = None
    news_at: float = 0.0

    @property
    def pending_c(self) -> float | None:
        """Return the target that the controller should have and has not shown."""
        request = self.request
        return request.target_c if request and not request.shown else None

    @property
    def awaited(self) -> list[str]:
        """Return the probes that the plan has yet to wait for."""
        steps = self.plan.steps[self.plan.index :] if self.plan else ()
        return [step.probe for step in steps if step.probe]

    def start(self, plan: Plan, target_c: float) -> None:
        """Begin a plan on a pit that has this target."""
        self.plan, self.news = plan, None
        self._ask(plan.step.pit_c, target_c)

    def stop(self) -> None:
        """Leave the target to the cook."""
        self.plan = self.request = None

    def see(self, target_c: float, *, may_have_restarted: bool) -> None:
        """Take the controller's target, which is 0 C for a pit that is off."""
        if self.request and not self.request.stands(
            target_c, may_have_restarted=may_have_restarted
        ):
            self.stop()
        if target_c <= 0:
            self.stop()

    def decide(
        self,
        now_s: float,
        target_c: float,
        guard: PitGuard,
        settings: Settings,
        foods: Mapping[str, Food],
    ) -> None:
        """Move on, for a pit that is on."""
        in_use = [food.meat for food in foods.values() if food.in_use]
        if any(meat.cooking for meat in in_use):
            self.kept_warm = False
        if self.plan:
            self._follow(self.plan, now_s, target_c, guard, settings, foods)
        elif (
            settings.keep_warm
            and not self.kept_warm
            and self.pending_c is None
            and in_use
            and all(meat.done for meat in in_use)
        ):
            self._keep_warm(target_c, settings)

    def _follow(
        self,
        plan: Plan,
        now_s: float,
        target_c: float,
        guard: PitGuard,
        settings: Settings,
        foods: Mapping[str, Food],
    ) -> None:
        if guard.gone_out:
            self.stop()
            self.news, self.news_at = News.GONE_OUT, now_s
            return
        meat_c = {k: f.celsius for k, f in foods.items() if f.celsius is not None}
        done = {key: food.meat.done for key, food in foods.items()}
        if not plan.step_is_over(now_s, meat_c, done):
            return
        if plan.index + 1 < len(plan.steps):
            following_c = plan.steps[plan.index + 1].pit_c
            if guard.cold and following_c > target_c:
                return
            self.plan = replace(
                plan, index=plan.index + 1, began_at=now_s, reached_at=None
            )
            self.news = News.STEP
            self._ask(following_c, target_c)
        else:
            self.plan, self.news = None, News[plan.ending.name]
            if plan.ending is Ending.OFF:
                self._ask(0.0, target_c)
            elif plan.ending is Ending.KEEP_WARM:
                self._keep_warm(target_c, settings)
        self.news_at = now_s

    def _keep_warm(self, target_c: float, settings: Settings) -> None:
        self.kept_warm = True
        if target_c > settings.keep_warm_c + SAME_C:
            self._ask(settings.keep_warm_c, target_c)
        elif self.pending_c is not None:
            self.request = None  # The last step's target, which never arrived.

    def _ask(self, wanted_c: float, target_c: float) -> None:
        self.request = Request(wanted_c, target_c, shown=same(wanted_c, target_c))
