"""The one file that the server may read and write."""

import codecs
import hashlib
import threading
from pathlib import Path

from planbuilder.core import limits
from planbuilder.core.errors import InputError, blame
from planbuilder.core.files import decode, read_bytes, write_file
from planbuilder.core.wording import Message


class ChangedOnDiskError(InputError):
    """Another program wrote the file after the page had read it."""


def _revision(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class ProjectFile:
    """It need not exist yet: the first save creates it."""

    def __init__(self, path: Path) -> None:
        self.name = path.name
        # Saving replaces the file, which must not turn a link to it into a copy.
        self.path = path.resolve()
        self._lock = threading.Lock()

    def _bytes(self) -> bytes:
        return read_bytes(self.path, limits.PROJECT_BYTES) if self.path.exists() else b""

    def read(self) -> tuple[str, str]:
        """The text, and a mark of this state of the file."""
        data = self._bytes()
        with blame(str(self.path)):
            return decode(data), _revision(data)

    def save(self, text: str, revision: str | None) -> str:
        """Write UTF-8 with the file's own line ends. Without `revision`, whatever it now holds."""
        with self._lock:
            before = self._bytes()
            if revision not in (None, _revision(before)):
                raise ChangedOnDiskError(Message("web.changed_on_disk"), file=self.name)
            is_crlf = b"\r\n" in before.replace(b"\x00", b"")
            data = (text.replace("\n", "\r\n") if is_crlf else text).encode()
            if before.startswith(codecs.BOM_UTF8):
                data = codecs.BOM_UTF8 + data
            write_file(self.path, data)
            return _revision(data)
