import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import sidelobe as sl
from sidelobe import _process

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")
HOURS_OF_WORK = np.random.default_rng(1).choice(np.array([-1, 1], np.int8), (64, 4001))


def long_call(progress, **keywords):
    return sl.verify(HOURS_OF_WORK, "peak(L, L) <= 999", progress=progress, **keywords)


def peak(n):
    return sl.verify("gold", "peak(L) <= L", n=n)[0].peak


def has_ended(pid):
    for _ in range(600):
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout
        if state.strip() == "" or state.strip().startswith("Z"):
            return True
        time.sleep(0.1)
    return False


def test_threads_share_one_process_and_get_their_own_answers():
    pid = _process.current().pid
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(lambda k: sl.verify([k, 1, 0], "aperiodic-peak(L) <= 99")[0].peak, range(-40, -1)))
    assert found == list(range(40, 1, -1))
    assert _process.current().pid == pid


@posix
def test_ctrl_c_cancels_the_job_and_leaves_the_process_usable(tmp_path):
    # A shell starts a background job with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    pid, store = _process.current().pid, tmp_path / "lab.db"
    with pytest.raises(KeyboardInterrupt):
        long_call(lambda _: signal.raise_signal(signal.SIGINT), store=store)
    words = ["jobs", "--json", "--store", str(store)]
    for _ in range(600):
        states = [reply["line"]["state"] for reply in _process.current().call({"words": words}, {}) if "line" in reply]
        if states == ["cancelled"]:
            break
        time.sleep(0.1)
    assert states == ["cancelled"]
    assert (peak(5), _process.current().pid) == (9, pid)


@posix
def test_a_call_says_that_the_process_died_and_the_next_starts_another():
    pid = _process.current().pid
    with pytest.raises(sl.Unfinished, match="died"):
        long_call(lambda _: os.kill(pid, signal.SIGKILL) if _process._current.is_alive else None)
    assert peak(5) == 9
    assert _process.current().pid != pid


@posix
@pytest.mark.filterwarnings("ignore:.*fork.*")
def test_forked_children_have_processes_of_their_own():
    assert peak(5) == 9
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(peak, [5, 7, 6]) == [9, 17, 17]
    assert peak(7) == 17


@posix
@pytest.mark.parametrize("ending", ["", "os.kill(os.getpid(), 9)"])
def test_the_process_ends_with_the_interpreter(ending):
    script = f"import os, sidelobe; print(sidelobe._process.current().pid, flush=True); {ending}"
    assert has_ended(int(subprocess.run([sys.executable, "-c", script], stdout=subprocess.PIPE).stdout))


@pytest.mark.parametrize("words", [["serve"], ["silo"], ["verify", "-", "--claim", "perfect"]])
def test_no_call_opens_a_port_or_takes_the_protocols_input(words):
    assert list(_process.current().call({"words": words}, {}))[-1]["exit"] == 2


@pytest.mark.parametrize(
    ("options", "code", "lengths"),
    [
        ("N=3,4,5 --keep holds", 1, [4]),
        ("N=3,4,5 --keep refuted", 1, [3, 5]),
        ("N=3,4,5 --keep holds --first", 0, [4]),
        ("N=3,5 --keep holds --first", 1, []),
        ("N=4 --keep refuted", 0, []),
    ],
)
@pytest.mark.parametrize("stores", [False, True])
def test_records_that_are_not_kept_count_towards_the_exit_code(options, code, lengths, stores, tmp_path):
    words = ["verify", "barker", *options.split(), "--claim", "perfect", "--json", "--store", str(tmp_path / "lab.db")]
    replies = list(_process.current().call({"words": words, "store": stores}, {}))
    assert [reply["line"]["length"] for reply in replies if "line" in reply] == lengths
    assert replies[-1]["exit"] == code
