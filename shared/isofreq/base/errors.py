"""Our exceptions and our warning."""


class InputError(ValueError):
    """Input that cannot be used. The message is one line: the cause, then the cure."""


class InputWarning(UserWarning):
    """Input that can be used, but whose result may mislead."""


class KernelError(RuntimeError):
    """A kernel does not compile, or was given what it cannot take. It is never the user's fault."""
