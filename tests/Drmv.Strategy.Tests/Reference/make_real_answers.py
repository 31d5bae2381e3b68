#!/usr/bin/env python3
"""Writes the answers that the rules in ../shared/reference give on windows of the prices in ../shared/prices."""
import sys

import numpy as np

from make_answers import FOLDER, write

SHARED = FOLDER.resolve().parents[3] / "shared"
sys.path.append(str(SHARED / "reference"))
import reference
import rules


def cases():
    for file, day, weeks in [
        ("paper15-weekly.csv", "2022-04-01", 52), ("paper15-weekly.csv", "2008-10-10", 10), ("etf-weekly.csv", "2020-03-20", 52),
        ("industries-weekly.csv", "2000-03-10", 23), ("sp500-weekly.csv", "2009-03-13", 52), ("sp500-weekly.csv", "2024-06-28", 23),
    ]:
        window = reference.weekly_returns(SHARED / "prices" / file).loc[:day].tail(weeks).dropna(axis=1)
        returns, in_order = window.values, np.argsort(window.columns)
        problem = {"file": file, "asOf": day, "window": weeks}
        yield problem | {"model": "risk-parity", "weights": rules.risk_parity(returns)}
        yield problem | {"model": "hrp", "weights": rules.hrp(returns[:, in_order])[np.argsort(in_order)]}
        yield problem | {"meanRadius": rules.mean_radius(returns, resamples=100_000)}
        skipping = rules.skipping(returns, 4)
        for theta in (0, 0.0002):
            weights = reference.solve(skipping, 0.5, theta, tolerance=1e-10)
            objective = reference.objective(skipping, weights, 0.5, theta)
            yield problem | {"theta": theta, "gamma": 0.5, "skipWeeks": 4, "objective": objective, "weights": weights}


write("real-answers.json", cases())
