"""Solving."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native as native
from ._curves import Curve, CurveLike, Input, curve_pair
from ._errors import ArgumentError, OptionError
from ._native import PathLike, ffi, lib, pointer
from ._options import OptionValue, in_scope, to_handle
from ._plan import Piece, Plan


@dataclass(frozen=True)
class Progress:
    """How a running solve stands."""

    elapsed: float
    """Seconds since it began."""
    cost: float | None
    lower_bound: float | None


Watcher: TypeAlias = Callable[[Progress], bool | None]


class Instance:
    """A bone and a template. Solving it again reuses the work that still holds.

    Each is a `Curve`, an `Input`, a path or an array of points. Options may be of any scope: slice
    options apply to whichever is not yet a `Curve`, and plan options to every later call that
    does not set them itself.
    """

    def __init__(self, bone: CurveLike, template: CurveLike, **options: OptionValue) -> None:
        slicing, shaping = in_scope("slice", options), in_scope("template", options)
        if isinstance(template, Curve):
            for name in [*shaping, *(slicing if isinstance(bone, Curve) else ())]:
                raise OptionError(f"{name} cannot change a curve that is already cut")
        self._options = to_handle(in_scope("plan", options))
        curves = _curve("bone", bone, slicing), _curve("template", template, slicing | shaping)
        self._handle = native.handle("instance", lib.bandeau_instance_new, *(c._handle for c in curves))

    @classmethod
    def from_case(cls, path: PathLike, **overrides: OptionValue) -> Instance:
        """From a TOML case file, whose rules then hold for every solve."""
        instance = cls.__new__(cls)
        instance._handle, rules = native.handles(
            ["instance", "options"],
            lib.bandeau_instance_from_case,
            native.c_string(path),
            to_handle(overrides),
        )
        instance._options = to_handle(in_scope("plan", overrides), rules)
        return instance

    @classmethod
    def from_costs(
        cls, bone_points: int, weights: ArrayLike, placements: ArrayLike, fit_costs: ArrayLike
    ) -> Instance:
        """From your own costs, with no geometry.

        Leaving template interval `i` bare costs `alpha * weights[i]`. Each row of `placements` is
        bone start and end, template start and end, and has one of the `fit_costs`. What is not
        listed, or costs infinity, does not fit.
        """
        bare, costs = native.numbers("weights", weights), native.numbers("fit_costs", fit_costs)
        rows = native.indices("placements", placements, 4)
        if len(rows) != len(costs):
            raise ArgumentError(f"there are {len(rows)} placements and {len(costs)} fit_costs")
        points = int(native.indices("bone_points", [bone_points])[0])
        table = [points, pointer(bare), len(bare), pointer(rows), pointer(costs), len(costs)]
        instance = cls.__new__(cls)
        instance._handle = native.handle("instance", lib.bandeau_instance_from_costs, *table)
        instance._options = to_handle({})
        return instance

    def solve(self, *, progress: Watcher | None = None, **options: OptionValue) -> Plan:
        """Finds a plan. That there is none is the plan's `status`, and no error.

        `progress` is called on this thread about every 10 ms, and cancels by returning False. What
        it raises, and Ctrl-C, also stop the solve and are raised from here.
        """
        raised: list[BaseException] = []

        # Python runs its signal handlers in here, so this is passed even with no `progress`.
        def report(_context: object, elapsed: float, cost: float, bound: float) -> bool:
            answer = (
                progress(Progress(elapsed, native.known(cost), native.known(bound))) if progress else None
            )
            return answer is not None and not answer

        def keep(_kind: object, exception: BaseException, _traceback: object) -> None:
            raised.append(exception)

        callback = ffi.callback("bandeau_progress", report, error=1, onerror=keep)
        solve = lib.bandeau_instance_solve_with_progress
        plan = Plan(native.handle("plan", solve, *self._under(options), callback, ffi.NULL))
        if raised:
            raise raised.pop()
        return plan

    def score(self, placements: Sequence[Piece] | ArrayLike, /, **options: OptionValue) -> Plan:
        """Scores your own plan by the same cost; `InputError` lists any rules that it breaks.

        Give `Piece` objects, or rows of bone start and end, template start and end, and
        optionally 1 for a flipped piece.
        """
        given: Any = placements
        if isinstance(given, list | tuple):
            given = [
                [*row.bone, *row.template, row.flipped] if isinstance(row, Piece) else row for row in given
            ]
        rows = native.indices("placements", given, 4, 5)
        rows = np.pad(rows, [(0, 0), (0, 5 - rows.shape[1])])
        return Plan(
            native.handle("plan", lib.bandeau_instance_score, *self._under(options), pointer(rows), len(rows))
        )

    def prepared(self, **options: OptionValue) -> tuple[Curve, Curve]:
        """The bone and the template as a solve samples them: `precut`, `pin` and `score` index these."""
        return curve_pair(lib.bandeau_instance_prepared, *self._under(options))

    def export(self, format: Literal["lp", "mps"], **options: OptionValue) -> str:
        """The integer program, for another solver."""
        return native.text(lib.bandeau_instance_export, *self._under(options), native.utf8(format))

    @property
    def input_files(self) -> list[Path]:
        """The files that the curves and the case were read from."""
        return native.paths(lib.bandeau_instance_input_files, self._handle)

    def _under(self, options: dict[str, OptionValue]) -> tuple[Any, Any]:
        return self._handle, to_handle(options, self._options)


def _curve(name: str, source: CurveLike, options: dict[str, OptionValue]) -> Curve:
    if isinstance(source, Curve):
        return source
    return Curve(source if isinstance(source, Input) else Input(source, name=name), **options)


def plan(
    bone: CurveLike,
    template: CurveLike | None = None,
    *,
    progress: Watcher | None = None,
    **options: OptionValue,
) -> Plan:
    """The best plan for a bone and a template, or for one case file, under options of any scope.

    See `Instance` for what the two may be, and `Instance.solve` for `progress`.
    """
    if template is not None:
        return Instance(bone, template, **options).solve(progress=progress)
    if not isinstance(bone, str | os.PathLike):
        raise ArgumentError("give a bone and a template, or the path of a case file")
    return Instance.from_case(bone, **options).solve(progress=progress)
