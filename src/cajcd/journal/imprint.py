"""The imprint (版权页), as labelled lines for every output format."""

from cajcd.identifiers.serial_parameters import FREQUENCIES
from cajcd.journal.model import Journal
from cajcd.source.language import Say
from cajcd.source.text import Text

END_OF_VOLUME = Say("卷终", "End of volume")  # GB/T 3179 marks a volume's last issue


def imprint(journal: Journal) -> list[tuple[Say, Text]]:
    """Return the imprint's lines in the usual order, leaving out those that are not set."""
    about = journal.settings.journal
    frequency = FREQUENCIES[about.frequency].zh if about.frequency else ""
    lines = [
        (Say("刊名", "Title"), Text(" / ".join(filter(None, (about.title, about.title_en))))),
        (Say("刊期", "Frequency"), Text(frequency)),
        (Say("创刊", "Founded"), Text(f"{about.founded}年" if about.founded else "")),
        (Say("主管", "Supervised by"), Text(about.supervisor)),
        (Say("主办", "Sponsored by"), Text(about.sponsor)),
        (Say("主编", "Editor in chief"), Text(about.editor_in_chief)),
        (Say("出版", "Published by"), Text(about.publisher or about.publisher_en)),
        (Say("地址", "Address"), Text(about.address)),
        (Say("国际标准刊号", "ISSN"), Text(about.issn and f"ISSN {about.issn}")),
        (Say("网络版刊号", "Online ISSN"), Text(about.eissn and f"ISSN {about.eissn}")),
        (Say("国内统一刊号", "CN number"), Text(about.cn)),
        (Say("电子邮件", "E-mail"), Text(about.email).marked("link", f"mailto:{about.email}")),
        (Say("网络地址", "Website"), Text(about.url).marked("link", about.url)),
    ]
    return [(label, value) for label, value in lines if value]
