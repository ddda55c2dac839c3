"""The command `verify`: is the given pair a Lax pair of its system?"""

from laxcore.commands.result.report import unanswered
from laxcore.commands.run import Run
from laxcore.engine.command import Command, Input
from laxcore.engine.hookspecs import hookimpl


@hookimpl
def laxcore_commands() -> list[Command]:
    return [
        Command(
            "verify",
            "Judge the Lax pair that FILE gives.",
            Run.verify,
            inputs=[Input("file")],
            unfinished=unanswered("verify"),
        )
    ]
