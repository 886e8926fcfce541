"""The one error that means "mend your input", as opposed to a fault of ours."""


class InputError(ValueError):
    """A file or an option cannot be used. The message gives the place, the cause and a remedy."""

    def _render_traceback_(self) -> list[str]:
        """Have a notebook show the message alone, since our own frames say nothing of the input."""
        return [f"InputError: {self}"]
