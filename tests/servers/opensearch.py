"""conda-forge's OpenSearch, started on loopback.

micromamba create -p DIR -c conda-forge opensearch && export OPENSEARCH_PREFIX=DIR
"""

import json
import os
import shutil
import tempfile
import urllib.request
from contextlib import contextmanager
from pathlib import Path

from requirements import require
from servers.debian import free_port, serving


@contextmanager
def opensearch():
    """The server's URL."""
    prefix = Path(os.environ.get("OPENSEARCH_PREFIX", "/nonexistent"))
    home = prefix / "libexec" / "opensearch"
    require(home.is_dir(), "conda-forge's opensearch, at OPENSEARCH_PREFIX")
    (home / "plugins").mkdir(exist_ok=True)
    # It will not run as root, and pytest's own folders are closed to other users.
    user = "nobody" if os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory() as scratch:
        folder, port = Path(scratch), free_port()
        config = shutil.copytree(home / "config", folder / "config")
        (config / "jvm.options.d").mkdir()
        options = (config / "jvm.options").read_text().replace("logs/", f"{folder}/")
        (config / "jvm.options").write_text(options)
        settings = {
            "network.host": "127.0.0.1",
            "http.port": port,
            "transport.port": free_port(),
            "discovery.type": "single-node",
            "path.data": f"{folder}/data",
            "path.logs": f"{folder}/logs",
            "cluster.routing.allocation.disk.threshold_enabled": False,
        }
        (config / "opensearch.yml").write_text(json.dumps(settings))
        for path in (folder, *folder.rglob("*")) if user else ():
            shutil.chown(path, user)
        environment = {
            "PATH": os.defpath,
            "OPENSEARCH_JAVA_HOME": str(prefix / "lib" / "jvm"),
            "OPENSEARCH_JAVA_OPTS": "-Xms512m -Xmx512m -XX:TieredStopAtLevel=1",
            "OPENSEARCH_PATH_CONF": str(config),
            "OPENSEARCH_TMPDIR": scratch,
        }
        command = [home / "bin" / "opensearch"]
        with serving(command, environment, port, folder / "out.log", user=user, cwd=folder):
            url = f"http://127.0.0.1:{port}"
            urllib.request.urlopen(f"{url}/_cluster/health?wait_for_status=yellow").close()
            yield url


def add(index, *documents):
    for document in documents:
        headers = {"Content-Type": "application/json"}
        body = json.dumps(document, ensure_ascii=False).encode()
        request = urllib.request.Request(f"{index}/_doc?refresh=true", body, headers)
        urllib.request.urlopen(request).close()
