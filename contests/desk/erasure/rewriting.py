"""Changing words in a stored log's header, and wherever stored results repeat them. No figure changes."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from contests.models import Contest, LogResult, Version
from scoring.storage import WORDING


def replaced(value: Any, words: Mapping[str, str]) -> Any:
    """JSON with these words changed in all its texts."""
    if isinstance(value, dict):
        return {key: replaced(item, words) for key, item in value.items()}
    if isinstance(value, list):
        return [replaced(item, words) for item in value]
    if isinstance(value, str) and (old := sorted(filter(None, words), key=len, reverse=True)):
        return re.sub(
            rf"(?<!\w)({'|'.join(map(re.escape, old))})(?!\w)", lambda found: words[found[0]], value
        )
    return value


def rewrite_header(version: Version, values: Mapping[str, str]) -> None:
    words = {version.header[name]: value for name, value in values.items()}
    version.header |= values
    version.answers |= {name: value for name, value in values.items() if name in version.answers}
    version.findings = [_reworded(finding, words) for finding in version.findings]
    # Not `save`, which would let an old version decide its entry's society.
    Version.objects.filter(pk=version.pk).update(
        header=version.header, answers=version.answers, findings=version.findings
    )
    for result in LogResult.objects.filter(entry=version.entry_id, version=version):
        summary = result.packed_summary
        summary |= {name: value for name, value in values.items() if name in summary}
        for name in ("notes", "doubts"):
            summary[name] = [_reworded(remark, words) for remark in summary[name]]
        result.save(update_fields=["packed_summary"])


def _reworded(remark: dict[str, Any], words: Mapping[str, str]) -> dict[str, Any]:
    """A changed sentence stays in English: its values, which hold the old words too, are dropped."""
    message = replaced(remark["message"], words)
    if message == remark["message"]:
        return remark
    return {name: value for name, value in remark.items() if name != WORDING} | {"message": message}


def with_lent_copies(contest: Contest, versions: Iterable[Version]) -> list[Version]:
    """A contest that has borrowed a log has its header too."""
    own = list(versions)
    headers = [version.header for version in own]
    copies = Version.objects.filter(
        upload__in=contest.lendings.values("upload"), entry__station__in={one.entry.station for one in own}
    )
    return own + [copy for copy in copies.select_related("entry") if copy.header in headers]
