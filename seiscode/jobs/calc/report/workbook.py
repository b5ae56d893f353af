"""A calculator's sheet as an Excel workbook, with its figures."""

import io

from seiscode.jobs.calc.report.sheet import Calculation, calculation_document

_DPI = 150
_ROW_MM, _LEGEND_MM = 5.29, 10


def calculation_workbook(done: Calculation) -> bytes:
    from seiscode.jobs.calc.report.figures import chart_of
    from seiscode.report.sheets import document_book

    book = document_book(calculation_document(done, for_workbook=True))
    if not done.sheet.drawings:
        return book.close()
    page, row = book.add_sheet("Figures", [98], header=False), 0
    page.hide_gridlines(2)
    for drawing in done.sheet.drawings:
        chart = chart_of(drawing)
        book.write(page, row, 0, drawing.caption, bold=True)
        image = {"image_data": io.BytesIO(chart.png(_DPI)), "description": drawing.caption}
        page.insert_image(row + 1, 0, "figure.png", image)
        row += 2 + round((chart.height_mm + _LEGEND_MM) / _ROW_MM)
    return book.close()
