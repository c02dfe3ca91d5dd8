"""A request and an answer for each route, made from the schema, so that no route can lack them.

The values are invented: S50AAA in JN75AA worked S51BBB, 112 km away, and OE3CCC, 223 km away.
"""

import json
import shlex
from typing import Any

from django.conf import settings

_API, _PAGE = "/api/v1/contests/may/", "/contests/may/results/1/"
# By a field's name, or by its object's and its own. A choice that is not listed takes its first value.
_VALUES: dict[str, Any] = {
    **dict.fromkeys(("slug", "contest"), "may"),
    **{"title": "May Contest", "rulebook": "iaru-r1-145", "phase": "preliminary", "next": None},
    **{"start": "2024-05-04T14:00:00Z", "end": "2024-05-05T14:00:00Z", "time": "2024-05-04T15:00:00Z"},
    **{"call": "S50AAA", "locator": "JN75AA", "country": "S5", "society": "ZRS", "file": "S50AAA.edi"},
    **{"band": "145 MHz", "bands": ["145 MHz"], "section": "SO", "sections": ["SO"], "table": "145 MHz SO"},
    **dict.fromkeys(("score", "claimed_score", "points", "score_before"), 335),
    **dict.fromkeys(("qsos", "out_of", "agreeing", "size", "rank_after"), 2),
    **dict.fromkeys(("deleted_qsos", "deleted_points_percent", "unique_qsos", "bonus", "minutes"), 0),
    **dict.fromkeys(("km", "claimed_points", "Qso.points"), 112),
    **dict.fromkeys(("sent_report", "received_report"), "59"),
    **dict.fromkeys(("Qso.call", "Partner.call", "partner"), "S51BBB"),
    **dict.fromkeys(("Qso.locator", "expected_locator", "partner_locator"), "JN76AA"),
    **dict.fromkeys(("ranked", "used_for_checking", "SendLogsRequest.declaration"), True),
    **{"Odx.call": "OE3CCC", "Odx.locator": "JN77AA", "Odx.km": 223, "Partner.entry": 2, "score_after": 235},
    **{"mode": "SSB", "line": 41, "verdict": "confirmed", "explanation": "S51BBB's log agrees."},
    **{"Table.slug": "145-mhz-so", "Table.name": "145 MHz SO", "Table.title": "Single operator"},
    **{"Series.slug": "cup", "Series.title": "VHF Cup", "YearAward.title": "Winner", "author": "Organiser"},
    **{"Contest.sections": {"SO": "Single operator"}, "email": "s50aaa@example.com", "source": "Our robot"},
    **{"reason": "An unclean signal.", "description": "Points deducted: 100", "details": {"points": 100}},
    **{
        f"{shape}.kind": "deduct"
        for shape in ("DeskDraftRequest", "DeskPreview", "DeskProposal", "DeskRuling")
    },
    **{"PublicRuling.kind": "deduct", "DeskDraftRequest.points": 100, "DeskDeclineRequest.note": "No proof."},
    **{"versions": [1], "Result.entries": [1], "Evidence.reason": None},
}
_PATHS = {
    **{
        f"{part}_url": f"{_API}{part.replace('_', '-')}/"
        for part in (
            "logs",
            "publications",
            "results",
            "tables",
            "entries",
            "changes",
            "rulings",
            "yellow_cards",
        )
    },
    **{f"{part}_url": f"/api/v1/{part}/" for part in ("contests", "series", "stations", "schema", "docs")},
    **{"page_url": _PAGE, "Contest.page_url": "/contests/may/", "Entry.page_url": f"{_PAGE}logs/1/"},
    **{"Station.page_url": "/stations/S50AAA/", "Station.results_url": "/api/v1/stations/S50AAA/results/"},
    **{"Series.page_url": "/series/cup/", "Series.results_url": "/api/v1/series/cup/results/"},
    **{"qsos_url": f"{_API}entries/1/qsos/", "edi_url": f"{_PAGE}downloads/logs/1.edi"},
    **{"download_url": f"{_PAGE}downloads/results.csv", "private_link": "/entry/SECRET/"},
}
_BLANK: dict[str, Any] = {"integer": 1, "number": 0, "boolean": False, "string": "", "object": {}}
_BY_FORMAT = {"date-time": "2024-05-14T12:00:00Z", "date": "2024-05-14", "email": "s50aaa@example.com"}
_USUALLY_EMPTY = ("penalties", "fault_details", "notes", "findings", "doubts", "suggestions")


