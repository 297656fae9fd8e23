"""Reading the families of Azurite, NeatIBP, FIRE and AMFlow files."""

from __future__ import annotations

from functools import partial

from azurite.errors import InputError, Text
from azurite.formats.choice import Offer
from azurite.formats.wolfram.dialects import DIALECTS, missing, unify_letter_case
from azurite.formats.wolfram.expansion import Expander
from azurite.formats.wolfram.script import Script
from azurite.formats.wolfram.stage import Stage

# The commands with which each program takes a family up.
_USES = ("Preparation", "FindAllMIs", "PrepareIBP", "CreateNewBasis")
_AMFLOW_USES = ("SolveIntegrals", "SolveIntegralsGaugeLink", "BlackBoxReduce", "BlackBoxAMFlow")


def read_wolfram(text: str, file: str, default_name: str) -> list[Offer]:
    """The families that the script uses or leaves behind. Several go by their names, or else by number."""
    script = Script(text, file)
    unify_letter_case(script)
    stages = _stages(script)
    if not stages:
        dialect = max(DIALECTS, key=lambda names: sum(name in script.history for name in names))
        has_loops = script.latest(dialect.loops, len(script.statements))
        raise missing(script, dialect.propagators if has_loops else dialect.loops)
    names = [stage.name() or default_name for stage in stages]
    labels = names
    if len(set(names)) < len(names):
        labels = [str(number) for number in range(1, len(names) + 1)]
        names = [f"{name}_{label}" for name, label in zip(names, labels)]
    return [
        Offer(Text(label, file, stage.last_line), partial(stage.families, name))
        for stage, label, name in zip(stages, labels, names)
    ]


def _stages(script: Script) -> list[Stage]:
    """The different families at each use, and where the script stops if a definition has changed since."""
    expander, size = Expander(script), len(script.statements)
    uses = {time for time, _ in script.calls(*_USES, *_AMFLOW_USES)}
    stops = {time for time, statement in enumerate(script.statements) if statement[0].text in ("Quit", "Exit")}
    times = sorted({*uses, *stops, size})
    by_content: dict[str, Stage] = {}
    by_source: dict[object, Stage] = {}
    for time, end in zip(times, [*times[1:], size]):
        sources = {dialect: tuple(script.latest(name, time) for name in dialect) for dialect in DIALECTS}
        counts = {d: sum(map(bool, parts[:4])) for d, parts in sources.items() if parts[0] and parts[2]}
        for dialect in (d for d, count in counts.items() if count == max(counts.values())):
            stage = by_source.get(sources[dialect])
            try:
                if stage is None or time in uses:
                    fresh = Stage(expander, dialect, time)
                    stage = by_source[sources[dialect]] = by_content.setdefault(fresh.identity(), fresh)
            except InputError:
                # Once a family is in use, a script may well reuse a symbol's name, as in t = AbsoluteTime[].
                if stage is None or expander.exhausted:
                    raise
            stage.statements.update(range(time, end))
    return list(by_content.values())
