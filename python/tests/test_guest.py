"""gowci inside somebody's process. Whatever could hang or crash runs in another."""

import os
import pty
import subprocess
import termios

import pytest
from jupyter_client.manager import run_kernel

from support import PRELUDE, write_script


@pytest.mark.parametrize("method", ["fork", "forkserver", "spawn"])
def test_multiprocessing(isolated, method):
    isolated(f"""
        import multiprocessing
        want = both_tests()
        with multiprocessing.get_context("{method}").Pool(2) as pool:
            assert pool.map(both_tests, range(4)) == [want] * 4
    """)


def test_joblib(isolated):
    isolated("""
        from joblib import Parallel, delayed
        want = both_tests()
        for backend in "loky", "multiprocessing", "threading":
            calls = [delayed(both_tests)() for _ in range(4)]
            assert Parallel(2, backend=backend)(calls) == [want] * 4
    """)


FORKING = """
    def check_descendants(want, generations):
        if (child := os.fork()) == 0:
            try:
                assert both_tests() == want
                if generations > 1:
                    check_descendants(want, generations - 1)
                os._exit(0)
            finally:
                os._exit(1)
        assert os.waitpid(child, 0)[1] == 0
"""


@pytest.mark.parametrize(
    ("forks", "preparation"),
    [pytest.param(500, "", marks=pytest.mark.release), (20, ""), (20, "del os.memfd_create")],
)
def test_forks_during_another_threads_call(isolated, tmp_path, forks, preparation):
    (scratch := tmp_path / "scratch").mkdir()
    body = f"""
        {preparation}
        want, stop, seen = both_tests(), threading.Event(), set()
        def keep_busy():
            while not stop.is_set():
                seen.add(both_tests())
        (thread := threading.Thread(target=keep_busy, daemon=True)).start()
        for i in range({forks}):
            check_descendants(want, 4 if i % 50 == 0 else 1)
        stop.set()
        thread.join()
        assert seen == {{want}}
    """
    isolated(body, FORKING, env=os.environ | {"TMPDIR": str(scratch)})
    assert not list(scratch.iterdir())


def test_ctrl_c_in_every_phase_again_and_again(isolated):
    isolated("""
        want, rng = both_tests(), np.random.default_rng(1)
        large = rng.standard_normal((3000, 4000), dtype="f4")
        before = status("VmRSS")
        endless = [
            (delay, lambda: gowci.wci_sigclust(large, n_sim=10**6)) for delay in (0.01, 0.1, 0.5, 2)
        ] + [
            (0.2, lambda: gowci.wci_sigclust(X, n_sim=10**7, null="rotation", refine=True)),
            (0.2, lambda: gowci.wci_tree(large, n_sim=10**6)),
            (0.05, lambda: gowci.valley_tree(large, n_resamples=10**5)),
            (1, lambda: gowci.valley_tree(large[:, :10], n_resamples=10**5)),
            (0.2, lambda: gowci.compare_clusters(large, np.arange(3000) % 500)),
        ]
        for delay, call in endless * 2:
            threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT)).start()
            try:
                call()
                sys.exit("not interrupted")
            except KeyboardInterrupt:
                assert both_tests() == want
        busy = time.process_time()
        time.sleep(1)
        assert time.process_time() - busy < 0.5, "the workers are still running"
        assert status("VmRSS") < before + 60_000
    """)


def test_jupyter_shows_progress_and_can_be_interrupted():
    with run_kernel() as client:
        client.execute_interactive(f"{PRELUDE}\nwant = z_score()", timeout=120)
        for _ in range(2):
            interrupted = []

            def interrupt_at_the_bar(message, interrupted=interrupted):
                if " draws/s" in message["content"].get("text", "") and not interrupted:
                    interrupted.append(client.parent.interrupt_kernel())

            endless = "gowci.wci_sigclust(X, n_sim=10**7)"
            reply = client.execute_interactive(
                endless, timeout=120, output_hook=interrupt_at_the_bar, stop_on_error=False
            )
            assert reply["content"]["ename"] == "KeyboardInterrupt"
        reply = client.execute_interactive("assert z_score() == want", timeout=120)
        assert reply["content"]["status"] == "ok"


