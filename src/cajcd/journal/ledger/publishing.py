"""Records a published issue's article numbers and DOIs in the ledger."""

from collections.abc import Sequence
from pathlib import Path

from cajcd.journal.ledger.model import Ledger, unique_keys
from cajcd.journal.ledger.records import Publication
from cajcd.journal.ledger.writing import append
from cajcd.journal.model import Journal
from cajcd.journal.pagination import PaginatedArticle, PaginatedIssue


def as_record(journal: Journal, paginated: PaginatedArticle) -> Publication:
    """Return the record that an article would get if it were published now."""
    article = paginated.article
    manuscript = paginated.path.relative_to(journal.root).as_posix()
    return Publication(manuscript, article.article_id, article.doi, str(article.own.title or ""))


def record_of(ledger: Ledger, journal: Journal, now: Publication) -> tuple[Publication, int] | None:
    """Return the latest record of an article, and its line number.

    A renamed manuscript counts as the same article if it has a record's number and title, and no
    issue lists that record's file any more.
    """
    for key in unique_keys(now):
        if found := ledger.find(Publication, key):
            record = found[0]
            if record.manuscript == now.manuscript:
                return found
            if record.title == now.title and not journal.issue_of(journal.root / record.manuscript):
                return ledger.find(Publication, Path(record.manuscript))
    return None


def publish(journal: Journal, issue: PaginatedIssue) -> Sequence[Publication]:
    """Record the numbers that the ledger lacks, and return the new records.

    Raises `CajcdError`, with nothing written, if one contradicts the ledger.
    """

    def unrecorded(ledger: Ledger) -> list[Publication]:
        records = []
        for paginated in issue.articles:
            now = as_record(journal, paginated)
            if found := record_of(ledger, journal, now):
                now = now._replace(manuscript=found[0].manuscript)
                if unique_keys(now).keys() == unique_keys(found[0]).keys():
                    continue
            if found or now.article_id or now.doi:
                records.append(now)
        return records

    return append(journal.root, unrecorded)
