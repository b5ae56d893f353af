"""A job's product in the format asked for: a file, or the panes of a page."""

import io
import json
import re
import zipfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from seiscode.report.document import (
    Block,
    Checks,
    Document,
    Facts,
    Figure,
    Section,
    VerdictBanner,
    walk,
)
from seiscode.report.html import render_html
from seiscode.report.json_data import render_json
from seiscode.report.output import FILE_NAMES, write_outputs
from seiscode.report.pdf import render_pdf
from seiscode.service.job import Job, Product
from seiscode.service.messages import JSON, Reply

MEDIA_TYPES = {
    "json": JSON,
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "html": "text/html",
    "toml": "application/toml",
    "zip": "application/zip",
}
VIEWS = ("outline", "panes")
"""The formats that pages ask for."""
_FIGURES_IN_FRONT = 2


def output(product: Product, format: str, job: Job) -> Reply:
    if format in product.files:
        name, make = product.files[format]
        return Reply(make(), MEDIA_TYPES[format], name)
    if format == "json":
        return Reply(render_json(product.data()))
    if format == "zip":
        return Reply(_zipped(product), MEDIA_TYPES[format], f"{job.name}.zip")
    if format == "outline" and product.outline:
        return _shown({name: page_of(blocks) for name, blocks in product.outline().items()})
    assert product.document, "a job that offers a report has a document"
    document = product.document()
    if format == "pdf":
        return Reply(render_pdf(document), MEDIA_TYPES[format], FILE_NAMES["pdf"])
    if format == "html":
        return Reply(render_html(document).encode(), MEDIA_TYPES[format], FILE_NAMES["html"])
    return _shown(_panes(document, product, job.featured))


def _zipped(product: Product) -> bytes:
    packed = io.BytesIO()
    with TemporaryDirectory() as folder, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as zip:
        if product.write:
            product.write(Path(folder))
        elif product.document:
            workbook = product.files["xlsx"][1]
            write_outputs(
                Path(folder),
                FILE_NAMES,
                document=product.document,
                workbook=workbook,
                data=product.data,
            )
        for path in sorted(Path(folder).iterdir()):
            zip.write(path, path.name)
    return packed.getvalue()


def page_of(blocks: tuple[Block, ...]) -> Document:
    return Document("", "", Facts(()), blocks, (), "")


def _panes(document: Document, product: Product, featured: str) -> dict[str, Document]:
    inner = list(walk(document.sections))
    in_front = tuple(block for block in document.summary if isinstance(block, Figure))
    figures = tuple(block for block in inner if isinstance(block, Figure))
    summary = document.summary
    if not in_front and not any(isinstance(block, VerdictBanner) for block in summary):
        ranked = sorted(figures, key=lambda figure: not re.search(featured, figure.caption))
        summary += tuple(ranked[:_FIGURES_IN_FRONT])
    checks: tuple[Block, ...] = tuple(
        replace(section, blocks=own)
        for section in inner
        if isinstance(section, Section)
        and (own := tuple(block for block in section.blocks if isinstance(block, Checks)))
    )
    if product.outline:
        checks = product.outline().get("Checks", checks)
    panes = {"Summary": summary, "Checks": checks, "Plots": (*in_front, *figures)}
    working = {"Working": replace(document, summary=())} if document.sections else {}
    return {name: page_of(blocks) for name, blocks in panes.items() if blocks} | working


def _shown(panes: Mapping[str, Document]) -> Reply:
    blocks = (block for pane in panes.values() for block in pane.summary)
    verdict = next((block.verdict for block in blocks if isinstance(block, VerdictBanner)), None)
    shown = {name: _fragment(pane) for name, pane in panes.items()}
    return Reply(json.dumps({"verdict": verdict, "panes": shown}).encode())


def _fragment(document: Document) -> str:
    """The report's own markup. Pages allow no inline style, so their script sets the widths."""
    page = render_html(document)
    main = page[page.index("<main>") + len("<main>") : page.rindex("</main>")]
    main = main.replace('<h2 id="summary">Summary</h2>', "", 1)
    return re.sub(r'(<\w[^<>]*?) style="', r'\1 data-style="', main)
