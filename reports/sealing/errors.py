from labsite.text import Text


class SealingError(Exception):
    """`message` tells the user what is wrong and what to do. It never holds a key or a password."""

    def __init__(self, message: Text) -> None:
        super().__init__(message)
        self.message = message
