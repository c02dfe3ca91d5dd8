"""The examples on the API's reference page."""

import json
import re

from openapi_schema_validator import OAS30Validator

from contests.api.docs import openapi_schema
from contests.api.reference import operations_in
from contests.organising.series.actions import create_series
from tests.contests.helpers import SUBREGIONAL
from tests.contests.publishing import entry_of, publish_small


def operations():
    return [one for of_tag in operations_in(openapi_schema()).values() for one in of_tag]


def test_every_route_has_a_request_and_an_answer_that_fit_its_schema(db, client):
    schema, page = openapi_schema(), client.get("/api/v1/docs/").text

    def validate(text, body):
        shape = body["content"]["application/json"]["schema"]
        OAS30Validator(shape | {"components": schema["components"]}).validate(json.loads(text))

    for one in operations():
        described = schema["paths"][one["path"]][one["method"].lower()]
        answer = described["responses"][one["status"]]
        if "application/json" in answer.get("content", {}):
            validate(one["example_answer"], answer)
        if sent := re.search(r"-d '(.*)'", one["example_request"]):
            validate(sent[1], described["requestBody"])
    assert page.count("<pre>curl ") == len(operations()) > 30


def test_the_public_requests_work_and_give_the_fields_shown(contest, organiser, client, settings):
    publish_small(contest)
    create_series(organiser, slug="cup", title="Cup", rulebook_text=f"{SUBREGIONAL}[series]\nbest = 1\n")

    for one in operations():
        if one["method"] == "GET" and not one["private"] and "{token}" not in one["path"]:
            path = one["example_request"].removeprefix(f"curl {settings.SITE_URL}")
            answer = client.get(path.replace("/entries/1/", f"/entries/{entry_of('S50AAA')}/"))
            assert (answer.status_code, list(answer.json())) == (
                200,
                list(json.loads(one["example_answer"])),
            ), path
