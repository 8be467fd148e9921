from benchmarks.harness import ONE_BY_ONE, Run, report
from benchmarks.suites import AUTO, references


def run(file, method, share, seconds, count=None):
    costs = dict(list(references()[file].items())[:count])
    return Run(file, method, 2, {n: c * share for n, c in costs.items()}, 0, seconds, seconds, 300)


def test_the_table_sets_a_harness_against_the_small_one_and_the_reference():
    runs = [
        run("harness-1000", AUTO, 0.9, 150),
        run("harness-1000", ONE_BY_ONE, 0.95, 50, count=900),
        run("harness-40", AUTO, 0.9, 4),
    ]
    large, plain = ([c.strip() for c in line.split("|")] for line in report(runs).split("\n")[3:5])
    assert large[4:10] == [
        "1000/1000",
        "-10.00 %",
        "-10.00 %",
        "150 s",
        "150 ms, 150 ms",
        "1.50×, 1.50×",
    ]
    costs = list(references()["harness-1000"].values())
    assert plain[4:7] == ["900/1000", f"{-5 * sum(costs[:900]) / sum(costs):.2f} %", "-5.00 %"]
