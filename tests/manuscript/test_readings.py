"""What is read from pypinyin's files is what the package itself gives."""

import random

from pypinyin import lazy_pinyin
from pypinyin.phrases_dict import phrases_dict

from cajcd.manuscript import readings


def by_the_package(run):
    return [readings.letters(sound) for sound in lazy_pinyin(run)]


def test_phrases_end_to_end_and_cut_short():
    chance, phrases = random.Random(1), sorted(phrases_dict)
    runs = [phrases[0], phrases[-1]]
    for _ in range(1000):
        runs.append("".join(p[: chance.randint(1, 6)] for p in chance.sample(phrases, 3)))
    assert [run for run in runs if list(readings.syllables(run)) != by_the_package(run)] == []


def test_without_the_files_the_package_is_asked(monkeypatch):
    monkeypatch.setattr(readings, "_table", lambda name: b"")
    monkeypatch.setattr(readings, "_phrases", readings._phrases.__wrapped__)
    assert list(readings.syllables("重庆绿化")) == ["chong", "qing", "lyu", "hua"]
    assert readings.readings.__wrapped__("吕") == ("lyu",)
