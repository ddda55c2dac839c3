"""The command `check`: is the system consistent around the cube?"""

from laxcore.commands.result import unanswered
from laxcore.commands.run import Run
from laxcore.hooks import hookimpl
from laxcore.runtime.command import USUAL_OPTIONS, Command


@hookimpl
def laxcore_commands() -> list[Command]:
    return [
        Command(
            "check",
            "Check consistency around the cube, or in four dimensions.",
            Run.check,
            shared=(*USUAL_OPTIONS, "quick"),
            unfinished=unanswered("check"),
        )
    ]
