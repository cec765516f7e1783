"""What `find` makes of real kinds of text, with the shipped parameters."""

import pytest

from termmine_adapters.protocol import Snippet

KINDS = [
    ("Campanelli", "昨晚的独奏由小提琴家坎帕内利（Campanelli）担任。", "坎帕内利"),
    ("John Kirby", "当天下午，发言人约翰·柯比（John Kirby）回答了提问。", "约翰·柯比"),
    ("John", "当天下午，发言人约翰·柯比（John Kirby）回答了提问。", "约翰"),
    ("Kirby", "当天下午，发言人约翰·柯比（John Kirby）回答了提问。", "柯比"),
    ("Daniel Levy", "球會主席丹尼爾李維（Daniel Levy）昨日現身看台。", "丹尼爾李維"),
    ("Mary Leakey", "这批化石由玛丽·利基博士（Mary Leakey）整理。", "玛丽·利基"),
    ("John Kennedy", "当时的总统约翰·F·肯尼迪（John F. Kennedy）到访。", "约翰·F·肯尼迪"),
    ("John F. Kennedy", "当时的总统约翰·肯尼迪（John Kennedy）到访。", "约翰·肯尼迪"),
    ("Robert Downey Jr.", "主演是小罗伯特·唐尼（Robert Downey Jr.）。", "小罗伯特·唐尼"),
    ("Mr Magoo", "动画的主角马古（Magoo）高度近视。", "马古"),
    ("Lukasz", "门将卢卡什·法比安斯基（Łukasz Fabiański）扑出点球。", "卢卡什"),
    ("Łukasz", "门将卢卡什·法比安斯基（Lukasz Fabianski）扑出点球。", "卢卡什"),
    ("Yukio Mishima", "这部小说是作家三岛由纪夫（Yukio Mishima）的早期作品。", "三岛由纪夫"),
    ("Lai Ching-te", "当天下午赖清德（Lai Ching-te）会见了来宾。", "赖清德"),
    ("Mo Yan", "大家都在读莫言（Mo Yan）的小说。", "莫言"),
    ("Bong Joon-ho", "韩国导演奉俊昊（Bong Joon-ho）的新片上映了。", "奉俊昊"),
    ("Jonathan Manthorpe", "加拿大记者文达峰（Jonathan Manthorpe）写过这段历史。", "文达峰"),
    ("Southampton", "这艘船从南安普敦（Southampton）出发。", "南安普敦"),
    (
        "Lexington Institute",
        "报告出自智库莱克星顿研究所（Lexington Institute）。",
        "莱克星顿研究所",
    ),
    ("binomial distribution", "正面朝上的次数服从二项分布（binomial distribution）。", "二项分布"),
    ("Silent Spring", "她因写出《寂静的春天》（Silent Spring）而闻名。", "寂静的春天"),
    ("Parthian", "罗马军队败给了帕提亚人（Parthian）。", "帕提亚"),
]
LAYOUTS = [
    "昨晚 Campanelli（坎帕内利）担任独奏。",
    "小提琴家坎帕内利【Campanelli】担任独奏。",
    "坎帕内利（英语：Campanelli，1970年－）是小提琴家。",
    "独奏：坎帕内利 / Campanelli",
    "演出名单\n坎帕内利 Campanelli\n罗西 Rossi",
    "姓名\t译名\t乐器\nCampanelli\t坎帕内利\t小提琴",
    "…提琴家坎帕内利（Campanelli",
]


@pytest.mark.parametrize(("name", "text", "form"), KINDS, ids=[kind[0] for kind in KINDS])
async def test_each_kind_of_name(look_up, name, text, form):
    answer = await look_up(name, text)
    assert answer.best.text == form
    assert answer.best.basis == "attested"
    assert form in answer.best.evidence[0].snippet


@pytest.mark.parametrize("text", LAYOUTS)
async def test_each_layout(look_up, text):
    assert (await look_up("Campanelli", text)).best.text == "坎帕内利"


async def test_a_snippet_cut_inside_the_name_loses_to_a_whole_one(look_up):
    cut = Snippet("https://a.example/", "内利（Campanelli）担任独奏", cut=True)
    answer = await look_up("Campanelli", cut, "小提琴家坎帕内利（Campanelli）到场。")
    assert answer.best.text == "坎帕内利"


async def test_a_surname_alone_says_so(look_up):
    best = (await look_up("John Kirby", "白宮發言人柯比（John Kirby）表示歡迎。")).best
    assert (best.text, best.covers, best.whole) == ("柯比", "surname", "约翰·柯比")


async def test_particles_belong_to_the_surname(look_up):
    text = "新任总督范登博斯（Johannes van den Bosch）推行了这项制度。"
    best = (await look_up("Johannes van den Bosch", text)).best
    assert (best.text, best.covers) == ("范登博斯", "surname")


async def test_the_whole_name_goes_before_a_commoner_surname(look_up):
    surnames = [f"{day}，发言人柯比（John Kirby）表示欢迎。" for day in ("周一", "周二", "周三")]
    answer = await look_up("John Kirby", *surnames, "随后约翰·柯比（John Kirby）离场。")
    assert (answer.best.text, answer.best.covers) == ("约翰·柯比", None)


async def test_one_part_is_never_given_for_another(look_up):
    answer = await look_up("John", "白宮發言人柯比（John Kirby）表示歡迎。")
    assert answer.status == "not_found"


async def test_a_name_left_in_latin_letters_gets_only_guesses(look_up):
    answer = await look_up("Campanelli", "这个补丁是 Campanelli 上周提交的，已经合并。")
    assert answer.status == "not_found"
    assert {(c.basis, c.evidence) for c in answer.candidates} == {("generated", ())}


