"""`screen --entropy`: what the command `entropy`, which is a plugin, says of one candidate."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from laxcore.commands.run import perform
from laxcore.engine.session import Session
from laxcore.formats.read.source import Source

_KEYS = ("growth", "entropy", "suggests")


def ask_for_growth(session: Session) -> None:
    """Refuses before any work if that command is not there."""
    session.offers.choose("commands", "entropy")
    session.options = replace(session.options, with_growth=True)


def growth_of(session: Session, source: Source) -> dict[str, Any]:
    """The members that `Screened` gets."""
    command, options = session.offers.choose("commands", "entropy").item, session.options
    # The worker is under the time limit already, and the line has its own warnings.
    session.options, warnings = replace(options, timeout=None, eliminate=()), list(session.warnings)
    try:
        # Most candidates grow exponentially, and one direction shows that.
        for given in ({"solve_for": "12"}, {}):
            keys = perform(session, "entropy", [source], command.values(given)).to_dict()
            if keys["suggests"] == "not integrable":
                break
    finally:
        session.options, session.warnings = options, warnings
    found = {key: keys[key] for key in _KEYS}
    return found | {"degrees": tuple(keys["degrees"] or ()), "growth_reason": keys["reason"]}
