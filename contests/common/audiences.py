"""Who reads what. All that an entrant or reader meets is translated; the desk's words need not be."""

import re
from fnmatch import fnmatchcase

# Files, from the project's root, whose words only managers, organisers and programs meet.
_DESK_FILES = (
    *(
        f"{top}/{part}/*"
        for top in ("contests", "templates")
        for part in (
            *("desk", "organising", "exchange", "api", "admin", "management"),
            *("accounts/first_administrator", "accounts/invitations", "accounts/tokens", "entering/imports"),
        )
    ),
    "robot/*",
    "contests/admin.py",
    "contests/accounts/forms.py",
    "contests/accounts/second_factor.py",
    "contests/common/failures.py",
    "contests/common/mail_refusals.py",
    "contests/common/outbox.py",
    "contests/entering/mailbox/polling.py",
    *(f"contests/models/{name}.py" for name in ("exchange", "mailbox", "notes", "site", "society", "user")),
    "templates/entering/mailbox/mailbox.html",
    "scoring/doubts/*",
    "scoring/simulation/*",
    "scoring/verification/*",
    "scoring/plain_text.py",
)
# The parts of those that entrants and readers do meet.
_BUT_FOR_ENTRANTS = (
    "contests/desk/complaints/actions.py",
    "contests/desk/complaints/entrant_views.py",
    "contests/desk/complaints/forms.py",
    "contests/desk/erasure/forms.py",
    "contests/desk/erasure/views.py",
    "contests/organising/mailings/letters.py",
    "templates/desk/complaints/_of_entry.html",
    "templates/desk/complaints/_state.html",
    "templates/desk/complaints/_ticks.html",
    "templates/desk/complaints/answered.txt",
    "templates/desk/complaints/complain.html",
    "templates/desk/complaints/own_report.html",
    "templates/desk/erasure/_redactions.html",
    "templates/desk/erasure/erase_own.html",
    "templates/desk/held/decision.txt",
    "templates/exchange/borrowing/borrowed.html",
    "templates/organising/mailings/*.txt",
)

DESK_PAGES = re.compile(r"/(organise|admin|mailbox|accounts/(first|invitations|join|tokens|two-factor))/")
# What programs read is the same for all.
FOR_PROGRAMS = re.compile(r"/api/|/entry/my-station/data/|.*\.(csv|edi|json|toml|xlsx|zip)$")


def is_for_the_desk(file: str) -> bool:
    def among(patterns: tuple[str, ...]) -> bool:
        return any(fnmatchcase(file, pattern) for pattern in patterns)

    return among(_DESK_FILES) and not among(_BUT_FOR_ENTRANTS)
