"""Finding and loading plugins, one manager for each run. A broken one costs only itself."""

from __future__ import annotations

import os
import sys
import traceback
from collections.abc import Callable, Sequence
from functools import cache, partial
from importlib import import_module
from importlib.metadata import EntryPoint, entry_points
from types import ModuleType
from typing import Any

import pluggy

from laxcore.algebra.protocol import Backend
from laxcore.base.errors import InputError, Place, suggestion
from laxcore.engine import hookspecs
from laxcore.engine.command import Command
from laxcore.steps.scale import Strategy

# Among the defaults of one hook, the earlier one answers first.
_DEFAULTS = (
    "formats.dispatch",
    "formats.read.system_file",
    "formats.read.text",
    "steps.system.classify",
    "steps.face.solve",
    "steps.cube.consistency",
    "steps.linearise.fractional",
    "steps.linearise.closure",
    "steps.ratio.products",
    "steps.scale",
    "steps.verify.lax_equation",
)
_HOOKS = [name for name in vars(hookspecs) if name.startswith("laxcore_")]
_OFFERS: dict[str, type] = {
    "backends": Backend,
    "strategies": Strategy,
    "commands": Command,
    "formats": str,
}
_SINGULAR = {
    "backends": "backend",
    "strategies": "scaling strategy",
    "commands": "command",
    "formats": "format",
}
_OWN = "laxcore"


@cache
def _scan(state: object) -> tuple[tuple[EntryPoint, str], ...]:
    everything = entry_points()
    points = [
        *everything.select(group="laxcore.plugins"),
        *everything.select(group="laxcore.backends"),
    ]
    own = {dist for dist in {point.dist for point in points} if dist and dist.name == _OWN}
    labelled = [(p, _OWN if p.dist in own else f"{p.name} ({p.module})") for p in points]
    return tuple(sorted(labelled, key=lambda item: (item[1] != _OWN, item[0].name)))


def _installed(group: str) -> list[tuple[EntryPoint, str]]:
    """Scanning takes longer than a derivation, so it is repeated only when a folder has changed."""
    state = tuple((path, os.stat(path).st_mtime_ns) for path in sys.path if os.path.exists(path))
    return [item for item in _scan(state) if item[0].group == group]


def _from_file(path: str) -> ModuleType:
    from importlib.machinery import SourceFileLoader
    from importlib.util import module_from_spec, spec_from_loader

    name = "laxcore_plugin_file_" + os.path.abspath(path).encode().hex()
    loader = SourceFileLoader(name, path)
    spec = spec_from_loader(name, loader)
    assert spec is not None
    sys.modules[name] = module = module_from_spec(spec)  # Dataclasses and pickle look for it there.
    exec(loader.source_to_code(loader.get_data(path), path), vars(module))
    return module


class _HooksOf:
    """A module's hooks alone. pluggy inspects every name of a plugin, which adds up."""

    def __init__(self, module: object) -> None:
        vars(self).update({name: getattr(module, name) for name in _HOOKS if hasattr(module, name)})

    def __dir__(self) -> list[str]:
        return list(vars(self))


