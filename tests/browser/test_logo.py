"""Invented logos, written the way that drawing programs write them, look the same once they are cleaned."""

import base64
import io

import pytest
from PIL import Image

from jcm_report.inputs.svg import clean_svg

ILLUSTRATOR = """<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [
  <!ENTITY ns_ai "http://ns.adobe.com/AdobeIllustrator/10.0/">
  <!ENTITY ns_svg "http://www.w3.org/2000/svg">
  <!ENTITY st1 "fill:#C03;stroke:#036;">
]>
<svg id="レイヤー_1" xmlns="&ns_svg;" xmlns:i="&ns_ai;" xmlns:xlink="http://www.w3.org/1999/xlink"
  viewBox="0 0 90 40" style="enable-background:new 0 0 90 40;" xml:space="preserve">
<style type="text/css"><![CDATA[ g > .st0{fill:url(#SVGID_1_);clip-path:url("#SVGID_3_");} ]]></style>
<switch>
  <foreignObject requiredExtensions="&ns_ai;" width="1" height="1"><i:pgfRef xlink:href="#pgf"/></foreignObject>
  <g i:extraneous="self">
    <linearGradient id="SVGID_1_"><stop style="stop-color:#FC0"/><stop offset="1" stop-color="#06C"/></linearGradient>
    <defs><circle id="SVGID_2_" cx="20" cy="20" r="18"/></defs>
    <clipPath id="SVGID_3_"><use xlink:href="#SVGID_2_"/></clipPath>
    <rect class="st0" width="40" height="40"/>
    <path style="&st1;" transform="matrix(1-.1.1 1 0 4)" d="M45,2h30v10h-30z"/>
    <text x="42" y="34">工場  &amp; A</text>
  </g>
</switch>
<i:pgf id="pgf"><![CDATA[ eJzs ]]></i:pgf>
</svg>""".encode()

INKSCAPE = b"""<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<svg:svg xmlns:svg="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"
  xmlns:sodipodi="http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd" width="90mm" height="40mm" viewBox="0 0 90 40">
<sodipodi:namedview pagecolor="#fff"/>
<svg:filter id="f"><svg:feGaussianBlur inkscape:collect="always" stdDeviation="2"/></svg:filter>
<svg:a href="https://example.org/"><svg:g inkscape:label="Layer 1">
<svg:ellipse style="fill:#0a6;filter:url(#f)" cx="20" cy="20" rx="15" ry="9"/>
<svg:text x="42" y="24" style="font-family:'Sans, Bold'"><svg:tspan sodipodi:role="line">Mill</svg:tspan></svg:text>
</svg:g></svg:a></svg:svg>"""


@pytest.mark.parametrize("logo", [ILLUSTRATOR, INKSCAPE], ids=["Illustrator", "Inkscape"])
def test_a_cleaned_logo_looks_the_same(logo, visit):
    page = visit("about:blank")

    def picture(svg):
        page.set_content(f'<img width="360" src="data:image/svg+xml;base64,{base64.b64encode(svg).decode()}">')
        return page.locator("img").screenshot()

    cleaned = clean_svg(logo)
    assert not cleaned.held_script
    assert picture(cleaned.content) == picture(logo)
    assert len(set(Image.open(io.BytesIO(picture(logo))).tobytes())) > 100  # so something is drawn
