"""The provinces, autonomous regions, municipalities and special administrative regions."""

from typing import NamedTuple

from cajcd.source.language import Message


class Province(NamedTuple):
    """A province. `code` is from GB/T 2260; government resource identifiers use another code."""

    name: str
    full_name: str
    name_en: str
    code: str
    resource_prefix: str

    @property
    def said(self) -> Message:
        return Message(self.full_name, self.name_en)


PROVINCES = (
    Province("北京", "北京市", "Beijing", "11", "11"),
    Province("天津", "天津市", "Tianjin", "12", "12"),
    Province("河北", "河北省", "Hebei", "13", "13"),
    Province("山西", "山西省", "Shanxi", "14", "14"),
    Province("内蒙古", "内蒙古自治区", "Inner Mongolia", "15", "15"),
    Province("辽宁", "辽宁省", "Liaoning", "21", "16"),
    Province("吉林", "吉林省", "Jilin", "22", "17"),
    Province("黑龙江", "黑龙江省", "Heilongjiang", "23", "18"),
    Province("上海", "上海市", "Shanghai", "31", "19"),
    Province("江苏", "江苏省", "Jiangsu", "32", "20"),
    Province("浙江", "浙江省", "Zhejiang", "33", "21"),
    Province("安徽", "安徽省", "Anhui", "34", "22"),
    Province("福建", "福建省", "Fujian", "35", "23"),
    Province("江西", "江西省", "Jiangxi", "36", "24"),
    Province("山东", "山东省", "Shandong", "37", "25"),
    Province("河南", "河南省", "Henan", "41", "26"),
    Province("湖北", "湖北省", "Hubei", "42", "27"),
    Province("湖南", "湖南省", "Hunan", "43", "28"),
    Province("广东", "广东省", "Guangdong", "44", "29"),
    Province("广西", "广西壮族自治区", "Guangxi", "45", "30"),
    Province("海南", "海南省", "Hainan", "46", "31"),
    Province("重庆", "重庆市", "Chongqing", "50", "32"),
    Province("四川", "四川省", "Sichuan", "51", "33"),
    Province("贵州", "贵州省", "Guizhou", "52", "34"),
    Province("云南", "云南省", "Yunnan", "53", "35"),
    Province("西藏", "西藏自治区", "Xizang", "54", "36"),
    Province("陕西", "陕西省", "Shaanxi", "61", "37"),
    Province("甘肃", "甘肃省", "Gansu", "62", "38"),
    Province("青海", "青海省", "Qinghai", "63", "39"),
    Province("宁夏", "宁夏回族自治区", "Ningxia", "64", "40"),
    Province("新疆", "新疆维吾尔自治区", "Xinjiang", "65", "41"),
    Province("台湾", "台湾省", "Taiwan", "71", "42"),
    Province("香港", "香港特别行政区", "Hong Kong", "81", "43"),
    Province("澳门", "澳门特别行政区", "Macao", "82", "44"),
)
BY_CODE = {province.code: province for province in PROVINCES}
BY_RESOURCE_PREFIX = {province.resource_prefix: province for province in PROVINCES}
_BY_NAME = {name.lower(): province for province in PROVINCES for name in province[:3]}
_BY_NAME |= {"tibet": BY_CODE["54"], "macau": BY_CODE["82"], "nei mongol": BY_CODE["15"]}
TRADITIONAL = {"臺灣": BY_CODE["71"], "台灣": BY_CODE["71"], "澳門": BY_CODE["82"]}
_BY_NAME |= TRADITIONAL


def find(name: str) -> Province | None:
    """Find a province by its short, full or English name.

    >>> find("青海省") is find("qinghai")
    True
    """
    return _BY_NAME.get(name.strip().lower())
