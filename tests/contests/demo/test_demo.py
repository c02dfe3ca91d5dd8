import io
from dataclasses import replace

import pytest
from django.core.management import CommandError, call_command

from contests.demo import contests as demo
from contests.demo import cup
from contests.models import Contest, Phase, ResultTable
from contests.models.series import Series
from contests.results.received.claims import claimed_tables
from contests.results.series.standings import standings_of
from contests.results.soapbox.actions import public_soapboxes
from tests.contests.helpers import send


def load():
    output = io.StringIO()
    call_command("load_demo", stdout=output)
    return output.getvalue()


def test_the_demo_has_every_phase_and_family_a_series_and_a_log_to_try(db, client, settings, monkeypatch):
    monkeypatch.setattr(
        demo, "EXAMPLES", [replace(e, entrants=min(e.entrants, 10 if e.bands else 8)) for e in demo.EXAMPLES]
    )
    monkeypatch.setattr(demo, "SERIES", [replace(series, entrants=5) for series in demo.SERIES])
    monkeypatch.setattr(cup, "_ENTRANTS", 4)
    settings.DEMO = True
    first, count = load(), Contest.objects.count()
    assert (load(), Contest.objects.count()) == (first, count)

    assert {contest.phase for contest in Contest.objects.filter(simulated=True)} == set(Phase)
    published = ResultTable.objects.filter(run__publications__isnull=False)
    assert set(published.values_list("run__contest__rulebook_name", "kind")) >= {
        *(("iaru-r1-145", "band"), ("iaru-r1-uhf", "overall"), ("iaru-r1-atv", "overall")),
        *(("rsgb-general", "club"), ("yo-championship", "multiband"), ("zrs-marathon", "band")),
    }
    assert Contest.objects.filter(simulated=True, rulings__isnull=False).exists()
    assert published.filter(band="Millimetre group").exists()
    finished, running = (standings_of(series) for series in Series.objects.order_by("pk")[:2])
    assert finished.is_final
    assert finished.awards
    assert any(cell and cell.dropped for table in finished.tables for row in table.rows for cell in row.cells)
    assert (len(running.preliminary), len(running.unpublished)) == (1, 2)
    assert Contest.objects.filter(rulebook_name="iaru-r1-145", publication__kind="final").count() == 3
    imported = Contest.objects.get(publication__source="A simulated spreadsheet")
    assert imported.simulated
    assert imported.publication.run.rows.exists()
    still_open = next(contest for contest in Contest.objects.all() if contest.phase == Phase.OPEN)
    assert claimed_tables(still_open)
    assert public_soapboxes(still_open).exclude(width=0)
    version = send(client.get("/demo/sample-log/").content, to="/upload/")
    assert (version.status, version.late) == ("accepted", False)


def test_the_demo_stays_out_of_a_real_site(organiser):
    with pytest.raises(CommandError, match="real site"):
        load()
