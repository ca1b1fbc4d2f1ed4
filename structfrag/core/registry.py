"""The names by which case files call components, and the plugins that provide them.

A user's or a plugin's name wins over a built-in's, so a new built-in breaks no plugin. Every class
also has a qualified name, such as "structfrag.plate", which starts with its package.
"""

import threading
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from structfrag.core.cautions import Caution
from structfrag.core.errors import InputError, show, suggest

ENTRY_POINT_GROUP = "structfrag.plugins"
BUILT_IN = "structfrag"


class Registry:
    """Classes by kind and name. Plugins are imported when a name is first looked up."""

    def __init__(self) -> None:
        self._claims: dict[tuple[str, str, str], type] = {}
        self._names: dict[type, str] = {}
        self._distributions: dict[str, str] = {}
        # For a class whose shorthand has won over a built-in's, the text that both read.
        self._won_texts: dict[type, str] = {}
        self._failed: list[str] = []
        self._plugins_loaded = False
        # `add` takes no lock: it runs inside imports, for which a holder of the lock may wait.
        self._loading = threading.RLock()

    def add(self, kind: str, name: str, cls: type) -> None:
        # Keyed by origin, so that running a notebook cell again replaces its own class.
        self._claims[kind, name, _origin(cls)] = cls
        self._names[cls] = name

    def find(self, kind: str, name: str) -> type:
        """The class that a plain or a qualified name stands for."""
        found = self.claimants(kind, name)
        if not found:
            problem = f"is not a known {kind.replace('_', ' ')}. {suggest(name, self.names(kind))}"
            lost = "".join(f" The plugin {package} failed to load." for package in self._failed)
            raise InputError(problem + lost, value=name)
        if len(found) > 1:
            raise InputError(self._rivalry(found, name), value=name)
        return found[0]

    def claimants(self, kind: str, name: str) -> list[type]:
        """The classes with the best claim to a name. It can be used only if there is just one."""
        known = self.of_kind(kind)
        if name in known:
            return _winners(known[name])
        classes = (cls for rivals in known.values() for cls in rivals)
        return [cls for cls in classes if self.qualified_name(cls) == name]

    def expand(self, kind: str, text: str) -> tuple[str, Mapping[str, Any]] | None:
        """The name and the fields that a shorthand, such as a grade, stands for."""
        known = self.of_kind(kind)
        classes = [cls for rivals in known.values() for cls in rivals]
        if own := [cls for cls in classes if text.startswith(f"{self.package_of(cls)}.")]:
            classes = own
            text = text.removeprefix(f"{self.package_of(own[0])}.")
        elif named := [cls for cls in known.get(text, ()) if not is_built_in(cls)]:
            classes = named
        read = {cls: cls.shorthand(text) for cls in classes}  # type: ignore[attr-defined]
        readers = [cls for cls, fields in read.items() if fields is not None]
        if not readers:
            return None
        built_in = [cls for cls in readers if is_built_in(cls)]
        rivals = [cls for cls in readers if self._challenges(cls, built_in)]
        if len({self.package_of(cls) for cls in rivals}) > 1:
            raise InputError(self._rivalry(rivals, text), value=text)
        if rivals and built_in:
            self._won_texts[rivals[0]] = text
        winner = (rivals or built_in or readers)[0]
        return str(self.name_of(winner)), read[winner]

    def _challenges(self, cls: Any, built_in: list[type]) -> bool:
        """A subclass that only inherits the shorthand of a built-in does not take it over."""
        is_inherited = _top_module(cls.shorthand.__module__) == BUILT_IN
        has_its_name = self._names[cls] in map(self._names.get, built_in)
        return not is_built_in(cls) and (has_its_name or not is_inherited)

    def names(self, kind: str) -> list[str]:
        """A name for each class of one kind, in order."""
        classes = (cls for rivals in self.of_kind(kind).values() for cls in rivals)
        return list(dict.fromkeys(str(self.name_of(cls)) for cls in classes))

    def name_of(self, cls: type) -> str | None:
        """The name that finds exactly this class. It is qualified only where it must be."""
        if cls not in self._names:
            return None
        others = [each for each in self._namesakes(cls) if _origin(each) != _origin(cls)]
        return self._names[cls] if _winners([cls, *others]) == [cls] else self.qualified_name(cls)

    def plain_name(self, cls: type) -> str | None:
        """The name that the class was given, even if another class has won it."""
        return self._names.get(cls)

    def qualified_name(self, cls: type) -> str:
        """The package and the name of a registered class, as in "structfrag.plate"."""
        return f"{self.package_of(cls)}.{self._names[cls]}"

    def _namesakes(self, cls: type) -> list[type]:
        # No plugin is loaded here, because classes ask for names while they are imported.
        own = getattr(cls, "kind", None), self._names.get(cls)
        return [each for key, each in self._claims.copy().items() if key[:2] == own]

    def remarks(self, classes: Iterable[type]) -> list[str]:
        """A warning for each of these classes that stands in the place of a built-in one."""
        found: list[str] = []
        for cls in dict.fromkeys(each for each in classes if not is_built_in(each)):
            has_won_name = any(map(is_built_in, self._namesakes(cls)))
            if name := self._names[cls] if has_won_name else self._won_texts.get(cls):
                kind = getattr(cls, "kind", "").replace("_", " ")
                text = (
                    f"The {kind} {show(name)} comes from {self.package_of(cls)}. The "
                    f"built-in {kind} with that name is called {show(f'{BUILT_IN}.{name}')}."
                )
                found.append(Caution.remark("replaced_built_in", text))
        return found

    def listing(self) -> dict[str, dict[str, str]]:
        """The providing package of every name, by kind."""
        found: dict[str, dict[str, str]] = {}
        for kind, names in self._by_kind().items():
            packages = found[kind] = {}
            for name, rivals in names.items():
                packages[name] = ", ".join(map(self.package_of, _winners(rivals)))
                packages |= {str(self.name_of(cls)): self.package_of(cls) for cls in rivals}
        return found

    def conflicts(self) -> list[str]:
        """A sentence for each name to which several classes have an equal claim."""
        return [
            f"the {kind.replace('_', ' ')} {show(name)} {self._rivalry(_winners(rivals), name)}"
            for kind, names in self._by_kind().items()
            for name, rivals in names.items()
            if len(_winners(rivals)) > 1
        ]

    def _by_kind(self) -> dict[str, dict[str, list[type]]]:
        self._load_plugins()
        kinds = {kind for kind, _, _ in self._claims.copy()}
        return {kind: self.of_kind(kind) for kind in sorted(kinds)}

    def of_kind(self, kind: str) -> dict[str, list[type]]:
        """The classes that claim each name."""
        self._load_plugins()
        claims = (claim for claim in self._claims.copy().items() if claim[0][0] == kind)
        found: dict[str, list[type]] = {}
        for (_, name, _), cls in sorted(claims):
            found.setdefault(name, []).append(cls)
        return found

    def _rivalry(self, rivals: list[type], name: str) -> str:
        owners = " and ".join(f"{self.package_of(cls)} ({_origin(cls)})" for cls in rivals)
        choices = dict.fromkeys(show(f"{self.package_of(cls)}.{name}") for cls in rivals)
        if len(choices) < len(rivals):
            return f"is claimed by {owners}. Rename one of them."
        return f"is claimed by {owners}. Write {' or '.join(choices)}."

    def package_of(self, cls: type) -> str:
        """The distribution that provides a class, or else its top module."""
        top_module = _top_module(cls.__module__)
        return self._distributions.get(top_module, top_module)

    def is_installed(self, cls: type) -> bool:
        """Whether a class comes from structfrag itself or from a plugin's package."""
        return is_built_in(cls) or _top_module(cls.__module__) in self._distributions

    def _load_plugins(self) -> None:
        with self._loading:
            if self._plugins_loaded:
                return
            from importlib import metadata  # Slow to import.

            self._plugins_loaded, problems = True, []
            for entry in metadata.entry_points(group=ENTRY_POINT_GROUP):
                package = entry.dist.name if entry.dist else entry.name
                top_module = _top_module(entry.value.partition(":")[0]).strip()
                self._distributions[top_module] = package
                before = self._claims.copy()
                try:
                    entry.load()
                except (Exception, SystemExit) as error:  # One must not take the rest down.
                    self._failed.append(package)
                    problems.append(f"the plugin {package} failed to load: {error!r}")
                    # The classes of a module that stopped half way may lack what they call.
                    for key in self._claims.copy().keys() - before.keys():
                        if _top_module(key[2]) == top_module:
                            del self._claims[key]
        for problem in problems:
            warnings.warn(problem, stacklevel=1)


def is_built_in(cls: type) -> bool:
    """Whether a class comes from structfrag itself."""
    return _top_module(cls.__module__) == BUILT_IN


def _winners(rivals: list[type]) -> list[type]:
    return [cls for cls in rivals if not is_built_in(cls)] or rivals


def _origin(cls: type) -> str:
    return f"{cls.__module__}.{cls.__qualname__}"


def _top_module(module: str) -> str:
    return module.partition(".")[0]


REGISTRY = Registry()
