"""Brings a catalogue in line with the code's messages, and says where it is not."""

import gettext
from difflib import get_close_matches
from pathlib import Path

from babel.messages import Catalog, Message
from django.conf import settings

from contests.common.language import ENGLISH, catalogue_file
from robot.catalogues.extracting import Source
from robot.catalogues.faults import faults_in
from robot.catalogues.files import Key, is_translated, key_of, read, write

Sources = dict[Key, Source]
_FILES_NAMED = 2  # Of a message that many use.
_HEADER = "# Model-made, and not reviewed by native speakers. See docs/translating.md."


def catalogues(sources: Sources) -> list[tuple[str, Path, Sources]]:
    """Each language's file for entrants and readers, and its desk's if it has one, with their messages."""
    required = {key: source for key, source in sources.items() if source.required}
    desk = {key: source for key, source in sources.items() if key not in required}
    languages = [code for code, _name in settings.LANGUAGES if code != ENGLISH]
    return [(code, catalogue_file(code), required) for code in languages] + [
        (code, file, desk) for code in languages if (file := catalogue_file(code, "desk")).exists()
    ]


def new_catalogue(language: str) -> Catalog:
    return Catalog(
        language.replace("-", "_"),
        header_comment=_HEADER,
        project="contest-robot",
        version="1",
        msgid_bugs_address=" ",
        last_translator="a language model",
        language_team="none",
        fuzzy=False,
    )


def update(language: str, file: Path, sources: Sources) -> None:
    """Where the English has changed a little, the old translation is kept as fuzzy, for a person to check."""
    catalogue = read(file) if file.exists() else new_catalogue(language)
    before = {key_of(message): message for message in catalogue if message.id}
    for message in before.values():
        catalogue.delete(message.id, message.context)
    gone = {key[1]: old for key, old in before.items() if key not in sources and is_translated(old)}
    for (context, english), source in sources.items():
        message = Message(
            (english, source.plural) if source.plural else english,
            ("",) * catalogue.num_plurals if source.plural else "",
            [(name, None) for name in source.files[:_FILES_NAMED]],  # type: ignore[misc]
            auto_comments=source.notes,
            context=context,
        )
        near = (gone[each] for each in get_close_matches(english, gone, 1, 0.8)) if gone else iter(())
        old = before.get((context, english)) or next(near, None)
        if old and old.pluralizable == message.pluralizable:
            _carry_over(old, message)
        catalogue[message.id] = message
    write(file, catalogue)


def _carry_over(old: Message, message: Message) -> None:
    message.string, message.user_comments = old.string, old.user_comments
    same = (_english(old), old.context) == (_english(message), message.context)
    if old.fuzzy or (not same and is_translated(old)):
        message.flags.add("fuzzy")


def problems(file: Path, sources: Sources) -> list[str]:
    try:
        catalogue = read(file)
        form_of = gettext.c2py(catalogue.plural_expr)
    except (OSError, ValueError) as error:
        return [f"It cannot be read: {error}"]
    messages = {key_of(message): message for message in catalogue if message.id}
    unused = [key for key in messages if key not in sources] + list(map(key_of, catalogue.obsolete.values()))
    found = [f"{english!r} is obsolete" for _context, english in unused]
    for key, source in sources.items():
        message = messages.get(key)
        if message is None or _english(message)[1:] != ((source.plural,) if source.plural else ()):
            found.append(f"{key[1]!r} is missing")
        elif not is_translated(message):
            found.append(f"{key[1]!r} is {'fuzzy' if message.fuzzy else 'empty'}")
        else:
            found += [f"{key[1]!r}: {fault}" for fault in faults_in(message, form_of, catalogue.num_plurals)]
    return found


def _english(message: Message) -> tuple[str, ...]:
    return (message.id,) if isinstance(message.id, str) else tuple(message.id)
