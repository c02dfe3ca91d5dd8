from datetime import timedelta

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from contests.desk.progress import warnings_before_final
from contests.desk.validation.actions import validate_versions
from contests.entering.imports.actions import continue_import
from contests.models import Mail, Society, SocietyCountry, ZipImport
from contests.models.society import society_of
from contests.organising.contests.actions import change_contest
from contests.organising.societies.actions import send_due_reminders
from scoring.countries import countries
from tests.contests.helpers import import_logs, publish_now
from tests.contests.scenes import client_of, log_of, manager_of


def test_a_station_belongs_to_the_country_it_operates_from(db):
    calls = (
        "DL/S50AAA",
        "S50AAA/P",
        "GM4AAA",
        "IS0AAA",
        "IT9AAA",
        "OH0AA",
        "YO5OJC",
        "LZ1AA",
        "K1AA",
        "S50AAA/MM",
    )
    codes = [society and society.code for society in map(society_of, calls)]

    assert codes == ["DARC", "ZRS", "RSGB", "ARI", "ARI", "SRAL", "FRR", "BFRA", None, None]


def test_the_societies_cover_europe(db):
    served = set(SocietyCountry.objects.values_list("prefix", flat=True))

    assert served <= {country.prefix for country in countries()}
    assert {country.prefix for country in countries() if country.continent == "EU"} - served == {
        "1A",
        "4U1I",
        "HV",
    }


def upload(manager, *calls):
    files = [SimpleUploadedFile("log.edi", log_of("S50AAA", PCall=call)) for call in calls]
    client_of(manager).post("/organise/contests/may/imports/", {"archive": files})
    continue_import(ZipImport.objects.first().pk)
    return ZipImport.objects.first()


def test_a_manager_uploads_only_for_their_own_members_and_by_their_own_deadline(contest, pass_deadline):
    manager = manager_of("ZRS")
    pass_deadline()
    change_contest(contest, manager_uploads_due=timezone.now() + timedelta(days=1))

    job = upload(manager, "S53AAA", "DL/S54AAA", "S5/DL1AAA")
    assert [reason for _, reason in job.problems] == ["DL/S54AAA is not an entrant of your society."]

    change_contest(contest, manager_uploads_due=timezone.now() - timedelta(minutes=1))
    upload(manager, "S55AAA")
    publish_now(contest)
    upload(manager, "S56AAA")

    versions = {entry.station: entry.versions.get() for entry in contest.entries.all()}
    assert {call: (version.status, version.check_log) for call, version in versions.items()} == {
        "S53AAA": ("accepted", False),
        "DL1AAA": ("accepted", False),
        "S55AAA": ("accepted", True),
        "S56AAA": ("held", False),
    }
    assert "S56AAA" in client_of(manager).get("/organise/contests/may/held/").text


def test_managers_with_work_left_are_reminded_once(scene):
    def reminded():
        Mail.objects.all().delete()
        send_due_reminders()
        return sorted(Mail.objects.values_list("to", flat=True))

    validate_versions(scene.contest, scene.austrian, [scene.entry("OE3CCC").current_id])
    change_contest(scene.contest, validation_due=timezone.now() + timedelta(days=4))
    assert reminded() == []

    change_contest(scene.contest, validation_due=timezone.now() + timedelta(days=2))
    assert reminded() == [scene.slovene.email]
    assert "3 entries wait" in Mail.objects.get().body
    assert reminded() == []

    change_contest(scene.contest, manager_uploads_due=timezone.now() + timedelta(days=1))
    assert reminded() == [scene.austrian.email, scene.slovene.email]


def test_the_organiser_sees_who_is_overdue(scene):
    validate_versions(scene.contest, scene.austrian, [scene.entry("OE3CCC").current_id])
    Society.objects.get(code="CRC").entries.update(society=None)

    rows = client_of(scene.organiser).get(f"{scene.desk}/societies/").context["rows"]

    assert [(row.society and row.society.code, row.overdue, managers) for row, managers in rows] == [
        ("DARC", True, None),
        ("ZRS", True, ["Manager of ZRS"]),
        (None, True, None),
        ("OEVSV", False, ["Manager of OEVSV"]),
    ]


def test_a_manager_gives_a_station_its_address_on_every_band(scene):
    import_logs(scene.contest, {"70.edi": log_of("S50AAA", PBand="432", RHBBS="")})
    own = scene.contest.entries.filter(station="S50AAA")
    for typed in ("new@example.org", "no address"):
        client_of(scene.slovene).post(f"{scene.desk}/entries/{own.first().pk}/address/", {"email": typed})
    assert [entry.email for entry in own] == ["new@example.org"] * 2
    assert scene.entry("S51BBB").email == "s51bbb@example.org"


def test_an_import_takes_the_files_beside_an_empty_one_and_says_what_waits(scene):
    client = client_of(scene.slovene)
    files = {
        "empty.edi": b"",
        "70.edi": log_of("S50AAA", PBand="432"),
        "other.edi": log_of("S51BBB", ahead=1),
    }
    named = [SimpleUploadedFile(name, data) for name, data in files.items()]
    address = client.post(f"{scene.desk}/imports/", {"archive": named}).url
    job = ZipImport.objects.first()
    continue_import(job.pk)

    job.refresh_from_db()
    assert (job.name, job.taken) == ("empty.edi and 2 more", 1)
    assert {name for name, _ in job.problems} == {"empty.edi", "other.edi"}
    assert "1 of these logs waits" in client.get(address).text
    badge = 'Held uploads <span class="badge warning">1</span>'
    assert badge in client.get(address).text
    assert badge not in client_of(scene.austrian).get(f"{scene.desk}/held/").text


def test_final_results_warn_of_entries_in_no_section(scene):
    scene.replace("S50AAA", PSect="?")
    assert "S50AAA" in warnings_before_final(scene.contest)["unassigned"]
    scene.rule("S50AAA", "set_section", sections=["SO"])
    scene.run()
    assert "unassigned" not in warnings_before_final(scene.contest)
