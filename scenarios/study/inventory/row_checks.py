"""Checks one row of an inventory as a scenario, and puts each fault down to a cell where it can."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from pydantic import ValidationError

from scenarios.assessment.read_inputs import Prepared, Preparer
from scenarios.format.dotted_keys import TAG_KEYS, Tables, overlap
from scenarios.format.scenario import Scenario
from scenarios.format.validation import faults as validation_faults
from scenarios.study.inventory.faults import REFUSALS
from scenarios.study.inventory.keys import kinds_of
from scenarios.study.inventory.tables import row_tables, single_values
from scenarios.study.inventory.values import REMOVED
from scenarios.study.planning import Values
from simulate.facts.findings import about
from simulate.facts.messages import Message, Value
from simulate.facts.refusals import Key, Refusal


class RowFault(NamedTuple):
    # The heading of the cell at fault; None where no one cell is
    key: str | None
    cause: Message


@dataclass
class CheckedRow:
    # None unless the whole row is sound
    prepared: Prepared | None = None
    faults: list[RowFault] = field(default_factory=list)


class _Fault(NamedTuple):
    """A refusal, split into the dotted key at fault, which may be empty, and all the rest."""

    key: str
    cause: Message


class _Cure(NamedTuple):
    """What would rid a row of a fault between several keys."""

    # The only cell that would, if it were left empty
    cell_key: str | None = None
    # The first of the scenario's own values that would, if it were taken away
    shared_key: str | None = None


class RowChecker:
    """Checks rows against `base`, the tables that the members of a scenario share."""

    def __init__(self, scenario: Scenario, base: Tables, preparer: Preparer) -> None:
        self._scenario = scenario
        self._base = base
        self._preparer = preparer
        # By a fault and the keys of a row's filled cells, since thousands of rows may be alike
        self._cures: dict[tuple[_Fault, tuple[str, ...]], _Cure] = {}

    def check(self, values: Values, *, is_whole: bool) -> CheckedRow:
        """Return a row ready to run, or else its faults. It `is_whole` if `values` has all of its filled cells.

        One fault hides others, so the row is tried again without the cells that are bad.
        """
        row_faults: list[RowFault] = []
        while True:
            faults = self._faults_of_tables(values)
            if not faults:
                try:
                    prepared = self._prepare(values)
                except REFUSALS as error:
                    faults = [_split(error)]
                else:
                    return CheckedRow(prepared if is_whole else None, row_faults)
            if not is_whole:
                # With a cell left out, what is missing from a table as a whole proves nothing.
                faults = [fault for fault in faults if self._is_proven(fault, values)]
            blamed = [self._blamed(fault, values) for fault in faults]
            row_faults += [fault for fault in blamed if fault.key or is_whole]
            bad_keys = {fault.key for fault in blamed if fault.key}
            # Without its type, a table's other cells cannot be judged.
            if not bad_keys or any(key.endswith(TAG_KEYS) for key in bad_keys):
                return CheckedRow(None, row_faults)
            values = {key: value for key, value in values.items() if key not in bad_keys}
            is_whole = False

    def _faults_of_tables(self, values: Values) -> list[_Fault]:
        """Return the faults that a row's tables show before any file is read."""
        try:
            Scenario.model_validate(row_tables(self._base, values))
        except ValidationError as failure:
            return [_split(error) for error in validation_faults(Scenario, failure)]
        except REFUSALS as error:
            return [_split(error)]
        return []

    def _prepare(self, values: Values) -> Prepared:
        """Return a row's scenario with its weather and loads read."""
        tables = row_tables(self._base, values)
        return self._preparer.prepare(Scenario.from_tables(tables, self._scenario._source, self._scenario._folder))

    def _is_proven(self, fault: _Fault, values: Values) -> bool:
        """Return whether a fault may lie in a filled cell or in the file that it names, and not in a table's gaps."""
        return not fault.key or fault.key in values or _named_cell(fault, values) is not None

    def _blamed(self, fault: _Fault, values: Values) -> RowFault:
        """Return a fault with the one cell that it can be put down to, if there is one."""
        if fault.key in values:
            return RowFault(fault.key, fault.cause)
        # A cell may hold a whole table, such as a distribution.
        for key in values:
            if fault.key.startswith(f"{key}."):
                return RowFault(key, about(fault.key, fault.cause))
        if named_key := _named_cell(fault, values):
            return RowFault(named_key, fault.cause)

        alike = (fault, tuple(values))
        if alike not in self._cures:
            self._cures[alike] = self._cure(fault, values)
        cure = self._cures[alike]
        cause = fault.cause
        if cure.shared_key:
            cause = Message(
                "inventory.can-be-removed",
                '{cause} (a cell of "{removed}" under {key} takes the scenario\'s value away)',
                cause=cause,
                removed=REMOVED,
                key=cure.shared_key,
            )
        return RowFault(cure.cell_key, about(fault.key, cause) if fault.key else cause)

    def _cure(self, fault: _Fault, values: Values) -> _Cure:
        """Return what rids a row's tables of a fault and brings no other, by trying each key near it in turn."""
        present = set(self._faults_of_tables(values))
        # One that showed only when the files were read would take too long to try.
        if fault not in present:
            return _Cure()

        def is_cured_by(changed_values: Values) -> bool:
            return set(self._faults_of_tables(changed_values)) <= present - {fault}

        curing_cells = []
        for key in _keys_near(fault, values):
            without_cell = {other: value for other, value in values.items() if other != key}
            if is_cured_by(without_cell):
                curing_cells.append(key)
        shared_keys = [key for key in _keys_near(fault, single_values(self._base)) if key not in values]
        removable_keys = [key for key in shared_keys if key != fault.key and kinds_of(key)]
        shared_key = next((key for key in removable_keys if is_cured_by(values | {key: None})), None)
        return _Cure(curing_cells[0] if len(curing_cells) == 1 else None, shared_key)


def _split(error: Refusal) -> _Fault:
    """Return a refusal's leading keys as one dotted key, with its further places and its cause as one message."""
    keys = list(takewhile(lambda place: isinstance(place, Key) or kinds_of(place), error.places))
    cause = error.cause
    for place in reversed(error.places[len(keys) :]):
        cause = about(place, cause)
    return _Fault(".".join(keys), cause)


def _keys_near(fault: _Fault, values: Values) -> list[str]:
    """Return the keys of `values` that lie within or around a fault's key; all of them for a fault without a key."""
    return [key for key in values if not fault.key or overlap(key, fault.key)]


def _named_cell(fault: _Fault, values: Values) -> str | None:
    """Return the key of the cell near a fault whose file, or else whose text, is among the values of its cause."""
    texts = set(_texts_in(fault.cause))
    file_names = {_file_name(text) for text in texts}
    text_keys = [key for key in _keys_near(fault, values) if isinstance(values[key], str)]
    file_keys = [key for key in text_keys if key.endswith(".file") and _file_name(str(values[key])) in file_names]
    quoted_keys = [key for key in text_keys if values[key] in texts]
    return next(iter(file_keys + quoted_keys), None)


def _file_name(path: str) -> str:
    return path.replace("\\", "/").rpartition("/")[2]


def _texts_in(value: Value) -> Iterator[str]:
    """Yield the single plain texts among a message's values, at any depth: what the user wrote, and names of files."""
    if isinstance(value, Message):
        for inner in value.values.values():
            yield from _texts_in(inner)
    elif isinstance(value, str):
        yield value
