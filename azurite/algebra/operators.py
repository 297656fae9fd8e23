"""First-order differential operators: the form in which every kind of identity is written."""

from collections.abc import Sequence
from dataclasses import dataclass

from azurite.algebra.fields import Polynomial, Ring


@dataclass(frozen=True)
class Operators:
    """Polynomials c_k with Σ_k c_k constraints[k] = 0 give the identity

        Σ_k (Σ_j fields[k][j] ∂c_k/∂v_j + weights[k] c_k) = 0

    among the integrals of the monomials in the variables v_j of ``ring``. Only the weights depend on the
    dimension d, and ``slopes`` is proportional to their derivative in it.
    """

    ring: Ring
    constraints: Sequence[Sequence[Polynomial]]
    fields: Sequence[Sequence[Polynomial]]
    weights: Sequence[Polynomial]
    slopes: Sequence[Polynomial]
