"""Word files built from raw XML, as authors' own look inside."""

import base64
import zipfile
from xml.sax.saxutils import escape

_BASE = "http://schemas.openxmlformats.org"
_RELATIONS = f"{_BASE}/officeDocument/2006/relationships"
SPACES = (
    f'xmlns:w="{_BASE}/wordprocessingml/2006/main" xmlns:m="{_BASE}/officeDocument/2006/math" '
    f'xmlns:r="{_RELATIONS}" xmlns:a="{_BASE}/drawingml/2006/main" '
    f'xmlns:mc="{_BASE}/markup-compatibility/2006" xmlns:c="{_BASE}/drawingml/2006/chart" '
    'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" '
    'xmlns:wps="http://schemas.microsoft.com/office/word/2010/wordprocessingShape"'
)
PNG = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)
BOLD, ITALIC = "<w:b/>", "<w:i/>"
SUP, SUB = '<w:vertAlign w:val="superscript"/>', '<w:vertAlign w:val="subscript"/>'
BREAK = "<w:r><w:br/></w:r>"
STYLES = (
    '<w:docDefaults><w:rPrDefault><w:rPr><w:sz w:val="21"/></w:rPr></w:rPrDefault></w:docDefaults>'
    '<w:style w:type="paragraph" w:default="1" w:styleId="a"><w:name w:val="Normal"/></w:style>'
)


def size(points):
    return f'<w:sz w:val="{points * 2}"/>'


def run(text, *looks):
    return (
        f'<w:r><w:rPr>{"".join(looks)}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'
    )


def paragraph(*parts, style="", numbered=None, level=0):
    look = f'<w:pStyle w:val="{style}"/>' if style else ""
    if numbered is not None:
        look += f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{numbered}"/></w:numPr>'
    runs = "".join(part if part.startswith(("<w:", "<m:")) else run(part) for part in parts)
    return f"<w:p><w:pPr>{look}</w:pPr>{runs}</w:p>"


def field(code, shown=None, *looks):
    def step(name):
        return f'<w:r><w:rPr>{"".join(looks)}</w:rPr><w:fldChar w:fldCharType="{name}"/></w:r>'

    code = code if code.startswith("<") else instruction(code)
    result = "" if shown is None else step("separate") + (run(shown, *looks) if shown else "")
    return step("begin") + code + result + step("end")


def instruction(code):
    return f'<w:r><w:instrText xml:space="preserve">{escape(code)}</w:instrText></w:r>'


def bookmark(name, inside=""):
    return f'<w:bookmarkStart w:id="1" w:name="{name}"/>{inside}<w:bookmarkEnd w:id="1"/>'


def note_mark(number, kind="footnote", own=""):
    custom, typed = (' w:customMarkFollows="1"', f"<w:t>{own}</w:t>") if own else ("", "")
    return f'<w:r><w:rPr>{SUP}</w:rPr><w:{kind}Reference{custom} w:id="{number}"/>{typed}</w:r>'


def note(number, first, *more, kind="footnote"):
    mark = f"<w:r><w:rPr>{SUP}</w:rPr><w:{kind}Ref/></w:r>"
    text = paragraph(mark, " ", first) + "".join(map(paragraph, more))
    return f'<w:{kind} w:id="{number}">{text}</w:{kind}>'


def numbering(*lists):
    """Lists numbered from 1, each a sequence of (format, template) for its levels."""
    abstract = "".join(
        f'<w:abstractNum w:abstractNumId="{n}">'
        + "".join(
            f'<w:lvl w:ilvl="{depth}"><w:start w:val="1"/><w:numFmt w:val="{form}"/>'
            f'<w:lvlText w:val="{template}"/></w:lvl>'
            for depth, (form, template) in enumerate(levels)
        )
        + "</w:abstractNum>"
        for n, levels in enumerate(lists, 1)
    )
    return abstract + "".join(
        f'<w:num w:numId="{n}"><w:abstractNumId w:val="{n}"/></w:num>'
        for n in range(1, len(lists) + 1)
    )


def table(*rows):
    """Each cell is its content, or (its content, its properties)."""

    def cell(given):
        content, look = given if isinstance(given, tuple) else (given, "")
        content = content if content.startswith("<w:p>") else paragraph(content)
        return f"<w:tc><w:tcPr>{look}</w:tcPr>{content}</w:tc>"

    return (
        "<w:tbl>" + "".join(f"<w:tr>{''.join(map(cell, row))}</w:tr>" for row in rows) + "</w:tbl>"
    )


def picture(name):
    return f'<w:r><w:drawing><a:graphic><a:blip r:embed="{name}"/></a:graphic></w:drawing></w:r>'


def text_box(*paragraphs):
    """As Word writes one: twice, for new readers and for old."""
    text = f"<w:txbxContent>{''.join(paragraphs)}</w:txbxContent>"
    return (
        f'<w:r><mc:AlternateContent><mc:Choice Requires="wps"><w:drawing><wps:wsp><wps:txbx>{text}'
        "</wps:txbx></wps:wsp></w:drawing></mc:Choice><mc:Fallback><w:pict><v:shape>"
        f"<v:textbox>{text}</v:textbox></v:shape></w:pict></mc:Fallback></mc:AlternateContent></w:r>"
    )


