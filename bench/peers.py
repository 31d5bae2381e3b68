"""Runs the NumPy and CVXOPT peer on windows that the benchmark hands over, as JSON on standard input."""
import json
import sys
import timeit

import numpy as np

sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
import reference


class GivenDraws:
    """Stands in for NumPy's generator, so that both sides resample the same weeks and must agree."""

    def __init__(self, counts):
        self.weeks = np.array([np.repeat(np.arange(len(row)), row) for row in counts])

    def integers(self, *_, **__):
        return self.weeks


def radius(returns, job):
    seconds = min(timeit.repeat(lambda: reference.radius(returns), number=1, repeat=3))
    return {"seconds": seconds, "answer": reference.radius(returns, rng=GivenDraws(job["counts"]))}


def limited(returns, job):
    held, cost = np.array(job["held"]), job["cost"]
    weights = reference.solve(returns, job["gamma"], job["theta"], tolerance=1e-9, lower=job["lower"], upper=job["upper"],
                              groups=job["groups"], held=held, cost=cost, turnover=job["turnover"])
    return {"answer": reference.objective(returns, weights, job["gamma"], job["theta"], held, cost)}


job = json.load(sys.stdin)
print(json.dumps({"radius": radius, "limited": limited}[job["task"]](np.ascontiguousarray(np.array(job["returns"]).T), job)))
