"""What Intone raises and warns of."""

import errno


class Error(Exception):
    """Anything that Intone refuses. The message names the file, line or label, and the cause."""

    kind: str = "invalid argument"
    """The C API's status in words, such as "bad label" or "limit exceeded"."""
    label: int | None = None
    """The index of the label at fault, if one is."""


class ArgumentError(Error, ValueError):
    """A setting or an argument is out of range."""


class LabelError(Error, ValueError):
    """A label or its times cannot be used."""


class VoiceError(Error, ValueError):
    """The bytes are no voice, or a damaged or newer one."""


class FileError(Error, OSError):
    """A file cannot be read or written, or is malformed."""


class MissingFileError(FileError, FileNotFoundError):
    """A file does not exist."""


class IntoneWarning(UserWarning):
    """Something that the work went on from, such as a recording that was left out."""


_CLASSES: dict[str, type[Error]] = {
    "invalid argument": ArgumentError,
    "bad label": LabelError,
    "bad times": LabelError,
    "not a voice": VoiceError,
    "truncated voice": VoiceError,
    "corrupt voice": VoiceError,
    "newer voice": VoiceError,
    "input or output failed": FileError,
    "bad file": FileError,
}


def _exception(message: str, kind: str, label: int | None) -> Error:
    """The exception for one of the library's errors. The native module calls this."""
    error_class = _CLASSES.get(kind, Error)
    if error_class is FileError and message.endswith(f"(os error {errno.ENOENT})"):
        error_class = MissingFileError
    error = error_class(message)
    error.kind, error.label = kind, label
    return error
