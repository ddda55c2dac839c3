"""The command `verify`: is the given pair a Lax pair of its system?"""

from collections.abc import Mapping

from laxcore.commands.result import Result, unanswered
from laxcore.commands.run import Run
from laxcore.hooks import hookimpl
from laxcore.method.derivation import Derivation
from laxcore.read.source import Source
from laxcore.read.system_file import UP_TO_SCALE
from laxcore.runtime.command import Command, Input, Option


def verify(
    run: Run, source: Source, lax: Mapping[str, object] | None = None, up_to_scale: bool = False
) -> Result:
    """If the time runs out in the search for a typo, the verdict is still given."""
    lax = {**(lax or {}), UP_TO_SCALE: True} if up_to_scale else lax

    def meanwhile(found: Derivation) -> None:
        if found.answer is False:
            run.provisional(lambda: Result.of(found))

    return run.result(run.derivation("verify", source, lax, meanwhile))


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
