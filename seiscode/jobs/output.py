"""Where a job's result goes on the user's own machine."""

from collections.abc import Iterable
from pathlib import Path

from seiscode.jobs.job import Output
from seiscode.jobs.refusals import refusal
from seiscode.jobs.request import Request
from seiscode.report import writer
from seiscode.report.report import FILE_NAMES, Report, Written


def check_formats_are_used(formats: object, out: object) -> None:
    if formats is not None and out is None:
        raise refusal("formats", "this chooses the files to write. Give --out too.")


class Destination:
    """It is checked as it is made, so that no work is done in vain."""

    def __init__(
        self,
        output: Output,
        path: Path,
        formats: str | Iterable[str] | None = None,
        inputs: Iterable[Path] = (),
    ) -> None:
        self._is_one_file, self._formats, self._path = output.is_one_file, output.formats, path
        if formats is not None:
            if output.is_one_file or not output.formats:
                raise refusal("formats", "this job's files are not chosen when they are written.")
            self._formats = writer.parse_formats(formats, output.formats)
        if output.is_one_file and output.default and output.formats:
            self._path = writer.new_file(path, output.default.name, output.formats)
        else:
            names = (FILE_NAMES[name] for name in self._formats or () if name in FILE_NAMES)
            writer.check_folder(path, names, inputs)

    def write(self, report: Report, request: Request) -> Written:
        if self._is_one_file:
            return writer.write_file(report, self._path)
        request.check_folder(self._path)
        with request.progress("Writing the report") as progress:
            return writer.write_folder(report, self._path, self._formats, request.opened, progress)
