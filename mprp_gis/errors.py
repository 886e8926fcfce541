"""The one error that means "mend your input", as opposed to a fault of ours."""


class InputError(ValueError):
    """A file or an option cannot be used. The message gives the place, the cause and a remedy."""
