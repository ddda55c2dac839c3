"""The command `derive`: what is the Lax pair of the system, and does it verify?"""

from laxcore.commands.result.report import unanswered
from laxcore.commands.run import Run
from laxcore.engine.command import USUAL_OPTIONS, Command
from laxcore.engine.hookspecs import hookimpl


@hookimpl
def laxcore_commands() -> list[Command]:
    return [
        Command(
            "derive",
            "Check consistency, derive the Lax pair and verify it.",
            Run.derive,
            shared=(*USUAL_OPTIONS, "alternatives"),
            unfinished=unanswered("derive"),
        )
    ]
