import os
import subprocess
import sys

from scoring import jit

SCRIPT = """
import numpy as np
from scoring import jit

@jit.kernel
def double(values):
    for at in range(len(values)):
        values[at] *= 2
    if values[0] < 0:
        raise ValueError

with jit.compiled():
    for values in (np.array([1, 2]), np.array([-1, 2])):
        try:
            double(values)
        except ValueError:
            pass
        print(*values)
"""


def test_a_damaged_cache_is_made_again_and_a_kernel_that_raises_runs_once(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}

    def run():
        command = [sys.executable, tmp_path / "script.py"]
        return subprocess.run(command, env=environment, capture_output=True, text=True).stdout

    assert run() == "2 4\n-2 4\n"
    for suffix in ("nbi", "nbc"):
        (file,) = tmp_path.rglob(f"*.{suffix}")
        file.write_bytes(cut_short := file.read_bytes()[:40])
        assert run() == "2 4\n-2 4\n"
        assert file.read_bytes() != cut_short


def test_numba_is_loaded_only_for_a_long_loop(monkeypatch):
    compiling = []
    monkeypatch.delitem(sys.modules, "numba", raising=False)
    monkeypatch.setattr(jit, "_compile", lambda function: compiling.append(function) or function)
    count = jit.kernel(len)
    with jit.compiled(None):
        assert (count(range(jit.LONG - 1)), compiling) == (jit.LONG - 1, [])
        assert (count(range(jit.LONG)), compiling) == (jit.LONG, [len])
