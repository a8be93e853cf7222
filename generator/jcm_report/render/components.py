"""Fits what is rendered for one methodology into a page that has several."""

import re
from typing import NamedTuple

from markupsafe import Markup

from jcm_report.engine.combined import step_prefix
from jcm_report.inputs.project import Project
from jcm_report.methodology.model import Definition

# Users' text is escaped, so these can match nothing but the templates' own markup.
_ID = re.compile(r' id="(?P<anchor>[^"]+)"')
_LINK = re.compile(r' href="(?P<page>[^"#]*)#(?P<anchor>[^"]+)"')
_HEADING = re.compile(r"<(?P<slash>/?)h(?P<level>[2-5])(?=[ >])")


class ComponentSection(NamedTuple):
    anchor: str
    definition: Definition
    html: Markup


def component_section(html: str, project: Project) -> ComponentSection:
    """Its anchors get the methodology's code, as its steps have already, and its headings go one level down."""
    prefix = step_prefix(project)
    own_anchors = {anchor for anchor in _ID.findall(html) if not anchor.startswith(prefix)}

    def scoped_id(found: re.Match[str]) -> str:
        return f' id="{prefix}{found["anchor"]}"' if found["anchor"] in own_anchors else found[0]

    def scoped_link(found: re.Match[str]) -> str:
        is_own = found["anchor"].startswith("criterion-") or (not found["page"] and found["anchor"] in own_anchors)
        return f' href="{found["page"]}#{prefix}{found["anchor"]}"' if is_own else found[0]

    def lowered(found: re.Match[str]) -> str:
        return f"<{found['slash']}h{int(found['level']) + 1}"

    html = _ID.sub(scoped_id, html)
    html = _LINK.sub(scoped_link, html)
    html = _HEADING.sub(lowered, html)
    definition = project.methodology.definition
    return ComponentSection(anchor=definition.code, definition=definition, html=Markup(html))
