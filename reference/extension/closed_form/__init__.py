"""F in closed form, for f(S) = Σ c_A·[S ∩ A = ∅].

R(y) misses A with probability Π(1 − y_S) over the sets S that meet A, so F is the same sum with
these products in place of the brackets.
"""

from .evaluator import ClosedForm

__all__ = ["ClosedForm"]
