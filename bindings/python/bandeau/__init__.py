"""Proven-best plans for cutting and rearranging the bandeau in craniosynostosis surgery.

`plan` does the whole job in one call. An `Input` can be sliced many times, and an `Instance`
solved many times. Options are keyword arguments: `options()` lists them.

This is research software, not a certified medical device.
"""

from ._curves import Curve, CurveLike, Input
from ._errors import (
    ArgumentError,
    Error,
    FileError,
    InputError,
    InternalError,
    LimitError,
    OptionError,
    UnsupportedError,
    UsageError,
)
from ._instance import Instance, Progress, plan
from ._native import VERSION as __version__
from ._options import OptionInfo, OptionValue, options
from ._plan import Piece, Plan, Status, write_file

__all__ = [
    "ArgumentError",
    "Curve",
    "CurveLike",
    "Error",
    "FileError",
    "Input",
    "InputError",
    "Instance",
    "InternalError",
    "LimitError",
    "OptionError",
    "OptionInfo",
    "OptionValue",
    "Piece",
    "Plan",
    "Progress",
    "Status",
    "UnsupportedError",
    "UsageError",
    "__version__",
    "options",
    "plan",
    "write_file",
]
