"""The kinds of thing that a plugin may offer by name, each through the hook laxcore_KIND."""

from laxcore.algebra.protocol import Backend
from laxcore.engine.command import Command
from laxcore.engine.finders import Finder
from laxcore.engine.strategies import Strategy
from laxcore.formats.dispatch import Format

KINDS: dict[str, tuple[type, str]] = {
    "backends": (Backend, "backend"),
    "strategies": (Strategy, "scaling strategy"),
    "finders": (Finder, "finder"),
    "formats": (Format, "format"),
    "commands": (Command, "command"),
}
"""The record that describes one, and what a message calls it."""
