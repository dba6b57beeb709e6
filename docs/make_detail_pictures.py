"""Writes the pictures of the details into docs/details: python docs/make_detail_pictures.py"""

from pathlib import Path

from reports.figures.details import detail_pictures

FOLDER = Path(__file__).with_name("details")

if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for picture in detail_pictures():
        (FOLDER / f"{picture.name}.svg").write_bytes(picture.drawing.svg_file())
