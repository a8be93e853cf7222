"""What is left out of loading WeasyPrint must be there when it is needed."""

import io
import subprocess
import sys

import pypdf

WITHOUT_THE_SUBSETTER_OF_HARFBUZZ = """
import sys
from jcm_report.render.printers import weasy

assert weasy.preload()
assert not [name for name in sys.modules if name.startswith(("fontTools.subset", "fontTools.varLib"))]
sys.modules["weasyprint.pdf.fonts"].harfbuzz_subset = None
css = '@font-face { font-family: Ours; src: url("fonts/regular.ttf") } p { font-family: Ours }'
sys.stdout.buffer.write(weasy.to_pdf(weasy.Printout(html="<p>Invented", css=css)))
assert "fontTools.subset" in sys.modules
"""


def test_font_tools_comes_when_it_is_called():
    done = subprocess.run([sys.executable, "-c", WITHOUT_THE_SUBSETTER_OF_HARFBUZZ], capture_output=True, check=True)

    (page,) = pypdf.PdfReader(io.BytesIO(done.stdout)).pages
    assert page.extract_text() == "Invented"
    assert len(done.stdout) < 20_000  # the whole font would have twice that, compressed
