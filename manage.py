#!/usr/bin/env python3
"""Django's command line. `DATA_DIR` says which site; `./run manage` does the same and sets up .venv first."""

import sys

if __name__ == "__main__":
    try:
        from robot.manage import main
    except ModuleNotFoundError as error:
        sys.exit(f"{error}. Activate .venv, or use `./run manage` in place of `manage.py`.")
    main(sys.argv)
