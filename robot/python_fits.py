"""Exits with 0 on a Python for which every pinned package has a wheel. Any Python 3 must be able to run it.

After moving the pins, try the next version: `uv pip compile --only-binary :all: --python-version 3.N
requirements.txt`. `./run` and the README name the same range.
"""

import sys
import sysconfig

if __name__ == "__main__":
    usual_build = sys.implementation.name == "cpython" and not sysconfig.get_config_var("Py_GIL_DISABLED")
    sys.exit(not (usual_build and (3, 11) <= sys.version_info < (3, 15)))
