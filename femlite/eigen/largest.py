"""Lanczos' method as the production solver uses it: to full precision, and with no root missed.

`krylov.lanczos` is the classroom version, which records its steps.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import eigh_tridiagonal

from .. import _memory
from .._progress import progress
from .._types import Array

EPS = np.finfo(float).eps
_ODDS = 1e6  # against a search overlooking a root
_MOST_COPIES = 8


def largest(A: Callable[[Array], Array], n: int, k: int) -> Array:
    """Eigenvectors (n, k or a few more) for the k largest eigenvalues mu of a symmetric operator.

    One run finds only one copy of a repeated root. So runs follow in what is left of the space,
    until one finds nothing that is wanted.
    """
    random, mu, known = np.random.default_rng(0), np.empty(0), np.empty((0, n))
    while len(known) < n:
        more, Y = _run(A, random.standard_normal(n), mu, known, k)
        if not len(more):
            break
        mu, known = np.r_[mu, more], np.vstack([known, Y])
    order = np.argsort(-mu)
    return known[order[mu[order] > least_wanted(mu, k)]].T


def least_wanted(mu: Array, k: int, margin: float = 1e-6) -> float:
    """The roots above this are the k largest, and any within the margin of the k-th."""
    if len(mu) < k:
        return -np.inf
    kth = np.sort(mu)[-k]
    return kth - margin * abs(kth)


def _run(
    A: Callable[[Array], Array], q: Array, mu: Array, known: Array, k: int
) -> tuple[Array, Array]:
    """The wanted roots that can be reached from q, besides the ``known`` ones, and their vectors."""
    n, first = len(q), len(known)
    Q = _with_room(known, 2 * k + 40)  # the known vectors, and then the Lanczos vectors, as rows
    q = _cleared(q, known)
    q, due = q / np.linalg.norm(q), k - first
    alpha: list[float] = []
    beta: list[float] = []
    for m in progress(range(1, n - first + 1), "Lanczos steps", total=0):
        if first + m > len(Q):
            Q = _with_room(Q, len(Q) // 2)
        Q[first + m - 1] = q
        w = A(q)
        alpha.append(q @ w)
        w -= alpha[-1] * q + (beta[-1] * Q[first + m - 2] if beta else 0)
        w = _cleared(w, Q[: first + m])
        beta.append(float(np.linalg.norm(w)))
        exhausted = beta[-1] <= 10 * EPS * abs(alpha[-1]) or first + m == n
        if m >= due or exhausted:
            theta, S = eigh_tridiagonal(np.array(alpha), np.array(beta[:-1]))
            floor = least_wanted(np.r_[mu, theta], k)
            if np.count_nonzero(mu > floor) >= k + _MOST_COPIES:
                floor = least_wanted(np.r_[mu, theta], k, -1e-9)
            wanted, settled = theta > floor, beta[-1] * abs(S[-1]) <= EPS * abs(theta)
            if exhausted or (wanted.any() and settled[wanted].all()):
                break
            # A root above the floor would by now have grown by this product of ratios, from its
            # share of about 1 / sqrt(n) in the first q. It cannot grow beyond 1.
            if not wanted.any() and np.log((floor - theta) / beta + EPS).sum() > np.log(
                _ODDS * n**0.5
            ):
                break
            due = m + 1 + m // 40
        q = w / beta[-1]
    return theta[wanted], S[:, wanted].T @ Q[first : first + m]


def _cleared(w: Array, Q: Array) -> Array:
    """w without its part along the rows of Q. A sweep that removes much leaves round-off behind."""
    for _ in range(3):
        w = w - (parts := Q @ w) @ Q
        if parts @ parts <= w @ w:
            break
    return w


def _with_room(Q: Array, rows: int) -> Array:
    shape = len(Q) + rows, Q.shape[1]
    _memory.require(
        8 * shape[0] * shape[1], "Finding the modes", "Ask for fewer, or coarsen the mesh."
    )
    larger = np.empty(shape)
    larger[: len(Q)] = Q
    return larger
