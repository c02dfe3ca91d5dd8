import gzip
import random

import pytest
from django.http import HttpResponse, StreamingHttpResponse

from robot.compressing import Compress

PAGE = b"<p>S50AAA, JN75AA</p>" * 100


def through(rf, response, accepted="gzip, br"):
    return Compress(lambda _request: response)(rf.get("/", headers={"Accept-Encoding": accepted}))


def test_a_page_comes_back_whole_and_its_size_varies(rf):
    answers = [through(rf, HttpResponse(PAGE)) for _time in range(20)]

    for answer in answers:
        assert gzip.decompress(answer.content) == PAGE
        assert (answer["Content-Encoding"], answer["Vary"]) == ("gzip", "Accept-Encoding")
        assert int(answer["Content-Length"]) == len(answer.content) < len(PAGE) / 5
    assert len({len(answer.content) for answer in answers}) > 3


@pytest.mark.parametrize(
    ("content", "accepted"),
    [(PAGE, "br"), (PAGE, "gzip;q=0"), (b"short", "gzip"), (random.Random(1).randbytes(500), "gzip")],
    ids=["unknown", "refused", "short", "dense"],
)
def test_it_is_left_as_it_is_where_compressing_would_not_help(rf, content, accepted):
    answer = through(rf, HttpResponse(content), accepted)

    assert (answer.content, answer.get("Content-Encoding")) == (content, None)


def test_nothing_is_compressed_twice_and_a_stream_or_a_tag_is_treated_as_by_django(rf):
    assert through(rf, HttpResponse(PAGE, headers={"Content-Encoding": "br"})).content == PAGE
    assert gzip.decompress(b"".join(through(rf, StreamingHttpResponse([PAGE])))) == PAGE
    assert through(rf, HttpResponse(PAGE, headers={"ETag": '"1"'}))["ETag"] == 'W/"1"'
