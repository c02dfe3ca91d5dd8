import io
from dataclasses import replace

import pytest
from django.core.management import CommandError, call_command

from contests.demo import contests as demo
from contests.models import Contest, Phase, ResultTable
from contests.models.series import Series
from contests.results.series.standings import standings_of
from tests.contests.helpers import send


def load():
    output = io.StringIO()
    call_command("load_demo", stdout=output)
    return output.getvalue()


def test_the_demo_has_every_phase_and_family_a_series_and_a_log_to_try(db, client, settings, monkeypatch):
    monkeypatch.setattr(demo, "EXAMPLES", [replace(e, entrants=min(e.entrants, 16)) for e in demo.EXAMPLES])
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
    finished, running = (standings_of(series) for series in Series.objects.order_by("pk"))
    assert finished.is_final
    assert finished.awards
    assert any(cell and cell.dropped for table in finished.tables for row in table.rows for cell in row.cells)
    assert (len(running.preliminary), len(running.unpublished)) == (1, 2)
    version = send(client.get("/demo/sample-log/").content, to="/upload/")
    assert (version.status, version.late) == ("accepted", False)


def test_the_demo_stays_out_of_a_real_site(organiser):
    with pytest.raises(CommandError, match="real site"):
        load()
