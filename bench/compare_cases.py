"""What bench/compare runs. Every command is one that 1.0.0 knows, and is pinned to dates in the past."""
import dataclasses
import json
import shlex


@dataclasses.dataclass
class Case:
    name: str
    commands: list
    """Each program runs these in order, in its own copy of the case's folder."""
    files: dict = dataclasses.field(default_factory=dict)
    before: list = dataclasses.field(default_factory=list)
    """Only the released program runs these, before the folder is copied."""
    exit_code: object = 0
    """What the released program exits with, or None for anything."""
    environment: dict = dataclasses.field(default_factory=dict)
    """Only the new program gets these: settings that bring back a released rule."""


def settings(**keys):
    return {"appsettings.json": json.dumps({"Drmv": keys})}


def sets(*pairs):
    return " ".join(f"--set {pair}" for pair in pairs)


WEEK = "--as-of 2024-06-28"
YEAR = "--from 2022-01-01 --to 2022-12-31"
QUARTER = "--from 2023-01-01 --to 2023-03-31"
WHOLE = sets("Account:Shares=whole", "Account:Commission=1", "Account:MinTrade=50") + " --cash 20000"
NEXT_OPEN = sets("Account:Fill=next-open")
HOLDINGS = {"held.csv": "ticker,quantity\nDEMO-A,120\nDEMO-C,40\nDEMO-H,15\nCASH,2500\n"}
LIMITS = settings(Strategy={
    "MaxWeight": 0.2, "MinWeight": 0.01, "Bounds": {"DEMO-H": {"Max": 0.05}},
    "Groups": {"first": {"Tickers": ["DEMO-A", "DEMO-B", "DEMO-C"], "Min": 0.3, "Max": 0.4}}})
ANY_COMMISSION = {"Drmv__Account__MaxCommissionShare": "1"}
EXPORTS = ["export decisions", "export fills", "export equity --json"]


def demo_cases():
    allocate, backtest = f"allocate {WEEK} --json", f"backtest {YEAR} --json"
    return [
        Case("allocate/models", [f"{allocate} --model {model}" for model in ("drmv", "mv", "odm", "two-stage", "min-variance", "equal")]),
        Case("allocate/radius", [
            f"{allocate} --preset steady", f"{allocate} --theta 0.0001 --gamma 3 --window 60",
            f"{allocate} " + sets(*(f"Strategy:Bootstrap:{key}" for key in ("Quantile=0.9", "Scale=0.5", "Seed=7", "Resamples=500")))]),
        Case("allocate/floor", [f"{allocate} --theta 0.00001 " + sets("Strategy:ReturnFloor=0.008")]),
        Case("allocate/limits", [allocate, f"allocate {WEEK} --csv"], LIMITS),
        Case("allocate/positions", [f"{allocate} " + sets("Strategy:MaxPositions=4")]),
        Case("allocate/holdings", [
            f"{allocate} --holdings held.csv " + sets("Strategy:MaxTurnover=0.2", "Strategy:TradePenaltyBps=5"),
            f"{allocate} --holdings held.csv {WHOLE}", f"allocate {WEEK} --holdings held.csv --csv"], HOLDINGS),
        Case("backtest/models", [f"{backtest} --compare all --out tables " + sets("RiskFreeRate=0.02")]),
        Case("backtest/steady", ["backtest --from 2015-01-01 --to 2024-12-31 --json --preset steady --cost-bps 20"]),
        Case("backtest/limits", [f"{backtest} " + sets("Strategy:MaxTurnover=0.05", "Strategy:RebalanceWeeks=4")], LIMITS),
        Case("backtest/floor", [f"{backtest} --theta 0.00001 " + sets("Strategy:ReturnFloor=0.004")]),
        Case("backtest/next-open", [f"{backtest} --out tables {NEXT_OPEN} " + sets("Account:Commission=2", "Account:MinTrade=200")]),
        Case("backtest/whole-shares", [f"backtest {QUARTER} --json --out tables {WHOLE} {fill}" for fill in ("", NEXT_OPEN)],
             environment=ANY_COMMISSION),
        Case("plan", [f"plan --periods 4 {WEEK} --json", f"plan --periods 2 {WEEK} --json --model mv " + sets("Strategy:MaxTurnover=0.1")]),
        Case("sweep", [
            f"sweep {QUARTER} --json --vary Gamma=0.05,1 --vary Theta=-30%,+30%",
            f"sweep {QUARTER} --json --vary Window=10,-20% --vary CostBps=0,50",
            f"sweep --periods 3 {WEEK} --json --vary Gamma=-20%,+20%"]),
        Case("prices", [f"prices {YEAR} --json", f"prices {QUARTER} --csv --tickers DEMO-A,DEMO-K"]),
        Case("init", ["init --json", allocate]),
        Case("init/released-file", [allocate], before=["init"]),
    ]


