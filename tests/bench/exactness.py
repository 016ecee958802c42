"""What exactness costs: our continuous greedy on a cut, against the same in Python floats and the C++ example."""

import json
import shutil
import subprocess
import time
from heapq import heapify, heappop, heappush
from pathlib import Path

from instances import ranked_cuts

from reference import solve, to_json
from reference.algorithms.continuous_greedy import continuous_greedy
from reference.extension.closed_form import ClosedForm
from reference.rationals import exact
from reference.solving.planning import schedule_for

EXAMPLE = Path(__file__).parents[2] / "docs/examples/fast_cut.cpp"


def float_greedy(problem, Z, schedule):
    """The same short cuts as ours: gains kept between steps, and a lazy Split. It counts the parts."""
    index, rank, tails = problem.form.index, problem.rule.rank, 1 - 1 / schedule.steps
    sets, terms_of, neighbours, pick = index.sets, index.terms_of, index.neighbours, index.pick_terms
    worth, times, avoided_steps = [w / index.scale for w in index.worth], {}, schedule.avoided_steps
    alone = [sum(pick[u](worth)) for u in range(index.size)]
    for i in range(1, schedule.steps + 1):
        queue = [(-gain, u) for u, gain in enumerate(alone) if gain > 0 and not (i <= avoided_steps and Z >> u & 1)]
        heapify(queue)
        parts, picked, count = [0] * schedule.parts, {}, 0
        while queue and count < rank:
            bound, u = heappop(queue)
            j = next((j for j, part in enumerate(parts) if not part & neighbours[u]), None)
            if j is None:
                gains = [sum([worth[t] for t in terms_of[u] if not sets[t] & part]) for part in parts]
                j = gains.index(best := max(gains))
                if best < -bound:
                    if best > 0:
                        heappush(queue, (-best, u))
                    continue
            parts[j], count = parts[j] | 1 << u, count + 1
            picked.setdefault(j, []).append(u)
        touched = set()
        for j, elements in picked.items():
            times[parts[j]] = times.get(parts[j], 0) + 1
            touched |= (terms := set().union(*map(terms_of.__getitem__, elements)))
            for t in terms:
                worth[t] *= tails
        for u in set().union(*map(index.elements.__getitem__, touched)):
            alone[u] = sum(pick[u](worth))
    return times


def timed(function, *arguments, **options):
    started = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - started, result


def rows(scratch):
    program = scratch / "fast_cut"
    if compiler := shutil.which("g++"):
        subprocess.run([compiler, "-O2", "-std=c++17", "-o", program, EXAMPLE], check=True)
    for name, problem, ratio in ranked_cuts():
        schedule, (whole, result) = schedule_for(problem, ratio=ratio), timed(solve, problem, ratio=ratio)
        Z = problem.ground.mask(result.local_optimum)
        ours, _ = timed(continuous_greedy, problem.rule, problem.f, ClosedForm(problem.form), Z, schedule)
        floats, _ = timed(float_greedy, problem, Z, schedule)
        row = [name, f"{ours:.2f} s", f"{floats:.2f} s", f"{ours / floats:.1f}×", f"{whole:.2f} s"]
        if not compiler:
            yield [*row, "no compiler", ""]
            continue
        stated = {"parts": schedule.parts, "steps": schedule.steps, "search_eps": exact(schedule.search_eps)}
        request = {"id": 1, "operation": "trace", "instance": to_json(problem), "eps": exact(schedule.eps)}
        line = json.dumps(request | {"schedule": stated}) + "\n"
        native, _ = timed(subprocess.run, [program], input=line.encode(), stdout=subprocess.DEVNULL, check=True)
        yield [*row, f"{native:.2f} s", f"{whole / native:.0f}×"]