class Examples:
    def __init__(self, schema: dict[str, Any]) -> None:
        self.shapes = schema["components"]["schemas"]

    def answer(self, body: dict[str, Any]) -> str:
        content = body.get("content", {}).get("application/json")
        return json.dumps(self._value(content["schema"]), indent=2, ensure_ascii=False) if content else ""

    def request(self, method: str, path: str, operation: dict[str, Any], *, private: bool) -> str:
        """As a command for curl."""
        names = {each["name"]: _VALUES.get(each["name"], 1) for each in operation.get("parameters", ())}
        if "/series/" in path:
            names["slug"] = _VALUES["Series.slug"]
        verb = "" if method == "GET" else f"-X {method} "
        lines = [f"curl {verb}{settings.SITE_URL}{path.format_map(names)}"]
        if private:
            lines.append('-H "Authorization: Bearer $TOKEN"')
        content = operation.get("requestBody", {}).get("content", {})
        if body := content.get("application/json"):
            lines.append("-H 'Content-Type: application/json'")
            lines.append(f"-d {shlex.quote(json.dumps(self._value(body['schema'])))}")
        elif body := content.get("multipart/form-data"):
            for name, value in self._value(body["schema"]).items():
                text = (
                    "@S50AAA.edi"
                    if name == "files"
                    else value
                    if isinstance(value, str)
                    else json.dumps(value)
                )
                lines.append(f"-F {shlex.quote(f'{name}={text}')}")
        return " \\\n  ".join(lines)

    def _value(self, schema: dict[str, Any], shape: str = "", name: str = "") -> Any:
        schema = schema.get("oneOf", [schema])[0]
        if reference := schema.get("allOf", [schema])[0].get("$ref"):
            return self._object(reference.rpartition("/")[2])
        for key in (f"{shape}.{name}", name):
            if key in _PATHS:
                return f"{settings.SITE_URL}{_PATHS[key]}"
            if key in _VALUES and _fits(_VALUES[key], schema):
                return _VALUES[key]
        if "items" in schema:
            worth_showing = schema.get("minItems") or (
                "$ref" in schema["items"] and name not in _USUALLY_EMPTY
            )
            return [self._value(schema["items"])] if worth_showing else []
        if schema.get("format") in _BY_FORMAT:
            return _BY_FORMAT[schema["format"]]
        if schema.get("nullable") and schema.get("type") != "integer":
            return None
        if "enum" not in schema and schema.get("minLength"):
            return "Some words."
        return schema["enum"][0] if "enum" in schema else _BLANK.get(schema.get("type", ""))

    def _object(self, shape: str) -> dict[str, Any]:
        """A request has only what it needs."""
        fields, needed = self.shapes[shape].get("properties", {}), self.shapes[shape].get("required", ())
        if shape.endswith("Request"):
            fields = {
                name: field
                for name, field in fields.items()
                if name in needed or f"{shape}.{name}" in _VALUES
            }
        return {name: self._value(field, shape, name) for name, field in fields.items()}


def _fits(value: Any, schema: dict[str, Any]) -> bool:
    """One name can mean different things in different objects."""
    if value is None:
        return bool(schema.get("nullable"))
    kinds = {
        bool: ("boolean",),
        int: ("integer", "number"),
        str: ("string",),
        list: ("array",),
        dict: ("object",),
    }
    return schema.get("type") in kinds[type(value)] and value in schema.get("enum", [value])
