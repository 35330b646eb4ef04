"""A problem's variables: their names, and their numbers from 1 in the order they were made."""

from collections.abc import Hashable, Iterable, Iterator, Mapping


class Variables(Mapping[Hashable, int]):
    """A file's come first. One that has no name goes by its number, and takes no room."""

    def __init__(self, of_file: int = 0, names: Iterable[tuple[int, Hashable]] = ()) -> None:
        self.of_file = self._count = of_file
        self.names: dict[int, Hashable] = {}
        self._numbers: dict[Hashable, int] = {}
        for number, name in sorted(names):
            if self._numbers.setdefault(name, number) == number:
                self.names[number], self._count = name, max(self._count, number)

    def add(self, name: Hashable) -> None:
        if name not in self._numbers and name not in self:
            number = self._count = self._count + 1
            self.names[number], self._numbers[name] = name, number

    def name_of(self, number: int) -> Hashable:
        return self.names.get(number, number)

    def __getitem__(self, name: Hashable) -> int:
        if (number := self._numbers.get(name)) is None:
            number = hash(name)  # which is the number that it equals, if there is one
            if not 0 < number <= self.of_file or number != name or number in self.names:
                raise KeyError(name)
        return number

    def __iter__(self) -> Iterator[Hashable]:
        return map(self.name_of, range(1, self._count + 1))

    def __len__(self) -> int:
        return self._count

    def __copy__(self) -> "Variables":
        twin = Variables(self.of_file)
        twin.names, twin._numbers, twin._count = dict(self.names), dict(self._numbers), self._count
        return twin

    def __reduce__(self) -> tuple[object, ...]:
        return Variables, (self.of_file, list(self.names.items()))
