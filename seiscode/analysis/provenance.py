"""Which files a result was made from."""

import hashlib
from dataclasses import dataclass


@dataclass(frozen=True)
class InputFile:
    name: str
    sha256: str


@dataclass(frozen=True)
class Provenance:
    files: tuple[InputFile, ...] = ()
    notes: tuple[str, ...] = ()
    """How the readers understood the files."""

    @property
    def checksum(self) -> str:
        """The SHA-256 of the one file, or of the files' own checksums joined in order."""
        if len(self.files) == 1:
            return self.files[0].sha256
        return hashlib.sha256("".join(file.sha256 for file in self.files).encode()).hexdigest()
