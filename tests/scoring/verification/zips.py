"""Zips of small contests, and ways to spoil them."""

import hashlib
import io
import json
import zipfile

from scoring.adjudication import adjudicate
from scoring.rulebook import settings_of
from scoring.rulings import QsoRef, Ruling, RulingKind
from scoring.verification import Published, write_zip
from tests.scoring.builders import START, Contest


def zipped(rulebook, period, entries, rulings=()):
    results = adjudicate(rulebook, entries, rulings, period=period, compiled=False)
    return write_zip(
        Published(
            title="Simulated contest",
            address="https://contests.example.net/contests/simulated/results/1/",
            published_at=START,
            rulebook_settings=settings_of(rulebook),
            period=period,
            entries=entries,
            rulings=rulings,
            logs=results.logs,
            tables=results.tables,
        )
    )


def small_zip():
    """On one meridian, so S50AAA has 112 + 223 points, less 35 by a ruling. OE3CCC's second QSO is struck."""
    contest = Contest()
    first = contest.station("S50AAA", "JN75AA")
    second, third = contest.station("S51BBB", "JN76AA"), contest.station("OE3CCC", "JN77AA")
    first.works(second, 10)
    first.works(third, 20)
    second.works(third, 30)
    rulings = [
        Ruling(1, first.id, RulingKind.DEDUCT, "Wide signal", 35),
        Ruling(2, third.id, RulingKind.STRIKE, "Relayed", qso=QsoRef.at_line(third.log(), 2)),
    ]
    return zipped(contest.rulebook, contest.period, contest.entries(), rulings)


def files_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def packed(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return stream.getvalue()


def edited(data, name, old, new, *, cover_tracks=True):
    files = files_of(data)
    assert old in files[name]
    files[name] = files[name].replace(old, new, 1)
    if cover_tracks and name != "manifest.json":
        manifest = json.loads(files["manifest.json"])
        manifest["sha256"][name] = hashlib.sha256(files[name].encode()).hexdigest()
        files["manifest.json"] = json.dumps(manifest)
    return packed(files)
