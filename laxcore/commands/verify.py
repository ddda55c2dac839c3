"""The command `verify`: is the given pair a Lax pair of its system?"""

from collections.abc import Mapping

from laxcore.commands.result.report import Result, result_of, unanswered
from laxcore.commands.run import Run, session_of
from laxcore.engine import inquiry
from laxcore.engine.command import Command, Input, Option
from laxcore.engine.hookspecs import hookimpl
from laxcore.formats.read.source import Source
from laxcore.formats.read.system_file import UP_TO_SCALE
from laxcore.model.derivation import Derivation


def verify(
    run: Run, source: Source, lax: Mapping[str, object] | None = None, up_to_scale: bool = False
) -> Result:
    """If the time runs out in the search for a typo, the verdict is still given."""
    session = session_of(run)
    lax = {**(lax or {}), UP_TO_SCALE: True} if up_to_scale else lax

    def meanwhile(found: Derivation) -> None:
        if found.answer is False:
            run.provisional(lambda: result_of(session, found))

    return result_of(session, inquiry.answer(session, "verify", source, lax, meanwhile=meanwhile))


@hookimpl
def laxcore_commands() -> list[Command]:
    return [
        Command(
            "verify",
            "Judge the Lax pair that FILE gives.",
            verify,
            [
                Option(
                    "up-to-scale", help="Take the matrices as cores, and supply t and s.", type=bool
                )
            ],
            inputs=[Input("file")],
            unfinished=unanswered("verify"),
        )
    ]
