"""What a sender answered for the version in use. Only for those who hold its private link."""

from typing import Any

from contests.entering.originals import as_sent
from contests.models import Entry, Version
from scoring.log import Log


def earlier_answers(entry: Entry | None, log: Log | None = None) -> dict[str, Any]:
    """`kept` names the answers that outrank the new `log`, since its file says there what the old one did."""
    if not (entry and (version := entry.current)):
        return {}
    answers = {name: value for name, value in version.declared.items() if value is not None}
    answers |= {name: version.header[name] for name in ("power", "antenna", "exchange", "locator")}
    return answers | {
        "sections": version.sections,
        "shared_with": " ".join(answers.get("shared_with", ())),
        "kept": _kept(version, log) if log else set(),
    }


def _kept(version: Version, log: Log) -> set[str]:
    kept = set()
    if version.sections is not None and version.header["section"] == log.section:
        kept.add("sections")
    changed = version.answers.keys() & {"power", "antenna"}
    if changed and (old := as_sent(version)):
        kept |= {name for name in changed if getattr(old.log, name) == getattr(log, name)}
    return kept
