"""The `cajcd-xml` builder: JATS for each article, and Crossref and DOAJ for each issue."""

from collections.abc import Iterator, Sequence
from pathlib import Path, PurePosixPath
from urllib.parse import quote

from docutils import nodes
from sphinx.builders import Builder

from cajcd.checks import deposit as rules
from cajcd.deposit import crossref, doaj
from cajcd.deposit.jats.article import jats
from cajcd.deposit.jats.body import Body
from cajcd.deposit.model import Work
from cajcd.journal.pagination import PaginatedArticle, PaginatedIssue
from cajcd.source.findings import Rule
from cajcd.source.language import CajcdError, Message
from cajcd.sphinxext.builders.output_sync import Files, SyncBuilder, sync_output
from cajcd.sphinxext.site.model import base_url
from cajcd.sphinxext.state import Build

_NO_JOURNAL = Message(
    "{path} 不是期刊的根文件夹（其中没有 journal.toml），无法生成 XML。",
    "{path} is not a journal's top folder, with its journal.toml, so there is no XML to write.",
)
_SAME_NAME = Message(
    "{path}：本期另一篇稿件的 XML 也叫 {name}。请给其中一篇改名。",
    "{path}: another manuscript of the issue would also become {name}. Rename one of them.",
)


class XmlBuilder(SyncBuilder):
    """Writes `ISSUE/jats/STEM.xml` with its figures, `ISSUE/crossref.xml` and `ISSUE/doaj.xml`."""

    name = "cajcd-xml"
    format = "xml"

    def finish(self) -> None:
        build = Build.of(self.env)
        if not build.is_whole:
            build.fail(_NO_JOURNAL.format(path=build.srcdir))
        files: dict[str, bytes | Path] = {}
        try:
            for paginated in () if build.failed else build.issues:
                files |= _IssueWriter(self, paginated).files()
            sync_output(self, {} if build.failed else files)
        except CajcdError as error:
            build.fail(error.message)


class _IssueWriter:
    def __init__(self, builder: Builder, paginated: PaginatedIssue) -> None:
        self.build, self.issue = Build.of(builder.env), paginated.issue
        self.about = self.build.settings.journal
        self.folder = PurePosixPath(self.issue.name)
        self.outdir = Path(builder.outdir)
        self.site = base_url(builder.config, self.build.settings)
        self.works = {
            docname: self._work(docname, entry)
            for entry in paginated.articles
            if (docname := self.build.docname_of(entry.path))
        }

    def _work(self, docname: str, entry: PaginatedArticle) -> Work:
        issue, page = self.issue, self.site and self.site + quote(docname)
        named = ((issue.folder / name).resolve() for name in issue.settings.pdfs)
        has_pdf = page and (issue.typeset or entry.path in named)
        pdf = f"{page}.pdf" if has_pdf else ""
        return Work(self.about, issue, entry, page and f"{page}.html", pdf)

    def files(self) -> Files:
        files: dict[str, bytes | Path] = {}
        stems: set[str] = set()
        for docname, work in self.works.items():
            entry = work.paginated
            if entry.stem.casefold() in stems:
                raise CajcdError(_SAME_NAME.format(path=entry.path, name=f"{entry.stem}.xml"))
            stems.add(entry.stem.casefold())
            files.update(self._jats(docname, work))
        files.update((*self._crossref(), *self._doaj()))
        return {str(self.folder / name): data for name, data in files.items()}

    def _jats(self, docname: str, work: Work) -> Iterator[tuple[str, bytes | Path]]:
        build = self.build

        def unknown(node: nodes.Element) -> None:
            span = build.span(docname, node)
            build.report(docname, rules.UNKNOWN_IN_JATS.at(span, name=node.tagname))

        xml, graphics = jats(work, Body(build.body(docname), build.srcdir, unknown))
        yield from ((f"jats/{name}", image) for image, name in graphics.items())
        yield f"jats/{work.paginated.stem}.xml", xml

    def _crossref(self) -> Iterator[tuple[str, bytes]]:
        wanted = [work for work in self.works.values() if work.article.doi or not work.is_notice]
        missing = crossref.missing_settings(self.about, wanted)
        if not wanted or self._lacks(rules.CROSSREF_SETTING, missing):
            return
        works = []
        for docname, work in self.works.items():
            if (doi := work.article.doi) and crossref.accepts_doi(str(doi)):
                works.append(work)
            elif doi:
                span = work.article.span_of("doi")
                self.build.report(docname, rules.CROSSREF_DOI.at(span, doi=doi))
        if works:
            path = self.outdir / self.folder / "crossref.xml"
            yield path.name, crossref.crossref(works, path.read_bytes() if path.is_file() else b"")

    def _doaj(self) -> Iterator[tuple[str, bytes]]:
        works = [work for work in self.works.values() if not work.is_notice]
        if works and not self._lacks(rules.DOAJ_SETTING, doaj.missing_settings(self.about, works)):
            yield "doaj.xml", doaj.doaj(works)

    def _lacks(self, rule: Rule, keys: Sequence[str]) -> bool:
        """Whether any setting is missing. Each is reported where it belongs."""
        toml = self.build.journal and self.build.journal.toml
        assert toml
        for key in keys:
            problem = rule.at(toml.key_span(("journal", key)), key=key, what=rules.NEEDED[key])
            self.build.report_in(toml.source, problem)
        return bool(keys)
