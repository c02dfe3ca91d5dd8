"""Where the program's own files lie, and what lies where in a site's data folder."""

import os
import secrets
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside this package; a checkout has them beside it.
IS_CHECKOUT = not (_PACKAGE / "templates").is_dir()
PROJECT = _PACKAGE.parent if IS_CHECKOUT else _PACKAGE


@dataclass(frozen=True)
class DataFolder:
    path: Path

    @classmethod
    def choose(cls, given: Path | None = None, *, demo: bool = False) -> "DataFolder":
        """The given folder, else `DATA_DIR` (never for the demo), else one that no `cd` changes."""
        named = given or (None if demo else os.environ.get("DATA_DIR"))
        if named:
            return cls(Path(named).expanduser().resolve())
        name = "demo-data" if demo else "data"
        if IS_CHECKOUT:
            return cls(PROJECT / name)
        shared = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share"
        return cls(Path(shared) / "contest-robot" / name)

    @property
    def postgres(self) -> Path:
        return self.path / "postgres"

    @property
    def mail(self) -> Path:
        return self.path / "mail"

    @property
    def logs(self) -> Path:
        return self.path / "logs"

    @property
    def settings_file(self) -> Path:
        return self.path / "settings.env"

    @property
    def secret_key_file(self) -> Path:
        return self.path / "secret-key"

    @property
    def run(self) -> Path:
        """What lasts only while the site runs. A link to a temporary folder where sockets cannot lie here."""
        return self.path / "run"

    @property
    def postgres_sockets(self) -> Path:
        return self.run.resolve() / "postgres"

    @property
    def valkey_socket(self) -> Path:
        return self.run.resolve() / "valkey" / "socket"

    @property
    def address_file(self) -> Path:
        """Holds the running site's URL, so that management commands make the same links."""
        return self.run / "address"

    def create(self) -> None:
        self.path.mkdir(mode=0o700, parents=True, exist_ok=True)

    def read_settings(self) -> None:
        """Add the settings file to the environment. What is set there already wins."""
        if self.settings_file.is_file():
            from robot.settings_file import settings_in

            for name, value in settings_in(self.settings_file).items():
                os.environ.setdefault(name, value)

    def secret_key(self) -> str:
        file = self.secret_key_file
        if not file.exists():
            self.create()
            # Linking a finished file lets processes that start together agree on one key.
            with tempfile.NamedTemporaryFile("w", dir=self.path) as draft:
                draft.write(secrets.token_urlsafe(50))
                draft.flush()
                os.fsync(draft.fileno())
                with suppress(FileExistsError):
                    os.link(draft.name, file)
        return file.read_text().strip()
