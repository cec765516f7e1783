import pytest

from termmine.errors import InputError
from termmine.settings import DEFAULT_SOURCES, load_settings

FILE = """
sources = ["dictionary", "index:新闻"]
region = "tw"
max_queries = 4
offline = true
cache_dir = "kept"

[keys]
brave = "from-the-file"
serper = "also-from-the-file"

[rates]
brave = 50
"""


@pytest.fixture
def settings_file(tmp_path, monkeypatch):
    monkeypatch.setenv("TERMMINE_CONFIG", str(tmp_path / "settings.toml"))
    monkeypatch.delenv("TERMMINE_CACHE_DIR")
    return tmp_path / "settings.toml"


def test_defaults():
    settings = load_settings(sources=None, region=None, offline=False)
    assert (settings.sources, settings.region) == (DEFAULT_SOURCES, None)
    assert not settings.config.offline


def test_flags_beat_the_environment_which_beats_the_file(settings_file, monkeypatch):
    settings_file.write_text(FILE, "utf-8")
    for name, value in {"REGION": "HK", "MAX_QUERIES": "6", "BRAVE_KEY": " mine\n"}.items():
        monkeypatch.setenv(f"TERMMINE_{name}", value)
    settings = load_settings(max_queries=8, sources=[], offline=False)
    assert (settings.max_queries, settings.region) == (8, "hk")
    assert settings.sources == ("dictionary", "index:新闻")
    assert settings.config.keys == {"brave": "mine", "serper": "also-from-the-file"}
    assert (settings.config.offline, settings.config.rates) == (True, {"brave": 50})
    assert settings.config.cache_dir == settings_file.parent / "kept"
    assert "from-the-file" not in repr(settings)
    monkeypatch.setenv("TERMMINE_OFFLINE", "0")
    assert not load_settings().config.offline


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gb18030"])
def test_file_as_windows_saves_it(settings_file, encoding):
    settings_file.write_text(FILE, encoding, newline="\r\n")
    assert load_settings().sources[1] == "index:新闻"


def test_contact_goes_into_the_user_agent(monkeypatch):
    monkeypatch.setenv("TERMMINE_CONTACT", "me@mail.example")
    assert load_settings().config.user_agent.endswith(" (me@mail.example)")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("region = tw", "not valid TOML.*line 1"),
        ('regoin = "tw"', "regoin is not a setting.*region"),
        ('region = "us"', "region must be one of cn, tw, hk"),
        ("max_queries = 0", "max_queries must be a whole number"),
        ("max_queries = true", "max_queries must be a whole number"),
        ("sources = []", "sources must be a list of one"),
        ("timeout = nan", "timeout must be a number above 0"),
        ('keys = "secret"', r"keys must be a table, \[keys\]$"),
        ("[rates]\nbrave = -1", "rates.brave must be a number above 0"),
        ('contact = "a\\r\\nX-Other: b"', "contact must be one line"),
    ],
)
def test_bad_setting_names_its_cause(settings_file, content, message):
    settings_file.write_text(content)
    with pytest.raises(InputError, match=f"settings.toml.*{message}"):
        load_settings()


def test_bad_variable_is_named(monkeypatch):
    monkeypatch.setenv("TERMMINE_OFFLINE", "maybe")
    with pytest.raises(InputError, match="TERMMINE_OFFLINE must be true or false"):
        load_settings()
