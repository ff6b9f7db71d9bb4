"""Built XML, and the schemas that it must satisfy."""

from functools import cache

from lxml import etree
from projects import build
from scaffold import JOURNAL, issue

from cajcd.checks.catalog import all_rules
from cajcd.deposit.crossref import NAMESPACE
from cajcd.deposit.elements import NAMESPACES

WHOLE_JOURNAL = JOURNAL + 'email = "editor@example.org"\nurl = "https://example.org/j"\n'
PREFIXES = NAMESPACES | {"c": NAMESPACE}
SCHEMAS = {
    "article": "jats-1.3/JATS-journalpublishing1-3.dtd",
    "doi_batch": "crossref-5.3.1/crossref5.3.1.xsd",
    "records": "doaj/doajArticles.xsd",
}


def lenient_journal():
    """Its settings make every error a warning."""
    lenient = "".join(f'{name} = "warning"\n' for name in all_rules())
    return f"{WHOLE_JOURNAL}[rules]\n{lenient}"


def build_xml(folder, files, journal=WHOLE_JOURNAL, **settings):
    """A journal with one issue, `i`, of these manuscripts. Other files go beside them."""
    listed = issue(*(name for name in files if name.endswith((".md", ".rst"))))
    inside = {f"i/{name}": text for name, text in ({"issue.toml": listed} | files).items()}
    return build(folder, {"journal.toml": journal} | inside, "cajcd-xml", **settings)


def xml(built, name):
    return etree.parse(built.out / name).getroot()


def values(node, path):
    """The text of each element or attribute that a path finds."""
    found = node.xpath(path, namespaces=PREFIXES)
    return [item if isinstance(item, str) else "".join(item.itertext()) for item in found]


@cache
def _schema(path):
    if path.suffix == ".dtd":
        return etree.DTD(str(path))

    class Beside(etree.Resolver):
        def resolve(self, url, public_id, context):
            return self.resolve_filename(str(path.with_name(url.rsplit("/", 1)[-1])), context)

    parser = etree.XMLParser()
    parser.resolvers.add(Beside())
    return etree.XMLSchema(etree.fromstring(path.read_bytes(), parser))


def schema_errors(shared, folder):
    """What is invalid in the XML under a folder, which must have some."""
    paths = sorted(folder.rglob("*.xml"))
    assert paths
    errors = []
    for path in paths:
        document = etree.parse(path)
        schema = _schema(shared / "schemas" / SCHEMAS[etree.QName(document.getroot()).localname])
        if not schema.validate(document):
            errors += [f"{path.name}:{e.line}: {e.message[:300]}" for e in schema.error_log]
    return errors
