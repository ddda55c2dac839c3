"""The command `derive`: what is the Lax pair of the system, and does it verify?"""

from laxcore.commands.result import unanswered
from laxcore.commands.run import Run
from laxcore.hooks import hookimpl
from laxcore.runtime.command import USUAL_OPTIONS, Command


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
