import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import gowci


class Recording(ThreadPoolExecutor):
    def __init__(self):
        super().__init__(2)
        self.requests = []

    def submit(self, function, request, n_threads):
        self.requests.append(request)
        return super().submit(function, request, n_threads)


@pytest.mark.parametrize("null", ["auto", "rotation"])
def test_workers_get_no_data_and_change_nothing(null):
    X = np.random.default_rng(0).normal(size=(2000, 3))
    X[:500] += 9
    with Recording() as executor:
        for function in gowci.wci_sigclust, gowci.wci_tree:
            local, remote = (
                function(X, null=null, n_sim=150, random_state=1, executor=where)
                for where in (None, executor)
            )
            assert remote.to_frame().equals(local.to_frame())
    assert 0 < max(map(len, executor.requests)) < 500


def test_a_workers_error_reaches_the_caller(tall):
    class Failing(ThreadPoolExecutor):
        def submit(self, *arguments):
            return super().submit(divmod, 1, 0)

    with Failing() as executor, pytest.raises(ZeroDivisionError):
        gowci.wci_sigclust(tall[0], executor=executor)


def test_process_pool(isolated):
    isolated("""
        from concurrent.futures import ProcessPoolExecutor
        want = z_score()
        with ProcessPoolExecutor(2) as pool:
            assert gowci.wci_sigclust(X, n_sim=20, random_state=1, executor=pool).z_score == want
    """)


def test_dask_survives_a_worker_killed_mid_run(isolated):
    isolated("""
        from dask.distributed import Client, LocalCluster
        options = {"n_sim": 40_000, "random_state": 1}
        want = gowci.wci_sigclust(X, **options)
        loopback = {"host": "127.0.0.1", "dashboard_address": None}
        cluster = LocalCluster(n_workers=2, threads_per_worker=1, **loopback)
        with cluster, Client(cluster) as client:
            address, victim = client.run(os.getpid).popitem()
            killed = []
            def kill_while_it_works():
                while not client.processing().get(address):
                    time.sleep(0.01)
                os.kill(victim, signal.SIGKILL)
                killed.append(victim)
            threading.Thread(target=kill_while_it_works, daemon=True).start()
            got = gowci.wci_sigclust(X, executor=client, **options)
            assert killed and np.array_equal(got.null_statistics, want.null_statistics)
    """)


INTERRUPTING = """
    def interrupt(executor):
        '''Hours of work are handed out, so the executor closes only if its workers stop.'''
        rows = np.random.default_rng(0).normal(size=(3000, 10))
        want = gowci.valley_tree(rows, n_resamples=2, executor=executor).support
        threading.Timer(1.5, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            gowci.valley_tree(rows, n_resamples=10**5, executor=executor)
            sys.exit("not interrupted")
        except KeyboardInterrupt:
            assert gowci.valley_tree(rows, n_resamples=2, executor=executor).support == want
"""


@pytest.mark.parametrize("kind", ["ThreadPoolExecutor", "ProcessPoolExecutor"])
def test_ctrl_c_stops_a_pools_workers(isolated, tmp_path, kind):
    (scratch := tmp_path / "scratch").mkdir()
    body = f"""
        import concurrent.futures
        with concurrent.futures.{kind}(2) as pool:
            interrupt(pool)
    """
    isolated(body, INTERRUPTING, env=os.environ | {"TMPDIR": str(scratch)})
    assert not list(scratch.iterdir())


def test_dask_may_start_without_workers_and_ctrl_c_stops_them(isolated):
    body = """
        from dask.distributed import Client, LocalCluster
        loopback = {"host": "127.0.0.1", "dashboard_address": None}
        cluster = LocalCluster(n_workers=0, threads_per_worker=1, **loopback)
        with cluster, Client(cluster) as client:
            adaptive = cluster.adapt(minimum=0, maximum=1, interval="200ms")
            assert gowci.valley_tree(X, n_resamples=4, executor=client).support == [1]
            adaptive.stop()
            cluster.scale(1)
            interrupt(client)
    """
    isolated(body, INTERRUPTING)
