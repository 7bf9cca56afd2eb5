"""The result of a solve, and its files."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeAlias, cast

from . import _native as native
from ._curves import Curve, curve_pair
from ._native import Floats, PathLike, c_string, ffi, lib, utf8
from ._options import plan_values

Status: TypeAlias = Literal["optimal", "heuristic", "time_limit", "cancelled", "infeasible"]


@dataclass(frozen=True, eq=False)
class Piece:
    """One piece of bone and its place."""

    bone: tuple[int, int]
    """Its first and last point on the prepared bone: `points[first : last + 1]`."""
    template: tuple[int, int]
    """The first and last point of its span on the prepared template."""
    flipped: bool
    fit_cost: float
    transform: Floats
    """The (4, 4) rigid motion from the bone's LPS coordinates to the template's."""


class Plan:
    """The result of a solve. It holds a checked plan unless `cost` is None."""

    def __init__(self, handle: Any) -> None:
        """Plans come from `bandeau.plan`, an `Instance`, `from_json` and `from_path`."""
        self._handle = handle

    @classmethod
    def from_json(cls, json: str) -> Plan:
        """Opens a plan, checks every rule and computes its costs anew."""
        return cls(native.handle("plan", lib.bandeau_plan_from_json, utf8(json)))

    @classmethod
    def from_path(cls, path: PathLike) -> Plan:
        """As `from_json`, from a file."""
        return cls(native.handle("plan", lib.bandeau_plan_from_path, c_string(path)))

    @property
    def status(self) -> Status:
        """How the solve ended."""
        outcome = native.value("bandeau_outcome", lib.bandeau_plan_outcome, self._handle)
        return cast(Status, ffi.string(lib.bandeau_outcome_name(outcome)).decode())

    @property
    def cost(self) -> float | None:
        """Fit costs, bare template and overlaps together, in mm²."""
        return self._figure("cost")

    @property
    def reward(self) -> float | None:
        """The cost of placing nothing, less the plan's cost."""
        return self._figure("reward")

    @property
    def lower_bound(self) -> float | None:
        """No plan costs less than this; None where the solver gives no bound."""
        return self._figure("lower_bound")

    @property
    def figures(self) -> dict[str, float | None]:
        """Every figure by name, such as `area_after`; None where this plan has none."""
        return {
            name: self._figure(name) for name in native.strings(lib.bandeau_plan_figure_names, self._handle)
        }

    def _figure(self, name: str) -> float | None:
        return native.known(native.value("double", lib.bandeau_plan_figure, self._handle, utf8(name)))

    @property
    def cost_by_pieces(self) -> Floats:
        """With `compare`, the best cost for at most 1 piece, 2 pieces and so on; NaN where unknown."""
        return native.floats(lib.bandeau_plan_cost_by_pieces, self._handle)

    @property
    def pieces(self) -> list[Piece]:
        """The pieces, in order along the bone."""
        return [
            self._piece(i) for i in range(native.value("size_t", lib.bandeau_plan_piece_count, self._handle))
        ]

    def _piece(self, index: int) -> Piece:
        places = [ffi.new(f"{c_type} *") for c_type in 4 * ["size_t"] + ["int32_t", "double"]]
        native.call(lib.bandeau_plan_piece, self._handle, index, *places)
        first, last, left, right, flipped, fit_cost = (place[0] for place in places)
        transform = native.floats(lib.bandeau_plan_piece_transform, self._handle, index).reshape(4, 4)
        return Piece((first, last), (left, right), bool(flipped), fit_cost, transform)

    @property
    def bone(self) -> Curve:
        """The prepared bone. A plan of given costs raises `UnsupportedError`."""
        return curve_pair(lib.bandeau_plan_curves, self._handle)[0]

    @property
    def template(self) -> Curve:
        """The prepared template. A plan of given costs raises `UnsupportedError`."""
        return curve_pair(lib.bandeau_plan_curves, self._handle)[1]

    @property
    def options(self) -> dict[str, Any]:
        """The options that the plan was made under, as `Instance.solve` takes them."""
        return plan_values(native.handle("options", lib.bandeau_plan_options, self._handle))

    @property
    def message(self) -> str | None:
        """Why there is no plan."""
        return native.text(lib.bandeau_plan_message, self._handle) or None

    @property
    def warnings(self) -> list[str]:
        """What the user should know before trusting the plan."""
        return native.strings(lib.bandeau_plan_warnings, self._handle)

    @property
    def input_files(self) -> list[Path]:
        """The files that the plan was read or made from, which no output may replace."""
        return native.paths(lib.bandeau_plan_input_files, self._handle)

    @property
    def output_names(self) -> list[str]:
        """The files that this plan can give, such as `report.html` and `piece-1.tfm`."""
        return native.strings(lib.bandeau_plan_output_names, self._handle)

    def output(self, name: str) -> bytes:
        """The content of one of the `output_names`."""
        return native.content(lib.bandeau_plan_output, self._handle, utf8(name))

    def write_outputs(self, folder: PathLike) -> None:
        """Writes every output into a folder, or on a failure leaves it as it was."""
        native.call(lib.bandeau_plan_write_outputs, self._handle, c_string(folder))

    def summary(self) -> str:
        """The readable cut list."""
        return native.text(lib.bandeau_plan_summary, self._handle)

    def to_json(self) -> str:
        """The whole plan, which `from_json` opens again."""
        return native.text(lib.bandeau_plan_to_json, self._handle)

    def __repr__(self) -> str:
        return f"<bandeau.Plan: {self.status}, {len(self.pieces)} pieces, cost {self.cost}>"

    def __reduce__(self) -> tuple[Callable[[str, list[Path]], Plan], tuple[str, list[Path]]]:
        return _restore, (self.to_json(), self.input_files)


def _restore(json: str, input_files: list[Path]) -> Plan:
    plan = Plan.from_json(json)
    for path in input_files:
        native.call(lib.bandeau_plan_add_input_file, plan._handle, c_string(path))
    return plan


def write_file(path: PathLike, content: bytes | str, inputs: Iterable[PathLike] = ()) -> None:
    """Writes a file whole or not at all, and never over one of `inputs`."""
    data = content.encode() if isinstance(content, str) else content
    names = [ffi.new("char[]", c_string(name)) for name in inputs]
    native.call(lib.bandeau_write_file, c_string(path), data, len(data), names, len(names))
