"""The error that ends quicklook with exit status 2."""


class InputError(Exception):
    """Bad usage or bad input. The message names the file, the value and what would be accepted."""
