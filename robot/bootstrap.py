"""Make or refresh a checkout's .venv. `./run` calls this with a bare Python, so it uses no package."""

import ast
import fcntl
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / "bin" / "python"
UV = "uv>=0.9,<1"
Command = list[str | Path]


def main(requirements: str, fingerprint: str) -> None:
    stamp = VENV / f"{requirements}.stamp"
    with Path(__file__).open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if PYTHON.exists() and stamp.exists() and stamp.read_text() == fingerprint:
            return  # another `./run` did it while this one waited
        print(f"Installing {requirements} into {VENV}", flush=True)
        # Half-way through, .venv matches no stamp.
        for old in VENV.glob("*.stamp"):
            if old.read_text().splitlines()[:2] != fingerprint.splitlines()[:2]:
                old.unlink()
        if not succeeds([PYTHON, "-I", ROOT / "robot" / "python_fits.py"]):
            create_venv()
        install(["-r", requirements, "-e", "."])
        succeeds([PYTHON, "-m", "compileall", "contests", "robot", "scoring"])
        stamp.write_text(fingerprint)


def create_venv() -> None:
    command: Command = [sys.executable, "-m", "venv", "--clear", VENV]
    # Debian ships ensurepip apart from Python.
    if not (succeeds(command) or succeeds([*command, "--without-pip"])):
        sys.exit(
            f"Cannot create {VENV}. Check that you may write there, and that Python has its venv module."
        )


def install(arguments: list[str]) -> None:
    pip = find_pip()
    settings = pip_settings(pip) if pip else {}
    if "no-index" not in settings and (uv := find_uv(pip)):
        command: Command = [uv, "pip", "install", "--quiet", "--python", PYTHON, *arguments]
        if subprocess.run(command, cwd=ROOT, env=uv_environment(settings)).returncode == 0:
            return
        if pip:
            print("uv failed, so pip is tried. That takes a minute or two.", flush=True)
    elif not pip:
        sys.exit("This Python has no pip. On Debian or Ubuntu: sudo apt install python3-venv. Or install uv.")
    if not pip or subprocess.run([*pip, "install", "--quiet", *arguments], cwd=ROOT).returncode != 0:
        sys.exit(
            "The packages could not be installed; the reason is above. Run this again once it is mended. "
            "They are built for Linux with glibc on x86-64 and ARM64, and for macOS on Apple silicon."
        )


def find_pip() -> Command | None:
    own: Command = [PYTHON, "-m", "pip"]
    if succeeds([*own, "--version"]) or succeeds([PYTHON, "-m", "ensurepip"]):
        return own
    if find_spec("pip"):
        return [sys.executable, "-m", "pip", "--python", PYTHON]
    if program := shutil.which("pip3") or shutil.which("pip"):
        return [program, "--python", PYTHON]
    return None


def find_uv(pip: Command | None) -> str | Path | None:
    """uv installs in seconds what takes pip a minute, which is worth fetching it for."""
    own = VENV / "bin" / "uv"
    if found := shutil.which(own) or shutil.which("uv"):
        return found
    return own if pip and succeeds([*pip, "install", "--retries=1", "--only-binary=:all:", UV]) else None


def pip_settings(pip: Command) -> dict[str, str]:
    listing = subprocess.run([*pip, "config", "list"], capture_output=True, text=True).stdout
    rows = [line.partition("=") for line in listing.splitlines()]
    return {
        key.removeprefix(section): ast.literal_eval(value)
        for section in ("global.", "install.", ":env:.")  # a later one wins
        for key, _, value in rows
        if key.startswith(section)
    }


def uv_environment(pip: dict[str, str]) -> dict[str, str]:
    """uv reads none of pip's settings, so those that say where and whom to trust are handed over."""
    names = {
        "index-url": "UV_INDEX_URL",
        "trusted-host": "UV_INSECURE_HOST",
        "cert": "SSL_CERT_FILE",
        "client-cert": "SSL_CLIENT_CERT",
        "proxy": "ALL_PROXY",
    }
    environment = {
        names[key]: " ".join(value.split("\n")).strip() for key, value in pip.items() if key in names
    }
    environment["UV_LINK_MODE"] = "copy"  # a cache on another disk would give a warning
    environment["UV_COMPILE_BYTECODE"] = "1"  # as pip does; otherwise a start takes seconds longer
    return {**environment, **os.environ}


def succeeds(command: Command) -> bool:
    try:
        return subprocess.run(command, capture_output=True, cwd=ROOT).returncode == 0
    except OSError:
        return False


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        sys.exit(f"Cannot set up {VENV}: {error}")
