"""ask_server.py FILE CODE: fails unless the server on PATH reports that problem, and shuts down."""

import json
import subprocess
import sys
import threading
from pathlib import Path

file, code = Path(sys.argv[1]).resolve(), sys.argv[2]
server = subprocess.Popen(
    ["treewright-server", "--stdio"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
)
watchdog = threading.Timer(120, server.kill)
watchdog.daemon = True
watchdog.start()


def send(method, params=None, **more):
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
    server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    server.stdin.flush()


def wait_for(condition):
    while True:
        headers = {}
        while line := server.stdout.readline().strip():
            name, _, value = line.partition(b":")
            headers[name.lower()] = value
        if not headers:
            sys.exit("the server ended before it had answered")
        message = json.loads(server.stdout.read(int(headers[b"content-length"])))
        if condition(message):
            return message


def has_the_problem(message):
    is_news = message.get("method") == "textDocument/publishDiagnostics"
    return is_news and any(each["code"] == code for each in message["params"]["diagnostics"])


send("initialize", {"processId": None, "rootUri": file.parent.as_uri(), "capabilities": {}}, id=1)
assert wait_for(lambda m: m.get("id") == 1)["result"]["serverInfo"]["name"] == "treewright"
send("initialized", {})
document = {"uri": file.as_uri(), "languageId": "", "version": 1, "text": file.read_text("utf-8")}
send("textDocument/didOpen", {"textDocument": document})
assert wait_for(has_the_problem)["params"]["uri"] == file.as_uri()
send("shutdown", id=2)
assert "error" not in wait_for(lambda m: m.get("id") == 2)
send("exit")
server.stdin.close()
sys.exit(server.wait())
