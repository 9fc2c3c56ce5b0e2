"""Novelty as Umwelt defines it, for pymdp, so that the two sides' curves can be compared.

pymdp weighs each count by a product of marginals. These weigh it by the joint, which costs no more.
"""

from typing import Any

from jax import Array
from pymdp import control
from pymdp.maths import factor_dot, spm_wnorm


def _by_column(counts: Array) -> Array:
    weights: Array = (spm_wnorm(counts) * counts).sum(axis=0) / counts.sum(axis=0)
    return weights


def _of_a(counts: list[Array | None], _: Any, qs: list[Array], given: list[list[int]]) -> Any:
    return sum(
        factor_dot(_by_column(table), [qs[f] for f in factors])
        for table, factors in zip(counts, given, strict=True)
        if table is not None
    )


def _of_b(
    counts: list[Array], _: Any, qs: list[Array], given: list[list[int]], controls: Array
) -> Any:
    # The workloads learn only the first factor's B.
    return factor_dot(_by_column(counts[0])[..., controls[0]], [qs[f] for f in given[0]])


def install() -> None:
    control.calc_negative_pA_info_gain = _of_a
    control.calc_negative_pB_info_gain = _of_b
