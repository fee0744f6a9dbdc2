"""What the classes that wrap a native value share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar, Generic, Protocol, TypeVar

if TYPE_CHECKING:
    from typing_extensions import Self


class Storable(Protocol):
    def store(self) -> object: ...


Native = TypeVar("Native", bound=Storable)


class Handle(Generic[Native]):
    """An immutable value. It is pickled in the library's stored format, which later versions keep reading."""

    _native_class: ClassVar[Any]
    _native: Native

    def __init__(self) -> None:
        raise TypeError(f"a {type(self).__name__} comes only as a result")

    @classmethod
    def _wrap(cls, native: Any) -> Self:
        wrapper = object.__new__(cls)
        wrapper._native = native
        return wrapper

    def __getstate__(self) -> object:
        return self._native.store()

    def __setstate__(self, stored: object) -> None:
        self._native = self._native_class.load(stored)

    def __deepcopy__(self, _: object) -> Self:
        return self

    def __copy__(self) -> Self:
        return self

    def __eq__(self, other: object) -> bool:
        return self._native == other._native if isinstance(other, Handle) else NotImplemented

    def __hash__(self) -> int:
        return hash(str(self))
