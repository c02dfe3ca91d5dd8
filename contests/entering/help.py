"""The help page for entrants."""

from typing import NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe


class Logger(NamedTuple):
    """Say nothing of a program that its `source` does not."""

    name: str
    steps: str | Promise  # A path through its menus is in its own words, and so is not translated.
    source: str


LOGGERS = (
    Logger(
        "DXLog.net",
        _("Type the command MAKELOG, and send the file that it writes."),
        "https://dxlog.net/docs/index.php/Menu_File",
    ),
    Logger(
        "Minos",
        "File → Produce Entry/Export File… → Reg1Test",
        "https://github.com/Rsclub22/Minos2-Mirror/blob/116a87eb598c21fafc8a5be845fe092f1e481739"
        "/mqt/MqtLogger/MinosTestExport.cpp",
    ),
    Logger("UcxLog", "Send Score Log", "https://bergtag.de/software.html"),
    Logger("Win-Test", "File → Create log files… → Reg1Test", "https://docs.win-test.com/wiki/Creating"),
    Logger(
        "WSJT-X",
        _(
            "Send the file wsjtx_log.adi. On Windows, it is in the folder AppData/Local/WSJT-X. "
            "We use only the QSOs of the contest."
        ),
        "https://github.com/magicbug/Cloudlog/wiki/WSJT-X-Integration",
    ),
)


@require_safe
def help_page(request: HttpRequest) -> HttpResponse:
    return render(request, "entering/help/help.html", {"loggers": LOGGERS})
