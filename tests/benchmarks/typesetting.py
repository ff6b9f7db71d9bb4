"""The PDF stage for an issue of 20 articles, against one bare Typst compilation of that issue.

Run `python tests/benchmarks/typesetting.py`. The target is a ratio of at most 4. The stage is all
that Sphinx does after reading. Each timing has a process of its own, since Typst remembers its
work within one, and no two articles share a paragraph, for the same reason.
"""

import random
import re
import shutil
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

EXAMPLE = Path(__file__).resolve().parents[2] / "example_journal"
ARTICLES = 20


def clocks():
    return time.perf_counter(), time.process_time()


def since(start):
    return [now - then for now, then in zip(clocks(), start, strict=True)]


def make_journal(folder):
    """Copies of one example article, with its figures, tables and formulas, reworded and longer."""
    issue = folder / "2026-06"
    shutil.copytree(EXAMPLE / "2026-06/figures", issue / "figures")
    shutil.copy(EXAMPLE / "journal.toml", folder)
    model = (EXAMPLE / "2026-06/street-trees.md").read_text(encoding="utf-8")
    chance = random.Random(1)
    han = re.findall("[一-鿿]", model)

    def prose(length):
        return "，".join("".join(chance.choices(han, k=14)) for _ in range(length)) + "。"

    for n in range(ARTICLES):
        front, heading, body = model.partition("\n## ")
        body = re.sub("(?<=[，。])[一-鿿]{4}", lambda _: "".join(chance.choices(han, k=4)), body)
        body = re.sub(r"\n(?=## [1-4])", lambda _: f"\n{prose(26)}\n\n{prose(30)}\n\n", body)
        text = re.sub("(?m)^# ", f"# {n + 1}", front) + heading + body
        (issue / f"{n}.md").write_text(text, encoding="utf-8")
    names = [f"{n}.md" for n in range(ARTICLES)]
    settings = 'year = 2026\nvolume = 47\nnumber = "6"\ndate = 2026-12-15\npages = "typeset"\n'
    (issue / "issue.toml").write_text(f"{settings}[[section]]\narticles = {names}\n", "utf-8")


def stage(folder):
    """The stage's times, the PDFs that it compiled, and the last of them as a file."""
    from sphinx.application import Sphinx

    from cajcd.typeset.working_folder import WorkingFolder

    compiled, started, export = [], [], WorkingFolder.pdf

    def recording(working_folder, source):
        if "#set document" in source:
            compiled.append((working_folder.root, source))
        return export(working_folder, source)

    WorkingFolder.pdf = recording
    out, extensions = folder.parent / "out", {"extensions": ["cajcd"]}
    app = Sphinx(folder, None, out / "pdf", out / "doctrees", "cajcd-pdf", extensions, status=None)
    app.connect("env-updated", lambda *_: started.append(clocks()), priority=0)
    app.build()
    times = since(started[0])
    root, source = compiled[-1]
    (root / "bare.typ").write_text(source, encoding="utf-8")
    return times, len(compiled), root / "bare.typ"


def bare(main):
    import io

    import pylopdf_fonts_zh_cn
    import pypdf
    import typst

    fonts = [str(pylopdf_fonts_zh_cn.serif_path().parent)]
    start = clocks()
    pdf = typst.compile(main, font_paths=fonts, ignore_system_fonts=True, pdf_standards=["a-2b"])
    return since(start), len(pypdf.PdfReader(io.BytesIO(pdf)).pages)


def apart(function, argument):
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(function, argument).result()


def main():
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "journal"
        make_journal(folder)
        whole, count, source = apart(stage, folder)
        baseline, pages = apart(bare, source)
        edited = folder / "2026-06/3.md"
        edited.write_text(edited.read_text("utf-8").replace("引言", "绪言"), encoding="utf-8")
        again, recount, _ = apart(stage, folder)
    print(f"{ARTICLES} articles, {pages} pages; seconds and ratios as elapsed / processor time")
    rows = (
        ("bare Typst", baseline, 1),
        ("PDF stage", whole, count),
        ("after an edit", again, recount),
    )
    for name, (elapsed, busy), pdfs in rows:
        ratios = f"{elapsed / baseline[0]:.2f}x / {busy / baseline[1]:.2f}x"
        print(f"{name:14} {elapsed:6.2f} / {busy:6.2f}   {ratios}   {pdfs} PDFs compiled")


if __name__ == "__main__":
    main()
