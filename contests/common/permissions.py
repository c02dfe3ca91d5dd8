"""Who may do what. Pages, the API and the admin all ask here.

An administrator may do everything. An organiser acts in their own contests, and in the rounds of their own
series. A national manager acts in any contest, for the entries of their own societies.
"""

from django.contrib.auth.models import AnonymousUser
from django.db.models import Q, QuerySet

from contests.models import Contest, Entry, User
from contests.models.ruling import PENALTIES
from contests.models.run import IMPORTED
from contests.models.series import Series
from contests.models.society import Society, society_of
from contests.models.upload import logs_are_closed

Visitor = User | AnonymousUser


def series_organised_by(user: User) -> QuerySet[Series]:
    return Series.objects.all() if user.is_superuser else Series.objects.filter(organisers=user)


def may_administer(user: Visitor) -> bool:
    """Invite people, and change accounts and societies."""
    return isinstance(user, User) and user.is_active and user.is_superuser


def may_create_contest(user: Visitor) -> bool:
    return isinstance(user, User) and user.is_active and (user.is_superuser or user.is_organiser)


def contests_organised_by(user: Visitor) -> QuerySet[Contest]:
    """An administrator may act as the organiser of any contest. Imported results need no organising."""
    return _contests_of(user).exclude(IMPORTED)


def imports_organised_by(user: Visitor) -> QuerySet[Contest]:
    """The imported results that this person may replace or remove."""
    return _contests_of(user).filter(IMPORTED)


def _contests_of(user: Visitor) -> QuerySet[Contest]:
    if not isinstance(user, User) or not user.is_active:
        return Contest.objects.none()
    if user.is_superuser:
        return Contest.objects.all()
    rounds = Contest.objects.filter(series__organisers=user)
    return Contest.objects.filter(Q(pk__in=user.contests.values("pk")) | Q(pk__in=rounds.values("pk")))


def organisers_of(contest: Contest) -> QuerySet[User]:
    """Those to write to: its own organisers, and those of its series."""
    return User.objects.filter(Q(contests=contest) | Q(series__contests=contest), is_active=True).distinct()


def may_organise(user: Visitor, contest: Contest) -> bool:
    """Publish, change settings, move entries between societies, and decide on penalties."""
    return contests_organised_by(user).filter(pk=contest.pk).exists()


def societies_managed_by(user: Visitor) -> QuerySet[Society]:
    if not isinstance(user, User) or not user.is_active:
        return Society.objects.none()
    return Society.objects.filter(managers=user)


def may_manage(user: Visitor, contest: Contest) -> bool:
    """Open the contest's desk. What it shows there is `entries_managed_by`."""
    return may_organise(user, contest) or societies_managed_by(user).exists()


def may_see_cross_check(user: Visitor, contest: Contest) -> bool:
    """While logs are open, a national manager could mend their own log by what the partners' logs show."""
    return contest.publication_id is not None or logs_are_closed(contest) or may_organise(user, contest)


def entries_managed_by(user: Visitor, contest: Contest) -> QuerySet[Entry]:
    """Those whose personal data this person may see, and which they may validate and rule on."""
    own = Q() if may_organise(user, contest) else Q(society__in=societies_managed_by(user))
    return Entry.objects.filter(own, contest=contest)


def may_manage_entry(user: Visitor, entry: Entry) -> bool:
    return entries_managed_by(user, entry.contest).filter(pk=entry.pk).exists()


def may_upload_for(user: Visitor, contest: Contest, call: str, entry: Entry | None = None) -> bool:
    """Send a log in the name of this call. `entry` is the one that the log would join, if there is one."""
    if may_organise(user, contest):
        return True
    if entry is not None and entry.pk:
        return may_manage_entry(user, entry)
    society = society_of(call)
    return society is not None and societies_managed_by(user).filter(pk=society.pk).exists()


def may_name_known_sender(user: Visitor, entry: Entry) -> bool:
    """It holds in every contest, so it is for the call's home society, if that has a manager here."""
    home = society_of(entry.station)
    if may_administer(user) or (home and societies_managed_by(user).filter(pk=home.pk).exists()):
        return True
    return not (home and home.managers.filter(is_active=True).exists()) and may_manage_entry(user, entry)


def may_rule(user: Visitor, entry: Entry, kind: str) -> bool:
    """A national manager can only propose a penalty."""
    return may_organise(user, entry.contest) if kind in PENALTIES else may_manage_entry(user, entry)
