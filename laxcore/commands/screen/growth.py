"""`screen --entropy`: what the command `entropy`, which is a plugin, says of one candidate."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from laxcore.commands.growth import growth
from laxcore.engine.session import Session
from laxcore.formats.read.source import Source

_KEYS = ("growth", "entropy", "suggests")


def ask_for_growth(session: Session) -> None:
    """Refuses before any work if that command is not there."""
    session.offers.choose("commands", "entropy")
    session.options = replace(session.options, with_growth=True)


def growth_of(session: Session, source: Source) -> dict[str, Any]:
    """The members that `Screened` gets."""
    keys = growth(session, source).to_dict()
    found = {key: keys[key] for key in _KEYS}
    unfitted = (own["reason"] for own in keys["directions"] if own["corner"] == keys["corner"])
    reason = keys["reason"] or next(unfitted, None)
    return found | {"degrees": tuple(keys["degrees"] or ()), "growth_reason": reason}
