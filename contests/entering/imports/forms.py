"""The files of an import."""

import io
import zipfile
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scoring.readers import limits


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class ArchiveField(forms.FileField):
    """Cleans to the name and bytes of one file. Several are packed into a zip."""

    widget = _SeveralFiles

    def clean(self, data: Any, initial: Any = None) -> tuple[str, bytes]:
        clean_one = super().clean
        files = [clean_one(file) for file in data or [None]]
        if sum(file.size for file in files) > limits.ZIP_BYTES:
            raise forms.ValidationError(
                _("Send at most %(size)s MiB at a time.") % {"size": limits.ZIP_BYTES >> 20}
            )
        if len(files) == 1:
            return files[0].name, files[0].read()
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for number, file in enumerate(files):
                if file.name.lower().endswith(".zip"):
                    raise forms.ValidationError(_("Send a zip by itself, without other files."))
                archive.writestr(
                    f"{number}/{file.name}" if file.name in archive.namelist() else file.name, file.read()
                )
        name = _("%(name)s and %(more)s more") % {"name": files[0].name, "more": len(files) - 1}
        return name, stream.getvalue()


class ImportForm(forms.Form):
    archive = ArchiveField(
        label=_("Log files, or a zip of logs"),
        allow_empty_file=True,  # The import says which it is, and takes the others.
        help_text=_(
            "Use a zip for more than 50 files. Logs in its folder named checklogs are taken as check logs."
        ),
    )
    borrowed = forms.BooleanField(label=_("Take them all as check logs from another contest"), required=False)
