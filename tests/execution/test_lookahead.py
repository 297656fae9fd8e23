"""Work that runs ahead on idle cores, and what workers tell each other."""

import logging
import threading
import time
from contextlib import closing

import pytest
from support import ROOT
from worker_calls import PATIENCE, answer_once_the_other_is_ready, lent_cores, overheard, wait_for

import azurite
from azurite.counting import scheduler
from azurite.execution import lookahead, memory
from azurite.execution.lookahead import Lookahead, stop_if_abandoned
from azurite.execution.pool import LocalPool


@pytest.fixture
def ahead(monkeypatch):
    monkeypatch.setattr(lookahead, "_idle_cores", 1)
    with closing(Lookahead()) as own:
        yield own


def test_likely_work_runs_beside_the_wanted_one_and_only_once(ahead):
    both = threading.Barrier(2, timeout=PATIENCE)
    assert ahead.result("a", lambda: both.wait() * 0 + 1, {"b": lambda: both.wait() * 0 + 2}) == 1
    assert ahead.result("b", lambda: pytest.fail("done twice"), {}) == 2


def test_nothing_runs_ahead_without_an_idle_core(ahead):
    lookahead.lend_cores(0)
    ran = []
    ahead.result("a", lambda: time.sleep(0.2), {"b": lambda: ran.append("b")})
    assert ran == []


def test_work_that_is_no_longer_likely_is_given_up(ahead):
    started, ended = threading.Event(), threading.Event()

    def endless():
        started.set()
        try:
            while True:
                stop_if_abandoned()
        finally:
            ended.set()

    assert ahead.result("a", lambda: started.wait(PATIENCE), {"b": endless})
    assert ahead.result("c", lambda: ended.wait(PATIENCE), {})


def test_a_failure_shows_only_when_its_work_is_asked_for(ahead):
    failed = threading.Event()

    def failing():
        failed.set()
        raise ZeroDivisionError

    assert ahead.result("a", lambda: failed.wait(PATIENCE), {"b": failing})
    with pytest.raises(ZeroDivisionError):
        ahead.result("b", failing, {})


def test_the_last_busy_worker_gets_the_cores_of_the_others():
    with LocalPool(3, int) as pool:
        assert pool.submit(lent_cores).result()


def test_a_worker_learns_what_another_has_found():
    with LocalPool(2, int) as pool:
        wait_for(lambda: len(pool._workers) == 2)
        futures = pool.submit(overheard), pool.submit(answer_once_the_other_is_ready)
        assert [future.result() for future in futures] == [42, 42]


def test_the_steps_of_a_sector_do_not_depend_on_idle_cores(monkeypatch, caplog):
    family, found, threads = azurite.load(ROOT / "tests" / "data" / "master_above_a_gap.yaml"), [], []
    monkeypatch.setattr(scheduler, "_WORTH_A_THREAD", 0)
    monkeypatch.setattr(Lookahead, "_run", lambda *own, run=Lookahead._run: threads.append(run(*own)))
    for cores in (0, 3):
        monkeypatch.setattr(lookahead, "_idle_cores", cores)
        monkeypatch.setattr(memory, "_known", {})
        caplog.clear()
        with caplog.at_level(logging.INFO, "azurite"):
            found.append((azurite.analyze_sector(family, (1, 2, 5, 6, 7, 8, 9)).masters, caplog.messages))
        assert bool(threads) == bool(cores)
    assert found[0] == found[1]
    assert "regulated" in " ".join(found[0][1])
