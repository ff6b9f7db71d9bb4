"""Every rule, found where it is defined: beside the code that detects it."""

import pkgutil
from functools import cache
from importlib import import_module

from cajcd.source.findings import RULES, Rule
from cajcd.source.language import Message
from cajcd.source.suggest import suggestion

_LAYERS = "source identifiers references manuscript journal checks markup markdown rst word lint"
_SEE_LIST = Message("cajcd explain 会列出所有规则。", "cajcd explain lists the rules.")
_UNKNOWN = Message("没有名为 {name} 的规则。{hint}", "There is no rule {name}. {hint}")


@cache
def all_rules() -> dict[str, Rule]:
    """The rules by name, in alphabetical order."""
    for layer in _LAYERS.split():
        _load(layer)
    return dict(sorted(RULES.items()))


def unknown_rule(name: str, *, suggest: bool = True) -> Message | None:
    """What to say if no rule has this name. Only as many layers are imported as it takes."""
    for layer in _LAYERS.split():
        if name not in RULES:
            _load(layer)
    if name in RULES:
        return None
    hint = suggestion(name, RULES, _SEE_LIST) if suggest else _SEE_LIST
    return _UNKNOWN.format(name=name, hint=hint)


@cache
def _load(layer: str) -> None:
    package = import_module(f"cajcd.{layer}")
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        import_module(module.name)
