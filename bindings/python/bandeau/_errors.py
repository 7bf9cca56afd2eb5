"""One exception for each status of the C interface."""


class Error(Exception):
    """Any failure in bandeau. The message names the place and the cause."""


class ArgumentError(Error, ValueError):
    """An argument has the wrong shape or encoding."""


class InputError(Error, ValueError):
    """A file, an array or a plan cannot be used as it is."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class OptionError(Error, ValueError):
    """An option is out of range, or at odds with another or with the input."""


class UsageError(OptionError):
    """A name is unknown, or an option's value has the wrong form."""


class UnsupportedError(Error):
    """The solver or the output cannot honour what was asked."""


class LimitError(Error):
    """A stated size limit would be passed."""


class InternalError(Error):
    """A fault in the library."""


BY_STATUS: dict[str, type[Error]] = {
    "argument": ArgumentError,
    "input": InputError,
    "io": FileError,
    "usage": UsageError,
    "option": OptionError,
    "unsupported": UnsupportedError,
    "limit": LimitError,
    "internal": InternalError,
}
