"""Harrell's concordance, in O(n log n) time and linear memory."""

import numpy as np

from ..._core.arrays import FloatArray, IntArray
from ._risk_sets import RiskSets

# Up to here, looking at every pair is the quicker way.
_MOST_PAIRS_LISTED = 60_000


def concordance(sets: RiskSets, u: FloatArray, z: FloatArray) -> float:
    """The share of pairs, a failure and another row then at risk, that the scores put in order."""
    spans, weight, score = sets.spans, sets.weight, np.zeros(u.shape[1])
    # A matrix product may round identical rows differently.
    for coefficient, column in zip(z, u, strict=True):
        score += coefficient * column
    rank = np.unique(score, return_inverse=True)[1]
    own, own_weight = rank[spans.failing], weight[spans.failing]
    # Failures at one time are not compared, so a failing row leaves one slot early.
    leaves: IntArray = spans.stop - spans.event
    if len(own) * len(rank) <= _MOST_PAIRS_LISTED:
        paired = (spans.first <= spans.slot[:, None]) & (spans.slot[:, None] < leaves)
        ahead, level = paired & (rank < own[:, None]), paired & (rank == own[:, None])
        pairs = np.array([ahead @ weight + level @ weight / 2, paired @ weight])
    else:
        order, late = np.argsort(-leaves, kind="stable"), spans.late
        pairs = _compared(rank[order], weight[order], spans.beyond(leaves)[spans.slot], own)
        if len(late):
            pairs -= _compared(rank[late], weight[late], spans.not_entered[spans.slot], own)
    in_order, all_pairs = pairs @ own_weight
    return float(in_order / all_pairs) if all_pairs > 1e-12 * own_weight @ own_weight else np.nan


def _compared(rank: IntArray, weight: FloatArray, stop: IntArray, own: IntArray) -> FloatArray:
    """For each query, the weight of ``rank[:stop]`` below `own`, with ties halved; and all of it.

    This is a wavelet matrix. The rows are split by one bit of their rank at a time, from the
    highest, and each query follows the run of rows that share its bits so far.
    """
    start, lower = np.zeros(len(stop), dtype=np.intp), np.zeros(len(stop))
    zeros, running = np.zeros(len(rank) + 1, dtype=np.intp), np.zeros(len(rank) + 1)
    np.cumsum(weight, out=running[1:])
    whole = running[stop]
    for bit in reversed(range(int(max(rank.max(), own.max())).bit_length())):
        is_zero, above = rank & (1 << bit) == 0, own & (1 << bit) > 0
        np.cumsum(is_zero, out=zeros[1:])
        split = np.append(np.flatnonzero(is_zero), np.flatnonzero(~is_zero))
        rank, weight = rank[split], weight[split]
        np.cumsum(weight, out=running[1:])
        zero_start, zero_stop = zeros[start], zeros[stop]
        lower += above * (running[zero_stop] - running[zero_start])
        start = np.where(above, zeros[-1] + start - zero_start, zero_start)
        stop = np.where(above, zeros[-1] + stop - zero_stop, zero_stop)
    return np.array([lower + (running[stop] - running[start]) / 2, whole])
