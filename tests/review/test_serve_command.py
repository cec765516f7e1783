import json
import signal
import socket
import subprocess
from urllib.request import Request, urlopen

from lexicon import rig


def test_it_serves_real_look_ups_until_interrupted(termmine, fixtures, lexicon_path, tmp_path):
    termmine("index", "build", fixtures / "review/pages.jsonl", "--to", tmp_path / "index")
    options = ("--lexicon", lexicon_path, "--port", 0, "--source", f"index:{tmp_path / 'index'}")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with rig.running(rig.command("serve", *options), preexec_fn=rig.heed_ctrl_c, **pipes) as server:
        link = server.stdout.readline().strip()
        assert link.startswith("http://127.0.0.1:")
        body = json.dumps({"name": "Trevanion", "save": True}).encode()
        request = Request(f"{link}api/find", body, {"Content-Type": "application/json"})
        with urlopen(request) as reply:
            *steps, last = map(json.loads, reply)
        server.send_signal(signal.SIGINT)
        assert "Traceback" not in server.communicate(timeout=30)[1]
        assert server.returncode == 0
    assert len(steps) == last["answer"]["queries"] > 0
    assert ("Trevanion", "特雷瓦尼恩") in [(e.name, e.form) for e in rig.contents(lexicon_path)]


def test_a_missing_lexicon_is_not_created(termmine, tmp_path):
    done = termmine("serve", "--lexicon", tmp_path / "typo.db", "--port", 0, "--offline")
    assert (done.returncode, done.stdout) == (2, "")
    assert "no such lexicon" in done.stderr
    assert not (tmp_path / "typo.db").exists()


def test_a_port_in_use_is_named(termmine):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = termmine("serve", "--port", port, "--offline")
    assert done.returncode == 2
    assert f"port {port} is in use" in done.stderr
