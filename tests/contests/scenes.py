"""An invented contest, and what people do at its desk."""

from datetime import timedelta

from django.test import Client
from django.utils import timezone

from contests.accounts.tokens.actions import create_token
from contests.desk.held.actions import accept_version
from contests.desk.rulings.actions import apply_preview, start_preview
from contests.desk.rulings.forms import RulingForm
from contests.models import Society, Status, User, Version
from contests.organising.contests.actions import change_contest, copy_of
from contests.runs.previewing import work_out_preview
from contests.runs.working import bring_up_to_date, working_run
from scoring.rulings import RulingKind
from tests.contests.helpers import SUBREGIONAL, import_logs, scores

# On one meridian, a degree apart. A QSO over n degrees scores the whole of 111.2 n km, plus 1.
CALLS = ("S50AAA", "S51BBB", "OE3CCC", "OK1DDD", "DL1EEE", "S52FFF")
POINTS = {1: 112, 2: 223, 3: 334, 4: 445, 5: 557}
FULL = {
    call: sum(POINTS[abs(own - other)] for other in range(6) if other != own)
    for own, call in enumerate(CALLS)
}


def locator(call):
    return f"JN7{CALLS.index(call) + 1}AA"


def log_of(call, *, ahead=0, swapped=False, without=(), miscopied=(), remarks=1, **header):
    """Its clock is `ahead` hours. It logged the wrong serial from the stations in `miscopied`."""
    own = CALLS.index(call)
    header = {
        **{"TName": "Test", "TDate": "20240504;20240505", "PCall": call, "PWWLo": locator(call)},
        **{"PSect": "SO", "PBand": "144 MHz", "SPowe": "100", "SAnte": "Yagi"},
        **{"RName": f"Private {call}", "RHBBS": f"{call.lower()}@example.org"},
    } | header
    qsos = []
    for other, worked in enumerate(CALLS):
        if worked != call and worked not in without:
            serials = [10 * own + other + 1, 10 * other + own + 1 + 500 * (worked in miscopied)]
            sent, received = reversed(serials) if swapped else serials
            time = f"{15 + ahead}{5 * (own + other):02}"
            qsos.append(f"240504;{time};{worked};1;59;{sent:03};59;{received:03};;{locator(worked)};1;;;;")
    lines = ["[REG1TEST;1]", *(f"{key}={value}" for key, value in header.items())]
    lines += ["[Remarks]", *["A remark"] * remarks, f"[QSORecords;{len(qsos)}]", *qsos, ""]
    return "\r\n".join(lines).encode()


def manager_of(code):
    user = User.objects.create_user(f"{code.lower()}@example.net", "secret", name=f"Manager of {code}")
    Society.objects.get(code=code).managers.add(user)
    return user


def client_of(user):
    client = Client()
    if user:
        client.force_login(user)
    return client


class Scene:
    def __init__(self, contest, managers=True, without=()):
        self.contest, self.organiser = contest, contest.organisers.get()
        self.desk = f"/organise/contests/{contest.slug}"
        if contest.rulebook_text == SUBREGIONAL:  # These logs' serials say who worked whom.
            change_contest(contest, **copy_of(f"{SUBREGIONAL}[counting]\nserials_from_one = false\n"))
            contest.refresh_from_db()
        if managers:
            self.slovene, self.austrian = manager_of("ZRS"), manager_of("OEVSV")
        import_logs(contest, {f"{call}.edi": log_of(call) for call in CALLS if call not in without})
        self.run()

    def run(self):
        bring_up_to_date(self.contest.pk)
        self.contest.refresh_from_db()
        return working_run(self.contest)

    def close_logs(self):
        """From now on national managers see the cross-check."""
        change_contest(self.contest, logs_due=timezone.now() - timedelta(hours=2))
        return self.run()

    def api(self, user, method, path, body=None):
        """`path` is under this contest's desk, unless it begins with a slash."""
        headers = {"Authorization": f"Bearer {create_token(user, 'test')[1]}"} if user else {}
        address = path if path[0] == "/" else f"/api/v1/desk/contests/{self.contest.slug}/{path}/"
        answer = getattr(Client(), method)(address, body, headers=headers, content_type="application/json")
        return answer.json() if answer.content else None

    def scores(self):
        return scores(self.run())

    def entry(self, call):
        return self.contest.entries.get(station=call)

    def line(self, call, worked):
        records = self.entry(call).current.log.records
        return int(records["line"][records["call"] == worked.encode()][0])

    def replace(self, call, **faults):
        import_logs(self.contest, {"new.edi": log_of(call, **faults)})
        accept_version(Version.objects.get(entry=self.entry(call), status=Status.HELD), self.organiser)
        self.run()

    def preview(self, call, kind, by=None, /, reason="By rule 1.", **details):
        entry = self.entry(call)
        form = RulingForm({"reason": reason, **details}, entry, entry.current, RulingKind(kind))
        assert form.is_valid(), form.errors
        preview = start_preview(form.draft(), by or self.organiser)
        work_out_preview(preview.pk)
        preview.refresh_from_db()
        return preview

    def rule(self, call, kind, by=None, /, **details):
        return apply_preview(self.preview(call, kind, by, **details))
