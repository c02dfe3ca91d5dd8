from urllib.parse import quote

import pytest

from contests.entering.mailbox.parsing import Envelope
from tests.contests.entering.mailbox.letters import letter

TOKEN = "a-b_" + "C" * 28
LINK = f"https://example.org/entry/{TOKEN}/"
SAFE = f"https://eur01.safelinks.example.com/?url={quote(LINK, safe='')}&data=05%7C02"
PROOFPOINT = f"https://urldefense.example.com/v2/url?u=https-3A__example.org_entry_a-2Db-5F{'C' * 28}_&d=Dw"


@pytest.mark.parametrize(
    "link",
    [
        LINK,
        SAFE,
        PROOFPOINT,
        f"https://urldefense.example.com/v3/__{LINK}__;!!abc$",
        f"https://scanner.example.com/?u={quote(SAFE, safe='')}",
        f"https://scanner.example.com/?u={quote(PROOFPOINT, safe='')}",
    ],
)
@pytest.mark.parametrize("as_html", [False, True])
def test_a_link_is_found_however_it_was_wrapped(link, as_html):
    message = letter(text=f"> Your private link: {link}")
    if as_html:
        message.set_content(f'<a href="{link}">Your private link</a>', subtype="html")
    assert Envelope(message.as_bytes()).contents().tokens == {TOKEN}
