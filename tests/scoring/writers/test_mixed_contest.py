from itertools import cycle

from scoring.adjudication import adjudicate
from scoring.entries import Entry
from scoring.readers import read_files
from scoring.rulebook import load_rulebook
from scoring.simulation import simulate_contest
from scoring.writers.adif import write_adif
from scoring.writers.cabrillo import write_cabrillo
from scoring.writers.edi import write_edi
from scoring.writers.rsgb import write_rsgb


def judged(logs, writers):
    readings = read_files((log.file, write(log)) for log, write in zip(logs, cycle(writers), strict=False))
    results = adjudicate(
        load_rulebook("iaru-r1-145"), [Entry(reading.log) for reading in readings], compiled=False
    )
    return {
        log.summary.file: (log.summary.section, log.summary.score, log.outcomes["verdict"].tolist())
        for log in results.logs
    }


def test_a_contest_in_a_mix_of_formats_is_judged_as_in_edi():
    logs = simulate_contest(entrants=60, seed=3).logs
    in_edi = judged(logs, [write_edi])
    assert len(in_edi) == len(logs)
    assert len({verdict for _, _, verdicts in in_edi.values() for verdict in verdicts}) > 5
    assert judged(logs, [write_cabrillo, write_adif, write_rsgb, write_edi]) == in_edi
