"""The arguments of a family, parsed and checked for shape before any algebra is done."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from azurite import limits
from azurite.algebra.rational_functions import ScalarField
from azurite.errors import InputError, blame, shorten
from azurite.expressions import syntax
from azurite.expressions.evaluation import Evaluator
from azurite.family.kinematics import Rule

Rules = Mapping[Any, object] | Iterable[tuple[object, object]]


def as_list(source: object, what: str) -> list[Any]:
    """The entries of an argument that must be a list."""
    if isinstance(source, str | bytes | Mapping) or not isinstance(source, Iterable):
        with blame(source):
            raise InputError(f"{what} must be a list")
    return list(source)


def as_rules(source: Rules | None, what: str) -> list[Rule]:
    """The entries of an argument that must be a mapping, or a list of pairs."""
    rules = []
    for pair in source.items() if isinstance(source, Mapping) else as_list(source or (), what):
        pair = getattr(pair, "args", pair) if getattr(pair, "is_Equality", False) else pair
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            with blame(pair):
                raise InputError(f"{what} must pair each left side with a value")
        with blame(pair[0], f"{what}, {shorten(pair[0])}"):
            rules.append(Rule(pair[0], syntax.parse(pair[0]), syntax.parse(pair[1])))
    return rules


def _momentum_names(source: object, what: str, taken: Iterable[str], limit: int) -> list[str]:
    found: list[str] = []
    for entry in as_list(source, what):
        with blame(entry, what):
            name = syntax.parse_name(entry)
            if name in (*taken, *found):
                raise InputError(f"the momentum {shorten(name)} is declared twice")
            found.append(name)
            limits.require(len(found), limit, "their number")
    return found


class Definition:
    """Parsed momenta, rules and denominators, with an evaluator that knows every name in them."""

    def __init__(
        self,
        loop_momenta: object,
        external_momenta: object,
        propagators: object,
        kinematics: Rules | None,
        conservation: Rules | None,
        settings: Rules | None,
    ) -> None:
        self.loops = _momentum_names(loop_momenta, "loop_momenta", (), limits.LOOPS)
        declared = _momentum_names(external_momenta, "external_momenta", self.loops, limits.EXTERNAL_MOMENTA)
        self.sources = as_list(propagators, "propagators")
        if not self.loops or not self.sources:
            with blame(propagators if self.loops else loop_momenta):
                raise InputError(f"{'propagators' if self.loops else 'loop_momenta'} is empty")
        self.propagators = []
        for line, source in enumerate(self.sources, 1):
            with blame(source, self.subject(line)):
                self.propagators.append(syntax.parse(source))
        self.rules = as_rules(kinematics, "kinematics")
        removed = self._named(as_rules(conservation, "conservation"), "conservation")
        replaced = self._named(as_rules(settings, "the value set"), "the value set")
        self.external = [name for name in declared if name not in removed]
        self.momenta = [*self.loops, *self.external]
        self.substituted = {*removed, *replaced}

        trees = [*self.propagators, *(side for rule in self.rules for side in (rule.left, rule.right))]
        trees += [rule.right for rule in removed.values()]
        used = {name for tree in trees for name in syntax.names(tree)} - {*self.momenta, *removed}
        if unknown := [name for name in replaced if name not in used]:
            known = f"its symbols are {', '.join(sorted(used))}" if used else "it has no symbols"
            raise InputError(f"cannot set {shorten(unknown[0])}, which is no symbol of the family; {known}")
        used |= {name for rule in replaced.values() for name in syntax.names(rule.right)} - {*self.momenta}
        limits.require(len(used), limits.SYMBOLS, "the number of kinematic symbols")
        self._refuse_run_together(used)
        self.evaluator = Evaluator(ScalarField(sorted(used)), self.momenta)
        self._define_symbols(replaced)
        self._define_momenta(removed)

    def subject(self, line: int) -> str:
        """How a message refers to a propagator."""
        return f"propagator {line}, {shorten(self.sources[line - 1])}"

    @staticmethod
    def _named(rules: list[Rule], what: str) -> dict[str, Rule]:
        named: dict[str, Rule] = {}
        for rule in rules:
            with blame(rule.source, what):
                if isinstance(rule.left, syntax.Power):
                    raise InputError(f"{shorten(rule.source)} is a power; give the symbol itself, as in M=2*m")
                name = syntax.parse_name(rule.source)
                if name in named:
                    raise InputError(f"{shorten(name)} is given twice")
                named[name] = rule
        return named

    def _refuse_run_together(self, symbols: set[str]) -> None:
        """``2l1p`` would silently be a constant, and change the family."""
        joined = {a + b: f"{a}*{b}" for k in self.loops for q in self.momenta for a, b in ((k, q), (q, k))}
        for line, tree in enumerate(self.propagators, 1):
            for name in symbols.intersection(joined, syntax.names(tree)):
                with blame(self.sources[line - 1], self.subject(line)):
                    raise InputError(f"{name} looks like two momenta: write {joined[name]}, or rename the symbol")

    def _define_symbols(self, replaced: dict[str, Rule]) -> None:
        """A value may use other symbols that are set, in any order, and the old value of its own."""
        pending = dict(replaced)
        while pending:
            ready = [n for n, r in pending.items() if not (set(syntax.names(r.right)) - {n}) & set(pending)]
            if not ready:
                raise InputError(f"the values set for {' and '.join(pending)} depend on each other")
            for name in ready:
                with blame(None, f"the value set for {shorten(name)}"):
                    value = self.evaluator.scalar(pending.pop(name).right)
                self.evaluator.definitions[name] = {(): value} if value else {}

    def _define_momenta(self, removed: dict[str, Rule]) -> None:
        for name, rule in removed.items():
            with blame(rule.source, f"conservation, {shorten(name)}"):
                if {name, *syntax.names(rule.right)} & set(self.loops):
                    raise InputError("it must relate external momenta only")
                if (set(syntax.names(rule.right)) & set(removed)) - set(self.evaluator.definitions):
                    raise InputError("its right side must hold independent momenta only")
                self.evaluator.definitions[name] = self.evaluator.momentum(rule.right)
