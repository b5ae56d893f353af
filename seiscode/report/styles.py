"""How the cells of every workbook look, as XlsxWriter's properties of a format."""

Style = dict[str, object]

NAVY = "#17365D"
HEADER = {"bold": True, "bg_color": "#E9EDF2", "bottom": 1, "text_wrap": True, "valign": "bottom"}
HEADING: Style = {"bold": True, "font_color": NAVY, "bottom": 1}
NOTE: Style = {"font_size": 9, "font_color": "#555555"}
LEFT: Style = {"align": "left", "indent": 1}
RIGHT: Style = {"align": "right"}
RULED: Style = {"bottom": 1, "bottom_color": "#D5D9DE"}
LINK: Style = {"font_color": NAVY, "underline": 1}
STATUS_COLOURS = {
    "pass": {"font_color": "#1D6334", "bg_color": "#E2F0E5"},
    "fail": {"font_color": "#FFFFFF", "bg_color": "#A31616"},
    "irregular": {"bg_color": "#F0C060"},
    "not_checked": {"font_color": "#7A4D00", "bg_color": "#FDF3DC"},
}
STATUS_STYLES: dict[str, Style] = {s: {"bold": True, **c} for s, c in STATUS_COLOURS.items()}
STATUS_STYLES["not_checked"]["italic"] = True
STATUS_STYLES["incomplete"] = STATUS_STYLES["not_checked"]
STATUS_STYLES["not_applicable"] = {"font_color": "#555555"}