MATHTYPE = (
    '<w:r><w:object><v:shape><v:imagedata r:id="preview.wmf"/></v:shape>'
    '<o:OLEObject ProgID="Equation.DSMT4"/></w:object></w:r>'
)
FRACTION = (
    "<m:oMath><m:r><m:t>h=</m:t></m:r><m:f><m:num><m:r><m:t>x</m:t></m:r></m:num>"
    "<m:den><m:r><m:t>L</m:t></m:r></m:den></m:f></m:oMath>"
)


def write_docx(path, *body, media=None, first_page=True, **parts):
    """`parts` are styles, numbering, footnotes, endnotes, and the first page's footer."""
    parts["styles"] = STYLES + parts.get("styles", "")
    links = [(name, name, f"{name}.xml") for name in parts]
    links += [(name, "image", f"media/{name}") for name in media or {}]
    section = '<w:footerReference w:type="first" r:id="footer"/>' * ("footer" in parts)
    section += "<w:titlePg/>" * first_page
    parts["document"] = f"<w:body>{''.join(body)}<w:sectPr>{section}</w:sectPr></w:body>"

    def relations(links):
        items = "".join(
            f'<Relationship Id="{key}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
            for key, kind, target in links
        )
        return f'<Relationships xmlns="{_BASE}/package/2006/relationships">{items}</Relationships>'

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("_rels/.rels", relations([("a", "officeDocument", "word/document.xml")]))
        archive.writestr("word/_rels/document.xml.rels", relations(links))
        for name, xml in parts.items():
            root = "ftr" if name == "footer" else name
            archive.writestr(f"word/{name}.xml", f"<w:{root} {SPACES}>{xml}</w:{root}>")
        for name, data in (media or {}).items():
            archive.writestr(f"word/media/{name}", data)
    return path


def submission(path):
    """A whole paper with no style in it."""
    body = "寒区隧道的冻害多集中在洞口段，其程度随冻结指数和渗水量而变，已有研究给出了经验公式"
    return write_docx(
        path,
        paragraph(run("高寒山区隧道冻害的", BOLD, size(18))),
        paragraph(run("分区预警方法", BOLD, size(18)), note_mark(1, own="*")),
        paragraph(run("甄示例", size(14)), run("1", SUP), note_mark(2), run("，贾虚", size(14)), run("2", SUP)),
        paragraph("（1. 示例大学，北京 100084；2. 示例研究院，青海 西宁 810001）"),
        paragraph(run("摘  要：", BOLD), "监测了CO", run("2", SUB), "浓度。"),
        paragraph(run("关键词", BOLD), run("：", BOLD), "隧道；冻害；预警"),
        paragraph("中图分类号：U457", "<w:r><w:tab/></w:r>", "文献标志码：A"),
        paragraph(run("Zoned warning of frost damage in tunnels", BOLD, size(14))),
        paragraph("ZHEN Shili", run("1", SUP), ", JIA Xu", run("2", SUP)),
        paragraph("(1. Example University, Beijing 100084, China; 2. Example Institute, Xining 810001, China)"),
        paragraph(run("Abstract: ", BOLD), "Tunnels were monitored."),
        paragraph(run("Key words: ", BOLD), "tunnel; frost damage; warning"),
        paragraph(run("引言", size(14)), numbered=2),
        paragraph("　　" + body, field(r" REF _Ref1 \r \h ", "[1]", SUP), "。", note_mark(3)),
        paragraph(run("方法", BOLD), numbered=2, level=1),
        paragraph(body, field(r" REF _Ref2 \r \h ", "[2]", SUP), "，其中", MATHTYPE, "为深度。"),
        paragraph(FRACTION, "<w:r><w:tab/></w:r>", "（1）"),
        paragraph(picture("a.png")),
        paragraph(run("图1 测点布置", BOLD)),
        paragraph(run("参考文献：", BOLD)),
        paragraph(bookmark("_Ref1"), "甄示例. 温度场监测[J]. 示例学报, 2023, 44(2): 101-108.", numbered=1),
        paragraph(bookmark("_Ref2"), "贾虚. 冻土工程[M]. 北京: 示例出版社, 2018.", numbered=1),
        numbering=numbering([("decimal", "[%1]")], [("decimal", "%1"), ("decimal", "%1.%2")]),
        footnotes=note(1, "*基金项目：示例省科技计划项目(2025-SL-017)")
        + note(2, "甄示例（1985—），女，副教授。")
        + note(3, "数据截至2025年。"),
        footer=paragraph("收稿日期：2026-03-02") + paragraph(field("PAGE", "1")),
        media={"a.png": PNG, "preview.wmf": b"wmf"},
    )  # fmt: skip
