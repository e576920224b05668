"""The keys of a project file, each declared once.

A subclass of `Keys` declares one table. Its attributes, read from an instance, are the checked
values; read from the class, they are the declarations that forms and manuals are held to.
"""

from collections.abc import Collection, Iterable
from typing import Any, ClassVar, Generic, Literal, Self, TypeVar, overload

from planbuilder.core.expressions import Context
from planbuilder.core.names import nearest
from planbuilder.core.section import Section
from planbuilder.core.units import NUMBER, Kind

_T = TypeVar("_T")
_Word = TypeVar("_Word", bound=str)
_Keys = TypeVar("_Keys", bound="Keys")

Input = Literal["quantity", "name", "text", "flag", "rows", "list", "hidden"]
"""How the page's form takes a value."""
REQUIRED: Any = object()


class Key(Generic[_T]):
    """One key. Its value is given as it was typed, unless a subclass reads it further.

    An `offered` key has a field in the form even where the file lacks it: always, or beside the
    key that `offered` names.
    """

    options: tuple[str, ...] = ()

    def __init__(
        self,
        kind: Kind = NUMBER,
        default: _T = REQUIRED,
        *,
        typed_as: Input = "quantity",
        offered: bool | str = False,
    ) -> None:
        self.kind, self.default, self.typed_as, self.offered = kind, default, typed_as, offered

    def __set_name__(self, owner: "type[Keys]", attribute: str) -> None:
        self.named(attribute)

    def named(self, attribute: str) -> Self:
        """A key that is a word of Python's is declared with "_" after it."""
        self.attribute, self.name = attribute, attribute.rstrip("_")
        return self

    @overload
    def __get__(self, keys: None, owner: type) -> Self: ...
    @overload
    def __get__(self, keys: "Keys", owner: type) -> _T: ...
    def __get__(self, keys: "Keys | None", owner: type) -> Any:
        if keys is None:
            return self
        is_read = self.name in keys or self.default is REQUIRED
        vars(keys)[self.attribute] = value = self.read(keys) if is_read else self.default
        return value

    def read(self, keys: Section) -> _T:
        return keys.raw(self.name)

    def inner(self, name: str) -> "Key[Any] | None":
        """The declaration of what stands under `name` in this key's table."""
        return None


Typed = Key[Any]
"""A key of several forms, which its reader tells apart."""


def optional(key: Key[_T]) -> Key[_T | None]:
    """`key`, which reads as None where the file lacks it."""
    widened: Key[Any] = key
    widened.default = None
    return widened


class Number(Key[float]):
    def read(self, keys: Section) -> float:
        return keys.quantity(self.name, self.kind)


class Positive(Key[float]):
    def read(self, keys: Section) -> float:
        return keys.positive(self.name, self.kind)


class NonNegative(Key[float]):
    def read(self, keys: Section) -> float:
        value = keys.quantity(self.name, self.kind)
        if value < 0:
            raise keys.error(self.name, "model.need_non_negative", value=value)
        return value


class Bounded(Key[float]):
    def __init__(self, kind: Kind, least: float, most: float, default: float) -> None:
        super().__init__(kind, default)
        self.bounds = least, most

    def read(self, keys: Section) -> float:
        return keys.within(self.name, keys.quantity(self.name, self.kind), *self.bounds)


class Whole(Key[int]):
    def __init__(
        self, least: int, most: int, default: int = REQUIRED, offered: bool = False
    ) -> None:
        super().__init__(NUMBER, default, offered=offered)
        self.bounds = least, most

    def read(self, keys: Section) -> int:
        return keys.whole(self.name, keys.raw(self.name), *self.bounds)


class Choice(Key[_Word]):
    def __init__(
        self, options: Iterable[_Word], default: _Word = REQUIRED, offered: bool | str = False
    ) -> None:
        super().__init__(NUMBER, default, offered=offered)
        self.options = self._words = tuple(options)

    def read(self, keys: Section) -> _Word:
        return keys.choice(self.name, self._words)


class Flag(Key[bool]):
    def __init__(self) -> None:
        super().__init__(NUMBER, False, typed_as="flag", offered=True)

    def read(self, keys: Section) -> bool:
        if not isinstance(value := keys.raw(self.name), bool):
            raise keys.error(self.name, "model.need_flag")
        return value


class Text(Key[str]):
    def __init__(self) -> None:
        super().__init__(NUMBER, "", typed_as="text", offered=True)

    def read(self, keys: Section) -> str:
        return keys.text(self.name)


class Name(Key[str]):
    """Of a link, a point or a guide. `Section.reference` checks that it exists."""

    def __init__(self, offered: bool = False) -> None:
        super().__init__(typed_as="name", offered=offered)

    def read(self, keys: Section) -> str:
        return keys.as_name(self.name, keys.raw(self.name))


class Table(Key[_Keys]):
    """A table of declared keys. `kind` is that of a pair [x, y] which may stand in its place."""

    def __init__(self, keys: type[_Keys], kind: Kind = NUMBER) -> None:
        super().__init__(kind)
        self.keys = keys

    def read(self, keys: Section) -> _Keys:
        return keys.section(self.name, self.keys)

    def inner(self, name: str) -> Key[Any] | None:
        return self.keys.declared().get(name)


class Tables(Key[list[_Keys]]):
    """``[[name]]``, any number of times."""

    def __init__(self, keys: type[_Keys]) -> None:
        super().__init__()
        self.keys = keys

    def read(self, keys: Section) -> list[_Keys]:
        return keys.sections(self.name, self.keys)

    def inner(self, name: str) -> Key[Any] | None:
        return self.keys.declared().get(name)


class Named(Key[Section]):
    """A table whose keys are the user's own names, and whose values are `each`."""

    def __init__(self, each: Key[Any]) -> None:
        super().__init__()
        self.each = each

    def read(self, keys: Section) -> Section:
        return keys.section(self.name, Section)

    def inner(self, name: str) -> Key[Any] | None:
        return self.each


class Keys(Section):
    """A table of the file whose keys are declared as attributes. Any other key is refused."""

    area: ClassVar[str] = "keys"
    """The catalogue that holds each key's ``field_NAME`` and each choice's ``option_NAME``."""

    def __init__(self, table: Any, path: str, context: Context | None = None) -> None:
        super().__init__(table, path, context)
        self.allow(self.declared())

    @classmethod
    def declared(cls) -> dict[str, Key[Any]]:
        members = (each for owner in reversed(cls.__mro__) for each in vars(owner).values())
        return {key.name: key for key in members if isinstance(key, Key)}

    def allow(self, known: Collection[str]) -> None:
        """Refuse any key but the `known` ones."""
        for key in self:
            if key not in known:
                names = {"nearest": nearest(key, known), "known": list(known)}
                raise self.error(key, "model.unknown_key", **names)

    def number(self, key: str, typed: Any, row: int | None = None) -> float:
        """One of the values under `key`, in the key's own unit."""
        return self.convert(key, typed, self.declared()[key].kind, row)
