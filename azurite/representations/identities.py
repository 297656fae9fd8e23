"""Integration by parts on a maximal cut, and the critical points that it reduces to at large d.

Here a sector is the first ``lines`` rows of its forms, and positions count from 0.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from azurite.algebra.fields import Element, Polynomial, Ring
from azurite.algebra.operators import Operators
from azurite.family.forms import Forms
from azurite.representations.baikov import scalar_products


def polynomial_operators(ring: Ring, polynomial: Polynomial, exponent: Element) -> Operators:
    """The total derivatives of f^γ that keep γ: a·∇f + b f = 0 gives ∇·a - γ b = 0."""
    variables = range(ring.size)
    constraints = [*([ring.derivative(polynomial, j)] for j in variables), [polynomial]]
    fields = [[ring.one if j == k else ring.zero for j in variables] for k in range(ring.size + 1)]
    zeros = [ring.zero] * ring.size
    return Operators(ring, constraints, fields, [*zeros, ring.constant(-exponent)], [*zeros, ring.one])


def momentum_operators(forms: Forms, lines: int, dimension: Element, free: Sequence[int] = ()) -> Operators:
    """The derivatives ∂/∂l_a · q_b, constrained to raise no propagator but the ``free`` ones.

    They are the linear vector fields tangent to the Baikov polynomial, so their constraints have degree 1
    however many loops there are. The variables are the ``free`` denominators, then the numerators.
    """
    kept = [*free, *range(lines, len(forms.rows))]
    fixed = [i for i in range(lines) if i not in free]
    ring = Ring(forms.field, len(kept))
    values = dict(zip(kept, ring.gens))
    products = scalar_products(forms, ring, [values.get(i, ring.zero) for i in range(len(forms.rows))])
    constraints, fields, weights = [], [], []
    for a in range(forms.loops):
        flows = [[(c, x, ring.constant(x)) for c, x in enumerate(g[a]) if x] for g in forms.gradients]
        for b in range(forms.size):
            changes = [sum((x * products[c][b] for c, _, x in flow), ring.zero) for flow in flows]
            weight = dimension / 2 if a == b else forms.field.zero
            for i in fixed:
                for c, x, _ in flows[i]:
                    weight -= x * forms.expansions[c][b][i]
            constraints.append([changes[i] for i in fixed] or [ring.zero])
            fields.append([changes[j] for j in kept])
            weights.append(ring.constant(weight))
    slopes = [ring.one if a == b else ring.zero for a in range(forms.loops) for b in range(forms.size)]
    return Operators(ring, constraints, fields, weights, slopes)


def critical_equations(
    forms: Forms, lines: Sequence[int], regulators: Mapping[int, Element] | None = None
) -> tuple[Ring, list[Polynomial]]:
    """The critical points of G off G = 0, which are those of the Baikov polynomial on the cut as well.

    Variable i is the Feynman parameter x_i for a position in ``lines``, and the numerator z_i otherwise.
    The equations Σ_i x_i (∂D_i/∂l_a)·q_b = 2 δ_ab are bilinear in these, and exclude G = 0 by themselves.
    A line with a regulator ρ keeps its z_i too, as a further variable with x_i z_i = ρ.
    """
    regulators = regulators or {}
    size = len(forms.rows)
    ring = Ring(forms.field, size + len(regulators))
    values = [ring.zero if i in lines else ring.gens[i] for i in range(size)]
    equations = []
    for variable, (i, regulator) in zip(ring.gens[size:], regulators.items()):
        values[i] = variable
        equations.append(ring.gens[i] * variable - ring.constant(regulator))
    products = scalar_products(forms, ring, values)
    parameters = [ring.gens[i] for i in lines]
    for a in range(forms.loops):
        flow = [ring.combine(column, parameters) for column in zip(*(forms.gradients[i][a] for i in lines))]
        for b in range(forms.size):
            total = sum((x * products[c][b] for c, x in enumerate(flow) if x), ring.zero)
            equations.append(total - ring.one if a == b else total)
    return ring, equations


def polynomial_critical_equations(ring: Ring, polynomial: Polynomial) -> tuple[Ring, list[Polynomial]]:
    """∇f = 0 and w f = 1, in one more variable w: the same points by the definition."""
    wide = Ring(ring.field, ring.size + 1)
    lifted = wide.from_terms({(*e, 0): c for e, c in ring.terms(polynomial).items()})
    return wide, [*(wide.derivative(lifted, j) for j in range(ring.size)), wide.gens[-1] * lifted - wide.one]
