"""A theme's catalogue translates the pages, and no English of the default theme escapes it."""

import io
import re

import pytest
import yaml
from babel.messages.pofile import write_po
from jinja2 import Environment, nodes

import jcm_report
from jcm_report.findings import catalogue
from jcm_report.render.messages import message_template
from renderings import renderings_of, visible_lines, write_content
from support import ROOT, errors_of, project_yaml, write

DEFAULT_THEME = ROOT / "themes/default"
TEMPLATES = sorted((DEFAULT_THEME / "templates").rglob("*.html"))
HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\n'
TO_FULL_WIDTH = {code: code + 0xFEE0 for code in range(128) if chr(code).isalpha()}
CAPITAL_OR_PUNCTUATION = re.compile(r"^[A-Z][a-z]|[a-z]{2}[.,:](\s|$)")
ENGLISH = re.compile(r"[A-Za-z]{2,}(?: [A-Za-z]+)*")


def pseudo(text):
    """In full-width letters, but for tags and placeholders. Lists and mappings are translated throughout."""
    if isinstance(text, dict):
        return {key: pseudo(value) for key, value in text.items()}
    if isinstance(text, list):
        return [pseudo(value) for value in text]
    return re.sub(r"(<[^>]*>|%\(\w+\)s|\{\w+\})|.", lambda found: found[1] or found[0].translate(TO_FULL_WIDTH), text)


def pseudo_theme():
    messages = message_template()
    for message in messages:
        if message.id:
            message.string = tuple(map(pseudo, message.id)) if message.pluralizable else pseudo(message.id)
    po = io.BytesIO()
    write_po(po, messages)
    words = pseudo(yaml.load((DEFAULT_THEME / "words.yaml").read_text(), yaml.BaseLoader)) | {"language": "xx"}
    findings = {
        code: pseudo({"title": each["title"], "message": each["message"]}) for code, each in catalogue().items()
    }
    return {"translations/xx.po": po.getvalue(), "words.yaml": yaml.dump(words), "findings.yaml": yaml.dump(findings)}


def english_in(html):
    """Its runs of Latin words. A tag ends a run, and so does a code with digits or a script's placeholder."""
    text = "|".join(visible_lines(html.replace("<", "|<")))
    return {phrase.lower() for phrase in ENGLISH.findall(re.sub(r"\w*\d\w*|\{\w+\}", "|", text))}


def texts_given(content, renderings):
    """The English that no theme words: the users' files, the methodologies, symbols, and the facts of findings."""
    files = [*content.glob("projects/**/*"), *content.glob("*.*"), *(ROOT / "generator").rglob("*.yaml")]
    files += content.glob("methodologies/*")
    texts = [str(file.relative_to(content)) for file in content.glob("projects/**/*")]
    texts += [file.read_text(errors="replace") for file in files if file.suffix in (".yaml", ".csv", ".md")]
    for rendering in renderings:
        for _, finding in rendering.context.get("findings", ()):
            texts += [finding.code, *finding.facts.values()]
        if report := rendering.context["report"]:
            texts += [revision.reason or "" for revision in report.history]
            texts += [step.symbol for step in report.result.calculation.steps]
    return " ".join(" ".join(texts).lower().replace("_", " ").split())


def test_pseudo_language_leaves_no_english_on_any_page_or_pdf(content, tmp_path):
    write_content(content)
    write(content / "look", pseudo_theme())
    write(content, {"site.yaml": "theme: look\nbase_url: https://example.org/"})

    renderings = renderings_of(content, tmp_path / "site")

    phrases = set().union(*(english_in(rendering.html) for rendering in renderings))
    given = texts_given(content, renderings)
    assert any(pseudo("Monitoring report") in rendering.html for rendering in renderings)
    assert sorted(phrase for phrase in phrases if phrase not in given) == []


