"""A page as its reader sees it."""

import html
import re


def words(markup):
    text = html.unescape(re.sub(r"<[^>]*>", " ", markup)).replace("\u202f", "")
    return " ".join(text.split())


def rows_of(response, table=""):
    """The rows of every table's body, or of those with this class."""
    opening = f'<table class="{table}">' if table else "<table"
    bodies = re.findall(f"{opening}.*?<tbody>(.*?)</table>", response.text, re.DOTALL)
    return [words(f"<{row}") for body in bodies for row in body.split("<tr")[1:]]
