"""Manuscripts in plain markdown-it-py: `MarkdownIt().use(markdown_plugin)`."""

from collections.abc import Callable, Iterator, Sequence
from html import escape
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.token import Token

from cajcd.journal.settings import Settings
from cajcd.manuscript.article import Article
from cajcd.manuscript.house import HouseStyle, LabelForm
from cajcd.manuscript.reader import read_article
from cajcd.manuscript.suppressions import silencer
from cajcd.markdown.article_html import ArticleHtml
from cajcd.markdown.blocks import Reader
from cajcd.markdown.places import Lines
from cajcd.markdown.splice import Replacement, splice
from cajcd.markdown.syntax import syntax_plugin
from cajcd.markdown.texts import Inline, role_mark
from cajcd.markdown.to_html import maths_html, to_html
from cajcd.references.style import EditionName, ReferenceStyle, System
from cajcd.rules.article import check_article
from cajcd.source.files import Source
from cajcd.source.findings import Finding
from cajcd.source.language import Language, user_language
from cajcd.source.suggest import check_choice
from cajcd.source.text import Span, Text
from cajcd.source.width import joint


def markdown_plugin(
    md: MarkdownIt,
    *,
    edition: EditionName = "2025",
    system: System = "numeric",
    labels: LabelForm = "colon",
    lang: Language | None = None,
) -> None:
    """Print front matter, identifiers, citations and references in the house form.

    Parsing leaves the `Article` in `env["cajcd_article"]`, and the findings, worded in `lang`, in
    `env["cajcd_findings"]`. No file is read.
    """
    check_choice("edition", edition, EditionName)
    check_choice("system", system, System)
    check_choice("labels", labels, LabelForm)
    check_choice("lang", lang, Language | None)
    references, house = ReferenceStyle(edition, system), HouseStyle(labels)

    def manuscript(state: StateCore) -> None:
        if state.inlineMode:
            return
        source = Source(state.src)
        reader = Reader({"references": state.env.get("references", {})})
        reader.env["cajcd_attributes"] = state.env.pop("cajcd_attributes", ())
        reader.read(Lines.of(source.text, source.line_starts), state.tokens)
        article = read_article(reader.document(source), references)
        state.env["cajcd_article"] = article
        state.env["cajcd_findings"] = _findings(source, article, lang or user_language())
        _print(state, source, article, ArticleHtml(article, house))

    md.use(syntax_plugin)
    md.core.ruler.after("inline", "cajcd", manuscript)
    for name, render in _RENDERERS.items():
        md.add_render_rule(name, _rule(render))


def _rule(render: Callable[[Token], str]) -> Callable[..., str]:
    def rule(_: Any, tokens: Sequence[Token], index: int, *__: Any) -> str:
        return render(tokens[index])

    return rule


def _formula(token: Token) -> str:
    from cajcd.maths.mathml import equation_tag
    from cajcd.maths.tree import FormulaError

    try:
        tag = equation_tag(token.content)
    except FormulaError:
        tag = None
    number = f'<span class="eqno" style="float:right">{escape(tag)}</span>' if tag else ""
    name = f' id="{escape(token.info)}"' if token.info else ""
    return f'<div class="math"{name}>{number}{maths_html(token.content, display=True)}</div>\n'


_RENDERERS: dict[str, Callable[[Token], str]] = {
    "math_inline": lambda token: maths_html(token.content),
    "math_block": _formula,
    "math_block_label": _formula,
    "myst_role": lambda token: to_html(Text(token.content).marked(*role_mark(token.meta["name"]))),
    "colon_fence": lambda token: f"<pre><code>{escape(token.content)}</code></pre>\n",
}


def _lines(source: Source, span: Span) -> range:
    """From 0, as in a token's map."""
    return range(source.position(span.start)[0] - 1, source.position(span.end)[0])


def _findings(source: Source, article: Article, language: Language) -> list[Finding]:
    problems = {*article.problems, *check_article(article, Settings(), "submission")}
    silenced = silencer(article.suppressions)
    ordered = sorted(problems, key=lambda problem: (problem.span, problem.rule, problem.message))
    return [source.finding(problem, language) for problem in ordered if not silenced(problem)]


def _print(state: StateCore, source: Source, article: Article, html: ArticleHtml) -> None:
    spans = article.front_spans if article.has_front_matter else ()
    front = {line for span in spans for line in _lines(source, span)}
    listed = {line for span in article.reference_spans for line in _lines(source, span)}
    references = Token("html_block", "", 0, block=True)
    place = min(listed, default=None)
    tokens = [Token("html_block", "", 0, content=html.front_matter(), block=True)] if front else []
    for token in _without(state.tokens, front | listed):
        if place is not None and token.level == 0 and token.map and token.map[0] > place:
            tokens.append(references)
            place = None
        if "read" in token.meta:
            _replace(token, token.meta.pop("read"), html, breaks=state.md.options["breaks"])
        tokens.append(token)
    references.content = html.references() if listed else ""
    state.tokens = tokens if place is None else [*tokens, references]


def _without(tokens: list[Token], lines: set[int]) -> list[Token]:
    """Less the blocks on these lines, and the lists that they leave empty."""
    kept: list[Token] = []
    emptied = False
    for token in tokens:
        if token.nesting == 0 and token.map and token.map[0] in lines:
            emptied = True
        elif token.nesting < 0 and emptied and kept[-1].nesting > 0:
            kept.pop()
        else:
            kept.append(token)
            emptied = False
    return kept


def _replace(token: Token, inline: Inline, html: ArticleHtml, *, breaks: bool) -> None:
    children = token.children or []
    found = [*html.replacements(inline.text), *(() if breaks else _joins(children, inline))]
    apart: list[Replacement] = []
    for new in sorted(found, key=lambda new: new.start):
        if not apart or apart[-1].end <= new.start:
            apart.append(new)
    if apart:
        token.children = list(splice(children, inline.edges, apart))


def _joins(children: list[Token], inline: Inline) -> Iterator[Replacement]:
    """The soft breaks that would print as a space between CJK characters."""
    plain = inline.text.plain
    for child, at in zip(children, inline.edges, strict=False):
        if child.type == "softbreak" and not joint(plain[at - 1 : at], plain[at + 1 : at + 2]):
            yield Replacement(at, at + 1, Text())