def describe(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".rstrip(": ")


class Plugins:
    def __init__(self, extra: Sequence[object] = ()) -> None:
        self.manager = pluggy.PluginManager("laxcore")
        self.manager.add_hookspecs(hookspecs)
        self.problems: list[str] = []
        self._label: dict[str, str] = {}
        self._offers: dict[str, dict[str, list[tuple[str, Any]]]] = {}
        for name in _DEFAULTS:
            self._add(_OWN, partial(import_module, f"laxcore.{name}"))
        for point, label in _installed("laxcore.plugins"):
            self._add(label, point.load)
        for plugin in extra:
            if isinstance(plugin, str | os.PathLike):
                if not os.path.isfile(plugin):
                    raise InputError("there is no such plugin file", Place(os.fspath(plugin)))
                self._add(os.fspath(plugin), partial(_from_file, os.fspath(plugin)))
            else:
                label = getattr(plugin, "__name__", None) or getattr(
                    plugin, "name", type(plugin).__name__
                )
                self._add(str(label), partial(lambda given: given, plugin))

    def _add(self, label: str, load: Callable[[], object]) -> str | None:
        """The name under which it was registered; None if it is broken."""
        name = f"{label} #{len(self._label)}"
        self._label[name] = label
        try:
            plugin = _as_plugin(load())
            if self.manager.is_registered(plugin):
                return self.manager.get_name(plugin)
            if label != _OWN:
                self._require_known_hooks(plugin)
            self.manager.register(_HooksOf(plugin) if label == _OWN else plugin, name)
        except (Exception, SystemExit) as error:
            if self.manager.has_plugin(name):
                self.manager.unregister(name=name)
            self.problems.append(f"the plugin {label} was not loaded: {describe(error)}")
            return None
        return name

    def _require_known_hooks(self, plugin: object) -> None:
        found = False
        for attribute in dir(plugin):
            options = self.manager.parse_hookimpl_opts(plugin, attribute)
            if options is None and attribute in _HOOKS:
                raise ValueError(f"{attribute} lacks the decorator @hookimpl")
            if options is not None:
                hook, found = options.get("specname") or attribute, True
                if hook not in _HOOKS and not options.get("optionalhook"):
                    raise ValueError(f"there is no hook {hook}.{suggestion(hook, _HOOKS, 0.8)}")
        if not found:
            raise ValueError("it implements no hook")

    def offers(self, kind: str) -> dict[str, list[tuple[str, Any]]]:
        """For each name of a backend, strategy, command or format: who offers it, and what."""
        if kind not in self._offers:
            found = self._offers.setdefault(kind, {})
            if kind == "backends":  # Listed without being imported.
                for point, label in _installed("laxcore.backends"):
                    found.setdefault(point.name, []).append((label, point))
            for impl in getattr(self.manager.hook, f"laxcore_{kind}").get_hookimpls():
                label = self._label[impl.plugin_name]
                for item in self._offered(impl, kind):
                    found.setdefault(item if isinstance(item, str) else item.name, []).append(
                        (label, item)
                    )
            for name, offers in found.items():
                if len(offers) > 1:
                    labels = " and ".join(label for label, _ in offers)
                    keeps = "; laxcore's own keeps the name" * (offers[0][0] == _OWN)
                    self.problems.append(
                        f"the {_SINGULAR[kind]} {name} is offered by {labels}{keeps}"
                    )
        return self._offers[kind]

    def _offered(self, impl: pluggy.HookImpl, kind: str) -> list[Any]:
        try:
            result: Any = impl.function()
            items = [result] if isinstance(result, _OFFERS[kind]) else list(result or ())
            if not all(isinstance(item, _OFFERS[kind]) for item in items):
                raise TypeError(f"it must return a list of {_OFFERS[kind].__name__}")
        except (Exception, SystemExit) as error:
            label = self._label[impl.plugin_name]
            self.problems.append(f"the plugin {label} failed in laxcore_{kind}: {describe(error)}")
            return []
        return items

    def choose(self, kind: str, name: str) -> Any:
        found = self.offers(kind)
        offers = found.get(name) or found.get(name.strip().lower())
        if not offers:
            problems = "".join(f" Note that {problem.rstrip('.')}." for problem in self.problems)
            raise InputError(
                f"there is no {_SINGULAR[kind]} {name[:60]!r}.{suggestion(name[:60], list(found))} "
                f"The choices are {', '.join(sorted(found))}.{problems}"
            )
        if len(offers) > 1 and offers[0][0] != _OWN:
            labels = " and ".join(label for label, _ in offers)
            raise InputError(f"the {_SINGULAR[kind]} {name} is offered by {labels}; remove one")
        label, item = offers[0]
        if isinstance(item, EntryPoint):
            offers[0] = label, self._loaded(item, label)
        return offers[0][1]

    def entry(self, kind: str, name: str) -> dict[str, str]:
        """A line of `laxcore plugins`."""
        try:
            item = self.choose(kind, name)
            description = getattr(item, "description", getattr(item, "help", ""))
        except InputError as error:
            description = f"unavailable: {error}"
        return {"name": name, "description": description, "from": self.offers(kind)[name][0][0]}

    def _loaded(self, point: EntryPoint, label: str) -> Backend:
        before = len(self.problems)
        name = self._add(label, point.load)
        impls = [
            i for i in self.manager.hook.laxcore_backends.get_hookimpls() if i.plugin_name == name
        ]
        for backend in (b for impl in impls for b in self._offered(impl, "backends")):
            if backend.name == point.name:
                assert isinstance(backend, Backend)
                return backend
        causes = [problem.partition(": ")[2] for problem in self.problems[before:]]
        del self.problems[before:]
        others = ", ".join(sorted(self.offers("backends").keys() - {point.name}))
        cause = causes[0] if causes else "its package offers no backend of that name"
        raise InputError(
            f"the backend {point.name} cannot be loaded ({cause}). The other choices are {others}."
        )

    def culprit(self, hook: str, error: BaseException) -> str | None:
        """The third party whose implementation of `hook` the error came through."""
        frames = [frame.f_code for frame, _ in traceback.walk_tb(error.__traceback__)]
        running = {
            getattr(impl.function, "__code__", None): self._label[impl.plugin_name]
            for impl in getattr(self.manager.hook, hook).get_hookimpls()
        }
        label = next((running[code] for code in reversed(frames) if code in running), _OWN)
        return None if label == _OWN else label

    def third_parties(self, hook: str) -> list[str]:
        labels = [
            self._label[i.plugin_name] for i in getattr(self.manager.hook, hook).get_hookimpls()
        ]
        return [label for label in labels if label != _OWN]


def _as_plugin(item: object) -> object:
    """A Strategy, Backend or Command stands for a plugin offering it, a class for an instance."""
    for kind, record in _OFFERS.items():
        if record is not str and isinstance(item, record):
            module = ModuleType(kind)
            setattr(module, f"laxcore_{kind}", hookspecs.hookimpl(lambda: [item]))
            return module
    return item() if isinstance(item, type) else item
