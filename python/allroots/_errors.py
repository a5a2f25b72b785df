"""The exception of a run that falls short."""

from __future__ import annotations

from typing import Any

# The class of a batch needs this module, so it is named through the package.
import allroots


class IncompleteError(RuntimeError):
    """A run started, but did not give all that was asked. The message names the cause and remedy.

    Attributes:
        reason: One of "time_limit", "memory_limit", "precision_limit", "not_separated",
            "out_of_range" and "other". Later versions may add reasons.
        answer: The disks that hold, of which there may be none. Each contains at least its
            multiplicity. It is a `Batch` if the call was for a batch.
    """

    def __init__(self, message: str, reason: str, answer: allroots.Answer | allroots.Batch) -> None:
        super().__init__(message)
        self.reason = reason
        self.answer = answer

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.args[0], self.reason, self.answer)