SLOW_CALL = """
    from concurrent.futures import ThreadPoolExecutor
    class Slow(ThreadPoolExecutor):
        def submit(self, *arguments):
            super().submit(time.sleep, 0.2)
            return super().submit(*arguments)
    gowci.wci_sigclust(X, executor=Slow(1), n_sim=4000, progress={!r})
"""


@pytest.mark.parametrize(
    ("progress", "terminal", "shown"),
    [("auto", True, True), ("auto", False, False), (True, False, True), (False, True, False)],
)
def test_where_progress_shows(tmp_path, progress, terminal, shown):
    reader, writer = pty.openpty() if terminal else os.pipe()
    if terminal:
        termios.tcsetwinsize(writer, (24, 80))
    command = write_script(tmp_path, SLOW_CALL.format(progress))
    subprocess.run(command, stderr=writer, timeout=120, check=True)
    os.write(writer, b"end")
    assert (b"draws" in os.read(reader, 1 << 16)) == shown
    os.close(reader)
    os.close(writer)


def test_huge_input_is_refused_before_it_is_copied(isolated):
    isolated("""
        import re, scipy.sparse
        side = 3_000_000
        for huge in (
            scipy.sparse.eye(side),
            np.broadcast_to(np.float32(1), (side, side)),
            np.broadcast_to(1.0, (side, side)),
        ):
            try:
                gowci.wci_sigclust(huge)
                sys.exit("not refused")
            except MemoryError as error:
                assert re.search(r"needs about .* GB.* only .*B is available; use", str(error))
    """)


def test_an_address_space_limit_is_respected(isolated):
    isolated("""
        import resource
        want = z_score()
        limit = status("VmSize") * 1024 + 2**30
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
        try:
            gowci.wci_sigclust(np.broadcast_to(np.arange(20000.0), (20000, 20000)))
            sys.exit("not refused")
        except MemoryError:
            assert z_score() == want
    """)


def test_memory_is_steady_and_given_back(isolated):
    isolated("""
        import polars as pl
        small = X[:10, :3]
        inputs = [small, pl.DataFrame(small)]
        def call(times):
            for i in range(times):
                gowci.wci_sigclust(inputs[i % 2], n_sim=2 + i % 50)
        call(2000)
        before = status("VmRSS")
        call(10_000)
        assert status("VmRSS") < before + 6_000
        gowci.wci_sigclust(np.random.default_rng(0).normal(size=(500_000, 40)), n_sim=2)
        assert status("VmHWM") > before + 300_000
        assert status("VmRSS") < before + 50_000
    """)


def test_a_fault_in_a_worker_is_an_error(isolated, tmp_path):
    isolated(f"""
        want = z_score()
        mapped = np.memmap("{tmp_path}/mapped", float, "w+", shape=(50, 3000))
        os.truncate(mapped.filename, 0)
        try:
            gowci.wci_sigclust(mapped)
            sys.exit("no error")
        except RuntimeError as error:
            assert "internal error" in str(error) and z_score() == want
    """)


def test_threads_share_the_library_and_the_gil_is_released(isolated):
    isolated("""
        from concurrent.futures import ThreadPoolExecutor
        with ThreadPoolExecutor(16) as pool:
            assert len(set(pool.map(z_score, range(200)))) == 1
        # Only releasing the GIL can now let this thread run while the other works.
        sys.setswitchinterval(1000)
        threading.Thread(target=lambda: gowci.wci_sigclust(X, n_sim=10**7), daemon=True).start()
        time.sleep(0.2)
        assert threading.active_count() == 2
    """)


def test_import_is_light_and_missing_extras_say_what_to_install(isolated):
    isolated("""
        assert not {"sklearn", "matplotlib", "pandas", "scipy"} & set(sys.modules)
        assert "libgowci" not in open("/proc/self/maps").read()
        sys.modules.update(sklearn=None, matplotlib=None, pandas=None)
        result = gowci.wci_sigclust(X)
        uses = [lambda: gowci.WCITree, result.plot, result.to_frame]
        for package, use in zip(["scikit-learn", "matplotlib", "pandas"], uses):
            try:
                use()
                sys.exit("no error")
            except ImportError as error:
                assert f"pip install {package}" in str(error)
    """)