async def test_an_example_in_brackets_is_no_translation(look_up):
    answer = await look_up("Vagrant", "先要装好虚拟化开发环境（Vagrant 等），然后再继续。")
    assert answer.status == "not_found"


async def test_scripts_and_dots_are_pooled(look_up):
    texts = [
        f"{lead}{name}（Mary Shelley）{tail}"
        for lead, name, tail in [
            ("作者是", "玛丽·雪莱", "。"),
            ("小说家", "玛丽•雪莱", "生于伦敦。"),
            ("後來", "瑪麗‧雪萊", "寫下此書。"),
            ("人們記得", "瑪麗・雪萊", "的名字。"),
            ("十九歲的", "瑪麗．雪萊", "動筆了。"),
        ]
    ]
    likely = [c for c in (await look_up("Mary Shelley", *texts)).candidates if c.probability > 0.5]
    assert [(c.text, c.sites) for c in likely] == [("玛丽·雪莱", 5)]


async def test_copies_and_one_publishers_hosts_count_once(look_up):
    text = "昨晚的独奏由小提琴家坎帕内利（Campanelli）担任。"
    assert (await look_up("Campanelli", text, text, text)).best.sites == 1
    hosts = [
        Snippet("https://news.paper.com.tw/", text),
        Snippet("https://arts.paper.com.tw/", "坎帕內利（Campanelli）今天抵達。"),
    ]
    assert (await look_up("Campanelli", *hosts)).best.sites == 1


CAMERON = [
    Snippet("https://paper.example.cn/", "英国首相卡梅隆（Cameron）发表了讲话。"),
    Snippet("https://paper.example.tw/", "英國首相卡麥隆（Cameron）今天抵達。"),
    Snippet("https://paper.example.hk/", "英國首相金馬倫（Cameron）宣布辭職。"),
]


@pytest.mark.parametrize(("region", "form"), [("cn", "卡梅隆"), ("tw", "卡麥隆"), ("hk", "金馬倫")])
async def test_a_region_gets_its_own_form(look_up, region, form):
    best = (await look_up("Cameron", *CAMERON, region=region)).best
    assert (best.text, best.region) == (form, region)


async def test_regional_forms_stay_apart(look_up):
    regions = {c.text: c.region for c in (await look_up("Cameron", *CAMERON)).candidates}
    assert regions.items() >= {("卡梅隆", "cn"), ("卡麥隆", "tw"), ("金馬倫", "hk")}


@pytest.mark.parametrize(
    ("name", "text", "region", "form"),
    [
        ("Park Chan-wook", "韩国导演朴赞郁（Park Chan-wook）的新片上映。", "tw", "朴贊郁"),
        ("Van Dijk", "后卫范戴克（Van Dijk）进球了。", "tw", "范戴克"),
        ("Xu Qianxue", "清代學者徐乾學（Xu Qianxue）藏書極多。", "cn", "徐乾学"),
    ],
)
async def test_another_script_does_not_change_the_name(look_up, name, text, region, form):
    assert (await look_up(name, text, region=region)).best.text == form


@pytest.mark.parametrize("dot", "•‧・．.")
async def test_every_name_dot_is_shown_as_one(look_up, dot):
    answer = await look_up("Carina Sei", f"主角卡莉娜{dot}塞（Carina Sei）走进大厅。")
    assert answer.best.text == "卡莉娜·塞"


@pytest.mark.parametrize(("region", "form"), [(None, "晓美焰"), ("cn", "晓美焰"), ("tw", "曉美焰")])
async def test_japans_shapes_give_way_to_chinese_ones(look_up, region, form):
    answer = await look_up(
        "Homura Akemi", "角色暁美焰（Homura Akemi）在第一章登场。", region=region
    )
    assert answer.candidates[0].text == form


async def test_a_surname_is_not_given_one_bearers_whole_name(look_up):
    texts = (
        "台灣總統賴清德（Lai Ching-te）今天發表演說。",
        "香港傳媒人黎智英（Jimmy Lai）今天出庭。",
    )
    assert {c.text for c in (await look_up("Lai", *texts)).candidates} == {"賴", "黎"}


async def test_a_regions_convention_goes_before_a_form_seen_only_elsewhere(look_up):
    answer = await look_up("Putin", "总统普京（Putin）发表了讲话。", region="tw")
    assert [c.text for c in answer.candidates[:2]] == ["普丁", "普京"]


async def test_pinyin_has_the_name_readings(look_up):
    assert (await look_up("Dublin", "航班飞往都柏林（Dublin）。")).best.pinyin == "dū bó lín"


async def test_a_derived_word_says_what_it_matched(look_up):
    best = (await look_up("Sassanian", "这座城建于萨珊王朝（Sassanid）时期。")).best
    assert (best.text, best.matched) == ("萨珊", "Sassanid")


async def test_a_given_name_is_not_derived_from_another(look_up):
    answer = await look_up("Julian", "演员朱莉娅·罗伯茨（Julia Roberts）到场。")
    assert answer.status == "not_found"


SPAIN = [
    *(
        f"{lead}西班牙（Spain）{tail}"
        for lead in ("来自", "前往", "位于")
        for tail in ("。", "的南部。")
    ),
    "这场比赛由教练斯佩恩（Spain）指挥。",
]


@pytest.mark.parametrize(
    ("context", "form"),
    [
        ("", "西班牙"),
        ("surname", "斯佩恩"),
        ("教练", "斯佩恩"),
        ("coach", "斯佩恩"),
        ("火山", "西班牙"),
    ],
)
async def test_context_picks_the_bearer(look_up, context, form):
    assert (await look_up("Spain", *SPAIN, context=context)).best.text == form
