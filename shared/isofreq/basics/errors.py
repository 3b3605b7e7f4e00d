"""The one exception that bad input raises, and the one warning that doubtful input gives."""


class InputError(ValueError):
    """Input that cannot be used. The message is one line: the cause, then the cure."""


class InputWarning(UserWarning):
    """Input that can be used, but whose result may mislead."""
