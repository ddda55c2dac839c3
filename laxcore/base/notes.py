"""What a step has to say, as data: an obstacle, the cause of a no, a witness's label, a warning.

Code decides by the kind and the data, and never by the words, which all stand in one table of the
report. A note is also the string of those words, so a plugin may give a sentence in its place.

>>> note = Note("route", name="x123", side="top")
>>> note.kind, note.data["side"], note
('route', 'top', 'x123 from the top face')
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from laxcore.saved import restored


class Note(str):
    kind: str
    data: Mapping[str, Any]

    def __new__(cls, kind: str, /, **data: Any) -> Note:
        from laxcore.report.wording import sentence

        note = super().__new__(cls, sentence(kind, data))
        note.kind, note.data = kind, data
        return note

    def __reduce__(self) -> tuple[Any, ...]:
        """With its words, since a later release may not know the kind."""
        return restored, ("Note", str(self)), vars(self)


def data_of(remark: object, *kinds: str) -> Mapping[str, Any] | None:
    """If it is a note of one of these kinds. A plugin's own sentence is of none."""
    return remark.data if isinstance(remark, Note) and remark.kind in kinds else None


def is_of(remark: object, *kinds: str) -> bool:
    return data_of(remark, *kinds) is not None


def fact_of(reason: str) -> str:
    """Of the reason for a no, what is refuted, without the how."""
    return data["fact"] if (data := data_of(reason, "refuted")) else reason
