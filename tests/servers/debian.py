"""Debian's MediaWiki and searx, started on loopback. Tests and benchmarks both use them.

    apt-get install --no-install-recommends mediawiki php-cli php-sqlite3 php-intl \\
        php-mbstring php-xml searx
"""

import os
import re
import secrets
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from xml.sax.saxutils import escape

from requirements import require

MEDIAWIKI = Path("/usr/share/mediawiki")
SEARX_SETTINGS = Path("/usr/share/doc/searx/examples/settings.yml")

_WIKI_SETTINGS = """
$wgPingback = false;
$wgUseInstantCommons = false;
$wgCacheDirectory = __DIR__ . "/cache";
$wgDebugLogGroups = [];
$wgDBerrorLog = false;
$wgJobRunRate = 0;
# The page properties that Wikipedia's Disambiguator and Wikibase extensions set.
$wgHooks["ParserAfterParse"][] = static function ($parser, &$text) {
    if (str_contains($text, "may refer to")) {
        $parser->getOutput()->setPageProperty("disambiguation", "");
    }
    if (preg_match('/\\bQ\\d+\\b/', $text, $item)) {
        $parser->getOutput()->setPageProperty("wikibase_item", $item[0]);
    }
};
"""
_SEARX_ENGINE = """
engines:
  - name: wiki
    shortcut: w
    engine: json_engine
    categories: general
    enable_http: true
    timeout: 20.0
    search_url: "{api}?action=query&list=search&srwhat=text&format=json&srsearch={{query}}"
    results_query: query/search
    url_query: title
    title_query: title
    content_query: snippet
    content_html_to_text: true
"""


@dataclass(frozen=True)
class Wiki:
    """A running wiki. A page is at `{url}/index.php/TITLE`."""

    url: str
    settings: Path

    @property
    def api(self):
        return f"{self.url}/api.php"

    def add(self, pages):
        """Create or replace pages, given as {title: wikitext}."""
        now = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
        revisions = "".join(
            f"<page><title>{escape(title)}</title><ns>0</ns><revision><timestamp>{now}</timestamp>"
            f"<contributor><ip>127.0.0.1</ip></contributor><text>{escape(text)}</text>"
            "</revision></page>"
            for title, text in pages.items()
        )
        dump = f'<mediawiki version="0.11">{revisions}</mediawiki>'
        self.maintain("importDump.php", "--quiet", "--no-updates", stdin=dump)
        self.maintain("rebuildtextindex.php")

    def link_to(self, prefix, other):
        """Makes [[prefix:Title]] a language link, and records every page's links."""
        row = f"('{prefix}', '{other.url}/index.php/$1', '', '', 1, 0)"
        columns = "iw_prefix, iw_url, iw_api, iw_wikiid, iw_local, iw_trans"
        self.maintain("sql.php", "--query", f"REPLACE INTO interwiki ({columns}) VALUES {row}")
        self.maintain("refreshLinks.php")

    @property
    def requests(self):
        return self.settings.with_name("php.log").read_text(errors="replace").count("GET /api.php")

    def maintain(self, script, *arguments, stdin=""):
        done = subprocess.run(
            ["php", MEDIAWIKI / "maintenance" / script, *arguments],
            input=stdin,
            env=self.environment(),
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, done.stdout + done.stderr

    def environment(self):
        return {**os.environ, "MW_CONFIG_FILE": str(self.settings)}


@contextmanager
def mediawiki(folder, pages, language="zh"):
    """A wiki that holds `pages` and keeps its files in `folder`."""
    require(shutil.which("php") and MEDIAWIKI.is_dir(), "Debian's mediawiki and php-sqlite3")
    port = free_port()
    wiki = Wiki(f"http://127.0.0.1:{port}", folder / "LocalSettings.php")
    wiki.maintain(
        "install.php",
        *("--dbtype", "sqlite", "--dbpath", folder / "data", "--confpath", folder),
        *("--lang", language, "--server", wiki.url, "--scriptpath", ""),
        *("--pass", secrets.token_hex(), "Test", "Admin"),
    )
    with wiki.settings.open("a") as settings:
        settings.write(_WIKI_SETTINGS)
    wiki.add(pages)
    command = ["php", "-d", "opcache.enable_cli=1", "-S", f"127.0.0.1:{port}", "-t", MEDIAWIKI]
    with serving(command, wiki.environment(), port, folder / "php.log"):
        yield wiki


@contextmanager
def searx(folder, api):
    """The URL of a searx whose one engine is the MediaWiki at `api`."""
    require(shutil.which("searx-run") and SEARX_SETTINGS.is_file(), "Debian's searx")
    port = free_port()
    settings = SEARX_SETTINGS.read_text("utf-8")
    settings = re.sub(r"(?ms)^(checker|engines) *:.*?(?=^\w|\Z)", "", settings)
    settings = re.sub(r"(?m)^( +port *:).*", rf"\1 {port}", settings)
    settings = re.sub(r"(?m)^( +secret_key *:).*", rf'\1 "{secrets.token_hex()}"', settings)
    path = folder / "settings.yml"
    path.write_text(settings + _SEARX_ENGINE.format(api=api), "utf-8")
    environment = {**os.environ, "SEARX_SETTINGS_PATH": str(path), "TMPDIR": str(folder)}
    with serving(["searx-run"], environment, port, folder / "searx.log"):
        yield f"http://127.0.0.1:{port}"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def serving(command, environment, port, log, **options):
    with (
        log.open("wb") as output,
        subprocess.Popen(
            command, env=environment, stdout=output, stderr=output, **options
        ) as process,
    ):
        try:
            deadline = time.monotonic() + 90
            while not _listening(port):
                assert process.poll() is None, log.read_text()
                assert time.monotonic() < deadline, f"{command[0]} did not start"
                time.sleep(0.05)
            yield
        finally:
            process.terminate()


def _listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