def unmarked_strings(node):
    """Strings that read like wording, outside any call of gettext."""
    if isinstance(node, nodes.Call) and getattr(node.node, "name", "") in ("_", "gettext", "ngettext", "pgettext"):
        return
    if isinstance(node, nodes.Const) and isinstance(node.value, str) and CAPITAL_OR_PUNCTUATION.search(node.value):
        yield node.value
    for child in node.iter_child_nodes():
        yield from unmarked_strings(child)


@pytest.mark.parametrize("path", TEMPLATES, ids=lambda path: path.relative_to(DEFAULT_THEME).as_posix())
def test_no_branch_of_a_template_holds_unmarked_english(path):
    tree = Environment(extensions=["jinja2.ext.i18n"]).parse(path.read_text())
    markup = "".join(node.data for node in tree.find_all(nodes.TemplateData))
    assert ENGLISH.findall(" ".join(visible_lines(markup)).replace("tCO₂", "")) == []
    assert list(unmarked_strings(tree)) == []


def write_catalogue(content, text):
    write(content, {"site.yaml": "theme: look", "look/words.yaml": "language: xx", "look/translations/xx.po": text})


def test_translation_may_reorder_and_quote_while_users_text_stays_text(project, content, build):
    write(project, {"project.yaml": project_yaml(more="eligibility: {1: {statement: '<i>100%</i>'}}")})
    write_catalogue(
        content,
        HEADER
        + 'msgid "<b>The participants’ statement:</b> %(statement)s"\nmsgstr "%(statement)s, <b>they say</b>"\n\n'
        + 'msgid "Search the site"\nmsgstr "Look \\"here\\""\n\n'
        + '#, fuzzy\nmsgid "Scope"\nmsgstr "Unchecked"\n',
    )
    page = (build() / "projects/plant/eligibility.html").read_text()
    assert "&lt;i&gt;100%&lt;/i&gt;, <b>they say</b>" in page
    assert 'aria-label="Look &quot;here&quot;"' in page
    assert "Scope" in visible_lines(page)


def test_plurals_follow_the_catalogues_own_rule(project, content, build):
    header = 'msgid ""\nmsgstr "Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n==3 ? 1 : 2);\\n"\n\n'
    message = 'msgid "%(num)s line."\nmsgid_plural "%(num)s lines."\n'
    write_catalogue(content, header + message + 'msgstr[0] "One."\nmsgstr[1] "Trio."\nmsgstr[2] "Many: %(num)s."\n')
    lines = visible_lines((build() / "projects/plant/p1/sources.html").read_text())
    assert "Trio. Download compressors.csv" in lines
    assert "Many: 25. Download power.csv" in lines


@pytest.mark.parametrize(
    ("entry", "line", "cause"),
    [
        ('msgid "Scope"\nmsgtsr "x"', 5, "does not belong"),
        ('msgid "Criterion %(number)s"\nmsgstr "%(numero)s"', 4, "has %(numero)s"),
        ('msgid "Criterion %(number)s"\nmsgstr "x"', 4, "leaves out %(number)s"),
        ('msgid "Scope"\nmsgstr "100%"', 4, "stray %"),
        ('msgid "Scope"\nmsgstr "<b>x"', 4, "HTML tags"),
        ('msgid "page %(page)s of %(pages)s"\nmsgstr "%(pages)s: %(page)s"', 4, "Put %(page)s first"),
        ('msgid ""\nmsgstr "Plural-Forms: nplurals=2; plural=(n +* 1);\\n"', None, "plural form"),
    ],
)
def test_broken_catalogue_is_reported_by_line(project, content, entry, line, cause):
    write_catalogue(content, f"{HEADER}{entry}\n")
    (error,) = errors_of(jcm_report.check(content))
    assert (error.code, error.file, error.line) == ("bad-theme", "look/translations/xx.po", line)
    assert cause in error.message


def test_template_for_translators_takes_in_a_themes_own_messages(tmp_path):
    write(tmp_path, {"templates/home.html": '{{ _("Welcome") }}'})
    messages = message_template(tmp_path)
    assert "Welcome" in messages
    assert "Used by %(steps)s" in messages
