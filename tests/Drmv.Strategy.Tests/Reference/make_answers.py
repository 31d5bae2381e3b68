#!/usr/bin/env python3
"""Writes made-up prices, and the answers that CVXOPT and SciPy give to problems cut from them.

The tests compare Drmv with these answers, and never run this script. It needs NumPy, SciPy and CVXOPT, and shares no code
with Drmv. Returns are weeks by assets.
"""
import itertools
import json
from pathlib import Path

import numpy as np
from cvxopt import matrix, solvers
from scipy.cluster import hierarchy

FOLDER = Path(__file__).parent
ASSETS, WEEKS = 60, 80
TICKERS = [f"S{i:02}" for i in range(ASSETS)]
FRIDAYS = [str(np.datetime64("2021-01-01") + 7 * week) for week in range(WEEKS + 1)]
random = np.random.RandomState(2023)


def make_prices():
    """A market, five sectors and fat tails."""
    market = 0.02 * random.standard_t(5, (WEEKS, 1)) * random.uniform(0.1, 1.3, ASSETS)
    sectors = 0.015 * random.standard_normal((WEEKS, 5))[:, np.arange(ASSETS) % 5]
    own = random.standard_t(4, (WEEKS, ASSETS)) * random.uniform(0.005, 0.03, ASSETS)
    growth = np.vstack([np.zeros(ASSETS), 0.002 + market + sectors + own])
    return np.round(50 * np.exp(growth.cumsum(axis=0)), 2)


def spread(returns):
    return (returns - returns.mean(axis=0)) / np.sqrt(len(returns))


def minimise(cost, rows, limits, cones, budget, total):
    """The v with the least cost'v, where rows·v ≤ limits, budget·v = total, and each cone·v starts with a bound on the rest's length."""
    g = np.vstack([rows] + [-cone for cone in cones])
    h = np.r_[limits, np.zeros(len(g) - len(limits))]
    sizes = {"l": len(limits), "q": [len(cone) for cone in cones], "s": []}
    for tolerance in (1e-11, 1e-10, 1e-9):
        options = {"show_progress": False, "abstol": tolerance, "reltol": tolerance, "feastol": tolerance, "refinement": 3}
        try:
            found = solvers.conelp(matrix(cost), matrix(g), matrix(h), sizes, matrix(budget), matrix(total), options=options)
        except (ValueError, ArithmeticError):
            continue
        if found["status"] == "optimal":
            return np.ravel(found["x"])
    raise ArithmeticError("CVXOPT found no optimum")


def solve(returns, theta=0, gamma=0.15, returnFloor=None, skipWeeks=0, minWeight=0, maxWeight=1, groups=(), held=None,
          maxTurnover=None, tradePenaltyBps=0, seeks_return=True):
    """The unknowns are the weights, the sizes of the trades, the standard deviation and the weights' length."""
    n = returns.shape[1]
    unknowns = np.eye(2 * n + 2)
    x, traded, std, length = unknowns[:n], unknowns[n:-2], unknowns[-2], unknowns[-1]
    worst_std = std + np.sqrt(theta) * length
    worst_mean = returns[: len(returns) - skipWeeks].mean(axis=0) @ x - np.sqrt(theta) * length
    cost = gamma * worst_std - worst_mean if returnFloor is None and seeks_return else worst_std
    cost = cost + tradePenaltyBps / 1e4 * traded.sum(axis=0)
    start = np.zeros(n) if held is None else np.array(held)
    at_most = [(x, maxWeight), (-x, -minWeight), (x - traded, start), (-x - traded, -start), (traded, 2), (std, 9), (length, 2)]
    for group in groups:
        members = x[[TICKERS.index(ticker) for ticker in group["tickers"]]].sum(axis=0)
        at_most += [(members, group["max"]), (-members, -group["min"])]
    if maxTurnover is not None:
        at_most.append((traded.sum(axis=0) / 2, maxTurnover))
    if returnFloor is not None:
        at_most.append((-worst_mean, -returnFloor))
    limits = np.concatenate([np.broadcast_to(limit, len(np.atleast_2d(row))) for row, limit in at_most]).astype(float)
    cones = [np.vstack([std, spread(returns) @ x]), np.vstack([length, x])]
    v = minimise(cost, np.vstack([row for row, _ in at_most]), limits, cones, x.sum(axis=0)[None], 1.0)
    return {"objective": cost @ v, "weights": v[:n]}


