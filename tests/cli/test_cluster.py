"""A Dask cluster that has no workers yet. All of it runs on loopback."""

import json
import subprocess

from distributed import LocalCluster
from support import CASES, COMMAND, EXPECTED


def test_a_cluster_without_workers_says_that_it_is_waiting():
    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0", "processes": False}
    with LocalCluster(n_workers=0, threads_per_worker=1, **local) as cluster:
        words = ["masters", str(CASES / "box.yaml"), "--scheduler", cluster.scheduler_address, "--format", "json"]
        with subprocess.Popen([*COMMAND, *words], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
            try:
                assert "has no workers; waiting" in process.stderr.readline()
                cluster.scale(1)
                out, _ = process.communicate(timeout=120)
            finally:
                process.kill()
    assert json.loads(out)["total"] == EXPECTED["box"]["total"]
