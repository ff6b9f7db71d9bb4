"""Open Funder Registry DOIs for the two funds that are most common in Chinese papers.

Crossref rejects a deposit with an unregistered identifier, and tries to match a name that has
no identifier. So the table is short, and only the start of a name is compared.
"""

from cajcd.manuscript.model import Fund

_FUNDERS = {
    "501100001809": ("国家自然科学基金", "national natural science foundation of china"),
    "501100012166": (
        "国家重点研发计划",
        "national key research and development program of china",
        "national key r&d program of china",
    ),
}


def funder_doi(fund: Fund) -> str | None:
    """
    >>> from cajcd.source.text import Text
    >>> funder_doi(Fund(Text("国家自然科学基金资助项目"), (), Text()))
    '10.13039/501100001809'
    """
    name = fund.name.plain.lower().removeprefix("the ")
    return next((f"10.13039/{n}" for n, names in _FUNDERS.items() if name.startswith(names)), None)