def best_names(returns, maxPositions, **options):
    """Tries every choice of names."""
    answers = []
    for names in map(list, itertools.combinations(range(returns.shape[1]), maxPositions)):
        answer, weights = solve(returns[:, names], **options), np.zeros(returns.shape[1])
        weights[names] = answer["weights"]
        answers.append(answer | {"weights": weights})
    return min(answers, key=lambda answer: answer["objective"])


def plan(windows, theta, gamma):
    """All periods in one program. Each has its amounts of money, their standard deviation and their length."""
    n = windows[0].shape[1]
    periods = np.split(np.eye(len(windows) * (n + 2)), len(windows))
    cost, carried, budget, cones = 0, 0, [], []
    for returns, own in zip(windows, periods):
        budget.append(own[:n].sum(axis=0) - carried)
        carried = (1 + returns.mean(axis=0)) @ own[:n]
        cost = cost + gamma * own[n] + (1 + gamma) * np.sqrt(theta) * own[n + 1] - carried
        cones += [np.vstack([own[n], spread(returns) @ own[:n]]), np.vstack([own[n + 1], own[:n]])]
    amounts = np.vstack([own[:n] for own in periods])
    v = minimise(cost, -amounts, np.zeros(len(amounts)), cones, np.array(budget), np.eye(len(windows))[0])
    return {"objective": cost @ v, "finalWealth": carried @ v, "weights": [own[:n] @ v / (own[:n] @ v).sum() for own in periods]}


def odm(returns, held):
    def fit(weeks, rate):
        shifted = weeks - (1 - rate) * (weeks @ held)[:, None]
        return solve(shifted, seeks_return=False) if rate > 0 else {"objective": 0, "weights": held}

    def held_out_variance(rate):
        folds = np.array_split(np.arange(len(returns)), 10)
        return np.concatenate([returns[fold] @ fit(np.delete(returns, fold, axis=0), rate)["weights"] for fold in folds]).var()

    return fit(returns, min([0, 0.005, 0.01, 0.025, 0.05, 0.1], key=held_out_variance))


def risk_parity(returns):
    """Equal shares of the variance are where ½y'Sy − Σ ln y is least."""
    s = np.cov(returns.T, bias=True)
    s = (0.9 * s + 0.1 * np.diag(np.diag(s))) / s.mean()

    def value(y=None, z=None):
        if y is None:
            return 0, matrix(np.ones(len(s)))
        y = np.ravel(y)
        if y.min() <= 0:
            return None
        first = matrix(y @ s @ y / 2 - np.log(y).sum()), matrix((s @ y - 1 / y)[None])
        return first if z is None else (*first, matrix(z[0] * (s + np.diag(y**-2))))

    y = np.ravel(solvers.cp(value, options={"show_progress": False, "abstol": 1e-11, "reltol": 1e-12, "feastol": 1e-11})["x"])
    assert np.allclose(y * (s @ y), 1, rtol=1e-9)
    return {"weights": y / y.sum()}


