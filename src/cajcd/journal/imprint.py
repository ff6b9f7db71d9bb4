"""The imprint (版权页), as labelled lines for every output format."""

from cajcd.identifiers.serial_parameters import FREQUENCIES
from cajcd.journal.model import Journal
from cajcd.source.language import Message
from cajcd.source.text import Text

END_OF_VOLUME = Message("卷终", "End of volume")  # GB/T 3179 marks a volume's last issue


def imprint(journal: Journal) -> list[tuple[Message, Text]]:
    """Return the imprint's lines in the usual order, leaving out those that are not set."""
    about = journal.settings.journal
    frequency = FREQUENCIES[about.frequency].zh if about.frequency else ""
    lines = [
        (Message("刊名", "Title"), Text(" / ".join(filter(None, (about.title, about.title_en))))),
        (Message("刊期", "Frequency"), Text(frequency)),
        (Message("创刊", "Founded"), Text(f"{about.founded}年" if about.founded else "")),
        (Message("主管", "Supervised by"), Text(about.supervisor)),
        (Message("主办", "Sponsored by"), Text(about.sponsor)),
        (Message("主编", "Editor in chief"), Text(about.editor_in_chief)),
        (Message("出版", "Published by"), Text(about.publisher or about.publisher_en)),
        (Message("地址", "Address"), Text(about.address)),
        (Message("国际标准刊号", "ISSN"), Text(about.issn and f"ISSN {about.issn}")),
        (Message("网络版刊号", "Online ISSN"), Text(about.eissn and f"ISSN {about.eissn}")),
        (Message("国内统一刊号", "CN number"), Text(about.cn)),
        (Message("电子邮件", "E-mail"), Text(about.email).marked("link", f"mailto:{about.email}")),
        (Message("网络地址", "Website"), Text(about.url).marked("link", about.url)),
    ]
    return [(label, value) for label, value in lines if value]
