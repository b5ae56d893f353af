"""Any table file to sheets. The kind of file is told from its content, never from its name."""

from seiscode.errors import InputError
from seiscode.inputs.source import Source
from seiscode.inputs.tables.archive import open_archive
from seiscode.inputs.tables.delimited import read_delimited
from seiscode.inputs.tables.frames import FRAME_SIGNATURE, read_frame
from seiscode.inputs.tables.ods import read_ods
from seiscode.inputs.tables.sheet import Sheet, Wanted

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_PROTECTED = "the workbook is protected by a password. Save a copy without one."
_DAMAGED = "the file is damaged, or is not a workbook. Open it in Excel and save it again."


def is_workbook(source: Source) -> bool:
    return source.data.startswith((_ZIP, _COMPOUND_FILE, FRAME_SIGNATURE))


def read_sheets(source: Source, wanted: Wanted = lambda name: True) -> tuple[Sheet, ...]:
    """The sheets of an xlsx, xlsm, xls or ods file, or the one sheet of a text file or DataFrame.

    `wanted` picks a workbook's sheets by name, which saves reading the others.
    """
    if not is_workbook(source):
        return (read_delimited(source),)
    read = _read_zipped if source.data.startswith(_ZIP) else _read_compound
    try:
        if source.data.startswith(FRAME_SIGNATURE):
            return tuple(read_frame(source))
        return tuple(read(source, wanted))
    except (InputError, ImportError, MemoryError):
        raise
    except Exception as error:  # Damage shows as almost any error of the libraries.
        raise source.error(_PROTECTED if "encrypted" in str(error) else _DAMAGED) from error


def _read_zipped(source: Source, wanted: Wanted) -> list[Sheet]:
    with open_archive(source) as archive:
        parts = archive.namelist()
        manifest = "META-INF/manifest.xml"
        if manifest in parts and b"encryption-data" in archive.read(manifest):
            raise source.error(_PROTECTED)
        if "content.xml" in parts:
            return read_ods(source, archive, wanted)
        from seiscode.inputs.tables.excel import read_excel

        return read_excel(source, archive, wanted)


def _read_compound(source: Source, wanted: Wanted) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in source.data:
        raise source.error(_PROTECTED)
    from seiscode.inputs.tables.xls import read_xls

    return read_xls(source, wanted)
