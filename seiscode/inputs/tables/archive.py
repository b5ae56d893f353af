"""The XML parts of a zipped workbook, read as a stream."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from io import BytesIO
from xml.etree.ElementTree import Element, iterparse
from xml.parsers import expat
from zipfile import ZipFile

from seiscode.inputs.source import Source
from seiscode.inputs.tables.sheet import MAX_UNPACKED_BYTES

Attributes = dict[str, str]
_CHUNK_BYTES = 1 << 20
_MAX_ELEMENTS_IN_ONE = 200_000


def open_archive(source: Source) -> ZipFile:
    archive = ZipFile(BytesIO(source.data))
    # ZipFile never unpacks more than a part's stated size, so the sum is a true bound.
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
        limit_mb = MAX_UNPACKED_BYTES / 1e6
        raise source.error(f"the workbook unpacks to more than the limit of {limit_mb:g} MB.")
    return archive


def parse_part(
    archive: ZipFile,
    part: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = text
    parser.EntityDeclHandler = _refuse_entity
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            parser.Parse(chunk, False)
    parser.Parse(b"", True)


def elements(namespace: str, archive: ZipFile, part: str | None, *paths: str) -> Iterator[Element]:
    """Each "parent/child" of a part, put in `namespace` whatever its own. The rest is not kept."""
    if part is None:
        return
    with suppress(StopIteration):  # Entities can only be declared before the first element.
        parse_part(archive, part, _stop)
    wanted = {tuple(namespace + name for name in path.split("/")) for path in paths}
    renamed = lru_cache(lambda tag: namespace + tag.rpartition("}")[2])
    parents, found, size = [Element("")], None, 0
    with archive.open(part) as stream:  # The caller may stop early, and the checksum is at the end.
        while stream.read(_CHUNK_BYTES):
            pass
    with archive.open(part) as stream:
        for event, element in iterparse(stream, ("start", "end")):
            if event == "start":
                element.tag = renamed(element.tag)
                if found is None:
                    if (parents[-1].tag, element.tag) in wanted:
                        found, size = element, 0
                    parents.append(element)
                elif (size := size + 1) > _MAX_ELEMENTS_IN_ONE:
                    raise ValueError("no row or string has so many parts")
            elif found is None or found is element:
                parents.pop()
                del parents[-1][:]
                if found is not None:
                    yield found
                found = None


def _stop(*_: object) -> None:
    raise StopIteration


def _refuse_entity(*_: object) -> None:
    raise ValueError("no spreadsheet program declares XML entities")
