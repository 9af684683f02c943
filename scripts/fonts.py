"""Cuts STIX Two down to what the page shows, and records each character's width for the layout.

Run `npm ci` and `pip install fonttools brotli` first. The results are committed, so a build needs neither.
"""
import shutil
import tempfile
from pathlib import Path

from fontTools import subset
from fontTools.merge import Merger
from fontTools.ttLib import TTFont

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ROOT / "node_modules/@fontsource"
FONTS = ROOT / "style/fonts"

LATIN = "20-7e,a0-ff,2013,2014,2018-201d,2026"
GREEK = "391-3c9"
MATHS = (
    "2020,2032,2033,2102-2134,2190-2195,21a6,21aa,21be,21d0-21d4,21dd,2200-222a,223c,2243,2248,2260-2265,2282-2287,"
    "2291-2297,22a2-22a8,22b2,22b3,22c5,22c6,22ee,22ef,25b8,25be,2605,2713,2717,27e6-27e9,27f5-27fc,2987,2988,1d49c-1d4b5"
)
FACES = {
    "regular": [("stix-two-math/files/stix-two-math-latin-400-normal.woff2", f"{LATIN},{GREEK},{MATHS}")],
    "italic": [
        ("stix-two-text/files/stix-two-text-latin-400-italic.woff2", LATIN),
        ("stix-two-text/files/stix-two-text-greek-400-italic.woff2", GREEK),
    ],
    "bold": [("stix-two-text/files/stix-two-text-latin-700-normal.woff2", "20-7e")],
}


def cut(source: str, ranges: str, target: Path) -> str:
    # No kerning and no ligatures: the layout adds up plain widths.
    options = subset.Options(layout_features=[], hinting=False, name_IDs=[0, 13, 14])
    options.drop_tables += ["MATH", "GPOS", "GSUB", "GDEF", "STAT"]
    font = TTFont(SOURCES / source, recalcTimestamp=False)
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=subset.parse_unicodes(ranges))
    subsetter.subset(font)
    font.flavor = None
    font.save(target)
    return str(target)


def build(face: str, parts: list[tuple[str, str]], work: Path) -> str:
    files = [cut(source, ranges, work / f"{face}{index}.ttf") for index, (source, ranges) in enumerate(parts)]
    font = Merger().merge(files) if len(files) > 1 else TTFont(files[0])
    # One set of vertical metrics, so that the faces share a baseline in every browser.
    font["hhea"].ascent, font["hhea"].descent, font["hhea"].lineGap = 762, -238, 0
    metrics = font["OS/2"]
    metrics.sTypoAscender, metrics.sTypoDescender, metrics.sTypoLineGap = 762, -238, 0
    metrics.usWinAscent, metrics.usWinDescent = 762, 238
    font.flavor = "woff2"
    font.save(FONTS / f"{face}.woff2")
    return " ".join(f"{code:x}:{font['hmtx'][glyph][0]}" for code, glyph in sorted(font.getBestCmap().items()))


def main() -> None:
    with tempfile.TemporaryDirectory() as work:
        widths = [build(face, parts, Path(work)) for face, parts in FACES.items()]
    (FONTS / "widths.txt").write_text("\n".join(widths) + "\n")
    shutil.copy(SOURCES / "stix-two-text/LICENSE", FONTS / "LICENSE")


if __name__ == "__main__":
    main()
