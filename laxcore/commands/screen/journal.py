"""What a screening with `--keep` or `--distinct` remembers, on disk so that its memory stays flat.

The results file holds only the lines that are kept. To go on after an interruption, the work on
all others is noted in a second file beside it.
"""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import blake2b
from time import monotonic
from typing import Any

from laxcore.base.errors import InputError, Place

_OURS = int.from_bytes(b"laxc")
_TABLES = f"""
    pragma application_id = {_OURS};
    create table if not exists done (key blob primary key, value text) without rowid;
    create temp table classes (key text primary key) without rowid;
    create temp table waiting (line integer primary key, value text);
"""
_SECONDS_TO_A_COMMIT = 0.5


class Journal:
    def __init__(self, base: sqlite3.Connection, question: str) -> None:
        self._base, self._question, self._saved = base, question, monotonic()
        self.is_lasting = bool(question)

    def _key(self, key: object) -> bytes:
        return blake2b(ascii((self._question, key)).encode(), digest_size=16).digest()

    def get(self, key: object) -> Any:
        """What a run with the same code and the same question has noted, or None."""
        row = self._base.execute(
            "select value from done where key = ?", [self._key(key)]
        ).fetchone()
        return row and json.loads(row[0])

    def note(self, key: object, value: object) -> None:
        if self.is_lasting:
            self._base.execute(
                "replace into done values (?, ?)", [self._key(key), json.dumps(value)]
            )
            self.save()

    def save(self) -> None:
        """Unless that was done a moment ago."""
        if monotonic() - self._saved > _SECONDS_TO_A_COMMIT:
            self._base.commit()
            self._saved = monotonic()

    def is_new_class(self, key: str) -> bool:
        return bool(self._base.execute("insert or ignore into classes values (?)", [key]).rowcount)

    def put_off(self, line: int, value: object) -> None:
        self._base.execute("insert into waiting values (?, ?)", [line, json.dumps(value)])

    def due(self, before: int) -> Iterator[tuple[int, Any]]:
        """The lines that were put off and come before this one, in their order."""
        first = "select * from waiting where line < ? order by line limit 1"
        while row := self._base.execute(first, [before]).fetchone():
            self._base.execute("delete from waiting where line = ?", row[:1])
            yield row[0], json.loads(row[1])


@contextmanager
def journal(path: str = "", question: str = "") -> Iterator[Journal]:
    """Without a path it lasts for this run only."""
    try:
        base = sqlite3.connect(path, check_same_thread=False)
        try:
            (mark,), (pages,) = (
                base.execute(f"pragma {own}").fetchone() for own in ("application_id", "page_count")
            )
            if pages and mark != _OURS:
                raise sqlite3.DatabaseError("it is another program's")
            base.executescript(_TABLES)
            yield Journal(base, question)
        finally:
            base.commit()
            base.close()
    except sqlite3.Error as error:
        cause = f"the progress of this screening cannot be kept here ({error})"
        raise InputError(cause, Place(path or "the temporary folder")) from None