def hrp(returns):
    correlations = np.corrcoef(returns.T)[np.triu_indices(returns.shape[1], 1)]
    order = hierarchy.to_tree(hierarchy.single(np.sqrt((1 - correlations) / 2))).pre_order()

    def precision(assets):
        return 1 / np.average(returns[:, assets], axis=1, weights=1 / returns[:, assets].var(axis=0)).var()

    def divide(assets):
        if len(assets) == 1:
            return np.eye(returns.shape[1])[assets[0]]
        halves = assets[: len(assets) // 2], assets[len(assets) // 2:]
        return np.average([divide(half) for half in halves], axis=0, weights=[precision(half) for half in halves])

    return {"weights": divide(order)}


def radii(returns):
    """The 95% radius of each method, from 40,000 resamples."""
    by_sorting, by_means = [], []
    for _ in range(40_000):
        resample = returns[random.randint(len(returns), size=len(returns))]
        by_sorting.append(np.mean((np.sort(resample, axis=0) - np.sort(returns, axis=0)) ** 2))
        by_means.append(np.sum((resample.mean(axis=0) - returns.mean(axis=0)) ** 2))
    return {"paperRadius": np.quantile(by_sorting, 0.95), "meanRadius": np.quantile(by_means, 0.95)}


def cases(history):
    for n, weeks, last in [(6, 23, 80), (15, 52, 66), (60, 23, 45), (60, 8, 30)]:
        returns = history[last - weeks: last, :n]
        problem = {"file": "made-up-prices.csv", "asOf": FRIDAYS[last], "window": weeks, "tickers": TICKERS[:n]}
        held = random.randint(1, 10, n)
        held = held / held.sum()
        groups = [{"tickers": TICKERS[: n // 2], "min": 0, "max": 0.3}, {"tickers": TICKERS[1:n:3], "min": 0.5, "max": 1}]
        floor = round(-solve(returns, theta=0.0005, gamma=0)["objective"] - 0.001, 5)
        for options in [
            {"theta": 0, "gamma": 0.15}, {"theta": 0, "gamma": 5}, {"theta": 1e-7, "gamma": 1}, {"theta": 0.001, "gamma": 0},
            {"theta": 0.001, "gamma": 0.15}, {"theta": 0.02, "gamma": 3}, {"theta": 0.0005, "gamma": 1, "returnFloor": floor},
            {"theta": 0.0002, "gamma": 0.15, "minWeight": 0.3 / n, "maxWeight": 2 / n},
            {"theta": 0.0002, "gamma": 0.5, "groups": groups},
            {"theta": 0.0002, "gamma": 0.15, "held": held, "maxTurnover": 0.1},
            {"theta": 0.0002, "gamma": 0.5, "held": held, "tradePenaltyBps": 20, "skipWeeks": 4},
            {"theta": 0.0001, "gamma": 1, "held": held, "tradePenaltyBps": 10, "maxTurnover": 0.45, "maxWeight": 3 / n, "groups": groups},
        ]:
            yield problem | options | solve(returns, **options)
        yield problem | {"model": "min-variance"} | solve(returns, seeks_return=False)
        yield problem | {"model": "risk-parity"} | risk_parity(returns)
        yield problem | {"model": "hrp"} | hrp(returns)
        yield problem | radii(returns)
        if n < weeks:
            yield problem | {"model": "odm", "held": held} | odm(returns, held)
        if n <= 8:
            options = {"theta": 0.0005, "gamma": 0.5, "maxPositions": 3}
            yield problem | options | best_names(returns, **options)
        if 3 * weeks <= last:
            windows = np.split(history[last - 3 * weeks: last, :n], 3)
            yield problem | {"theta": 0.001, "gamma": 0.15, "periods": 3} | plan(windows, 0.001, 0.15)


def write(name, answers):
    def rounded(answer):
        return answer | {"weights": np.round(answer["weights"], 9) + 0.0} if "weights" in answer else answer

    lines = [json.dumps(rounded(answer), default=np.ndarray.tolist, separators=(",", ":")) for answer in answers]
    (FOLDER / name).write_text("[\n" + ",\n".join(lines) + "\n]\n")


if __name__ == "__main__":
    prices = make_prices()
    table = [["Date", *TICKERS]] + [[friday, *(f"{price:.2f}" for price in row)] for friday, row in zip(FRIDAYS, prices)]
    (FOLDER / "made-up-prices.csv").write_text("".join(",".join(row) + "\n" for row in table))
    write("made-up-answers.json", cases(prices[1:] / prices[:-1] - 1))
