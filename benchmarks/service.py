"""The service on loopback: the cost of HTTP, and twenty clients at once.

    python -m benchmarks.service [SECONDS]

Exits with status 1 if a target is missed.
"""

import os

# One thread, as in the server's workers.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import http.client
import io
import json
import random
import sys
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from statistics import median, quantiles
from urllib.parse import urlsplit

import psutil
from pypdf import PdfReader

from seiscode.inputs.building_file import read_building
from seiscode.inputs.source import Source
from seiscode.jobs.design.report.data import results_data
from seiscode.jobs.design.run import run_design
from seiscode.report.json_data import render_json
from tests.buildings import storey_building
from tests.service.serving import serving

WORKERS = 2
PAIRS = 200
CLIENTS = 20
SHARE_OF_PDFS = 0.1
PAUSE_S = 0.25
MOST_REQUESTS_EACH = 2000
MOST_RATIO = 2.0
MOST_GROWTH = 0.10
CHECK, PDF = "/api/v1/check", "/api/v1/design?format=pdf"


def body_of(client):
    """Each client has its own weights, so that another's answer would be seen."""
    keys = storey_building([3000 + 10 * client] * 15, [1.2e6 - 4e4 * i for i in range(15)])
    return json.dumps(keys).encode()


def in_process(body):
    return render_json(results_data(run_design(read_building(Source("building.json", body)))))


def connect(server):
    address = urlsplit(server.url)
    return http.client.HTTPConnection(address.hostname, address.port, timeout=300)


def post(connection, path, body):
    connection.request("POST", path, body, {"Content-Type": "application/json"})
    reply = connection.getresponse()
    return reply, reply.read()


def timed(work, *arguments):
    start_s = time.perf_counter()
    return work(*arguments), time.perf_counter() - start_s


def one_check(server):
    body, connection = body_of(0), connect(server)
    here_s, there_s = [], []
    for _ in range(PAIRS):
        expected, seconds = timed(in_process, body)
        here_s.append(seconds)
        (_, answer), seconds = timed(post, connection, CHECK, body)
        there_s.append(seconds)
        assert answer == expected
    here, there = median(here_s), median(there_s)
    print(f"15 storeys: {1000 * here:.1f} ms in process, {1000 * there:.1f} ms over HTTP")
    print(f"Ratio: {there / here:.2f} (target: at most {MOST_RATIO:g})")
    return there / here <= MOST_RATIO


def client(server, number, expected, until_s):
    """Each request's path, outcome and time. PDFs are kept, to be read afterwards."""
    body, connection, chance = body_of(number), connect(server), random.Random(number)
    outcomes = []
    while time.monotonic() < until_s and len(outcomes) < MOST_REQUESTS_EACH:
        path = PDF if chance.random() < SHARE_OF_PDFS else CHECK
        (reply, answer), seconds = timed(post, connection, path, body)
        if reply.status == 503 and reply.getheader("Retry-After"):
            outcome = "503"
        elif reply.status == 200 and path == PDF:
            outcome = answer
        else:
            outcome = "right" if answer == expected else "wrong"
        outcomes.append((path, outcome, seconds))
        time.sleep(chance.uniform(0, 2 * PAUSE_S))
    return outcomes


def judged(pdf, expected):
    weight = f"{json.loads(expected)['seismic_weight_kN']:.1f} kN"
    return "right" if weight in PdfReader(io.BytesIO(pdf)).pages[0].extract_text() else "wrong"


def memory_mb(server):
    processes = [psutil.Process(server.process.pid), *server.workers()]
    return sum(process.memory_info().rss for process in processes) / 1e6


def crowd(server, duration_s):
    expected = [in_process(body_of(number)) for number in range(CLIENTS)]
    with ThreadPoolExecutor(CLIENTS) as threads:
        # Each worker's first PDF loads fonts and fills caches, which is not growth.
        list(threads.map(lambda _: post(connect(server), PDF, body_of(0)), range(WORKERS)))
        until_s, samples = time.monotonic() + duration_s, []
        running = [threads.submit(client, server, n, expected[n], until_s) for n in range(CLIENTS)]
        while time.monotonic() < until_s:
            samples.append(memory_mb(server))
            time.sleep(duration_s / 60)
    times = defaultdict(list)
    for future, right in zip(running, expected, strict=True):
        for path, outcome, seconds in future.result():
            times[path, judged(outcome, right) if isinstance(outcome, bytes) else outcome] += [
                seconds
            ]
    print(f"\n{CLIENTS} clients for {duration_s:g} s:")
    for (path, outcome), seconds in sorted(times.items()):
        slow = quantiles(seconds, n=20)[-1] if len(seconds) >= 20 else max(seconds)
        spread = f"median {1000 * median(seconds):.0f} ms, 95 % within {1000 * slow:.0f} ms"
        print(f"  {path:27}{len(seconds):5} {outcome:6}{spread}")
    third = len(samples) // 3
    first, middle, last = (median(samples[i * third : (i + 1) * third]) for i in range(3))
    print(f"Memory of all processes, by thirds: {first:.0f}, {middle:.0f}, {last:.0f} MB")
    print(f"Growth: {last / first - 1:+.1%} (target: at most {MOST_GROWTH:.0%})")
    all_right = all(outcome != "wrong" for _, outcome in times) and (PDF, "right") in times
    return all_right and last / first - 1 <= MOST_GROWTH


def main():
    duration_s = min(float(sys.argv[1]), 600) if sys.argv[1:] else 60
    with serving("--workers", str(WORKERS)) as server:
        server.wait_until_warm()
        met = [one_check(server), crowd(server, duration_s)]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
