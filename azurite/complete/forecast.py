"""What a reconstruction will cost, said as soon as the degrees are known."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from azurite.errors import UnsettledError
from azurite.execution.activity import duration
from azurite.execution.replaying import Cores
from azurite.execution.runner import logger
from azurite.reconstruction.rational import Group, Watcher

REMEDIES = (
    "Put in numbers for some symbols with --at, give the sum that you need in place of its integrals, or take "
    "points modulo a prime from azurite.Reducer"
)

_MOST_TERMS = 400_000_000
"""Of all functions together, as their degrees allow. The answer would fill tens of gigabytes."""

_MOST_SECONDS = 30 * 24 * 3600
_SECONDS_PER_TERM = 3e-6
_PRODUCTS_PER_SECOND = 3e9
"""On one core. The lines that showed the degrees had too few points to measure this."""

_WORTH_SAYING = 10
_OVERESTIMATE = 4


class Forecast(Watcher):
    """It refuses an answer that is out of reach.

    ``remaining`` gives the seconds left, or None, and raises after them.
    """

    def __init__(self, cores: Cores, remaining: Callable[[], float | None], remedies: str) -> None:
        super().__init__(remaining)
        self._cores, self._remaining, self._remedies = cores, remaining, remedies

    def expect(self, groups: Sequence[Group]) -> None:
        """Show the points needed and the time left."""
        cores, points, terms = self._cores, sum(g.points for g in groups), sum(g.terms for g in groups)
        work = sum(group.box.cost * group.points for group in groups)
        seconds = work / (_PRODUCTS_PER_SECOND * cores.resources.jobs) + terms * _SECONDS_PER_TERM
        outlook = f"up to {points:,} points and {terms:,} terms, in about {duration(seconds)}"
        is_remote = cores.resources.executor is not None
        if terms > _MOST_TERMS or (seconds > _MOST_SECONDS and not is_remote):
            raise UnsettledError(f"the exact coefficients are out of reach: they need {outlook}. {self._remedies}")
        left = self._remaining()
        if left is not None and seconds > _OVERESTIMATE * left and not (is_remote or cores.resources.checkpoint):
            raise UnsettledError(
                f"the exact coefficients need {outlook}, which is far past the timeout. {self._remedies}. "
                "With --checkpoint, a run goes on from where the last one stopped"
            )
        cores.expected = cores.points + points, cores.work + work, terms * _SECONDS_PER_TERM
        (logger.warning if seconds > _WORTH_SAYING else logger.info)("the exact coefficients need %s", outlook)
