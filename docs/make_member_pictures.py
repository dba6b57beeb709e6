"""Writes the pictures of the members into docs/members: python docs/make_member_pictures.py"""

from pathlib import Path

from reports.figures.drawing import BLUE, ORANGE, THIN, Drawing, Pen, box
from reports.figures.labelled import LabelledDrawing, labelled_drawings
from reports.key_words.alone import label_alone

FOLDER = Path(__file__).with_name("members")
SHARED_WITH_THE_APP = ("tie", "tie-plates", "girder", "girder-plate", "central-crack", "central-sheets", "edge-crack")
WIDTH = 400.0
ROW_HEIGHT = 12.0
WHITE_EDGE = Pen("#ffffff", 0.6)


def strut() -> LabelledDrawing:
    """An angle in section, and the strut from the side."""
    sheet = LabelledDrawing(Drawing("strut", "A strut, in section and from the side", "", 225, WIDTH))
    sheet.steel(150, 160, 20, 110)
    sheet.steel(150, 240, 110, 120)
    for gap in (2, 8):
        sheet.drawing.add(box(146 - gap, 150 - gap, 35, 100), box(170, 235, 120 + gap, 124 + gap), fill=BLUE)
    sheet.upright("member.steel.leg_mm", 260, 20, 120)
    sheet.across("member.steel.thickness_mm", 150, 160, 14)
    sheet.across("member.cfrp.width_mm", 170, 235, 140, below=True)
    sheet.upright("member.cfrp.heel_distance_mm", 128, 100, 120, "end")
    sheet.point_out("member.cfrp.plies", (140, 60), (85, 40))
    sheet.steel(70, 330, 176, 192)
    sheet.drawing.add(box(72, 328, 179, 189), fill=BLUE)
    sheet.arrow((30, 184), (68, 184))
    sheet.arrow((370, 184), (332, 184))
    sheet.name("member.load_kn", (48, 168))
    sheet.across("member.effective_length_mm", 70, 330, 203, below=True)
    return sheet


def laminate() -> LabelledDrawing:
    """A plate with a sandwich of aluminium, CFRP and aluminium on one face."""
    sheet = LabelledDrawing(Drawing("laminate", "A laminate, from the side", "", 125, WIDTH))
    sheet.steel(20, 300, 68, 88)
    for layer, colour in enumerate(("#8a939c", BLUE, "#8a939c")):
        left = 45 + 25 * layer
        right = 275 - 25 * layer
        bottom = 68 - 11 * layer
        sheet.drawing.add(box(left, right, bottom - 3, bottom), fill=ORANGE)
        sheet.drawing.add(box(left, right, bottom - 11, bottom - 3), fill=colour, pen=WHITE_EDGE)
    sheet.across("member.step_mm", 45, 70, 40)
    sheet.across("member.bonded_length_mm", 45, 275, 100, below=True)
    sheet.upright("member.steel.thickness_mm", 310, 68, 88)
    sheet.point_out("member.layers", (160, 39), (160, 14))
    sheet.point_out("member.adhesive.thickness_mm", (246, 56), (290, 26))
    return sheet


def with_keys(sheet: LabelledDrawing) -> Drawing:
    """The drawing, with a table below it that gives the scenario's key for each label."""
    drawing = sheet.drawing
    drawing.add([(20, drawing.height), (WIDTH - 20, drawing.height)], pen=THIN)
    for key in dict.fromkeys(sheet.keys):
        drawing.height += ROW_HEIGHT
        drawing.write(20, drawing.height, label_alone(key), "start")
        drawing.write(200, drawing.height, key, "start")
    drawing.height += ROW_HEIGHT
    return drawing


def member_pictures() -> dict[str, Drawing]:
    """Every picture by the name of its file."""
    of_the_app = labelled_drawings()
    sheets = {name: of_the_app[name] for name in SHARED_WITH_THE_APP}
    sheets |= {"strut": strut(), "laminate": laminate()}
    return {f"{name}.svg": with_keys(sheet) for name, sheet in sheets.items()}


if __name__ == "__main__":
    for name, drawing in member_pictures().items():
        (FOLDER / name).write_bytes(drawing.svg_file())