def store_cases():
    def weeks(*days):
        return [f"rebalance --as-of 2024-{day} --json" for day in days]

    history = [*weeks("05-03", "05-10"), "deposit 5000", *weeks("05-17"), "withdraw 12000", *weeks("05-31")]
    going_on = ["verify --json", "status --json", *weeks("05-31", "06-07"), "withdraw 700 --json", *weeks("06-21"), *EXPORTS, "verify --json"]
    several = settings(Portfolios={
        "default": {},
        "whole": {"Account": {"Shares": "whole", "Commission": 1, "Cash": 20000, "Fill": "next-open"}},
        "calm": {"Strategy": {"Preset": "steady", "RebalanceWeeks": 2, "MaxWeight": 0.15}}})
    return [
        Case("store/new", [
            f"rebalance {WEEK} --dry-run --json", *weeks("05-03"), "deposit 250.5 --json", *weeks("05-10"),
            "report account.html --json", "export fills --json", "verify --json"]),
        Case("store/released", going_on, settings(Account={"Fill": "next-open"}), history),
        Case("store/released-portfolios", [*weeks("05-17", "05-24"), "status --json", "export fills --portfolio whole", "verify --json"],
             several, [*weeks("05-03"), "withdraw 3000 --portfolio whole", *weeks("05-10")], environment=ANY_COMMISSION),
    ]


def bad_input_cases():
    allocate = f"allocate {WEEK} --json"
    return [
        Case("bad/usage", [
            "alocate --json", "allocate --as-of yesterday --json", "backtest --from 2023-01-01 --to 2022-01-01 --json",
            f"{allocate} --gamma=-1 --set Strategy:Windw=5", f"{allocate} --set Strategy:MaxWeight=0.01",
            f"{allocate} --set Strategy:Bounds:NOPE:Max=0.1", f"{allocate} --config missing.json", "sweep --vary Colour=1,2 --json"], exit_code=2),
        Case("bad/data", [f"{allocate} --tickers DEMO-A,NOPE", "allocate --json --prices short.csv", "prices --json --prices text.csv"], {
            "short.csv": "Date,A,B\n2024-01-05,10,20\n2024-01-12,11,21\n2024-01-19,12,19\n", "text.csv": "not,a\nprice,file\n"}, exit_code=3),
        Case("bad/floor", [f"{allocate} --set Strategy:ReturnFloor=0.5"], exit_code=4),
        Case("bad/store", ["verify --json", "status --json --store text.db"], {"text.db": "not a database\n" * 100}, exit_code=5),
    ]


def shared_cases(shared):
    def prices(name):
        return "--prices " + shlex.quote(str(shared / name))

    paper = prices("prices/paper15-weekly.csv")
    return [
        Case("real/paper", [
            f"backtest {paper} --from 2018-01-01 --to 2022-12-31 --compare all --json", f"plan {paper} --periods 8 {WEEK} --json",
            f"backtest {prices('prices/paper15-daily')} --from 2020-01-01 --to 2020-12-31 --json"]),
        Case("real/sp500", [f"allocate {prices('prices/sp500-weekly.csv')} --as-of 2009-03-06 --json"]),
        Case("real/sp500-replay", [f"backtest {prices('prices/sp500-weekly.csv')} --from 2007-01-05 --to 2010-12-31 --json"]),
        Case("real/funds", [f"backtest {prices('prices/etf-weekly.csv')} {YEAR} --preset steady --json"]),
        Case("real/as-saved", [f"prices --json {prices('as-saved/' + name)}" for name in (
            "yahoo-VOO.csv", "investing-weekly-SP500.csv", "long-yfinance-daily.csv", "european-semicolon-nasdaq-nordic-FSKRS.csv")], exit_code=None),
    ]


def all_cases(shared):
    return demo_cases() + store_cases() + bad_input_cases() + (shared_cases(shared) if shared.is_dir() else [])
