from datetime import timedelta

from django.utils import timezone

from contests.desk.complaints.actions import complain
from contests.desk.inbox.items import inbox_of
from contests.desk.inbox.mailing import send_due_notices
from contests.desk.validation.actions import validate_versions
from contests.models import Contest, Mail, PublicationKind, TaskFailure
from contests.models.desk import InboxNotice
from contests.organising.contests.actions import change_contest
from tests.contests.helpers import import_logs, make_contest, publish_now
from tests.contests.scenes import client_of, log_of

DAY = timedelta(days=1)


def waiting(user):
    return [(item.contest.slug, item.kind, item.count) for item in inbox_of(user)]


def test_a_contest_has_one_next_step_from_its_deadline_to_final_results(scene):
    now, contest, organiser = timezone.now(), scene.contest, scene.organiser
    change_contest(
        contest, preliminary_due=now + 5 * DAY, validation_due=now + 2 * DAY, final_due=now + 30 * DAY
    )
    assert waiting(organiser) == []

    scene.close_logs()
    assert waiting(organiser) == [("may", "validation", 6), ("may", "preliminary", 1)]
    assert waiting(scene.slovene) == [("may", "validation", 3)]
    validate_versions(contest, organiser, contest.entries.values_list("current", flat=True))
    frame = client_of(organiser).get(f"{scene.desk}/rulings/").context["frame"]
    assert (str(frame["next"]), len(frame["tabs"])) == ("Publish preliminary results", 6)

    publication = publish_now(contest)
    assert waiting(organiser) == []
    complain(scene.entry("OE3CCC"), scene.line("OE3CCC", "S50AAA"), "Why?")
    scene.rule("S50AAA", "deduct", scene.slovene, points=5)
    import_logs(contest, {"again.edi": log_of("S51BBB", SPowe="50")})
    contest.publications.update(published_at=publication.published_at - 20 * DAY)
    assert [kind for _, kind, _ in waiting(organiser)] == ["held", "complaints", "proposals", "final"]
    assert (waiting(scene.slovene), waiting(scene.austrian)) == (
        [("may", "held", 1)],
        [("may", "complaints", 1)],
    )

    publish_now(contest, PublicationKind.FINAL)
    assert "final" not in [kind for _, kind, _ in waiting(organiser)]
    scene.rule("S50AAA", "exclude")
    assert waiting(organiser)[-1] == ("may", "republish", 1)


def test_the_nearest_deadline_comes_first_and_the_autopilot_is_left_to_itself(scene):
    now = timezone.now()
    scene.close_logs()
    change_contest(scene.contest, preliminary_due=now + 5 * DAY, validation_due=now + 5 * DAY)
    change_contest(make_contest(scene.organiser, "empty"), logs_due=now - DAY, preliminary_due=now + DAY)
    TaskFailure.objects.create(task="send_mail", error="OSError")
    assert [kind for _, kind, _ in waiting(scene.organiser)] == [
        "failures",
        "close",
        "validation",
        "preliminary",
    ]

    TaskFailure.objects.all().delete()
    Contest.objects.update(autopilot=True)
    assert waiting(scene.organiser) == waiting(scene.slovene) == []
    Contest.objects.filter(slug="may").update(autopilot_stopped_at=now)
    assert [kind for _, kind, _ in waiting(scene.organiser)] == ["validation", "autopilot"]


def test_results_that_are_due_first_come_first_unless_a_correction_is_ready(scene):
    change_contest(
        scene.contest, preliminary_due=timezone.now() + DAY, validation_due=timezone.now() + 9 * DAY
    )
    scene.close_logs()
    assert [kind for _, kind, _ in waiting(scene.organiser)] == ["preliminary", "validation"]

    scene.replace("OE3CCC", swapped=True)

    assert [kind for _, kind, _ in waiting(scene.organiser)] == ["validation", "preliminary"]


def test_a_validated_entry_comes_back_for_a_doubt_that_was_hidden_until_the_deadline(scene):
    scene.replace("OE3CCC", swapped=True)
    client, address = client_of(scene.austrian), f"{scene.desk}/validation/"
    client.post(address, {"versions": client.get(address).context["versions"]})
    assert scene.entry("OE3CCC").is_validated

    scene.close_logs()

    assert waiting(scene.austrian) == [("may", "validation", 1)]


def test_a_year_of_contests_stays_out_of_the_way_and_can_be_searched(scene, django_assert_max_num_queries):
    scene.close_logs()
    for number in range(1, 67):
        start = timezone.now() + (number - 30) * 5 * DAY + DAY
        scene.contest.pk = None
        dates = {"starts_at": start, "ends_at": start + DAY, "logs_due": start + 2 * DAY}
        vars(scene.contest).update(dates, slug=f"r{number}", title=f"Round {number}.")
        scene.contest.closed_at = start if number < 30 else None
        scene.contest.save()
        scene.contest.organisers.add(scene.organiser)
    client = client_of(scene.organiser)

    with django_assert_max_num_queries(35):
        page = client.get("/organise/").text

    assert [number for number in range(1, 67) if f"Round {number}." in page] == [30, 31, 32]
    assert page.index("Validate 6 entries") < page.index("Round 30.")
    assert [one.title for one in client.get("/organise/?q=round+66").context["page"]] == ["Round 66."]
    assert client.get("/organise/?show=finished").context["page"].paginator.count == 29


def test_a_mail_tells_once_of_what_is_new_and_not_of_what_was_seen(scene):
    def mailed(hours_later=13):
        Mail.objects.all().delete()
        earlier = timezone.now() - timedelta(hours=hours_later)
        InboxNotice.objects.exclude(mailed_at=None).update(mailed_at=earlier)
        InboxNotice.objects.update(checked_at=earlier)
        send_due_notices()
        return sorted(Mail.objects.values_list("to", flat=True))

    assert mailed() == []
    scene.close_logs()
    client_of(scene.austrian).get("/organise/")
    client_of(scene.organiser).post("/organise/")  # Turns the mail off.
    assert mailed() == [scene.slovene.email]
    assert "May: Validate 3 entries" in Mail.objects.get().body
    assert mailed() == []

    import_logs(scene.contest, {"again.edi": log_of("S51BBB", SPowe="50")})
    assert mailed(hours_later=1) == []
    assert mailed() == [scene.slovene.email]
    assert "Decide on 1 held log" in Mail.objects.get().body
