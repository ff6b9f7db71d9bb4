"""The Sphinx transforms that render the outline into the doctree of the file being read."""

from sphinx.transforms import SphinxTransform

from cajcd.doctree.transforms.article import ArticleTransform
from cajcd.doctree.transforms.binding import bind
from cajcd.doctree.transforms.footnotes import fix_footnotes
from cajcd.sphinxext import contents, labels
from cajcd.sphinxext.parsers import guard
from cajcd.sphinxext.state import Build, Reading


class _ReadingTransform(SphinxTransform):
    def apply(self, **named: object) -> None:
        build = Build.of(self.env)
        if build.reading and not str(self.document["source"]).endswith(":<translated>"):
            self.run(build, build.reading)

    def run(self, build: Build, reading: Reading) -> None:
        raise NotImplementedError


class Bind(_ReadingTransform):
    default_priority = 9  # before Sphinx resets the line of every image

    def run(self, build: Build, reading: Reading) -> None:
        if outline := reading.article.outline:
            bind(self.document, outline.blocks, reading.source)
        if reading.is_manuscript:
            fix_footnotes(self.document, reading.source, reading.article)


class Render(_ReadingTransform):
    default_priority = 705  # after footnotes and links are resolved, before titles are collected

    def run(self, build: Build, reading: Reading) -> None:
        document = self.document
        if reading.guarded:
            guard.Guard(build, reading).check_nodes(document)
        transform = ArticleTransform(document, reading, build.settings)
        if reading.is_manuscript:
            document.settings = document.settings.copy()  # Sphinx 8 shares them among documents
            document.settings.smart_quotes = False  # 5' and -- are printed as they were typed
            transform.render_article()
            labels.resolve_locally(document, self.env, private=build.journal is not None)
            document.children[0].children[1]["cajcd_docname"] = self.env.docname  # type: ignore[index]
        else:
            transform.render_page(mathml=build.journal is not None)
            contents.add_navigation(document, build)
        guard.replace_missing_images(document)
