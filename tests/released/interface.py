"""Describes the public interface as data. `python interface.py` prints it, to pin a release."""

import dataclasses
import inspect
import json

import zkpoly
from zkpoly._cli.arguments import make_parser

HOUSEKEEPING = {"__reduce__", "__reduce_ex__", "__setstate__", "__copy__", "__deepcopy__"}


def signature(function):
    bare = [p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values()]
    return str(inspect.Signature(bare))


def names(name="zkpoly", value=zkpoly):
    """Each name with its signature, its public base classes, or None."""
    if inspect.ismodule(value):
        for member in value.__all__:
            yield from names(f"{name}.{member}", getattr(value, member))
    elif inspect.isfunction(value) or inspect.ismethod(value):
        yield name, signature(value)
    elif inspect.isclass(value) and value.__module__.startswith("zkpoly"):
        bases = [base for base in value.__mro__[1:-1] if "._" not in base.__module__]
        yield name, [base.__name__ for base in bases]
        # What it inherits from a private base is its own, but for the helpers of the base.
        private = [base for base in value.__mro__[1:] if base.__module__.startswith("zkpoly._")]
        members = {k: v for base in private for k, v in vars(base).items() if k.startswith("__")}
        for member, raw in (members | dict(vars(value))).items():
            is_operator = member.startswith("__") and inspect.isfunction(raw)
            if not member.startswith("_") or (is_operator and member not in HOUSEKEEPING):
                yield from names(f"{name}.{member}", getattr(value, member))
    else:
        yield name, None


def records():
    """The fields of the results that have no public class."""
    for record in zkpoly.testvectors.Report, zkpoly.testvectors.Failure:
        yield record.__name__, [field.name for field in dataclasses.fields(record)]
    yield "Opening", list(zkpoly.opening_quotient(zkpoly.Poly.x(zkpoly.BN254), 0)._fields)


def arguments():
    """Each flag by its name, and each positional argument by its number."""
    (commands,) = (action for action in make_parser()._actions if action.choices)
    for command, parser in {"": make_parser(), **commands.choices}.items():
        positionals = [action for action in parser._actions if not action.option_strings]
        for action in parser._actions:
            for key in action.option_strings or [positionals.index(action)]:
                choices = action.choices and list(action.choices)
                yield (
                    f"{command} {key}".strip(),
                    [action.nargs, action.required, action.default, choices],
                )


def describe():
    return {part.__name__: dict(part()) for part in (names, records, arguments)}


if __name__ == "__main__":
    parts = (
        f'"{part}": {{\n' + ",\n".join(json.dumps({k: v})[1:-1] for k, v in entries.items()) + "\n}"
        for part, entries in describe().items()
    )
    print("{" + ",\n".join(parts) + "}")
